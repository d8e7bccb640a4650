using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// The part of the network that has no power, with each connected group of undamaged components merged into one node.
/// Only damaged components matter to a plan, so this is all of the network that a policy needs.
/// </summary>
internal sealed partial class OutageGraph
{
    private const int Unseen = -1;
    private const int Energized = -2;
    private const int OpenSwitch = -3;

    public OutageGraph(RecoveryState state)
    {
        var network = state.Case.Network;
        var nesting = TicketNesting.Of(state);
        Nodes.AddRange(state.Jobs.Values.Select(job => NodeFor(job, nesting)));
        NodeOfComponent = new int[network.Components.Length];
        var hasService = state.InServiceForGood();
        AddByLinks(state, nesting, hasService, [.. Enumerable.Range(0, hasService.Length)]);
        AddNeeds(state, hasService);
        LinkTickets(network, NodeOfComponent, nesting, placed: []);
    }

    /// <summary>For a network with zones. What the proposed steps feed counts as having power.</summary>
    public OutageGraph(RecoveryState state, SupplyForest forest)
    {
        var network = state.Case.Network;
        var graph = forest.Grid.Graph;
        SwitchingHours = forest.SwitchingHours;
        var nesting = TicketNesting.Of(state);
        Nodes.AddRange(state.Jobs.Values.Select(job => NodeFor(job, nesting)));
        var numbers = state.Jobs.Keys.Index().ToDictionary(job => job.Item, job => job.Index);
        var numberOfSection = new int[graph.Count];
        foreach (var section in graph.Nodes)
        {
            numberOfSection[section] = forest.IsFed[section] ? Energized : Nodes.Count;
            var notBefore = forest.NotBeforeHours.GetValueOrDefault(section);
            Nodes.AddRange(forest.IsFed[section] ? [] : [new Node(null) { NotBeforeHours = notBefore }]);
        }

        // Sections that wait for the same repairs stand for one another where a ticket is behind them.
        var firstAlike = numberOfSection.ToArray();
        foreach (var (section, jobs) in forest.Waiting)
        {
            var above = forest.Above[section] is >= 0 and var supplier ? numberOfSection[supplier] : Energized;
            if (jobs.Count == 0 && above != Energized)
            {
                firstAlike[section] = firstAlike[forest.Above[section]!.Value];
            }

            jobs.ForEach(job => Nodes[numbers[job]].IsFed = false);
            Chain(above, [.. jobs.Select(job => numbers[job]), numberOfSection[section]]);
        }

        var switchedIn = forest.FedAfterHours.Values.Distinct().ToDictionary(hours => hours, _ => new Node(null));
        NodeOfComponent = Array.ConvertAll(graph.NodeOf, section => numberOfSection[section]);
        var hasService = network.IsPowerAlone ? [] : state.InServiceForGood();
        AddByLinks(state, nesting, hasService, network.BesidePower);
        AddBehindNeedsOfPower(state, hasService);
        var supplyOf = NodeOfComponent.ToArray();
        foreach (var (index, component) in network.Components.Index().Where(part => part.Item.Lifeline.IsPower))
        {
            var section = graph.NodeOf[index];
            var isAsSection = NodeOfComponent[index] == numberOfSection[section];
            var isSwitchedIn = isAsSection && forest.FedAfterHours.ContainsKey(section);
            var node = isSwitchedIn ? switchedIn[forest.FedAfterHours[section]] : null;
            node ??= NodeOfComponent[index] == Energized ? null : Nodes[NodeOfComponent[index]];
            node?.Add(component.Id, nesting.CustomersAt(index), component.Priority);
            supplyOf[index] = isAsSection ? firstAlike[section] : supplyOf[index];
        }

        SwitchedIn = [.. switchedIn.OrderBy(loads => loads.Key).Select(loads => (loads.Value, loads.Key))];
        AddNeeds(state, hasService);
        LinkTickets(network, supplyOf, nesting, [.. forest.PlacedTickets.Keys]);
    }

    /// <summary>The loads that the proposed steps feed, and in how many hours. They are in no other node.</summary>
    public List<(Node Loads, double Hours)> SwitchedIn { get; } = [];

    /// <inheritdoc cref="SupplyForest.SwitchingHours"/>
    public Dictionary<ComponentId, double> SwitchingHours { get; } = [];

    /// <summary>The open jobs in the order of their ids, then the undamaged groups.</summary>
    public List<Node> Nodes { get; } = [];

    /// <summary>By its place in the network. Below zero for a component that is in no node.</summary>
    public int[] NodeOfComponent { get; }

    /// <summary>Customers without power, those behind an open switch included.</summary>
    public double CustomersOut => Nodes.Sum(node => node.Customers) + OpenSwitches.Customers;

    /// <summary>The loads that stand at an open switch itself.</summary>
    public Node OpenSwitches { get; } = new(null);

    private static Node NodeFor(Job job, TicketNesting nesting)
    {
        var node = new Node(job) { IsFed = job.Ticket is not null };
        if (job.Ticket is { } ticket)
        {
            node.Add(job.Id, nesting.CustomersOf(ticket), ticket.Priority);
        }

        return node;
    }

    /// <summary>Puts nodes in series behind another, or behind the powered network.</summary>
    private void Chain(int above, int[] nodes)
    {
        foreach (var node in nodes)
        {
            if (above == Energized)
            {
                Nodes[node].IsFed = true;
            }
            else
            {
                Nodes[above].Links.Add(node);
                Nodes[node].Links.Add(above);
            }

            above = node;
        }
    }

    /// <summary>Each damaged component has its job's node, and each that lacks a need has one of its own.</summary>
    /// <param name="components">Whole networks.</param>
    private void AddByLinks(RecoveryState state, TicketNesting nesting, bool[] hasService, IList<int> components)
    {
        var network = state.Case.Network;
        var nodeOf = NodeOfComponent;
        foreach (var index in components)
        {
            var isOpen = state.IsOpenSwitch(network.Components[index]);
            nodeOf[index] = isOpen ? OpenSwitch : Unseen;
            nodeOf[index] = hasService[index] ? Energized : nodeOf[index];
        }

        foreach (var (number, job) in state.Jobs.Values.Index().Where(job => job.Item.Ticket is null))
        {
            var index = network.IndexOf(job.Id);
            nodeOf[index] = nodeOf[index] == Unseen ? number : nodeOf[index];
        }

        foreach (var (index, _) in Lacking(state, hasService).Where(each => nodeOf[each.Part] == Unseen))
        {
            nodeOf[index] = Nodes.Count;
            Nodes.Add(new Node(null));
        }

        foreach (var index in components.Where(index => nodeOf[index] == Unseen))
        {
            MarkGroup(network, nodeOf, index, Nodes.Count);
            Nodes.Add(new Node(null));
        }

        Link(network, components, nesting);
    }

    private static void MarkGroup(Network network, int[] nodeOf, int from, int node)
    {
        var frontier = new Stack<int>([from]);
        while (frontier.TryPop(out var index))
        {
            if (nodeOf[index] == Unseen)
            {
                nodeOf[index] = node;
                foreach (var neighbour in network.NeighboursOf(index))
                {
                    frontier.Push(neighbour);
                }
            }
        }
    }

    /// <summary>A ticket behind another, or at a component without power, gets its power from there.</summary>
    /// <param name="placed">The tickets that have their place already, in front of what they keep dead.</param>
    private void LinkTickets(Network network, int[] nodeOf, TicketNesting nesting, HashSet<ComponentId> placed)
    {
        if (nesting.TicketOf.Count + nesting.ComponentOf.Count == 0)
        {
            return;
        }

        var numbers = Nodes
            .Index()
            .Where(node => node.Item.Job is not null)
            .ToDictionary(node => node.Item.Job!.Id, node => node.Index);
        var behindTickets = nesting
            .TicketOf.Where(link => !placed.Contains(link.Key))
            .Select(link => (Ticket: numbers[link.Key], Supply: numbers[link.Value]));
        var atComponents = nesting
            .ComponentOf.Where(link => !placed.Contains(link.Key))
            .Select(link =>
            {
                var ticket = numbers[link.Key];
                var supply = ShareWithDamage(Nodes[ticket], nesting.LoadsOf[link.Key], network, nodeOf);
                return (Ticket: ticket, Supply: supply ?? nodeOf[link.Value]);
            });
        foreach (
            var (ticket, supply) in behindTickets.Concat(atComponents).Where(link => link.Supply != Energized).Order()
        )
        {
            Nodes[ticket].IsFed = false;
            if (supply != OpenSwitch)
            {
                Nodes[ticket].Links.Add(supply);
                Nodes[supply].Links.Add(ticket);
            }
        }
    }

    /// <summary>
    /// A ticket's customers also wait for damage between its component and their loads. The ticket goes behind the
    /// damage that most of them wait for. Those behind other damage count there, so that no repair seems to serve
    /// nobody.
    /// </summary>
    /// <returns>The node that it goes behind; null for its component's.</returns>
    private int? ShareWithDamage(Node ticket, List<(int Load, double Customers)> loads, Network network, int[] nodeOf)
    {
        var groups = loads.ToLookup(share => nodeOf[share.Load]);
        var most = groups.MaxBy(group => group.Sum(share => share.Customers))?.Key;
        foreach (var (load, customers) in loads.Where(share => nodeOf[share.Load] is >= 0 and var node && node != most))
        {
            var component = network.Components[load];
            Nodes[NodeOfComponent[load]].Add(component.Id, ticket.Remove(customers), component.Priority);
        }

        return most >= 0 ? most : null;
    }

    private void Link(Network network, IList<int> components, TicketNesting nesting)
    {
        var nodeOf = NodeOfComponent;
        var linked = new HashSet<(int, int)>();
        foreach (var index in components)
        {
            if (nodeOf[index] < 0)
            {
                OpenSwitches.Add(
                    network.Components[index].Id,
                    nodeOf[index] == OpenSwitch ? nesting.CustomersAt(index) : 0,
                    1
                );
                continue;
            }

            var node = Nodes[nodeOf[index]];
            node.Add(network.Components[index].Id, nesting.CustomersAt(index), network.Components[index].Priority);
            node.IsFed |= network.Components[index].IsSource;
            node.Network = network.Components[index].Lifeline.Network;
            foreach (var neighbour in network.NeighboursOf(index))
            {
                node.IsFed |= nodeOf[neighbour] == Energized;
                if (
                    nodeOf[neighbour] >= 0
                    && nodeOf[neighbour] != nodeOf[index]
                    && linked.Add((nodeOf[index], nodeOf[neighbour]))
                )
                {
                    node.Links.Add(nodeOf[neighbour]);
                }
            }
        }
    }

    /// <param name="job">Null for a group of undamaged components.</param>
    internal sealed class Node(Job? job)
    {
        public Job? Job => job;

        public double Customers { get; private set; }

        /// <summary>Customers times their priority.</summary>
        public double Weight { get; private set; }

        /// <summary>Has power as soon as it is repaired.</summary>
        public bool IsFed { get; set; }

        /// <summary>When the steps that it also waits for should be done.</summary>
        public double NotBeforeHours { get; init; }

        public List<int> Links { get; } = [];

        public string Network { get; set; } = Lifeline.Power;

        /// <summary>Null unless it also waits for a need.</summary>
        public Need? Need { get; set; }

        /// <summary>The components or the ticket that have the customers.</summary>
        public List<ComponentId> Loads { get; } = [];

        public void Add(ComponentId id, double customers, double priority)
        {
            if (customers > 0)
            {
                Customers += customers;
                Weight += customers * priority;
                Loads.Add(id);
            }
        }

        public void Emphasize(double factor) => Weight *= factor;

        /// <returns>How many it had to give.</returns>
        public double Remove(double customers)
        {
            var removed = Math.Min(customers, Customers);
            Weight -= removed > 0 ? Weight * removed / Customers : 0;
            Customers -= removed;
            return removed;
        }
    }
}
