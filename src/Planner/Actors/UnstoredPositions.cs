using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// The latest position of each crew's vehicle. Most tell too little to be stored, and a newer one is seconds away, so
/// they wait here until a plan needs them.
/// </summary>
internal sealed class UnstoredPositions
{
    private readonly Dictionary<CrewId, CrewPosition> latest = [];

    /// <param name="position">With its time.</param>
    public void Note(CrewPosition position)
    {
        if (!(latest.GetValueOrDefault(position.Crew)?.Time > position.Time))
        {
            latest[position.Crew] = position;
        }
    }

    /// <summary>Null if the next plan needs none.</summary>
    public Entry? EntryForPlan(RecoveryState state, DateTimeOffset wallNow)
    {
        var needed = latest.Values.Where(position => PositionEvolution.MattersToPlan(state, position)).ToList();
        if (needed.Count == 0 || state.IsClosed)
        {
            return null;
        }

        // With no time of receipt, it would set a clock that no event has set yet.
        var entry = Decision.Issue(state, new CrewsLocated([.. needed]), wallNow);
        return entry with { Recorded = entry.Time };
    }
}
