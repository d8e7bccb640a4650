namespace Recovery.Domain;

/// <summary>What is known of why a zone has no power.</summary>
internal enum KnownCause
{
    None,

    /// <summary>Its device has tripped, and nothing has been found yet. So it has damage.</summary>
    Trip,

    /// <summary>Known damage or an open device, in the zone or before it. Its reports tell nothing more.</summary>
    Explained,
}

/// <summary>Loads of one zone whose evidence began at the same time.</summary>
/// <param name="Arrived">The share of their reports that should have come by now.</param>
internal readonly record struct ReportCount(double Arrived, double Customers, int Reports);

/// <summary>The reports and the trip of one zone that still count.</summary>
/// <param name="Number">The lowest of their <see cref="CustomerReports.Number"/>.</param>
internal readonly record struct OutageSigns(int Reports, DateTime First, DateTime Last, long Number)
{
    public bool Any => Number > 0;

    public OutageSigns Plus(OutageSigns more) =>
        (Any, more.Any) switch
        {
            (false, _) => more,
            (_, false) => this,
            _ => new(
                Reports + more.Reports,
                First < more.First ? First : more.First,
                Last > more.Last ? Last : more.Last,
                Math.Min(Number, more.Number)
            ),
        };
}

/// <summary>All that has been reported of each zone, with the switches as they stand.</summary>
internal sealed class ZoneEvidence
{
    private readonly RecoveryState state;
    private readonly Network network;
    private readonly Dictionary<int, SwitchMove> trips;
    private readonly List<(int Component, WorkOrder Order)> found;

    public ZoneEvidence(RecoveryState state, HiddenDamageSettings settings)
    {
        this.state = state;
        Settings = settings;
        network = state.Case.Network;
        found = [.. PowerReturns.FoundIn(state)];
        PatrolledAt = PatrolsOfZones();
        trips = TripsToExplain();
        Tree = network.ZonesWithMoved(MovedSwitches());
        Causes = new KnownCause[Tree.Count];
        HadPowerAt = new DateTime[Tree.Count];
        Found = new List<Stretch>?[Tree.Count];
        Signs = new OutageSigns[Tree.Count];
        FirstCounts = new int[Tree.Count + 1];
        Since = EvidenceBeginnings();

        var loads = new LoadReports?[network.Components.Length];
        foreach (var (id, reports) in state.PowerReports.Loads)
        {
            var index = reports.IndexIn(network, id);
            loads[index] = reports;
            NotePower(Tree.ZoneOf[index], reports.ConfirmedAt);
        }

        NoteDamageAndDevices();
        PassAlongTree();
        CountReports(loads);
    }

    public HiddenDamageSettings Settings { get; }

    public ZoneTree Tree { get; }

    public KnownCause[] Causes { get; }

    /// <summary>By the zones of <see cref="Network.Zones"/>. Here the default time stands for never.</summary>
    public DateTime[] PatrolledAt { get; }

    /// <summary>The latest time at which power was seen to pass each zone.</summary>
    public DateTime[] HadPowerAt { get; }

    /// <summary>In each zone, each component on which damage has been found, as a stretch of its own.</summary>
    public List<Stretch>?[] Found { get; }

    /// <summary>For each component, when power should last have come back. Reports until then are over.</summary>
    public DateTime[] Since { get; }

    public OutageSigns[] Signs { get; }

    /// <summary>Those of each zone in turn, from its place in <see cref="FirstCounts"/>.</summary>
    public List<ReportCount> Counts { get; } = [];

    public int[] FirstCounts { get; }

    private IEnumerable<(int Index, SwitchLog Log)> Logs =>
        state.SwitchesState.Logs.Select(log => (network.IndexOf(log.Key), log.Value));

    private DateTime[] PatrolsOfZones()
    {
        var times = new DateTime[network.Zones.Count];
        foreach (var (index, log) in Logs.Where(each => each.Log.PatrolledAt is not null))
        {
            if (network.Zones.BegunBy(index) is { } zone)
            {
                times[zone] = log.PatrolledAt!.Value.UtcDateTime;
            }
        }

        return times;
    }

    /// <summary>By device: those with no later patrol, and no damage in their zone then or since.</summary>
    private Dictionary<int, SwitchMove> TripsToExplain()
    {
        var damage = found.ToLookup(each => network.Zones.ZoneOf[each.Component], each => each.Order);
        var unexplained =
            from each in Logs
            where each.Log.LastMove is { IsTrip: true } && network.Zones.BegunBy(each.Index) is not null
            let time = each.Log.LastMove!.Stamp.Time
            where !(each.Log.PatrolledAt > time)
            where !damage[network.Zones.ZoneOf[each.Index]].Any(order => order.IsOpen || order.EndedAt > time)
            select (each.Index, each.Log.LastMove!);
        return unexplained.ToDictionary();
    }

    /// <summary>A tripped device keeps its zone in the tree, unless a tie may feed that from its other end.</summary>
    private int[] MovedSwitches()
    {
        var moved = Logs.Where(each => each.Log.LastMove?.Open == !network.Components[each.Index].IsOpen).ToList();
        var isAnyTieClosed = moved.Exists(each => !each.Log.LastMove!.Open);
        bool KeepsZone(int index, SwitchMove move) =>
            trips.ContainsKey(index) || (move.IsTrip && network.EndsZone(index) && !isAnyTieClosed);

        return [.. moved.Where(each => !KeepsZone(each.Index, each.Log.LastMove!)).Select(each => each.Index).Order()];
    }

    private DateTime[] EvidenceBeginnings()
    {
        var since = new DateTime[network.Components.Length];
        foreach (var (component, time, isForZone) in PowerReturns.Of(state))
        {
            var zone = Tree.ZoneOf[component];
            var from = isForZone && zone != ZoneTree.None ? Tree.ComponentsOf(zone)[0] : component;
            since[from] = Later(since[from], time);
        }

        foreach (var index in Tree.Components)
        {
            var supplier = Tree.Suppliers[index];
            since[index] = supplier == ZoneTree.None ? since[index] : Later(since[index], since[supplier]);
        }

        return since;
    }

    private void NoteDamageAndDevices()
    {
        foreach (var (index, order) in found.Where(each => Tree.ZoneOf[each.Component] != ZoneTree.None))
        {
            var zone = Tree.ZoneOf[index];
            Found[zone] ??= [];
            Found[zone]!.Add(Stretch.Of(network.Components[index], Tree.Lengths[index], network.Zones.ZoneOf[index]));
            Causes[zone] = order.IsOpen ? KnownCause.Explained : Causes[zone];
        }

        foreach (var (index, log) in Logs)
        {
            if (Tree.BegunBy(index) is not { } zone)
            {
                continue;
            }

            // Only a fault current trips a device, so the way to it had power.
            NotePower(Tree.ParentOf(zone), log.Moves.FindLast(move => move.IsTrip)?.Stamp.Time.UtcDateTime);
            if (trips.TryGetValue(index, out var trip))
            {
                var time = trip.Stamp.Time.UtcDateTime;
                var numbers = state.PowerReports.TripNumbers;
                var number = numbers.GetValueOrDefault(Tree.DeviceOf(zone).Id, long.MaxValue - index);
                Causes[zone] = KnownCause.Trip;
                Signs[zone] = new OutageSigns(0, time, time, number);
            }
            else if (log.LastMove is { Open: true })
            {
                Causes[zone] = KnownCause.Explained;
            }
        }
    }

    private void NotePower(int zone, DateTime? time)
    {
        if (zone != ZoneTree.None && time > HadPowerAt[zone])
        {
            HadPowerAt[zone] = time.Value;
        }
    }

    private void PassAlongTree()
    {
        for (var zone = Tree.Count - 1; zone >= 0; zone--)
        {
            NotePower(Tree.ParentOf(zone), HadPowerAt[zone]);
        }

        for (var zone = 0; zone < Tree.Count; zone++)
        {
            var parent = Tree.ParentOf(zone);
            var isDark = parent == ZoneTree.None ? zone >= Tree.FedCount : Causes[parent] != KnownCause.None;
            Causes[zone] = isDark && Causes[zone] == KnownCause.None ? KnownCause.Explained : Causes[zone];
        }
    }

    private void CountReports(LoadReports?[] loads)
    {
        var onset = Onset();
        for (var zone = 0; zone < Tree.Count; zone++)
        {
            FirstCounts[zone] = Counts.Count;
            DateTime? last = null;
            foreach (var index in Tree.ComponentsOf(zone))
            {
                var customers = network.CustomersAt(index);
                if (customers == 0 && loads[index] is null)
                {
                    continue;
                }

                var since = Later(Since[index], HadPowerAt[zone]);
                if (since != last)
                {
                    var arrived = Settings.ShareArrivedAfter(state.Now.UtcDateTime - Later(since, onset));
                    Counts.Add(new ReportCount(arrived, 0, 0));
                    last = since;
                }

                var signs = SignsIn(loads[index], since);
                var reports = customers > 0 ? (int)Math.Min(signs.Reports, Math.Ceiling(customers)) : signs.Reports;
                var sum = Counts[^1];
                Counts[^1] = new(sum.Arrived, sum.Customers + Math.Max(customers, reports), sum.Reports + reports);
                Signs[zone] = Signs[zone].Plus(signs);
            }
        }

        FirstCounts[Tree.Count] = Counts.Count;
    }

    /// <summary>A recovery may be opened long before its storm, and until then nobody had anything to report.</summary>
    private DateTime Onset()
    {
        var firstTrip = state.SwitchesState.FirstTripAt();
        var first = new[] { firstTrip, state.PowerReports.FirstLostAt - Settings.ReportDelay }.Min();
        return Progress.Later(state.Start, first).UtcDateTime;
    }

    private static OutageSigns SignsIn(LoadReports? load, DateTime since)
    {
        var signs = default(OutageSigns);
        foreach (var customer in load?.Out ?? [])
        {
            if (customer.LostAt > since)
            {
                signs = signs.Plus(new(1, customer.OutSince(since), customer.LostAt.Value, customer.Number));
            }
        }

        return signs;
    }

    private static DateTime Later(DateTime one, DateTime other) => one > other ? one : other;
}
