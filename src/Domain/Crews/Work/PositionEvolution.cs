namespace Recovery.Domain;

/// <summary>What a vehicle's position does to its crew's drives, and which positions do enough to be stored.</summary>
internal static class PositionEvolution
{
    /// <summary>Less than this changes neither who is nearest nor when a crew arrives.</summary>
    private const double SamePlaceKm = 0.2;

    /// <summary>Some minutes of driving.</summary>
    private const double FarKm = 2;

    private static readonly TimeSpan SameArrival = TimeSpan.FromMinutes(5);

    /// <summary>A crew that is elsewhere for longer after it was due has more likely been there, and left.</summary>
    private static readonly TimeSpan LatestArrival = TimeSpan.FromMinutes(15);

    /// <summary>The least time between the stored positions of a crew with no orders.</summary>
    private static readonly TimeSpan BetweenIdle = TimeSpan.FromMinutes(15);

    /// <summary>The same, where a plan is about to be made.</summary>
    private static readonly TimeSpan BetweenPlans = TimeSpan.FromMinutes(2);

    public static RecoveryState WithPositions(this RecoveryState state, CrewsLocated located, Entry entry) =>
        located
            .DatedBy(entry)
            .Aggregate(state, (next, position) =>
                next.ChangeCrew(position.Crew, crew => IsNew(crew, position) ? At(next, crew, position, entry) : crew)
            );

    /// <summary>Null if the position can be true.</summary>
    public static Refused? RefusalOf(RecoveryState state, CrewPosition position)
    {
        if (!state.Crews.TryGetValue(position.Crew, out var crew))
        {
            var cause = $"Unknown crew {Words.Quote(position.Crew.Value)}. A crew joins with crew.available.";
            return new Refused(Refusal.Invalid, cause) { Code = RefusalCode.UnknownCrew };
        }

        if (position.Place is { Lat: 0, Lon: 0 })
        {
            return new Refused(Refusal.Invalid, "lat 0, lon 0 is what a receiver gives that has no fix.");
        }

        var known = crew.Place ?? state.Case.Network.FirstPlace ?? state.Jobs.Values.FirstOrDefault()?.Place;
        return known is not null && (known.Lat is null) != (position.Place.Lat is null)
            ? new Refused(
                Refusal.Invalid,
                $"This recovery's places have {(known.Lat is null ? "x_km and y_km" : "lat and lon")}. Send those."
            )
            : null;
    }

    /// <summary>A crew's first, one that moves its arrival, and now and then one of a crew with no orders.</summary>
    /// <param name="position">With its time.</param>
    public static bool IsWorthStoring(RecoveryState state, CrewPosition position)
    {
        var crew = state.Crews[position.Crew];
        if (crew.Position is not { Time: var last })
        {
            return true;
        }

        if (!IsNew(crew, position) || KmFromReckoned(state, crew, position) < SamePlaceKm)
        {
            return false;
        }

        return crew.Destination is null
            ? position.Time - last >= BetweenIdle
            : (ArrivalOf(WithDriveFrom(state, crew, position)) - ArrivalOf(crew))?.Duration() >= SameArrival;
    }

    /// <summary>Would the next plan send a free crew from the wrong place without it?</summary>
    /// <param name="position">With its time.</param>
    public static bool MattersToPlan(RecoveryState state, CrewPosition position) =>
        state.Crews[position.Crew] is { Destination: null, IsAvailable: true } crew
        && IsNew(crew, position)
        && !(crew.KnownPlace?.Stamp.Time > position.Time)
        && KmFromReckoned(state, crew, position)
            >= (position.Time - crew.Position?.Time < BetweenPlans ? FarKm : SamePlaceKm);

    private static bool IsNew(Crew crew, CrewPosition position) => !(position.Time <= crew.Position?.Time);

    private static double KmFromReckoned(RecoveryState state, Crew crew, CrewPosition position) =>
        state.PlaceAt(crew, position.Time!.Value) is { } reckoned
            ? Place.KmBetween(reckoned, position.Place)
            : double.PositiveInfinity;

    private static DateTimeOffset? ArrivalOf(Crew crew) => crew.DeviceTask?.ArrivesAt ?? crew.Trip?.WorkFrom;

    private static Crew At(RecoveryState state, Crew crew, CrewPosition position, Entry entry) =>
        WithDriveFrom(state, crew, position).At(position.Place, new Stamp(position.Time!.Value, entry.Key)) with
        {
            Position = position,
        };

    private static Crew WithDriveFrom(RecoveryState state, Crew crew, CrewPosition position)
    {
        var time = position.Time!.Value;
        if (crew.DeviceTask is { To: not null } task && task.LeftAt <= time && time < task.ArrivesAt)
        {
            return crew with { DeviceTask = task.SetOutFrom(position.Place, time, state) };
        }

        if (
            crew is not { Holding.IsStarted: false, Trip: { IsBlind: false } trip }
            || time < trip.LeftAt
            || time >= trip.WorkFrom + LatestArrival
        )
        {
            return crew;
        }

        // A truck is parked some way from the work.
        var rest = state.DriveFrom(position.Place, crew, time);
        var isThere = time >= trip.WorkFrom && rest.WorkFrom - time <= SameArrival;
        return isThere ? crew : crew with { Trip = rest with { Ordered = new(trip.SentAt, trip.DueAt) } };
    }
}
