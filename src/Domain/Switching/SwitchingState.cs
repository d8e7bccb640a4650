using Recovery.Grid;

namespace Recovery.Domain;

/// <summary>A recovery's network, damage and switches in the terms of the network calculations.</summary>
internal sealed class SwitchingState
{
    public SwitchingState(RecoveryState state)
    {
        State = state;
        var isOpen = PowerSupply.OpenSwitches(state);
        Graph = Network.Circuit.Sections.WithDevices(isOpen);
        bool[] positions = [.. Graph.Nodes.Select(node => isOpen[Graph.ElementOf(node)])];
        var isDamaged = Graph.NodesWith(PowerSupply.Damaged(state));
        Risk = ClosingRisk.Of(state, Graph);
        Hazards = SwitchingHazards.Of(state);
        var trips = Hazards.Where(trip => trip.Kind == HazardKind.UnexplainedTrip).ToLookup(trip => trip.Subject);
        var risky = Risk?.Hazards(new Energization(Graph).Trace(positions, isDamaged).IsLive, positions) ?? [];
        Hazards.AddRange(risky.Where(hazard => !trips.Contains(hazard.Subject)));
        Conditions = new Conditions(
            positions,
            isDamaged,
            NodesOf(Hazards),
            [.. Graph.Nodes.Select(node => MayBeMoved(ComponentOf(node)))]
        );
    }

    public RecoveryState State { get; }

    public Network Network => State.Case.Network;

    public SectionGraph Graph { get; }

    public List<SwitchingHazard> Hazards { get; }

    /// <summary>Null unless the recovery expects hidden damage.</summary>
    public ClosingRisk? Risk { get; }

    public Conditions Conditions { get; }

    public OperatingLimits Limits => field ??= LoadLimits.Of(this);

    /// <summary>Of each node, without those who are on an open ticket.</summary>
    public double[] Customers => field ??= Graph.Sum(TicketNesting.Of(State).CustomersAt);

    public int NodeOf(ComponentId id) => Graph.NodeOf[Network.IndexOf(id)];

    /// <summary>A device itself, or the first component of a section.</summary>
    public Component ComponentOf(int node) => Network.Components[Graph.ElementOf(node)];

    /// <summary>
    /// A manual step needs the skill that a repair of the switch would, and can be declined like one.
    /// </summary>
    public bool MayOperate(Crew crew, int node)
    {
        var component = ComponentOf(node);
        return crew.IsAvailable
            && State.CanReach(crew, component.Place)
            && crew.MayTake(
                new Job(component.Id, 0) { Skill = State.Settings.Skills.GetValueOrDefault(component.Kind) }
            );
    }

    public StepChecker CreateChecker() => new(Graph, Limits, Conditions);

    /// <summary>For steps that are to come once these hazards alone are left.</summary>
    public StepChecker CreateChecker(IEnumerable<SwitchingHazard> left) =>
        new(Graph, Limits, Conditions with { IsProtected = NodesOf(left) });

    public bool[] NodesOf(IEnumerable<SwitchingHazard> hazards) =>
        Graph.NodesWith(hazards.SelectMany(hazard => hazard.Components));

    public List<SwitchingHazard> HazardsIn(Exposure exposure) =>
        Hazards.FindAll(hazard => hazard.Components.Any(index => exposure.Has(Graph.NodeOf[index])));

    public double CustomersIn(IEnumerable<int> nodes) => nodes.Sum(node => Customers[node]);

    /// <summary>A fuse that is normally open is out for a reason that the case does not give.</summary>
    private bool MayBeMoved(Component part) =>
        part is { IsDevice: true } and not { IsFuse: true, IsOpen: true } && State.BlockOn(part.Id) is null;
}
