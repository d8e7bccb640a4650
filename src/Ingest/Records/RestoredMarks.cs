using System.Text.RegularExpressions;

namespace Recovery.Ingest;

/// <summary>The columns by which a snapshot says that an outage is over, though it still lists it.</summary>
internal sealed partial class RestoredMarks(RecordTable table)
{
    private readonly int[] statuses = ColumnsOf(table, StatusHeading());
    private readonly int[] restored = ColumnsOf(table, RestoredHeading());
    private readonly int[] active = ColumnsOf(table, ActiveHeading());

    /// <param name="isPast">Is the text a time that is no later than the snapshot?</param>
    public bool Show(CsvRecord row, Func<string, bool> isPast)
    {
        bool Any(int[] columns, Func<string, bool> says) =>
            Array.Exists(columns, column => says(RecordCells.TextOf(row, column).ToLowerInvariant()));

        return Any(statuses, Over().IsMatch)
            || Any(active, text => text is "false" or "no")
            || Any(restored, text => text is "true" or "yes" or "y")
            || Array.Exists(restored, column => isPast(RecordCells.TextOf(row, column)));
    }

    /// <summary>A status around the records is that of the server's answer.</summary>
    private static int[] ColumnsOf(RecordTable table, Regex words) =>
        [
            .. from heading in table.Headings.Index()
            where !table.Inherited.Contains(heading.Item) && words.IsMatch(RecordHeadings.WordsOf(heading.Item))
            select heading.Index,
        ];

    [GeneratedRegex("^((outage|incident|event|job|ticket|power|current) ?)?(status|state)( name| text| desc[a-z]*)?$")]
    private static partial Regex StatusHeading();

    /// <summary>A plain end or restoration may be an estimate that has passed.</summary>
    [GeneratedRegex(
        "^((is|date|time|date ?time|outage|power) )?(restored|resolved|actual (restor[a-z]*|end))"
            + "( ?(at|on|date|time|utc))*$"
    )]
    private static partial Regex RestoredHeading();

    [GeneratedRegex("^(is ?)?active$")]
    private static partial Regex ActiveHeading();

    [GeneratedRegex(
        "^((power|service|supply|outage|fully)[ _])?(restored|resolved|closed|completed?|done|cancell?ed|ended)$"
    )]
    private static partial Regex Over();
}
