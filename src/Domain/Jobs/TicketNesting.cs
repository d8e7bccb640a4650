using System.Runtime.CompilerServices;

namespace Recovery.Domain;

/// <summary>
/// Shares out the customers of open tickets that lie behind another ticket or in the network, so that each counts once.
/// Where the counts do not add up, the greater stands: a ticket with more customers than its parent has them all the
/// same.
/// </summary>
internal sealed class TicketNesting
{
    /// <summary>A status, a plan and a view each ask for it several times.</summary>
    private static readonly ConditionalWeakTable<RecoveryState, TicketNesting> Known = [];

    private readonly RecoveryState state;

    /// <summary>The parent of every ticket on the way up from an open one, finished ones included.</summary>
    private readonly Dictionary<ComponentId, ComponentId?> parents = [];

    /// <summary>The counts of the open ones.</summary>
    private readonly Dictionary<ComponentId, double> customersOf = [];

    /// <summary>What supplies the customers behind each of the finished ones.</summary>
    private readonly Dictionary<ComponentId, Supply> supplies = [];
    private readonly Dictionary<ComponentId, double> ownCustomers = [];
    private readonly Dictionary<int, double> takenFromLoads = [];

    private TicketNesting(RecoveryState state)
    {
        this.state = state;
        foreach (var id in state.JobsState.Nested)
        {
            FindParents(id);
        }

        foreach (var id in customersOf.Keys)
        {
            FindSupply(id);
        }

        CustomersBehindUnknownIds = state
            .JobsState.Nested.Where(id => parents[id] is null && ParentNamedBy(state, id) is null)
            .Where(id => ComponentNamedBy(state, id) is null)
            .Sum(id => customersOf[id]);
        var totals = ShareAmongTickets();
        foreach (var (id, index) in ComponentOf.OrderByDescending(ticket => Network.Feeders.DepthOf(ticket.Value)))
        {
            LoadsOf[id] = TakeFromLoads(index, totals[id]);
        }
    }

    /// <summary>For an open ticket, the nearest open one that it lies behind.</summary>
    public Dictionary<ComponentId, ComponentId> TicketOf { get; } = [];

    /// <summary>For an open ticket that lies behind no other, the index of the component that supplies it.</summary>
    public Dictionary<ComponentId, int> ComponentOf { get; } = [];

    /// <summary>For each of those, how many of its customers are taken to be at each load.</summary>
    public Dictionary<ComponentId, List<(int Load, double Customers)>> LoadsOf { get; } = [];

    /// <summary>The tickets whose <c>parent</c> closes a circle, and is ignored.</summary>
    public List<ComponentId> Circular { get; } = [];

    /// <summary>Those of the open tickets whose links name nothing that is known.</summary>
    public double CustomersBehindUnknownIds { get; }

    private Network Network => state.Case.Network;

    public static TicketNesting Of(RecoveryState state) =>
        state.JobsState.Nested.IsEmpty ? new(state) : Known.GetValue(state, key => new TicketNesting(key));

    /// <summary>The ticket that a ticket names as its parent, if that one has been reported.</summary>
    public static ComponentId? ParentNamedBy(RecoveryState state, ComponentId id)
    {
        if (state.OrderOf(id).Fields.Details.Parent is not { } named)
        {
            return null;
        }

        // A ticket whose parent is its own duplicate takes that one's parent, if any, and is no circle.
        var parent = state.OriginalOf(named);
        return state.OrderOf(parent).IsTicket && (parent != id || named == id) ? parent : null;
    }

    /// <summary>The index of the component that a ticket names. One that is named as its parent counts too.</summary>
    public static int? ComponentNamedBy(RecoveryState state, ComponentId id)
    {
        var details = state.OrderOf(id).Fields.Details;
        var network = state.Case.Network;
        int? IndexOf(ComponentId? named) =>
            named is { } component && network.Find(component) is not null ? network.IndexOf(component) : null;
        return IndexOf(details.At) ?? IndexOf(details.Parent is { } parent ? state.OriginalOf(parent) : null);
    }

    /// <summary>Have a ticket's customers power? They have once it and all that it lies behind are done.</summary>
    public static bool HasPower(RecoveryState state, ComponentId ticket, bool[] energized)
    {
        var seen = new HashSet<ComponentId>();
        for (ComponentId? id = ticket; id is { } current && seen.Add(current); id = ParentNamedBy(state, current))
        {
            if (state.Jobs.ContainsKey(current) || (ComponentNamedBy(state, current) is { } index && !energized[index]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The ticket's customers who are on no open ticket behind it.</summary>
    public double CustomersOf(Ticket ticket) => ownCustomers.GetValueOrDefault(ticket.Component, ticket.Customers);

    /// <summary>The component's customers who are on no open ticket.</summary>
    public double CustomersAt(int index) =>
        takenFromLoads.Count == 0
            ? Network.CustomersAt(index)
            : Network.CustomersAt(index) - takenFromLoads.GetValueOrDefault(index);

    /// <summary>The customers whom a plain sum of tickets and dark loads would count too often.</summary>
    public double Overlap(bool[] energized) =>
        ownCustomers.Sum(ticket => customersOf[ticket.Key] - ticket.Value)
        + takenFromLoads.Sum(load => energized[load.Key] ? 0 : load.Value);

    private void FindParents(ComponentId start)
    {
        var path = new List<ComponentId>();
        ComponentId? next = start;
        while (next is { } id && !parents.ContainsKey(id))
        {
            next = ParentNamedBy(state, id);
            parents[id] = next;
            if (state.Jobs.TryGetValue(id, out var open))
            {
                customersOf[id] = open.Ticket!.Customers;
            }

            path.Add(id);
        }

        if (next is { } met && path.IndexOf(met) is >= 0 and var first)
        {
            var latest = path.Skip(first).Order().OrderBy(id => state.OrderOf(id).NestingGivenAt).Last();
            parents[latest] = null;
            Circular.Add(latest);
        }
    }

    private void FindSupply(ComponentId ticket)
    {
        var above = SupplyThrough(parents[ticket]);
        if (above.Ticket is { } open)
        {
            TicketOf[ticket] = open;
        }
        else if ((ComponentNamedBy(state, ticket) ?? above.Component) is { } index)
        {
            ComponentOf[ticket] = index;
        }
    }

    private Supply SupplyThrough(ComponentId? parent)
    {
        var finished = new Stack<ComponentId>();
        while (parent is { } id && !customersOf.ContainsKey(id) && !supplies.ContainsKey(id))
        {
            finished.Push(id);
            parent = parents[id];
        }

        var supply = parent is { } known ? supplies.GetValueOrDefault(known, new Supply(known, null)) : default;
        foreach (var id in finished)
        {
            supply = supply with { Component = ComponentNamedBy(state, id) ?? supply.Component };
            supplies[id] = supply;
        }

        return supply;
    }

    /// <returns>Each ticket's customers, with all that are behind it.</returns>
    private Dictionary<ComponentId, double> ShareAmongTickets()
    {
        var unshared = TicketOf.CountBy(link => link.Value).ToDictionary();
        var totals = new Dictionary<ComponentId, double>();
        var ready = new Queue<ComponentId>(customersOf.Keys.Where(id => !unshared.ContainsKey(id)));
        while (ready.TryDequeue(out var id))
        {
            var behind = totals.GetValueOrDefault(id);
            totals[id] = Math.Max(behind, customersOf[id]);
            ownCustomers[id] = totals[id] - behind;
            if (TicketOf.TryGetValue(id, out var parent))
            {
                totals[parent] = totals.GetValueOrDefault(parent) + totals[id];
                unshared[parent]--;
                if (unshared[parent] == 0)
                {
                    ready.Enqueue(parent);
                }
            }
        }

        return totals;
    }

    /// <summary>A ticket does not say which customers are its own, so it gets those nearest to its component.</summary>
    private List<(int Load, double Customers)> TakeFromLoads(int component, double customers)
    {
        var loads = new List<(int, double)>();
        foreach (var load in Network.Feeders.AtAndBehind(component).TakeWhile(_ => customers > 0))
        {
            var taken = Math.Min(customers, CustomersAt(load));
            if (taken > 0)
            {
                takenFromLoads[load] = takenFromLoads.GetValueOrDefault(load) + taken;
                customers -= taken;
                loads.Add((load, taken));
            }
        }

        return loads;
    }

    /// <summary>The nearest open ticket above, and the nearest component that is named on the way there.</summary>
    private readonly record struct Supply(ComponentId? Ticket, int? Component);
}
