using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>
/// What crews do so that switches may be closed. They say so when they leave a line, get clear when they are asked,
/// and stop work until the closing is done. Where no damage is hidden, a trip's zone is found to be sound.
/// </summary>
public sealed partial class Field
{
    /// <summary>After this a crew goes back to work, since the closing may be waiting for that very crew.</summary>
    private static readonly TimeSpan LongestStandClear = TimeSpan.FromHours(1);

    private readonly Dictionary<CrewId, StandClear> standingClear = [];
    private Dictionary<CrewId, DateTimeOffset> askedAt = [];

    /// <summary>
    /// Under a policy that proposes no steps, a tripped device is closed again as soon as that is safe.
    /// </summary>
    internal bool ResetsTrips { get; set; }

    private bool StandsClear(Crew crew) =>
        standingClear.TryGetValue(crew.Id, out var stand) && stand.Job == crew.Holding?.Component;

    /// <summary>
    /// A report of this very moment would not count, so a crew that has only just come says so later.
    /// </summary>
    private List<Report> ClearLinesLeft()
    {
        bool IsAtWork(CrewId id, ComponentId job) =>
            State.Crews.GetValueOrDefault(id) is { } crew && crew.Holding?.Component == job && State.IsOnDuty(crew);

        // Without switches, a crew that rests on its job keeps nobody waiting.
        var crews = State.CrewsState.LineReports.Keys.Union(State.Case.Network.HasZones ? State.Crews.Keys : []);
        var clears =
            from id in crews.Order()
            from reports in CrewsOnLine.ReasonsFor(State, id).GroupBy(report => report.Job!.Value)
            where !IsAtWork(id, reports.Key) && reports.All(report => report.Time < State.Now)
            select new CrewClear(id, reports.Key);
        return State.IsClosed ? [] : clears.ToList().ConvertAll(clear => Send(clear, State.Now));
    }

    /// <summary>Null if nobody has been asked for anything.</summary>
    private Answer? NextAnswer()
    {
        if (!State.Case.Network.HasZones || State.IsClosed)
        {
            return State.IsClosed ? null : AnswersOfHiddenStorm().MinBy(answer => answer.Time);
        }

        askedAt = LineAlerts
            .In(State)
            .All()
            .Select(alert => alert.Crew!.Value)
            .Distinct()
            .ToDictionary(crew => crew, crew => askedAt.GetValueOrDefault(crew, State.Now));
        var clears = askedAt.Select(asked => new Answer(
            asked.Value + SafetyTimes.ToGetClear,
            time => GetClear(asked.Key, time)
        ));
        var returns = State.Crews.Values.Where(StandsClear).Select(crew => ReturnOf(crew.Id));
        var patrols = UnexplainedTrips
            .Of(State)
            .Select(trip => new Answer(
                trip.Since + SafetyTimes.ToPatrol,
                time => [Send(new PatrolCompleted(trip.Device), time)]
            ));
        return clears
            .Concat(returns)
            .Concat(HidesDamage ? AnswersOfHiddenStorm() : patrols)
            .Concat(ResetsTrips ? Resets() : [])
            .MinBy(answer => answer.Time);
    }

    private IEnumerable<Answer> Resets() =>
        from id in State.SwitchesState.Logs.Keys.Order()
        let trip = State.LogOf(id).LastMove
        where trip is { IsTrip: true } && State.BlockOn(id) is null && UnexplainedTrips.Of(State, id) is null
        where !new SwitchCheck(State, id, open: false, State.Now).Warnings().Any()
        select new Answer(trip.Stamp.Time + Instant, time => [Send(new SwitchOperated(id, Open: false), time)]);

    private List<Report> GetClear(CrewId id, DateTimeOffset time)
    {
        List<Report> reports = [];
        askedAt.Remove(id);
        var crew = State.Crews.GetValueOrDefault(id);
        if (crew?.Holding is { } held && CrewsOnLine.JobsOf(State, id).Contains(held.Component))
        {
            var closings = (State.Plan?.SwitchingHeld ?? []).Where(each => each.WaitsFor.Contains(id.Value));
            standingClear[id] = new StandClear(held.Component, time, [.. closings.Select(each => each.Component)]);

            // Without its first start, the one with which it goes back would hide the work that it has done.
            var start = new RepairStarted(held.Component, id);
            reports.AddRange(held.IsStarted ? [] : [Send(start, CrewsOnLine.DueAt(State, crew))]);
        }

        return [.. reports, Send(new CrewClear(id), time)];
    }

    private Answer ReturnOf(CrewId id)
    {
        var stand = standingClear[id];
        var proposed = (StepFitting.Current(State) ?? []).Select(step => step.Component);
        var held = (StepFitting.CurrentlyHeld(State) ?? []).Where(closing => closing.ClearNeeded);
        var isNeeded = proposed.Concat(held.Select(closing => closing.Component)).Intersect(stand.Closings).Any();
        return new Answer(
            isNeeded ? stand.Since + LongestStandClear : Progress.Later(stand.Since, State.LastMoveAt()) + Instant,
            time =>
            {
                standingClear.Remove(id);
                return [Send(new RepairStarted(stand.Job, id), time)];
            }
        );
    }

    /// <summary>What the field will report at a time, unless something else comes first.</summary>
    private sealed record Answer(DateTimeOffset Time, Func<DateTimeOffset, List<Report>> Send);

    /// <summary>A crew has stopped work on its job, until these switches have been moved.</summary>
    private sealed record StandClear(ComponentId Job, DateTimeOffset Since, List<ComponentId> Closings);
}
