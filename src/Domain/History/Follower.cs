namespace Recovery.Domain;

/// <summary>
/// Folds one long log in steady time for each entry. The facts of a finished job are shelved outside the state, whose
/// persistent map slows as it grows, and are put back for any entry that names the job. So the states are for reading,
/// not for storing.
/// </summary>
public sealed class Follower
{
    private const int ShelvedAtOnce = 256;

    private readonly Dictionary<ComponentId, RepairFacts> shelf = [];
    private readonly List<ComponentId> finished = [];

    /// <summary>The jobs that a link or a merger names. They matter to others, so they are never shelved.</summary>
    private readonly HashSet<ComponentId> linked = [];

    /// <summary>Null before the opening.</summary>
    public RecoveryState? State { get; private set; }

    public Step Follow(Entry entry)
    {
        if (finished.Count == ShelvedAtOnce)
        {
            Shelve(State!);
        }

        var before = State;
        if (entry.Event.JobNamed is { } named)
        {
            before = Unshelve(before, named);
        }

        foreach (var id in LinkedBy(entry.Event))
        {
            linked.Add(id);
            before = Unshelve(before, id);
        }

        if (entry.Event is RecoveryAmended amended)
        {
            before = amended.Components.Select(component => component.Id).Aggregate(before, Unshelve);
        }

        State = Evolution.Follow(before, entry);
        if (entry.Event is RepairCompleted completed)
        {
            finished.Add(completed.Component);
        }

        return new Step(before, entry, State);
    }

    private static IEnumerable<ComponentId> LinkedBy(RecoveryEvent happened) =>
        happened switch
        {
            JobMerged e => [e.Component, e.Into],
            RecoveryOpened e => e.Case.Damage.SelectMany(damage => damage.Details.Linked),
            { FieldsGiven.Details: { } details } when details != JobDetails.None => details.Linked,
            _ => [],
        };

    private RecoveryState? Unshelve(RecoveryState? state, ComponentId id) =>
        shelf.Remove(id, out var facts) ? state!.With(state.JobsState.Noting(id, facts)) : state;

    private void Shelve(RecoveryState state)
    {
        var kept = state.JobsState.Facts.ToBuilder();
        foreach (var id in finished)
        {
            if (
                !state.Jobs.ContainsKey(id)
                && !linked.Contains(id)
                && kept.TryGetValue(id, out var facts)
                && facts.IsReported
                && facts.Order.Fields.Details is { IsNested: false, Area: null }
            )
            {
                shelf[id] = facts;
                kept.Remove(id);
            }
        }

        finished.Clear();
        State = state.With(state.JobsState with { Facts = kept.ToImmutable() });
    }
}
