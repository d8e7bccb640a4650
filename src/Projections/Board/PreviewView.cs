using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>What events would do if they were sent now, before any plan that follows them.</summary>
/// <param name="Changed">The values for which a condition would fail.</param>
/// <param name="Refusal">Why the first event that would be refused for another cause is.</param>
/// <param name="Effects">What a sender may not expect, in sentences.</param>
internal sealed record PreviewView(IReadOnlyList<ChangedValue> Changed, string? Refusal, List<string> Effects)
{
    public required List<RefusedRow> Refused { get; init; }

    public static PreviewView Of(
        RecoveryState before,
        RecoveryState after,
        List<Accepted> accepted,
        List<RefusedRow> refused
    )
    {
        var happened = accepted.ConvertAll(verdict => verdict.Entry.Event);
        var idle = accepted.Where(verdict => verdict.IsWithoutEffect);
        var amendments = accepted.Except(idle).Where(verdict => verdict.Entry.Event is JobAmended);
        return new PreviewView(
            [.. refused.SelectMany(row => row.Changed ?? [])],
            refused.Find(row => row.Changed is null)?.Cause,
            [
                .. idle.Select(verdict => $"This has no effect. {verdict.Warning}".TrimEnd()).Distinct(),
                .. amendments.Select(verdict => verdict.Warning).OfType<string>().Distinct(),
                .. after.IsClosed ? [] : OnCrews(before, after, happened),
            ]
        )
        {
            Refused = refused,
        };
    }

    /// <summary>A crew that is only on its way has lost no work, and a completion frees crews by its nature.</summary>
    private static IEnumerable<string> OnCrews(RecoveryState before, RecoveryState after, List<RecoveryEvent> happened)
    {
        var completed = happened.OfType<RepairCompleted>().Select(done => done.Component).ToHashSet();
        foreach (var (crew, was) in after.CrewsState.ChangedSince(before.CrewsState))
        {
            if (was?.Holding is not { } held || held.Component == crew.Holding?.Component)
            {
                continue;
            }

            var text = held switch
            {
                _ when completed.Contains(held.Component) => null,
                { IsStarted: true, IsPinned: true } => $"is on site at {held.Component}, and pinned there",
                { IsStarted: true } => $"is on site at {held.Component}",
                { IsPinned: true } => $"is pinned to {held.Component}",
                _ => null,
            };
            if (text is not null)
            {
                yield return $"{crew.Id} {text}. This takes it off that job.";
            }
        }
    }
}
