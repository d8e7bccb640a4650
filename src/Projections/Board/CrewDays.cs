using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Projections;

/// <summary>
/// Each crew's past, its rests, and what the plan's schedule has ahead for it. Hours count from the state's time.
/// </summary>
internal sealed class CrewDays(RecoveryState state, ActivityLog activity)
{
    private const double HoursBack = 12;
    private const double HoursAhead = 24;

    private readonly PlannedSchedule schedule = new(state);

    public List<TimelineBar> Of(Crew crew)
    {
        var ahead = Ahead(crew).ToList();
        var rests = RestsOf(crew).ConvertAll(rest => AfterOvertime(rest, ahead));
        var bars = Past(crew).Concat(Present(crew)).SelectMany(bar => Between(rests, bar));
        bars = Joined(bars.Concat(ahead)).Concat(rests);
        return
        [
            .. bars.Where(bar => bar.To > -HoursBack && bar.From < HoursAhead)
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
            yield return new(stint.IsPatrol ? Activity.Patrol : Activity.Work, arrival, end, stint.Job);
            if (stint.IsHandover)
            {
                yield return new(Activity.Handover, end, end, stint.Job);
            }
        }
    }

    /// <summary>A step of switching or a patrol to its end, or a job up to now.</summary>
    private List<TimelineBar> Present(Crew crew)
    {
        if (crew.DeviceTask is { } task)
        {
            var there = HoursTo(task.ArrivesAt);
            var activity = task.IsPatrol ? Activity.Patrol : Activity.Switching;
            var step = state.Plan?.Switching?.FirstOrDefault(step => task.Is(step.Component, step.Open));
            var end = task.IsPatrol ? PatrolWork.EndOf(state, task) : step?.ExpectedAt ?? task.ArrivesAt;
            return
            [
                new(Activity.Drive, HoursTo(task.LeftAt), there, task.Component),
                new(activity, there, Math.Max(0, HoursTo(end)), task.Component),
            ];
        }

        if (crew.Holding is not { Component: var id })
        {
            return [];
        }

        var left = HoursTo(crew.Trip?.LeftAt ?? crew.AssignedAt ?? state.Now);
        var arrival = Math.Min(0, crew.Trip is { } trip ? HoursTo(trip.WorkFrom) : left);
        return [new(Activity.Drive, left, arrival, id), new(Activity.Work, arrival, 0, id)];
    }

    private IEnumerable<TimelineBar> Ahead(Crew crew)
    {
        var ordered = crew.Holding?.Component;
        foreach (var stint in schedule.StintsOf(crew.Id).TakeWhile(stint => stint.From < HoursAhead))
        {
            var job = schedule.JobOf(stint);
            var isOrdered = job == ordered;
            yield return new(Activity.Drive, stint.From, stint.ArrivesAt, job, isOrdered);
            yield return new(Activity.Work, stint.ArrivesAt, stint.To, job, isOrdered);
            if (stint.HandsBack)
            {
                yield return new(Activity.Handover, stint.To, stint.To, job, isOrdered);
            }

            ordered = isOrdered && !stint.HandsBack ? ordered : null;
        }
    }

    /// <summary>What goes on through the present is one bar.</summary>
    private static List<TimelineBar> Joined(IEnumerable<TimelineBar> bars)
    {
        List<TimelineBar> joined = [];
        foreach (var bar in bars.Where(bar => bar.To > bar.From || bar.Activity == Activity.Handover))
        {
            if (joined is [.., { To: 0 } last] && last with { From = 0, To = bar.To } == bar)
            {
                joined[^1] = last with { To = bar.To };
            }
            else
            {
                joined.Add(bar);
            }
        }

        return joined;
    }

    private static TimelineBar AfterOvertime(TimelineBar rest, List<TimelineBar> ahead)
    {
        var lastEnd = ahead.Where(bar => bar.From < rest.To - DutyWindow.Tolerance).Max(bar => (double?)bar.To);
        return lastEnd > rest.From && lastEnd < rest.To ? rest with { From = lastEnd.Value } : rest;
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
        TimelineBar Rest(double from, double to) => new(Activity.Rest, from, to, null);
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
