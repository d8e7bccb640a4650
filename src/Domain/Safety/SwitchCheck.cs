using Recovery.Grid;

namespace Recovery.Domain;

/// <summary>
/// What moving one switch would put power on. People are told before they report it, and again after.
/// </summary>
internal sealed class SwitchCheck
{
    private readonly ComponentId id;
    private readonly bool open;

    /// <param name="time">Of the move. Damage that is dated later was not there to close onto.</param>
    public SwitchCheck(RecoveryState state, ComponentId id, bool open, DateTimeOffset time)
    {
        this.id = id;
        this.open = open;
        var part = state.Case.Network.Find(id)!;
        if (!state.Case.Network.HasZones || state.IsOpenSwitch(part) == open || (open && !part.IsDevice))
        {
            return;
        }

        var grid = new SwitchingState(state);
        var node = grid.NodeOf(id);
        var isOpen = StepChecker.Moved(grid.Conditions.IsOpen, node);
        var supply = new Energization(grid.Graph);
        var wasLive = supply.Trace(grid.Conditions.IsOpen, grid.Conditions.IsDamaged).IsLive.ToArray();
        var isLive = supply.Trace(isOpen, grid.Conditions.IsDamaged).IsLive;
        var exposure = new Exposure(grid.Graph).OfStep(node, isOpen, wasLive, isLive);
        bool WasReported(ComponentId job) => !(state.OrderOf(job).OpenedAt > time);
        bool IsClosedOnto(int fault) => !open && exposure.Has(fault) && !exposure.IsBehindFuse(fault);

        Damage = [.. state.JobsState.Damaged];
        Damage.RemoveAll(job => !IsClosedOnto(grid.NodeOf(job)) || !WasReported(job));
        Hazards = grid.HazardsIn(exposure);
        Hazards.RemoveAll(hazard => hazard.Kind == HazardKind.WireDown && !WasReported(hazard.Subject));
    }

    /// <summary>Without what lies behind a fuse.</summary>
    public List<ComponentId> Damage { get; } = [];

    public List<SwitchingHazard> Hazards { get; } = [];

    public bool MeetsFault => Damage.Count > 0 || Hazards.Exists(hazard => hazard.Kind == HazardKind.WireDown);

    public List<(CrewId Crew, ComponentId Job)> Crews =>
        [.. Hazards.Where(hazard => hazard.Crew is not null).Select(hazard => (hazard.Crew!.Value, hazard.Subject))];

    /// <summary>Null unless the entry has moved a switch.</summary>
    public static SwitchCheck? OfReport(RecoveryState before, RecoveryState after, Entry entry) =>
        entry.Event is SwitchOperated e && after.LogOf(e.Component).LastMove!.Stamp.Key == entry.Key
            ? new SwitchCheck(before with { Now = after.Now }, e.Component, e.Open, entry.Time)
            : null;

    /// <summary>A sentence for each thing that it meets.</summary>
    public IEnumerable<string> Warnings() =>
        Damage
            .Select(job => $"the damage at {job}")
            .Concat(Hazards.Select(hazard => hazard.Text))
            .Select(what => $"{(open ? "Opening" : "Closing")} {id} puts power onto {what}.");
}
