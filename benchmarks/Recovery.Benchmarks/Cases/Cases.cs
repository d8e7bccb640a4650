using Recovery.Domain;
using Recovery.Scenarios;

namespace Recovery.Benchmarks;

internal static class Cases
{
    /// <param name="name">
    /// gilroy, rural, meshed, tickets, villages, or the damaged and the crews of a region, as in 2000x300.
    /// </param>
    public static Case Named(string name) =>
        name switch
        {
            "gilroy" => Gilroy.Draw(Gilroy.DefaultSeed),
            "rural" => Countryside.Of(ties: 0),
            "meshed" => Countryside.Of(ties: 120),
            "tickets" => Countryside.AsTickets(),
            "villages" => RoutingCases.Villages(1),
            _ => Region.Of(int.Parse(name.Split('x')[0], null), int.Parse(name.Split('x')[1], null)),
        };

    public static RecoveryState Opened(this Case opening) =>
        Evolution.Evolve(
            null,
            new Entry(
                new RecoveryId("benchmark"),
                1,
                new EventKey("benchmark", "opened"),
                DateTimeOffset.UnixEpoch,
                null,
                new RecoveryOpened(opening)
            )
        );

    /// <summary>
    /// A case folder with every column filled and one component in a hundred damaged, written without being held in
    /// memory.
    /// </summary>
    public static void WriteFeeders(int components, string folder)
    {
        static string Id(int number) => $"Line.LN{number * 7919L % 10_000_019}-1";

        static string Row(int number)
        {
            var upstream = Id(number % 500 == 0 ? 0 : number - 1);
            var place = FormattableString.Invariant($"{37 + (number % 500 * 1e-3):F6},{-122 + (number * 2e-6):F6}");
            return $"{Id(number)},distribution,{upstream},{number == 0},{number % 13},1,false,{place}";
        }

        var numbers = Enumerable.Range(0, components);
        Directory.CreateDirectory(folder);
        File.WriteAllLines(
            Path.Combine(folder, "components.csv"),
            numbers.Select(Row).Prepend("id,kind,connects_to,source,customers,priority,open,lat,lon")
        );
        File.WriteAllLines(
            Path.Combine(folder, "damage.csv"),
            numbers
                .Where(number => number % 100 == 50)
                .Select(number => $"{Id(number)},moderate")
                .Prepend("component,state")
        );
    }

    /// <summary>As a case folder, for the command line.</summary>
    public static void Write(Case generated, string folder)
    {
        void Write(string name, IEnumerable<FormattableString> lines) =>
            File.WriteAllLines(Path.Combine(folder, name), lines.Select(FormattableString.Invariant));

        var settings = generated.Settings;
        Directory.CreateDirectory(folder);
        File.WriteAllText(
            Path.Combine(folder, "case.json"),
            System.Text.Json.JsonSerializer.Serialize(
                new
                {
                    settings.Preemption,
                    settings.RepairTimes,
                    settings.Sigma,
                    settings.TravelKmh,
                },
                Json.Options
            )
        );
        Write(
            "components.csv",
            [
                $"id,connects_to,source,customers,x_km,y_km",
                .. generated.Network.Components.Select(
                    FormattableString (part) =>
                    {
                        var links = string.Join('|', part.ConnectsTo);
                        var place = $"{part.Place?.XKm},{part.Place?.YKm}";
                        return $"{part.Id},{links},{part.IsSource},{part.Customers},{place}";
                    }
                ),
            ]
        );
        Write(
            "damage.csv",
            [
                $"component,state,repair_hours",
                .. generated.Damage.Select(
                    FormattableString (damage) =>
                        $"{damage.Component},{Words.Keyword(damage.State)},{damage.RepairHours}"
                ),
            ]
        );
        Write(
            "crews.csv",
            [
                $"id,x_km,y_km",
                .. generated.Crews.Select(FormattableString (crew) => $"{crew.Id},{crew.Place?.XKm},{crew.Place?.YKm}"),
            ]
        );
    }
}
