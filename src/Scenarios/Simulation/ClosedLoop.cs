using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Scenarios;

/// <summary>How one simulated recovery went.</summary>
/// <param name="Epochs">The changes of state, each of which was followed by a decision.</param>
/// <param name="Unrepaired">The jobs that no crew could do.</param>
public sealed record Outcome(Measures Measures, long Epochs, long Rollouts, double MeanDecisionMs, int Unrepaired)
{
    /// <summary>
    /// The share of loads that got power within the 10th-to-90th band estimated at the start; null if none was
    /// estimated.
    /// </summary>
    public double? BandHeld { get; init; }
}

/// <summary>Runs a policy against a simulated field: decide, work, report, and decide again.</summary>
public static class ClosedLoop
{
    /// <summary>Lets the policy decide afresh after each report, until the field has nothing more to do.</summary>
    /// <param name="mostWaiting">
    /// How much of the queue each plan spells out; nobody reads it unless the recovery is logged.
    /// </param>
    /// <param name="checkEstimates">
    /// Also finds <see cref="Outcome.BandHeld"/>, which costs a walk over the network each epoch.
    /// </param>
    public static Outcome Run(
        Field field,
        Policy policy,
        int mostWaiting = 0,
        bool checkEstimates = false,
        CancellationToken cancel = default
    )
    {
        field.ResetsTrips = !policy.ProposesSwitching;
        var decisions = 0;
        var rollouts = 0L;
        var elapsedMs = 0.0;
        var coverage = default(EstimateCoverage);
        do
        {
            cancel.ThrowIfCancellationRequested();
            if (field.State.NeedsPlan)
            {
                var ranking = policy.Rank(field.State, CancellationToken.None);
                field.Follow(Fitting.Fit(field.State, ranking, mostWaiting));
                decisions++;
                rollouts += ranking.Rollouts;
                elapsedMs += ranking.ElapsedMs;
            }

            if (checkEstimates && !field.HidesDamage)
            {
                coverage ??= new EstimateCoverage(policy.Estimate(field.State));
                coverage.Observe(field.State);
            }
        } while (field.Advance().Count > 0);

        return new Outcome(
            field.Measure(),
            field.State.Epoch,
            rollouts,
            elapsedMs / Math.Max(1, decisions),
            field.State.Jobs.Count + field.Unfound
        )
        {
            BandHeld = coverage?.Share,
        };
    }

    /// <summary>
    /// The same, without the decisions that could move no crew. In a long storm they are half of all.
    /// </summary>
    /// <param name="pause">The least time between two decisions, for which a free crew may have to wait.</param>
    internal static Outcome RunWithFewerDecisions(Field field, Policy policy, TimeSpan pause, CancellationToken cancel)
    {
        field.ResetsTrips = !policy.ProposesSwitching;
        var decisions = 0;
        var rollouts = 0L;
        var elapsedMs = 0.0;
        var next = field.State.Now;
        bool isWanted;
        do
        {
            cancel.ThrowIfCancellationRequested();
            isWanted = field.State.NeedsPlan && CouldMoveCrew(field.State);
            if (isWanted && field.State.Now >= next)
            {
                var ranking = policy.Rank(field.State, CancellationToken.None);
                field.Follow(Fitting.Fit(field.State, ranking, 0));
                decisions++;
                rollouts += ranking.Rollouts;
                elapsedMs += ranking.ElapsedMs;
                isWanted = false;
                next = field.State.Now + pause;
            }
        } while (field.Advance(isWanted ? next : null).Count > 0);
        return new Outcome(
            field.Measure(),
            field.State.Epoch,
            rollouts,
            elapsedMs / Math.Max(1, decisions),
            field.State.Jobs.Count + field.Unfound
        );
    }

    private static bool CouldMoveCrew(RecoveryState state) =>
        state.Case.Network.HasZones
        || state.HiddenDamage is not null
        || state.Crews.Values.Any(crew => crew.Holding is not null && !state.IsOnDuty(crew))
        || (
            state.Jobs.Values.Sum(job => job.CrewsNeeded) > state.Crews.Values.Count(crew => crew.Holding is not null)
            && (
                state.Settings.Preemption
                || state.Crews.Values.Any(crew => crew.Holding is null && state.IsOnDuty(crew))
                || state.Jobs.Values.Any(job => job.Urgent)
            )
        );
}
