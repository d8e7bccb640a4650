namespace Recovery.Projections;

/// <summary>Plain text in cells; the first column names the row.</summary>
public sealed record ReportTable(string Caption, string[] Headings, IReadOnlyList<string[]> Rows)
{
    /// <summary>Its cells are words, not figures, and so stand to the left.</summary>
    public bool IsText { get; init; }

    /// <summary>How many of its first columns are words, where the others are figures.</summary>
    internal int TextColumns { get; init; } = 1;

    /// <summary>How many of its last columns are words too.</summary>
    internal int LastTextColumns { get; init; }

    /// <summary>Is its first column a date, and no user's text?</summary>
    internal bool BeginsWithDay { get; init; }

    internal bool IsTextAt(int column) => IsText || column < TextColumns || column >= Headings.Length - LastTextColumns;

    /// <param name="whereAll">Says where the other rows are.</param>
    internal ReportTable CutTo(int rows, string whereAll) =>
        Rows.Count <= rows
            ? this
            : this with
            {
                Caption = $"{Caption} The first {rows:N0} of {Rows.Count:N0}; {whereAll}.",
                Rows = [.. Rows.Take(rows)],
            };
}
