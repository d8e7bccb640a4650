namespace Recovery.Domain;

/// <summary>
/// A fast <see cref="TicketNesting"/> for a run of states that each differ from the last in one job. A finished ticket
/// and a duplicate stay in the forest with no customers, and so pass on what lies behind them.
/// </summary>
/// <param name="addAt">Told of each change in the customers whom open tickets have at or behind a component.</param>
internal sealed class TicketForest(Network network, Action<int, decimal> addAt)
{
    private readonly Dictionary<ComponentId, Node> nodes = [];

    /// <summary>Those whose link closes a circle, and is ignored.</summary>
    private readonly HashSet<Node> circular = [];
    private readonly Stack<Node> pending = new();

    /// <summary>The customers who are on more than one open ticket.</summary>
    public decimal Overlap { get; private set; }

    /// <summary>Brings the job into line with the state, with any that it lies behind and that are new here.</summary>
    public void Update(RecoveryState state, ComponentId job)
    {
        if (!nodes.ContainsKey(job) && state.OrderOf(job) is not { IsOpen: true, Fields.Details.IsNested: true })
        {
            return;
        }

        for (var node = NodeOf(job); node is not null;)
        {
            var order = state.OrderOf(node.Id);
            var named = ParentOf(order);
            var isKnown = named is null || nodes.ContainsKey(named.Value);
            Update(node, order, named is { } parent ? NodeOf(parent) : null);
            node = isKnown ? null : node.Named;
        }
    }

    private static ComponentId? ParentOf(WorkOrder order) =>
        order.MergedInto ?? (order.IsTicket ? order.Fields.Details.Parent : null);

    /// <summary>The circle that this node's link would close; empty if it closes none.</summary>
    private static List<Node> CircleOf(Node node)
    {
        var above = node.Children.Count > 0 || node.Named == node ? node.Named : null;
        while (above is not null && above != node)
        {
            above = above.Parent;
        }

        List<Node> circle = above is null ? [] : [node];
        for (var member = above?.Named; member is not null && member != node; member = member.Parent)
        {
            circle.Add(member);
        }

        return circle;
    }

    private Node NodeOf(ComponentId id)
    {
        if (!nodes.TryGetValue(id, out var node))
        {
            node = new Node(id);
            nodes[id] = node;
        }

        return node;
    }

    private void Update(Node node, WorkOrder order, Node? named)
    {
        var isOpen = order is { IsTicket: true, IsOpen: true };
        var customers = isOpen ? JobsState.Exact(order.Fields.Customers) : 0;
        var isDuplicate = order.MergedInto is not null;
        var site = order.IsTicket ? order.Fields.Details.At : node.Id;
        var isAtComponent = !isDuplicate && site is { } id && network.Find(id) is not null;

        Count(node, -1);
        Overlap += customers - node.Customers;
        node.SetOwn(customers);
        node.Customers = customers;
        node.IsOpen = isOpen;
        node.Component = isAtComponent ? network.IndexOf(site!.Value) : null;
        Count(node, 1);

        if ((node.Named, node.NamedAt, node.IsDuplicate) != (named, order.NestingGivenAt, isDuplicate))
        {
            node.Named = named;
            node.NamedAt = order.NestingGivenAt;
            node.IsDuplicate = isDuplicate;
            Relink(node);
        }

        Settle(node);
    }

    /// <summary>To move a link may also open a circle, or make another link its latest.</summary>
    private void Relink(Node node)
    {
        var ignored = node.Parent is null || circular.Count == 0 ? node : node.Ancestors().Last();
        SetParent(node, null);
        Link(node);
        if (ignored != node && circular.Contains(ignored))
        {
            Link(ignored);
        }
    }

    private void Link(Node node)
    {
        circular.Remove(node);
        var latest = CircleOf(node).MaxBy(member => (!member.IsDuplicate, member.NamedAt, member.Id));
        if (latest is not null)
        {
            circular.Add(latest);
            SetParent(latest, null);
        }

        SetParent(node, latest == node ? null : node.Named);
    }

    private void SetParent(Node node, Node? parent)
    {
        if (node.Parent != parent)
        {
            node.Parent?.Children.Remove(node);
            node.Parent = parent;
            parent?.Children.Add(node);
            Settle(node);
        }
    }

    /// <summary>
    /// A ticket that names a component counts there, unless an open ticket lies above it. This brings the node into
    /// line with that, and all behind it for which it has changed.
    /// </summary>
    private void Settle(Node start)
    {
        pending.Push(start);
        while (pending.TryPop(out var node))
        {
            var isCovered = node.Parent?.Covers ?? false;
            var behind = isCovered || node.Component is null ? node.Parent : null;
            if (node.CountsBehind != behind)
            {
                Move(node, null);
                Move(node, behind);
            }

            if (node.Covers != (isCovered || node.IsOpen))
            {
                node.Covers = !node.Covers;
                node.Children.ToList().ForEach(pending.Push);
            }
        }
    }

    /// <summary>From a tree to the top, or from the top into a tree.</summary>
    private void Move(Node node, Node? behind)
    {
        if ((behind ?? node.CountsBehind) is not { } other)
        {
            return;
        }

        Count(other, -1);
        if (behind is not null)
        {
            Count(node, -1);
        }

        node.MoveBehind(behind);
        node.CountsBehind = behind;
        Count(other, 1);
        if (behind is null)
        {
            Count(node, 1);
        }
    }

    /// <summary>Adds the node's tree to the sums, or takes it out.</summary>
    private void Count(Node node, int sign)
    {
        var (top, total) = node.Tree();
        Overlap -= sign * total;
        if (((Node)top).Component is { } component && total > 0)
        {
            addAt(component, sign * total);
        }
    }

    private sealed class Node(ComponentId id) : LinkCutNode
    {
        public ComponentId Id => id;

        public decimal Customers { get; set; }

        public bool IsOpen { get; set; }

        public bool IsDuplicate { get; set; }

        /// <summary>The index of the component that it names, or that it is.</summary>
        public int? Component { get; set; }

        /// <summary>Its <c>parent</c>, or the job that it is merged into.</summary>
        public Node? Named { get; set; }

        public DateTimeOffset? NamedAt { get; set; }

        /// <summary>The one that it names, unless that link is ignored.</summary>
        public Node? Parent { get; set; }

        public HashSet<Node> Children => field ??= [];

        /// <summary>Is it open, or behind a ticket that is?</summary>
        public bool Covers { get; set; }

        public Node? CountsBehind { get; set; }

        public IEnumerable<Node> Ancestors()
        {
            for (var above = Parent; above is not null; above = above.Parent)
            {
                yield return above;
            }
        }
    }
}
