namespace Recovery.Ingest;

/// <summary>One of the tables that tables.sql makes of the EPSG dataset. No cell has a comma or a quote.</summary>
internal sealed class EpsgTable(string name)
{
    private readonly Lazy<string[]> lines = new(() =>
    {
        using var text = new StreamReader(typeof(EpsgTable).Assembly.GetManifestResourceStream($"epsg/{name}.csv")!);
        return text.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
    });

    public static EpsgTable Systems { get; } = new("systems");

    public static EpsgTable Datums { get; } = new("datums");

    public static EpsgTable Shifts { get; } = new("shifts");

    public IEnumerable<Dictionary<string, string>> Rows => lines.Value.Skip(1).Select(CellsOf);

    /// <summary>Those with this number in the first column.</summary>
    public IEnumerable<Dictionary<string, string>> RowsOf(string code) =>
        lines.Value.Where(line => line.StartsWith($"{code},", StringComparison.Ordinal)).Select(CellsOf);

    /// <summary>By their headings, without the empty ones.</summary>
    private Dictionary<string, string> CellsOf(string line) =>
        lines.Value[0].Split(',').Zip(line.Split(',')).Where(cell => cell.Second.Length > 0).ToDictionary();
}
