namespace Recovery.Domain;

/// <summary>What a change of the roads does to crews that are on their way.</summary>
internal static class Rerouting
{
    /// <summary>
    /// Each crew whose drive is no longer what it was drives on from where it is. If there is no way it stops there,
    /// unless it is pinned.
    /// </summary>
    public static RecoveryState WithDrivesRerouted(this RecoveryState state, RecoveryState before, Stamp stamp)
    {
        if (
            before.Travel is not RoadTravel old
            || state.Travel is not RoadTravel roads
            || old.Conditions == roads.Conditions
        )
        {
            return state;
        }

        var drives = state
            .Crews.Values.Select(crew => DriveUnderWay(state, crew))
            .OfType<UnderWay>()
            .ToDictionary(drive => drive.Crew);
        roads.Prepare([.. drives.Values.Select(drive => (drive.From, drive.To))]);
        return state.ChangeEachCrew(crew =>
        {
            if (!drives.TryGetValue(crew.Id, out var drive) || NewStart(drive, old, roads) is not { } start)
            {
                return crew;
            }

            return roads.CanReach(start, drive.To) || crew.Holding is { IsPinned: true }
                ? state.SetOutFrom(start, crew)
                : crew.At(start, stamp with { Time = state.Now }) with { Holding = null, DeviceTask = null };
        });
    }

    private static UnderWay? DriveUnderWay(RecoveryState state, Crew crew)
    {
        var drive = crew switch
        {
            { DeviceTask: { From: { } from, To: { } to } task } => new UnderWay(
                crew.Id,
                from,
                to,
                task.ShareDriven(state.Now)
            ),
            { Trip: { IsBlind: false, From: { } from }, Holding: { } held }
                when state.Jobs[held.Component].Place is { } to => new UnderWay(
                crew.Id,
                from,
                to,
                state.ShareDriven(crew, state.Now)
            ),
            _ => null,
        };
        return drive?.Share < 1 ? drive : null;
    }

    /// <summary>
    /// Null if the drive is as it was. Where a crew is has only been reckoned, so one that would be on a closed road is
    /// taken to have stopped before it.
    /// </summary>
    private static Place? NewStart(UnderWay drive, RoadTravel old, RoadTravel roads)
    {
        var closed = roads.Conditions.Closed;
        var way = old.DriveBetween(drive.From, drive.To);
        if (way?.Uses(closed) != true && old.Hours(drive.From, drive.To) == roads.Hours(drive.From, drive.To))
        {
            return null;
        }

        return way?.LastOpenPlace(drive.Share, closed) ?? drive.From.Toward(drive.To, drive.Share);
    }

    private static Crew SetOutFrom(this RecoveryState state, Place start, Crew crew) =>
        crew.DeviceTask is { } task
            ? crew with { DeviceTask = task.SetOutFrom(start, state.Now, state) }
            : crew with { Trip = state.DriveFrom(start, crew, state.Now) };

    /// <param name="Share">Of the drive that is behind the crew.</param>
    private sealed record UnderWay(CrewId Crew, Place From, Place To, double Share);
}
