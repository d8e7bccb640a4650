using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>
/// Lays each crew's jobs end to end, each with its expected hours, and breaks them where the crew rests. Hours count
/// from the state's time.
/// </summary>
internal sealed class CrewDays(RecoveryState state, ActivityLog activity)
{
    private const double HoursBack = 12;
    private const double HoursAhead = 24;

    private readonly CrewOutlook outlook = new(state);
    private readonly ILookup<CrewId, ComponentId> routes = (state.Plan?.Routes ?? [])
        .SelectMany(route => route.Jobs.Select(job => (route.Crew, Job: job)))
        .ToLookup(stop => stop.Crew, stop => stop.Job);
    private readonly HashSet<ComponentId?> held = [.. state.Crews.Values.Select(crew => crew.Holding?.Component)];
    private readonly HashSet<ComponentId> foreseen = [];
    private readonly Dictionary<double, HashSet<CrewId>> handingBack = [];

    /// <summary>A crew's day is the same whoever else is asked for.</summary>
    public Dictionary<string, List<TimelineBar>> Of(Func<CrewId, bool> isAsked)
    {
        var likely = new LikelyWork(state, outlook, HoursAhead);
        var ahead = state.Crews.Values.ToDictionary(crew => crew.Id, crew => Begin(crew, likely));
        likely.LayOut();
        return state
            .ListedCrews.Where(crew => isAsked(crew.Id))
            .ToDictionary(crew => crew.Id.Value, crew => DayOf(crew, ahead[crew.Id].Bars));
    }

    private List<TimelineBar> DayOf(Crew crew, List<TimelineBar> ahead)
    {
        var rests = RestsOf(crew);
        var bars = Past(crew).Concat(ahead).SelectMany(bar => Between(rests, bar)).Concat(rests);
        return
        [
            .. bars.Where(bar => bar.To > -HoursBack && bar.From < HoursAhead)
                .Where(bar => bar.To > bar.From || bar.Activity == Activity.Handover)
                .OrderBy(bar => bar.From)
                .Select(bar => bar with { From = Math.Round(bar.From, 2), To = Math.Round(bar.To, 2) }),
        ];
    }

    private double HoursTo(DateTimeOffset time) => (time - state.Now).TotalHours;

    private IEnumerable<TimelineBar> Past(Crew crew)
    {
        foreach (var stint in activity.StintsOf(crew.Id))
        {
            var end = HoursTo(stint.EndedAt);
            var arrival = Math.Min(HoursTo(stint.WorkFrom), end);
            yield return new(Activity.Drive, HoursTo(stint.LeftAt), arrival, stint.Job);
            yield return new(Activity.Work, arrival, end, stint.Job);
            if (stint.IsHandover)
            {
                yield return new(Activity.Handover, end, end, stint.Job);
            }
        }
    }

    /// <summary>Adds the crew with its present work.</summary>
    private CrewAhead Begin(Crew crew, LikelyWork likely)
    {
        var bars = Present(crew);
        var duty = outlook.DutyOf(crew);
        var job = crew.Holding is null ? null : state.Jobs[crew.Holding.Component];
        var busy = job is null ? Math.Max(0, bars.LastOrDefault()?.To ?? 0) : outlook.BusyHours(crew);
        var place = crew.SwitchingTask?.To ?? job?.Place ?? state.PlaceOf(crew);
        if (job is not null && duty.Start <= 0 && !duty.Fits(0, busy) && HandsBack(crew, duty.End))
        {
            bars = bars.ConvertAll(bar => bar with { To = Math.Min(bar.To, duty.End) });
            bars.Add(new(Activity.Handover, duty.End, duty.End, job.Id));
            duty = duty with { Overtime = 0 };
            busy = duty.End;
            likely.AddEnd(job.Id, double.PositiveInfinity);
        }
        else if (job is not null)
        {
            likely.AddEnd(job.Id, crew.IsAvailable ? bars[^1].To : double.PositiveInfinity);
        }

        var ahead = new CrewAhead(duty, busy, place) { Bars = bars, ToCome = [.. JobsToCome(crew)] };
        likely.Add(ahead);
        return ahead;
    }

    private List<TimelineBar> Present(Crew crew)
    {
        if (crew.SwitchingTask is { } task)
        {
            var there = HoursTo(task.ArrivesAt);
            var step = state.Plan?.Switching?.FirstOrDefault(step => task.Is(step.Component, step.Open));
            var done = Math.Max(0, step is null ? there : HoursTo(step.ExpectedAt));
            return
            [
                new(Activity.Drive, HoursTo(task.LeftAt), there, task.Component),
                new(Activity.Switching, there, done, task.Component),
            ];
        }

        if (crew.Holding is not { Component: var id })
        {
            return [];
        }

        var left = HoursTo(crew.Trip?.LeftAt ?? crew.AssignedAt ?? state.Now);
        var arrival = crew.Trip is { } trip ? HoursTo(trip.WorkFrom) : left;
        var end = outlook.FinishIfSentNow(crew, state.Jobs[id]);
        return [new(Activity.Drive, left, arrival, id), new(Activity.Work, arrival, end, id)];
    }

    /// <summary>Its route. A plan with no routes foresees only the likeliest next job.</summary>
    private IEnumerable<Job> JobsToCome(Crew crew)
    {
        var likeliest = (state.Estimates?.Next.GetValueOrDefault(crew.Id, []) ?? []).Select(next => next.Component);
        bool Waits(ComponentId id) => state.Jobs.GetValueOrDefault(id) is { BlockedBy: null } && !held.Contains(id);
        var jobs = state.Plan?.Routes is null
            ? likeliest.Where(Waits).Where(foreseen.Add).Take(1)
            : routes[crew.Id].Where(Waits);
        return crew.IsAvailable ? jobs.Select(id => state.Jobs[id]) : [];
    }

    private bool HandsBack(Crew crew, double shiftEnd)
    {
        if (!handingBack.TryGetValue(shiftEnd, out var crews))
        {
            var then = state with { Now = state.Now.AddHours(shiftEnd).AddSeconds(1) };
            crews = [.. Handover.CrewsThatHandBack(then).Select(each => each.Id)];
            handingBack[shiftEnd] = crews;
        }

        return crews.Contains(crew.Id);
    }

    private List<TimelineBar> RestsOf(Crew crew)
    {
        if (!crew.IsAvailable)
        {
            var since = state.NotBeforeOpening(crew.Availability?.Stamp.Time ?? state.Start);
            return [new(Activity.Rest, HoursTo(since), HoursAhead, null)];
        }

        if (crew.Shift is not { IsAllDay: false } shift)
        {
            return [];
        }

        var shifts = shift.PeriodsFrom(state.Now.AddDays(-2), state.ShiftClock).Take(5).ToList();
        var duty = outlook.DutyOf(crew);
        var busy = outlook.BusyHours(crew);

        // Overtime puts off the start of one rest.
        var stays = duty.Start <= 0 && duty.Fits(0, busy) ? busy : 0;
        TimelineBar Rest(double from, double to) =>
            new(Activity.Rest, to > 0 && stays > 0 ? Math.Max(from, stays) : from, to, null);
        return [.. shifts.Zip(shifts.Skip(1), (one, next) => Rest(HoursTo(one.End), HoursTo(next.Start)))];
    }

    /// <summary>The parts of a bar that fall in no rest.</summary>
    private static IEnumerable<TimelineBar> Between(List<TimelineBar> rests, TimelineBar bar)
    {
        var from = bar.From;
        foreach (var rest in rests.Where(rest => bar.To > bar.From && rest.From < bar.To && rest.To > bar.From))
        {
            yield return bar with { From = from, To = rest.From };
            from = rest.To;
        }

        yield return bar with { From = from };
    }
}
