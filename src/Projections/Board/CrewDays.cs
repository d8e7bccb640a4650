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
        var rests = RestsOf(crew, hasWorkAhead: ahead.Count > 0).ConvertAll(rest => AfterOvertime(rest, ahead));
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
            yield return new(stint.Activity, arrival, end, stint.Job);
            if (stint.IsHandover)
            {
                yield return new(Activity.Handover, end, end, stint.Job);
            }
        }
    }

    /// <summary>A step of switching or a patrol to its end, or a job or a guard up to now.</summary>
    private List<TimelineBar> Present(Crew crew)
    {
        if (crew.DeviceTask is { IsGuard: true } post)
        {
            var posted = HoursTo(post.ArrivesAt);
            return
            [
                new(Activity.Drive, HoursTo(post.LeftAt), posted, post.Component),
                new(Activity.Guard, posted, 0, post.Component),
            ];
        }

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

    /// <summary>In order, and none within another. The time before a crew arrives or after it leaves is one.</summary>
    private List<TimelineBar> RestsOf(Crew crew, bool hasWorkAhead)
    {
        if (!crew.IsAvailable)
        {
            var since = crew.Stay is { IsOver: true } stay ? stay.Until : crew.Availability?.Stamp.Time;
            return [Rest(HoursTo(state.NotBeforeOpening(since ?? state.Start)), HoursAhead)];
        }

        List<TimelineBar> rests = [];
        foreach (var rest in Breaks(crew, hasWorkAhead).Concat(Absences(crew)).OrderBy(rest => rest.From))
        {
            if (rests is [.., var last] && last.To >= rest.From)
            {
                rests[^1] = last with { To = Math.Max(last.To, rest.To) };
            }
            else
            {
                rests.Add(rest);
            }
        }

        return rests;
    }

    /// <summary>Between its shifts, or between the stints that its work calls for.</summary>
    private IEnumerable<TimelineBar> Breaks(Crew crew, bool hasWorkAhead)
    {
        var isBusy = hasWorkAhead || crew.Destination is not null;
        if ((isBusy ? state.HoursIfBusy(crew) : crew.Shift) is not { IsAllDay: false } hours)
        {
            return [];
        }

        var shifts = hours.PeriodsFrom(state.Now.AddDays(-2), state.ShiftClock);
        return shifts
            .Zip(shifts.Skip(1), (one, next) => Rest(HoursTo(one.End), HoursTo(next.Start)))
            .TakeWhile(rest => rest.From < HoursAhead);
    }

    private IEnumerable<TimelineBar> Absences(Crew crew)
    {
        if (crew.Stay?.From is { } arrival)
        {
            yield return Rest(-HoursBack, HoursTo(arrival));
        }

        if (crew.Stint is { FreeSince: { } freed, Rule: not null } stint && !state.IsOnShift(crew))
        {
            yield return Rest(HoursTo(freed), HoursTo(stint.RestedAt!.Value));
        }

        if (crew.Stay?.Until is { } leaving && HoursTo(leaving) < HoursAhead)
        {
            yield return Rest(HoursTo(leaving), HoursAhead);
        }
    }

    private static TimelineBar Rest(double from, double to) => new(Activity.Rest, from, to, null);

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
