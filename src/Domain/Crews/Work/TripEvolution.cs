namespace Recovery.Domain;

/// <summary>Begins and ends crews' trips, and keeps the work that they have done.</summary>
internal static class TripEvolution
{
    /// <summary>A place that is corrected by less is still the same site, and a crew that is there walks.</summary>
    private const double SameSiteKm = 0.2;

    /// <summary>Ends and begins trips where an event has changed what crews hold.</summary>
    public static RecoveryState WithTripsUpdated(this RecoveryState after, RecoveryState before, Stamp stamp)
    {
        var changed = after.TracksTrips() || after.HasShifts ? after.CrewsState.ChangedSince(before.CrewsState) : [];
        foreach (var (crew, known) in changed)
        {
            var was = known ?? crew with { Holding = null };
            var time = Progress.Later(stamp.Time, was.Trip?.SentAt);
            after = after.UpdateTrip(before, was, crew, stamp with { Time = time });
        }

        return after;
    }

    public static RecoveryState WithTripsMoved(this RecoveryState state, TimeSpan jump) =>
        state.ChangeEachCrew(crew =>
            crew.Holding is null
                ? crew
                : crew with
                {
                    AssignedAt = crew.AssignedAt + jump,
                    Trip = crew.Trip?.Moved(jump),
                }
        );

    /// <summary>
    /// Where a job's place has been corrected, its crews drive on from where they are. Time at the wrong place was no
    /// work. A crew that has reported its start is at the right one.
    /// </summary>
    public static RecoveryState WithDrivesBegunAnew(
        this RecoveryState state,
        RecoveryState before,
        RecoveryEvent happened
    )
    {
        bool HasMoved(ComponentId id) =>
            before.Jobs.TryGetValue(id, out var was)
            && state.Jobs.GetValueOrDefault(id)?.Place is { } place
            && place != was.Place
            && (
                was.Place is null
                || (place.Lat is null) != (was.Place.Lat is null)
                || Place.KmBetween(was.Place, place) > SameSiteKm
            );

        if (happened is RecoveryAmended || (happened.Job is { } named && state.JobsChangedWith(named).Any(HasMoved)))
        {
            return state.ChangeEachCrew(crew =>
                crew is { Holding: { IsStarted: false } holding, Trip: not null }
                && HasMoved(holding.Component)
                && before.Crews[crew.Id] is var was
                && was.Holding?.Component == holding.Component
                    ? crew with
                    {
                        Trip = state.DriveFrom(before.PlaceOf(was), crew, state.Now),
                    }
                    : crew
            );
        }

        return state;
    }

    /// <summary>For a change of the settings that makes trips matter, or ends that.</summary>
    public static RecoveryState WithTripsAsSettingsNeed(this RecoveryState state) =>
        state.ChangeEachCrew(crew =>
            (crew.Holding is not null && state.TracksTrips()) switch
            {
                false when crew.Trip is not null => crew with { Trip = null },
                true when crew.Trip is null => crew with { Trip = new Trip(crew.Place, state.Now, state.Now) },
                _ => crew,
            }
        );

    public static RecoveryState WithWorkDone(this RecoveryState state, ComponentId job, IEnumerable<WorkPeriod> done) =>
        state.With(state.JobsState.WithWorkDone(job, done, state.Format));

    /// <summary>With no drives, and memoryless work that is taken as known, the past tells nothing.</summary>
    private static bool TracksTrips(this RecoveryState state) =>
        state.Settings is not { Travel.IsInstant: true, RepairTimes: RepairTimes.Exponential, IsLearning: false };

    private static RecoveryState UpdateTrip(
        this RecoveryState after,
        RecoveryState before,
        Crew was,
        Crew crew,
        Stamp stamp
    )
    {
        var time = stamp.Time;
        if (was.Holding is { Component: var left } && left != crew.Holding?.Component)
        {
            after = after.WithWorkDone(left, Progress.PeriodsOf(was, time));

            // A place that this event reports is better than one that is worked out.
            var keepsPlace = was.Trip is null || crew.KnownPlace != was.KnownPlace;
            crew = (keepsPlace ? crew : crew.At(before.PlaceAt(was, time), stamp)) with { Overtime = null };
        }

        return after.With(crew with { Trip = after.TracksTrips() ? after.NextTrip(was, crew, time) : null });
    }

    private static Trip? NextTrip(this RecoveryState state, Crew was, Crew crew, DateTimeOffset time)
    {
        if (crew.Holding is not { } holding)
        {
            return null;
        }

        var job = state.Jobs[holding.Component];
        var isNewJob = was.Holding?.Component != job.Id;
        if (holding.IsStarted && (isNewJob || was.Holding is { IsStarted: false }))
        {
            return new Trip(job.Place, time, state.StartOfWork(crew, job, time))
            {
                IsBlind = new DoubtfulPlaces(state).IsDoubtful(job),
            };
        }

        var reportedPlaceOnTheWay = crew.Place != was.Place && time < was.Trip?.WorkFrom;
        return isNewJob || reportedPlaceOnTheWay ? state.DriveFrom(crew.Place, crew, time) : crew.Trip;
    }

    private static DateTimeOffset StartOfWork(this RecoveryState state, Crew crew, Job job, DateTimeOffset time)
    {
        if (!state.Format.OrdersClaimsByTime)
        {
            return HoldingsByArrival.StartOfWork(state, job, time);
        }

        var ownStart = state.FactsOf(job.Id).Claims?.GetValueOrDefault(crew.Id)?.Start?.Time;
        return ownStart > state.OrderOf(job.Id).ReleasedAt.GetValueOrDefault() ? ownStart.Value : job.StartedAt ?? time;
    }

    public static Trip DriveFrom(this RecoveryState state, Place? from, Crew crew, DateTimeOffset time)
    {
        var job = state.Jobs[crew.Holding!.Component];
        var site = new DoubtfulPlaces(state).SiteOf(job);
        var hours = state.HoursToDrive(from, site);
        var arrival = crew.Hours?.After(time, hours, state.ShiftClock) ?? time.AddHours(hours);
        return new Trip(from, time, arrival) { IsBlind = site != job.Place };
    }
}
