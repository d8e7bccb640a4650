using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Projections;

/// <summary>What would come of pinning one crew to a job.</summary>
/// <param name="Leaves">The job that it holds now, if that is another.</param>
/// <param name="RestsFirst">Its shift ends before the work does, and a pinned crew hands nothing over.</param>
/// <param name="Cost">Null where the job is in no forecast.</param>
internal sealed record PinOption(
    CrewId Crew,
    ComponentId? Leaves,
    double DriveMinutes,
    double FinishHours,
    bool RestsFirst,
    PinCost? Cost
);

/// <summary>The crews that could be pinned to a job, the best first.</summary>
/// <param name="Refusal">Why there is none.</param>
internal sealed record PinOptionsView(List<PinOption> Options, string? Refusal)
{
    /// <summary>Each takes a simulation of the whole recovery.</summary>
    private const int TriedOfEachKind = 2;

    private const int NearCrews = 30;
    private const double SameFinishHours = 0.25;

    /// <param name="only">Null for the most promising crews.</param>
    public static PinOptionsView Of(RecoveryState state, Policy policy, Job job, CrewId? only)
    {
        // A pin must not change what has been learned, which would change every job's hours.
        state = state.WithLearnedWork();
        var outlook = new CrewOutlook(state);
        double FinishOf(Crew crew) => outlook.FinishIfSentNow(crew, state.Jobs[job.Id]);

        var asked = only is { } id ? [id] : Candidates(state, job, FinishOf);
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
                !outlook.DutyOf(crew).Fits(0, outlook.HoursFor(crew, state.Jobs[job.Id])),
                costs?.Of(Evolution.Follow(state, pin))
            );
        }

        return new PinOptionsView(BestFirst(pins.ConvertAll(OptionOf)), null);
    }

    /// <summary>
    /// Among the crews whose cost cannot be told from the least, the one that finishes first is best.
    /// </summary>
    private static List<PinOption> BestFirst(List<PinOption> options)
    {
        var least = options.Min(option => option.Cost?.CustomerHours + option.Cost?.Margin);
        var soonest = options.Min(option => option.FinishHours);
        double Excess(PinOption option) =>
            option.Cost?.CustomerHours > least ? option.Cost.CustomerHours : double.MinValue;
        return
        [
            .. options
                .OrderBy(Excess)
                .ThenBy(option => Math.Floor((option.FinishHours - soonest) / SameFinishHours))
                .ThenBy(option => option.Cost?.CustomerHours),
        ];
    }

    /// <summary>The soonest free crews, the soonest busy ones, and the near ones that leave the least behind.</summary>
    private static List<CrewId> Candidates(RecoveryState state, Job job, Func<Crew, double> finishOf)
    {
        var able = state
            .Crews.Values.Where(crew => state.IsOnDuty(crew) && crew.MayTake(job) && crew.DeviceTask?.Open is null)
            .Where(crew => crew.Holding is not { IsPinned: true } || crew.Holding.Component == job.Id)
            .OrderBy(finishOf)
            .ToLookup(crew => crew.Holding is not null);
        (bool, double) StakeOf(Crew crew) =>
            state.Jobs[crew.Holding!.Component] is var held && held.Id != job.Id
                ? (held.Urgent, JobRow.CustomersOf(state, held))
                : default;

        var leavingLeast = able[true].Take(NearCrews).OrderBy(StakeOf);
        IEnumerable<Crew>[] kinds = [able[false], able[true], leavingLeast];
        return [.. kinds.SelectMany(crews => crews.Take(TriedOfEachKind)).Select(crew => crew.Id).Distinct()];
    }

    /// <summary>It is judged as a real pin would be, and never stored.</summary>
    private static Verdict Pin(RecoveryState state, CrewId crew, Job job)
    {
        var key = EventKey.OfPlanner(state.Id, "trial-pin", state.Position);
        var report = new Report(state.Id, key, null, new AssignmentPinned(crew, job.Id));
        return Decision.Decide(state, report, new WallClock(state.Now, WallClock.DefaultSkew));
    }
}
