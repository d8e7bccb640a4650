using System.Collections.Frozen;

namespace Recovery.Domain;

/// <summary>An empty row that notes what it is asked.</summary>
internal sealed class FieldNameCollector() : Row("", new Faults())
{
    private readonly HashSet<string> asked = [];

    public static FrozenSet<string> FieldsAskedBy(Func<Row, object> read)
    {
        var row = new FieldNameCollector();
        read(row);
        return row.asked.ToFrozenSet();
    }

    protected override string? Cell(string name)
    {
        asked.Add(name);
        return null;
    }
}
