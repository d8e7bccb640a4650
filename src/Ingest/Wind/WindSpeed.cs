using System.Globalization;
using System.Text.RegularExpressions;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Speeds of wind, which always name their unit: a gust of 60 may be a breeze or a hurricane.</summary>
internal static partial class WindSpeed
{
    /// <summary>Above the strongest gust that has been measured, in m/s.</summary>
    public const double Fastest = 150;

    private static readonly Dictionary<string, double> MsIn = new()
    {
        ["ms"] = 1,
        ["m/s"] = 1,
        ["mps"] = 1,
        ["mph"] = 0.44704,
        ["kmh"] = 1 / 3.6,
        ["km/h"] = 1 / 3.6,
        ["kph"] = 1 / 3.6,
        ["kt"] = 1.852 / 3.6,
        ["kts"] = 1.852 / 3.6,
        ["kn"] = 1.852 / 3.6,
        ["knots"] = 1.852 / 3.6,
    };

    /// <summary>In m/s. Null for text that is not a number and perhaps a word.</summary>
    /// <exception cref="InvalidInputException">It has no known unit, or is out of range.</exception>
    public static double? Parse(string where, string text)
    {
        if (Speed().Match(text) is not { Success: true } match)
        {
            return null;
        }

        var number = double.Parse(match.Groups[1].Value.Replace(',', '.'), CultureInfo.InvariantCulture);
        if (!MsIn.TryGetValue(match.Groups[2].Value.ToLowerInvariant(), out var unit))
        {
            throw new InvalidInputException(where, "Give the unit, as in 35m/s, 80mph, 125km/h or 70kt.");
        }

        return number * unit is >= 0 and <= Fastest and var speed
            ? speed
            : throw new InvalidInputException(where, $"{Words.Quote(text)} is out of range. Use 0 to {Fastest} m/s.");
    }

    /// <summary>The ends of a range such as <c>60-80mph</c>, or one speed twice. Null for other text.</summary>
    /// <exception cref="InvalidInputException">It has no known unit, is out of range, or falls.</exception>
    public static (double Low, double High)? ParseRange(string where, string text)
    {
        if (Range().Match(text) is not { Success: true, Groups: var parts })
        {
            return Parse(where, text) is { } speed ? (speed, speed) : null;
        }

        var high = Parse(where, parts[3].Value + parts[4].Value)!.Value;
        var low = Parse(where, parts[1].Value + (parts[2].Length > 0 ? parts[2] : parts[4]).Value)!.Value;
        return low <= high
            ? (low, high)
            : throw new InvalidInputException(where, "Give the lower speed first, as in 60-80mph.");
    }

    /// <summary>The headings for a column of speeds, as in <c>gust_mph</c>.</summary>
    /// <param name="words">For it, the likeliest first, in small letters with no spaces.</param>
    public static Dictionary<string, string[]> HeadingsOf(string column, params string[] words) =>
        new() { [column] = [.. words.SelectMany(word => MsIn.Keys.Select(unit => word + unit))] };

    /// <summary>A heading that names its unit goes before one that does not.</summary>
    /// <exception cref="InvalidInputException">It is no table with the key column.</exception>
    public static Table TableAt(
        string path,
        Columns columns,
        string column,
        Spelling spelling,
        string example,
        Action<string> warn
    )
    {
        var sheets = Sheet.AllOf(path, TextFile.ReadBytes(path), spelling, warn);
        var table = Table.Find(sheets, columns, spelling, [])
            ?? throw new InvalidInputException(path, $"No header is known. Begin with a row such as: {example}");
        var hasNoUnit = Columns.LettersOf(table.Headings.GetValueOrDefault(column) ?? "") == column;
        var better = table.OtherHeadings.Where(heading =>
            columns.Synonyms[column].Contains(Columns.LettersOf(heading))
        );
        var chosen = better.Take(hasNoUnit ? 1 : 0).ToDictionary(_ => column);
        return chosen.Count == 0 ? table : Table.Find(sheets, columns with { Chosen = chosen }, spelling, [])!;
    }

    /// <summary>How many m/s the unit is that the column's heading names.</summary>
    /// <exception cref="InvalidInputException">It names none.</exception>
    public static double UnitOf(Table table, string path, string column)
    {
        var letters = Columns.LettersOf(table.Headings.GetValueOrDefault(column) ?? column);
        return MsIn.Keys.FirstOrDefault(name => letters.EndsWith(name, StringComparison.Ordinal)) is { } unit
            ? MsIn[unit]
            : throw new InvalidInputException(
                path,
                $"Name the column {column}_ms, {column}_mph, {column}_kmh or {column}_kt, by its unit."
            );
    }

    [GeneratedRegex(@"^\s*(-?[0-9]{1,9}(?:[.,][0-9]{1,9})?)\s*([A-Za-z/]*)\s*$")]
    private static partial Regex Speed();

    [GeneratedRegex(
        @"^\s*([0-9]{1,9}(?:[.,][0-9]{1,9})?)\s*([A-Za-z/]*?)\s*(?:-|–|to)"
            + @"\s*([0-9]{1,9}(?:[.,][0-9]{1,9})?)\s*([A-Za-z/]*)\s*$"
    )]
    private static partial Regex Range();
}
