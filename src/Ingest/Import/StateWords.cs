using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Whether a row or a feature is open, by the words in which utilities write its state.</summary>
internal static class StateWords
{
    private const string NotBuilt = "under_construction";

    private static readonly string[] NormalColumns =
        ["normal_state", "normal_position_a", "normal_position_b", "normal_position_c"];

    private static readonly string[] PresentColumns = ["status", "from_status", "to_status"];

    private static readonly string[] Open = "OPEN|OPENED|O|NORMALLYOPEN|NO|N|0|00|FALSE|F|OFF".Split('|');

    private static readonly string[] NotInService = (
        "OUTOFSERVICE|NOTINSERVICE|DISABLED|INACTIVE|RETIRED|ABANDONED|REMOVED|DECOMMISSIONED|DISUSED|"
        + "PROPOSED|PLANNED|UNDERCONSTRUCTION"
    ).Split('|');

    private static readonly string[] Yes = ["YES", "Y", "TRUE", "T", "1"];

    private static readonly string[] Closed =
        "CLOSED|CLOSE|C|NORMALLYCLOSED|NC|YES|Y|1|10|TRUE|T|ON|INSERVICE|ACTIVE|ENABLED|EXISTING".Split('|');

    /// <summary>Besides <c>open</c> and <c>status</c>.</summary>
    public static IEnumerable<string> OtherColumns => [.. NormalColumns, .. PresentColumns[1..], NotBuilt];

    /// <summary>The normal state goes before the present one. A phase that a switch lacks has neither word.</summary>
    public static bool IsOpen(Row row)
    {
        if (row.Flag("open") is { } flag)
        {
            return flag;
        }

        var present = WordsIn(row, PresentColumns);
        var normal = WordsIn(row, NormalColumns);
        if (present.Concat(normal).Any(NotInService.Contains) || WordsIn(row, [NotBuilt]).Exists(Yes.Contains))
        {
            return true;
        }

        return !normal.Exists(Closed.Contains) && (normal.Exists(Open.Contains) || present.Exists(Open.Contains));
    }

    /// <summary>A state that is neither open nor closed in any known words.</summary>
    public static string? UnknownIn(Row row) =>
        (row.Text("normal_state") ?? row.Text("status")) is { } text
        && !WordsIn(row, NormalColumns).Append(WordOf(text)).Any(IsKnown)
            ? text
            : null;

    private static bool IsKnown(string word) =>
        Closed.Contains(word) || Open.Contains(word) || NotInService.Contains(word);

    private static List<string> WordsIn(Row row, string[] columns) =>
        [.. columns.Select(column => row.Text(column)).OfType<string>().Select(WordOf)];

    /// <summary>N.O., N/O and NO are one word.</summary>
    private static string WordOf(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant();
}
