namespace Recovery.Tests;

/// <summary>
/// A feeder whose damage nobody has seen: S - BK - Main, and from there for each n of 1 to 3 the fuse Fn, the line Ln
/// and the load Hn. Each load has 20 customers, whose meters are Mn-1 to Mn-20.
/// </summary>
internal static class ThreeLaterals
{
    public const string OneCrew = "'crews': [{'id': 'C1', 'x_km': 0, 'y_km': 0}]";

    /// <summary>Event time stands still, so silence tells nothing until a test moves it on.</summary>
    public static string Opening(string crews = OneCrew) =>
        $$"""
            'components': [
              {'id': 'S', 'source': true, 'x_km': 0, 'y_km': 0},
              {'id': 'BK', 'connects_to': 'S', 'protection': 'breaker', 'x_km': 0, 'y_km': 0},
              {'id': 'Main', 'connects_to': 'BK', 'length_km': 2, 'x_km': 1, 'y_km': 0},
              {{Lateral(1)}}, {{Lateral(2)}}, {{Lateral(3)}}],
            'meters': [{{string.Join(", ", Enumerable.Range(1, 3).SelectMany(MetersOf))}}],
            {{crews}},
            'settings': {'clock': 'event', 'start': '2027-03-04T00:00:00Z', 'learning': false, 'hidden_damage': {} }
            """;

    /// <summary>From the first customers of a lateral.</summary>
    public static IEnumerable<string> Calls(int lateral, int count, string time = "00:40") =>
        Enumerable
            .Range(1, count)
            .Select(house => $"power.lost 'meter': 'M{lateral}-{house}', 'time': '2027-03-04T{time}:00Z'");

    private static string Lateral(int n) =>
        $$"""
            {'id': 'F{{n}}', 'connects_to': 'Main', 'protection': 'fuse', 'x_km': 2, 'y_km': {{n - 2}} },
            {'id': 'L{{n}}', 'connects_to': 'F{{n}}', 'length_km': 1, 'x_km': 3, 'y_km': {{n - 2}} },
            {'id': 'H{{n}}', 'connects_to': 'L{{n}}', 'kind': 'load', 'customers': 20, 'x_km': 4, 'y_km': {{n - 2}} }
            """;

    private static IEnumerable<string> MetersOf(int lateral)
    {
        string[] streets = ["Oak Street", "Elm Street", "<b>Ash</b> Lane"];
        return Enumerable
            .Range(1, 20)
            .Select(house =>
                $"{{'meter': 'M{lateral}-{house}', 'component': 'H{lateral}', 'account': 'A{lateral}{house:00}', "
                + $"'address': '{house} {streets[lateral - 1]}', 'phone': '(408) 555-0{lateral}{house:00}'}}"
            );
    }
}
