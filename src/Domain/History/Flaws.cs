namespace Recovery.Domain;

/// <summary>The ways in which a real log is untidy.</summary>
public enum Flaw
{
    OutOfOrder,
    Repeated,
    Unreadable,
    Refused,
    CutShort,
    MissingEntries,
    CompletionsWithoutReport,
    RepeatedCompletions,
    NeverEnded,
    ChangedCustomerCounts,
}

/// <summary>Counts a log's flaws, and keeps the first few of each kind as examples.</summary>
public sealed class Flaws
{
    private const int MaxExamples = 5;

    private readonly Dictionary<Flaw, (int Count, List<string> Examples)> found = Enum.GetValues<Flaw>()
        .ToDictionary(flaw => flaw, _ => (0, new List<string>()));

    private readonly HashSet<Flaw> expected = [];

    public int this[Flaw flaw] => found[flaw].Count;

    public IReadOnlyList<string> ExamplesOf(Flaw flaw) => found[flaw].Examples;

    public void Add(Flaw flaw, string? example = null)
    {
        if (expected.Contains(flaw))
        {
            return;
        }

        var (count, examples) = found[flaw];
        found[flaw] = (count + 1, examples);
        if (example is not null && examples.Count < MaxExamples)
        {
            examples.Add(example);
        }
    }

    internal void AddChangedCount(ComponentId ticket, double from, double to) =>
        Add(
            Flaw.ChangedCustomerCounts,
            expected.Contains(Flaw.ChangedCustomerCounts) || this[Flaw.ChangedCustomerCounts] >= MaxExamples
                ? null
                : $"{ticket} from {Words.Number(from)} to {Words.Number(to)}"
        );

    /// <summary>It is in the nature of this log, and so is not counted.</summary>
    internal void Expect(Flaw flaw) => expected.Add(flaw);
}
