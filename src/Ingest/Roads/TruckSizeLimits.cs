using System.Globalization;
using System.Text.RegularExpressions;

namespace Recovery.Ingest;

/// <summary>
/// The limits of height, width and weight on a way or a barrier. A case does not say how large its trucks are, so only
/// limits that stop the smallest truck count.
/// </summary>
internal static partial class TruckSizeLimits
{
    private const double HeightMetres = 3;
    private const double WidthMetres = 2.2;

    /// <summary>The line between vans and trucks in Europe's licences and signs.</summary>
    private const double VanTonnes = 3.5;

    private const double MetresInFoot = 0.3048;

    private static readonly string[] Heights = ["maxheight", "maxheight:physical"];
    private static readonly string[] Widths = ["maxwidth", "maxwidth:physical"];
    private static readonly string[] Weights = ["maxweight", "maxweight:hgv", "maxweightrating", "maxweightrating:hgv"];

    public static bool StopTrucks(Func<string, string?> tag) =>
        Array.Exists(Heights, key => Measure(tag(key)) < HeightMetres)
        || Array.Exists(Widths, key => Measure(tag(key)) < WidthMetres)
        || Array.Exists(Weights, key => Measure(tag(key)) <= VanTonnes);

    /// <summary>In metres or tonnes. Null for a word such as <c>default</c>, and for an unknown unit.</summary>
    private static double? Measure(string? value)
    {
        if (value is null || NumberAndUnit().Match(value) is not { Success: true } match)
        {
            return null;
        }

        double Part(string name) =>
            match.Groups[name].Success
                ? double.Parse(match.Groups[name].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
                : 0;

        double? measure = match.Groups["unit"].Value.ToUpperInvariant() switch
        {
            "" or "M" or "T" => Part("number"),
            "'" or "FT" => MetresInFoot * (Part("number") + (Part("inches") / 12)),
            "ST" => 0.907185 * Part("number"),
            "LBS" => 0.000453592 * Part("number"),
            "KG" => 0.001 * Part("number"),
            _ => null,
        };
        return measure > 0 ? measure : null;
    }

    [GeneratedRegex("""^(?<number>[0-9]{1,6}([.,][0-9]{1,2})?) ?(?<unit>[a-zA-Z']*) ?((?<inches>[0-9]{1,2})")?$""")]
    private static partial Regex NumberAndUnit();
}
