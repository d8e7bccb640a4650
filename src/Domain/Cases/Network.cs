using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Recovery.Grid;

namespace Recovery.Domain;

/// <summary>
/// Components and their links. Components are numbered in the order of their ids, whatever the order of the rows.
/// </summary>
public sealed class Network
{
    private readonly Dictionary<ComponentId, int> indexes;
    private readonly int[][] neighbours;
    private readonly bool[] reachable;
    private readonly double[] customers;
    private MovedZones? lastMoved;

    /// <param name="components">With unique ids, and links only to one another.</param>
    public Network(IEnumerable<Component> components)
    {
        Components = [.. components.OrderBy(component => component.Id)];
        indexes = Components.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        Sources = [.. Enumerable.Range(0, Components.Length).Where(index => Components[index].IsSource)];

        var links = Components.Select(_ => new List<int>(2)).ToArray();
        foreach (var (index, component) in Components.Index())
        {
            foreach (var other in component.ConnectsTo.Select(IndexOf).Where(other => other != index))
            {
                links[index].Add(other);
                links[other].Add(index);
            }
        }

        neighbours = Array.ConvertAll(links, SortedDistinct);
        PowerSources = [.. Sources.Where(index => Components[index].Lifeline.IsPower)];
        BesidePower = [.. Enumerable.Range(0, Components.Length).Where(index => !Components[index].Lifeline.IsPower)];
        Dependents =
        [
            .. from part in Components
            where part.Lifeline.Needs is not null
            select new ComponentNeeds(IndexOf(part.Id), [.. part.Lifeline.Needs!.Ids.Select(IndexOf)]),
        ];
        reachable = LifelineSupply.Of(this, [.. Components.Select(component => component.IsOpen)]);
        customers = [.. Components.Select((component, index) => reachable[index] ? component.Customers : 0)];
        Customers = customers.Sum();
        UnreachableCustomers = Components.Where((_, index) => !reachable[index]).Sum(component => component.Customers);
        FirstPlace = Components.FirstOrDefault(component => component.Place is not null)?.Place;
        HasSwitches = Components.Any(component => component.Equipment.Switch is not null);
        HasProtection = Components.Any(component => component.Equipment.IsProtective);
    }

    public ImmutableArray<Component> Components { get; }

    /// <summary>Those of every network.</summary>
    public ImmutableArray<int> Sources { get; }

    /// <summary>The customers who have power when nothing is damaged.</summary>
    public double Customers { get; }

    /// <summary>
    /// Customers with no path to a source at opening, even with all repaired. They are left out of every measure.
    /// </summary>
    public double UnreachableCustomers { get; }

    internal ImmutableArray<int> PowerSources { get; }

    /// <summary>The components of other networks than power.</summary>
    internal ImmutableArray<int> BesidePower { get; }

    /// <summary>The components that have needs.</summary>
    internal IReadOnlyList<ComponentNeeds> Dependents { get; }

    /// <summary>If so, to have service is to have power.</summary>
    internal bool IsPowerAlone => BesidePower.IsEmpty && Dependents.Count == 0;

    internal bool HasSwitches { get; }

    internal bool HasProtection { get; }

    /// <summary>Does a fault darken its zone, and not only what lies behind it?</summary>
    internal bool HasZones => HasSwitches || HasProtection;

    /// <summary>It tells which kind of place the case has.</summary>
    internal Place? FirstPlace { get; }

    internal Circuit Circuit => field ??= new Circuit(CircuitElements.Of(this), neighbours);

    internal FeederTree Feeders => field ??= new FeederTree(this);

    /// <summary>With the switches as the case has them.</summary>
    internal ZoneTree Zones => field ??= new ZoneTree(this, [.. Components.Select(component => component.IsOpen)]);

    public Component? Find(ComponentId id) => indexes.TryGetValue(id, out var index) ? Components[index] : null;

    public int IndexOf(ComponentId id) => indexes[id];

    public ReadOnlySpan<int> NeighboursOf(int index) => neighbours[index];

    /// <summary>The customers at a component who count in the measures.</summary>
    public double CustomersAt(int index) => customers[index];

    /// <summary>Does a path join it to a source when nothing is damaged?</summary>
    internal bool IsReachable(int index) => reachable[index];

    /// <summary>A protective device; or any switch, in a network that has none.</summary>
    internal bool EndsZone(int index) =>
        HasProtection ? Components[index].Equipment.IsProtective : Components[index].IsDevice;

    /// <param name="moved">The switches that stand otherwise than the case has them, in ascending order.</param>
    internal ZoneTree ZonesWithMoved(int[] moved)
    {
        if (moved.Length == 0)
        {
            return Zones;
        }

        var known = lastMoved;
        if (known is null || !known.Moved.SequenceEqual(moved))
        {
            var isOpen = StepChecker.Moved([.. Components.Select(component => component.IsOpen)], moved);
            known = new MovedZones(moved, new ZoneTree(this, isOpen, Zones));
            lastMoved = known;
        }

        return known.Zones;
    }

    private static int[] SortedDistinct(List<int> linked)
    {
        linked.Sort();
        var kept = 0;
        for (var index = 0; index < linked.Count; index++)
        {
            if (kept == 0 || linked[index] != linked[kept - 1])
            {
                linked[kept] = linked[index];
                kept++;
            }
        }

        return [.. CollectionsMarshal.AsSpan(linked)[..kept]];
    }

    private sealed record MovedZones(int[] Moved, ZoneTree Zones);
}
