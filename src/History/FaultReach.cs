using Recovery.Domain;

namespace Recovery.History;

/// <summary>Whose power each job of a past recovery took.</summary>
internal sealed class FaultReach(Network network, IReadOnlyList<Repair> repairs)
{
    private readonly Dictionary<ComponentId, int[]> loadsCutOff = [];

    public IReadOnlyList<Repair> Repairs => repairs;

    private ILookup<ComponentId, Repair> ById => field ??= repairs.ToLookup(repair => repair.Job.Id);

    /// <summary>For each load, the faults that would cut it off, the widest first.</summary>
    private ILookup<ComponentId, Repair> ByLoad =>
        field ??= repairs
            .Where(repair => repair.Job.Ticket is null)
            .OrderByDescending(CustomersOf)
            .ThenBy(repair => network.Feeders.DepthOf(network.IndexOf(repair.Job.Id)))
            .SelectMany(repair => LoadsCutOffBy(repair.Job.Id), (repair, load) => (Load: load, Repair: repair))
            .ToLookup(each => network.Components[each.Load].Id, each => each.Repair);

    /// <summary>Those whom the fault alone would cut off, with the switches as the case has them.</summary>
    public double CustomersOf(Repair fault) => LoadsCutOffBy(fault.Job.Id).Sum(network.CustomersAt);

    /// <summary>The outage of that id that was open then, or else the nearest to it.</summary>
    public Repair? RepairAt(ComponentId job, DateTimeOffset time) =>
        ById[job].FirstOrDefault(repair => !(repair.EndedAt <= time)) ?? ById[job].LastOrDefault();

    /// <summary>
    /// The first fault that kept the load dark in that time. It may be found long after its device has tripped. Null
    /// for a ticket.
    /// </summary>
    public Repair? FirstFaultAt(ComponentId load, DateTimeOffset from, DateTimeOffset? to) =>
        ByLoad[load]
            .Where(repair => !(repair.EndedAt <= from) && !(repair.ReportedAt > to))
            .MinBy(repair => Progress.Later(repair.ReportedAt, from));

    private int[] LoadsCutOffBy(ComponentId id)
    {
        if (loadsCutOff.TryGetValue(id, out var known))
        {
            return known;
        }

        var fault = network.IndexOf(id);
        bool[] isCut = [.. network.Components.Select(component => component.IsOpen)];
        var hasZone = network.HasZones && !network.Components[fault].IsDevice;
        foreach (var index in hasZone ? PowerSupply.ZonesOf(network, [fault], index => isCut[index]) : [])
        {
            isCut[index] = true;
        }

        isCut[fault] = true;
        var energized = LifelineSupply.Of(network, isCut);
        var dark = Enumerable.Range(0, energized.Length).Where(index => !energized[index]);
        dark = dark.Where(index => network.Components[index].Lifeline.IsPower);
        loadsCutOff[id] = [.. dark.Where(index => network.CustomersAt(index) > 0)];
        return loadsCutOff[id];
    }
}
