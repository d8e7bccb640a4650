using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// When a recovery's planner decides and estimates, and when it throttles itself. One of each runs at a time.
/// </summary>
internal sealed class PlanningSchedule
{
    /// <summary>
    /// When this many events come during one decision, it is cut short, and planning is throttled to leave the cores to
    /// intake.
    /// </summary>
    private const long EventsInFlood = 100;

    /// <summary>The time from one decision to the next in a flood, which keeps plans under two seconds apart.</summary>
    private static readonly TimeSpan DecisionIntervalInFlood = TimeSpan.FromMilliseconds(750);

    /// <summary>Estimates add at most this much to the journal, which is 0.6 GB in a week.</summary>
    private const double EstimateBytesASecond = 1000;

    /// <summary>Estimates for so many loads wait twice as long as the least time.</summary>
    private const double LoadsThatDoubleThePause = 200;

    private (long Epoch, CancellationTokenSource Flood)? decision;
    private bool isPlanDemanded;
    private bool isEstimating;

    /// <summary>
    /// Estimates wait for the end of a flood: they would take cores from intake, and be stale at once.
    /// </summary>
    private bool wasLastDecisionFlooded;

    /// <summary>The arrival of the oldest event that no decision has seen.</summary>
    private long? unplannedSince;

    /// <summary>
    /// The arrival of the oldest event that the latest decision answers, as a timestamp; null if it answers none.
    /// </summary>
    public long? OldestAnswered { get; private set; }

    /// <summary>
    /// Has this node taken over the recovery, and not yet stored the plan that fences off the previous owner?
    /// </summary>
    public bool IsTakingOver { get; private set; }

    /// <summary>Is planning paused after a flood?</summary>
    public bool IsThrottled { get; private set; }

    /// <summary>Has a flood overtaken the decision that is under way?</summary>
    public bool IsFlooded => decision?.Flood.IsCancellationRequested ?? false;

    public static TimeSpan PauseAfter(Estimates estimates, int storedBytes, TimeSpan least)
    {
        var byLoads = least * (1 + (estimates.Groups.Sum(group => group.Loads.Length) / LoadsThatDoubleThePause));
        var bySize = TimeSpan.FromSeconds(storedBytes / EstimateBytesASecond);
        return byLoads > bySize ? byLoads : bySize;
    }

    /// <summary>Has the state all the plans and estimates that it will get?</summary>
    public bool IsSettled(RecoveryState state) => decision is null && !WantsPlan(state) && !WantsEstimates(state);

    /// <summary>Asks for a decision even if the plan is of the current epoch.</summary>
    public void DemandPlan() => isPlanDemanded = true;

    public void BeginTakeover()
    {
        IsTakingOver = true;
        DemandPlan();
    }

    /// <returns>Was a takeover under way?</returns>
    public bool EndTakeover()
    {
        var wasTakingOver = IsTakingOver;
        IsTakingOver = false;
        return wasTakingOver;
    }

    /// <summary>
    /// A large batch hurries the decision before it is judged, which needs the cores. It may all be resends, so a whole
    /// decision follows in any case.
    /// </summary>
    public void BatchArrived(int reports)
    {
        if (reports >= EventsInFlood && decision is { } running)
        {
            running.Flood.Cancel();
            DemandPlan();
        }
    }

    /// <summary>For an event that has changed the state.</summary>
    public void EventArrived(long timestamp) => unplannedSince ??= timestamp;

    /// <summary>Begins a decision if one is due, and hurries one that a flood has overtaken.</summary>
    /// <returns>The token that hurries the new decision; null if none begins.</returns>
    public CancellationToken? BeginDecision(RecoveryState state)
    {
        if (state.Epoch - decision?.Epoch >= EventsInFlood)
        {
            decision?.Flood.Cancel();
        }

        if (decision is not null || IsThrottled || !WantsPlan(state))
        {
            return null;
        }

        isPlanDemanded = false;
        OldestAnswered = unplannedSince;
        unplannedSince = null;
        decision = (state.Epoch, new CancellationTokenSource());
        return decision.Value.Flood.Token;
    }

    /// <returns>How long to wait before <see cref="EndThrottle"/>; null if there is no flood.</returns>
    public TimeSpan? EndDecision(RecoveryState state, TimeSpan took)
    {
        wasLastDecisionFlooded = state.Epoch - decision?.Epoch >= EventsInFlood;
        IsThrottled = wasLastDecisionFlooded && took < DecisionIntervalInFlood;
        decision?.Flood.Dispose();
        decision = null;
        return IsThrottled ? DecisionIntervalInFlood - took : null;
    }

    /// <summary>
    /// For when not even a plan that holds the crews could be made, so that it is not tried again at once.
    /// </summary>
    public void Throttle() => IsThrottled = true;

    public void EndThrottle() => IsThrottled = false;

    /// <returns>Should estimates be made now? If so, no others are until <see cref="AllowEstimates"/>.</returns>
    public bool BeginEstimates(RecoveryState state)
    {
        var begins = !isEstimating && !wasLastDecisionFlooded && WantsEstimates(state);
        isEstimating |= begins;
        return begins;
    }

    public void AllowEstimates() => isEstimating = false;

    private static bool WantsEstimates(RecoveryState state) =>
        state.Plan?.Epoch > (state.Estimates?.Epoch ?? -1) || state.EstimatesDueAt <= state.Now;

    private bool WantsPlan(RecoveryState state) => state.NeedsPlan || isPlanDemanded;
}
