using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Scenarios;

/// <summary>A past recovery at one time.</summary>
/// <param name="Plan">The plan in force; null if the log has none.</param>
/// <param name="Alternative">What the chosen policy would have made in its place.</param>
/// <param name="CrewsMadeUp">How many crews that plan was given that the log does not have.</param>
internal sealed record PointInTimeAudit(
    DateTimeOffset Time,
    long Epoch,
    int Damaged,
    double CustomersOut,
    IReadOnlyList<ComponentId> OpenJobs,
    Plan? Plan,
    Plan Alternative,
    int CrewsMadeUp
)
{
    /// <param name="beforePlan">The state just before the plan in force was stored; null if there is no plan.</param>
    /// <param name="crews">For the alternative plan; null for the log's.</param>
    /// <param name="withObjective">Gives a state the objective that the alternative is to seek.</param>
    public static PointInTimeAudit Of(
        RecoveryState state,
        RecoveryState? beforePlan,
        DateTimeOffset time,
        Policy policy,
        int? crews,
        Func<RecoveryState, RecoveryState> withObjective
    )
    {
        // Once crews follow a plan, another could change little. The question is what would have been decided instead.
        var deciding = withObjective(state.NeedsPlan ? Then(state, new ClockAdvanced(), time) : beforePlan!);
        var repairers = deciding.Crews.Values.Where(crew => !crew.IsGuard).ToList();
        var known = repairers.Where(crew => crew.IsAvailable).Select(crew => crew.Id).ToList();
        var wanted = crews ?? (repairers.Count == 0 ? Case.CustomaryCrewCountFor(state.Jobs.Count) : known.Count);
        var added = Enumerable
            .InfiniteSequence(1, 1)
            .Select(number => new CrewId($"C{number}"))
            .Where(id => !state.Crews.ContainsKey(id))
            .Take(wanted - known.Count)
            .ToList();
        deciding = added
            .Select(id => new CrewAvailabilityChanged(id, true))
            .Concat(known.Skip(wanted).Select(id => new CrewAvailabilityChanged(id, false)))
            .Aggregate(deciding, (before, change) => Then(before, change, before.Now.AddTicks(1)));
        return new PointInTimeAudit(
            time,
            state.Epoch,
            state.Jobs.Count,
            state.CountCustomersOut(),
            [.. state.Jobs.Keys],
            Fitting.Current(state),
            Fitting.Fit(deciding, policy.Rank(deciding)),
            added.Count
        );
    }

    private static RecoveryState Then(RecoveryState state, RecoveryEvent happened, DateTimeOffset time) =>
        Evolution.Follow(
            state,
            new Entry(
                state.Id,
                state.Position + 1,
                EventKey.OfPlanner(state.Id, "replay", state.Position + 1),
                time,
                null,
                happened
            )
        );
}
