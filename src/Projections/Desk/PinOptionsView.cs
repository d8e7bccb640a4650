using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Projections;

/// <summary>What would come of pinning one crew to a job.</summary>
/// <param name="Leaves">The job that it holds now, if that is another.</param>
/// <param name="Cost">Null where the job is in no forecast.</param>
internal sealed record PinOption(
    CrewId Crew,
    ComponentId? Leaves,
    double DriveMinutes,
    double FinishHours,
    PinCost? Cost
);

/// <summary>The crews that could be pinned to a job, the best first.</summary>
/// <param name="Refusal">Why there is none.</param>
internal sealed record PinOptionsView(List<PinOption> Options, string? Refusal)
{
    /// <summary>Of the busy crews, and of the free ones. Each takes a simulation of the whole recovery.</summary>
    private const int SoonestTried = 3;

    /// <param name="only">Null for the crews that would finish it soonest.</param>
    public static PinOptionsView Of(RecoveryState state, Policy policy, Job job, CrewId? only)
    {
        var learned = state.WithLearnedWork();
        var outlook = new CrewOutlook(learned);
        double FinishOf(Crew crew) => outlook.FinishIfSentNow(crew, learned.Jobs[job.Id]);

        var asked = only is { } id ? [id] : Soonest(state, job, FinishOf);
        var verdicts = asked.ConvertAll(crew => Pin(state, crew, job));
        var pins = verdicts.OfType<Accepted>().Select(accepted => accepted.Entry).ToList();
        if (pins.Count == 0)
        {
            var cause = verdicts.OfType<Refused>().FirstOrDefault()?.Cause ?? new PlanReasons(state).Obstacle(job);
            return new PinOptionsView([], cause ?? "Every able crew is pinned, or is sent to a switch.");
        }

        var isForecast = new Staffing(state).Workable(new JobSequence(state)).Contains(job.Id);
        using var costs = isForecast ? new PinCosts(policy, state) : null;
        PinOption OptionOf(Entry pin)
        {
            var crew = state.Crews[pin.Event.CrewNamed!.Value];
            return new PinOption(
                crew.Id,
                crew.Holding?.Component == job.Id ? null : crew.Holding?.Component,
                Math.Round(60 * state.DriveHours(crew, job)),
                Math.Round(FinishOf(crew), 2),
                costs?.Of(Evolution.Follow(state, pin))
            );
        }

        return new PinOptionsView(BestFirst(pins.ConvertAll(OptionOf)), null);
    }

    /// <summary>Among the crews whose cost cannot be told from the least, the one that finishes first is best.</summary>
    private static List<PinOption> BestFirst(List<PinOption> options)
    {
        var least = options.Min(option => option.Cost?.CustomerHours + option.Cost?.Margin);
        double Excess(PinOption option) => option.Cost?.CustomerHours > least ? option.Cost.CustomerHours : double.MinValue;
        return [.. options.OrderBy(Excess).ThenBy(option => option.FinishHours)];
    }

    private static List<CrewId> Soonest(RecoveryState state, Job job, Func<Crew, double> finishOf) =>
        [
            .. state
                .Crews.Values.Where(crew => state.IsOnDuty(crew) && crew.MayTake(job) && crew.SwitchingTask is null)
                .Where(crew => crew.Holding is not { IsPinned: true } || crew.Holding.Component == job.Id)
                .GroupBy(crew => crew.Holding is null)
                .SelectMany(crews => crews.OrderBy(finishOf).Take(SoonestTried))
                .Select(crew => crew.Id),
        ];

    /// <summary>It is judged as a real pin would be, and never stored.</summary>
    private static Verdict Pin(RecoveryState state, CrewId crew, Job job)
    {
        var key = EventKey.OfPlanner(state.Id, "trial-pin", state.Position);
        var report = new Report(state.Id, key, null, new AssignmentPinned(crew, job.Id));
        return Decision.Decide(state, report, new WallClock(state.Now, WallClock.DefaultSkew));
    }
}
