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

    /// <summary>Null before the opening.</summary>
    public RecoveryState? State { get; private set; }

    public Step Follow(Entry entry)
    {
        if (finished.Count == ShelvedAtOnce)
        {
            Shelve(State!);
        }

        var job = entry.Event.JobNamed;
        var before =
            job is { } id && shelf.Remove(id, out var facts)
                ? State! with
                {
                    Facts = State.Facts.SetItem(id, facts),
                }
                : State;
        State = Evolution.Follow(before, entry);
        if (entry.Event is RepairCompleted completed)
        {
            finished.Add(completed.Component);
        }

        return new Step(before, entry, State);
    }

    private void Shelve(RecoveryState state)
    {
        var kept = state.Facts.ToBuilder();
        foreach (var id in finished)
        {
            if (!state.Jobs.ContainsKey(id) && kept.TryGetValue(id, out var facts) && facts.IsReported)
            {
                shelf[id] = facts;
                kept.Remove(id);
            }
        }

        finished.Clear();
        State = state with { Facts = kept.ToImmutable() };
    }
}
