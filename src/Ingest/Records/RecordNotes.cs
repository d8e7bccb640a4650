using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>What was assumed, and what was left out, while outage records were read.</summary>
internal sealed class RecordNotes(Flaws flaws)
{
    private readonly Dictionary<string, (int Count, string First)> counted = [];

    public List<string> Assumed { get; } = [];

    public SortedDictionary<string, int> LeftOut { get; } = new(StringComparer.Ordinal);

    public int Rows { get; set; }

    public IEnumerable<string> All =>
        Assumed
            .Distinct()
            .Concat(counted.Select(note => $"{note.Key}: {note.Value.Count:N0} (first {note.Value.First})."));

    /// <param name="cause">One of a few, since rows are counted by it.</param>
    public void LeaveOut(string where, string cause, string detail = "")
    {
        LeftOut[cause] = LeftOut.GetValueOrDefault(cause) + 1;
        flaws.Add(Flaw.Unreadable, $"{where}: {cause}{(detail.Length > 0 ? $", {Words.Quote(detail)}" : "")}");
    }

    /// <summary>For what happens to many rows. It is told once, with how often and where first.</summary>
    public void Count(string what, string where)
    {
        var (count, first) = counted.GetValueOrDefault(what, (0, where));
        counted[what] = (count + 1, first);
    }
}
