using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// A row of values that another reader has already taken apart. Of two with one name, the first counts.
/// </summary>
internal sealed class NamedValues(string where, IEnumerable<(string Name, string? Value)> values, Faults faults)
    : Row(where, faults)
{
    private readonly Dictionary<string, string?> cells = values.DistinctBy(value => value.Name).ToDictionary();

    protected override string? Cell(string name) => cells.GetValueOrDefault(name);
}
