namespace Recovery.Ingest;

/// <summary>A row under the header that gives each column's unit, as in <c>,[kW],km</c>.</summary>
internal static class UnitsRow
{
    /// <summary>The spellings of each unit. Headings end in the first.</summary>
    private static readonly string[][] Units =
    [
        .. (
            "km|m|mi mile miles|ft feet|hours h hr hrs hour|minutes min mins|days day d|kw|mw|w|kvar|mvar|kva|mva|kv|v"
            + "|ka|a|ohm ohms ω|ohm/km ω/km|pu p.u.|mph|ms m/s|kmh km/h|kt knots|g|deg degrees °|%|$ € £ usd eur"
        )
            .Split('|')
            .Select(unit => unit.Split(' ')),
    ];

    private static readonly string[] None = ["", "-", "–", "#", "unit", "units"];

    /// <summary>A row of data has a number, or a word that is no unit. An id alone may look like one.</summary>
    /// <param name="isOfNumbers">Of a place among the cells.</param>
    public static bool Is(string[] cells, string? key, Func<int, bool> isOfNumbers)
    {
        static bool IsInBrackets(string cell) => cell.Trim() is ['[', .., ']'] or ['(', .., ')'];
        static bool IsUnit(string cell) => UnitIn(cell) is not null || (IsInBrackets(cell) && !cell.Any(char.IsDigit));

        bool IsSure(int place) => string.IsNullOrWhiteSpace(key) || isOfNumbers(place) || IsInBrackets(cells[place]);
        return Array.TrueForAll(cells, cell => IsUnit(cell) || None.Contains(Bare(cell)))
            && cells.Index().Any(cell => IsUnit(cell.Item) && IsSure(cell.Index));
    }

    /// <summary>Does the cell name another unit than the heading ends in, or else the column's name?</summary>
    public static bool Contradicts(string cell, string heading, string column) =>
        (UnitAtEndOf(heading) ?? UnitAtEndOf(column)) is { } own && UnitIn(cell) is { } stated && own != stated;

    private static string? UnitAtEndOf(string name) =>
        UnitIn(name.Split(['_', ' ', '(', '['], StringSplitOptions.RemoveEmptyEntries).LastOrDefault(""));

    private static string Bare(string cell) => cell.Trim().Trim('[', ']', '(', ')').Trim().ToLowerInvariant();

    private static string? UnitIn(string cell) => Array.Find(Units, unit => unit.Contains(Bare(cell)))?[0];
}
