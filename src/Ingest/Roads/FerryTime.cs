using System.Globalization;
using System.Text.RegularExpressions;
using Recovery.Routing;

namespace Recovery.Ingest;

/// <summary>How long a crossing takes, in seconds.</summary>
internal static partial class FerryTime
{
    /// <summary>For a ferry that does not say. It is the speed in OSRM's profile for cars.</summary>
    private const double Kmh = 5;

    /// <param name="duration">As in 45, 00:45, 00:45:00 or PT45M.</param>
    /// <returns>Null if it is none of these.</returns>
    public static int? Parse(string? duration)
    {
        var match = Duration().Match(duration?.Trim() ?? "");
        int Part(string name) =>
            match.Groups[name].Success ? int.Parse(match.Groups[name].Value, CultureInfo.InvariantCulture) : 0;

        var seconds = (3600 * Part("hours")) + (60 * Part("minutes")) + Part("seconds");
        return seconds > 0 ? Math.Min(seconds, RoadWay.MaxFerrySeconds) : null;
    }

    public static int Guess(IEnumerable<RoadNode> route)
    {
        var km = route.Zip(route.Skip(1), GreatCircle.Km).Sum();
        return (int)Math.Clamp(3600 * km / Kmh, 1, RoadWay.MaxFerrySeconds);
    }

    public static string Write(int seconds) =>
        string.Create(CultureInfo.InvariantCulture, $"{seconds / 3600:00}:{seconds / 60 % 60:00}:{seconds % 60:00}");

    [GeneratedRegex(
        "^((?<hours>[0-9]{1,3}):(?<minutes>[0-9]{1,2})(:(?<seconds>[0-9]{1,2}))?"
            + "|(PT)?((?<hours>[0-9]{1,3}) ?H ?)?((?<minutes>[0-9]{1,4}) ?(M|MINS?|MINUTES)?)?"
            + "((?<=[HM])(?<seconds>[0-9]{1,2})S)?)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Duration();
}
