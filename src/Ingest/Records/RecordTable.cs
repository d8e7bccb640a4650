using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Rows under headings: a sheet below its header, or the objects at one place in a JSON file.</summary>
/// <param name="Delimiter">Empty for a workbook or JSON.</param>
internal sealed record RecordTable(string Name, string[] Headings, IEnumerable<CsvRecord> Rows, string Delimiter = "")
{
    private const int MaxNamed = 60;

    /// <summary>Where in a JSON file the rows are; null for a sheet.</summary>
    public string? JsonPath { get; init; }

    /// <summary>The headings of values that stand around the rows, and that each row repeats.</summary>
    public HashSet<string> Inherited { get; init; } = [];

    /// <summary>The inherited cells of each list that is empty. A snapshot with no outage still has a time.</summary>
    public IReadOnlyList<CsvRecord> EmptyLists { get; init; } = [];

    public string HeadingsInWords => Headings.Length == 0 ? "" :
        $"The headings are: {string.Join(", ", Headings.Take(MaxNamed).Select(Words.Quote))}.";

    /// <summary>Does it hold only lists that are empty?</summary>
    public bool SaysNone => EmptyLists.Count > 0 && !Rows.Any();

    public string WhereIs(CsvRecord row) => $"{Name}, {(JsonPath is null ? "line" : "record")} {row.Line}";

    /// <summary>
    /// By its letters, whatever the case and spacing. A JSON member may be named without its parents.
    /// </summary>
    /// <returns>-1 if there is none.</returns>
    public int IndexOf(string heading)
    {
        var letters = Columns.LettersOf(heading);
        Predicate<string>[] tests =
        [
            known => known == heading,
            known => Columns.LettersOf(known) == letters,
            known => JsonPath is not null && Columns.LettersOf(known.Split('.')[^1]) == letters.Split('.')[^1],
        ];
        return tests.Select(test => Array.FindIndex(Headings, test)).FirstOrDefault(index => index >= 0, -1);
    }
}

/// <summary>A table with the heading that each meaning has in it.</summary>
internal sealed record HeadedTable(RecordTable Table, Dictionary<Meaning, string[]> Headings);
