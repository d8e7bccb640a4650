using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>What crews tell a dispatcher between their orders and their completions.</summary>
public sealed partial class Field
{
    /// <summary>One second. A clock's rounding leaves a little of a drive.</summary>
    private const double ArrivedWithinHours = 1.0 / 3600;

    /// <summary>When the next crew reaches its job. Null if none is on its way.</summary>
    internal DateTimeOffset? NextArrival() =>
        TripsNotStarted().Min(trip => (double?)trip.DriveHoursLeft) is { } hours ? State.Now.AddHours(hours) : null;

    /// <summary>Each crew on duty answers its new orders, and says so if it has reached its job.</summary>
    internal List<Report> ReportProgress()
    {
        var answers =
            from crew in State.Crews.Values
            where State.IsOnDuty(crew)
            where crew is { Holding: { IsAccepted: false, IsStarted: false } } or { DeviceTask.IsAccepted: false }
            select new AssignmentAccepted(crew.Id, crew.DeviceTask?.Component ?? crew.Holding!.Component);
        var arrivals =
            from trip in TripsNotStarted()
            where trip.DriveHoursLeft < ArrivedWithinHours
            select new RepairStarted(trip.Job.Id, trip.Crew);
        List<RecoveryEvent> events = [.. answers, .. arrivals];
        return events.ConvertAll(happened => Send(happened, State.Now));
    }

    private IEnumerable<Trip> TripsNotStarted() =>
        State.Crews.Values.Where(crew => crew.Holding is { IsStarted: false } && State.IsOnDuty(crew)).Select(TripOf);
}
