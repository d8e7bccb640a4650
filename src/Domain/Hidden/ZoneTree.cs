namespace Recovery.Domain;

/// <summary>The part of a zone that one patrol covers. With the switches as the case has them, it is all.</summary>
/// <param name="Patrol">The zone of <see cref="Network.Zones"/> to which it belongs.</param>
/// <param name="Spans">Its components that can be damaged.</param>
/// <param name="KmAtRate">The length to which <c>per_km</c> applies.</param>
/// <param name="GivenFaults">The expected faults of the components that have a <c>damage_chance</c>.</param>
internal readonly record struct Stretch(int Patrol, int Spans, double Km, double KmAtRate, double GivenFaults)
{
    /// <summary>A certain fault would count as infinitely many.</summary>
    private const double MaxChance = 0.999;

    public static Stretch Of(Component part, double km, int patrol) =>
        part.Equipment.DamageChance is { } chance
            ? new(patrol, chance > 0 ? 1 : 0, km, 0, -Math.Log(1 - Math.Min(chance, MaxChance)))
            : new(patrol, km > 0 ? 1 : 0, km, km, 0);

    public double Faults(double perKm) => (perKm * KmAtRate) + GivenFaults;

    public Stretch Plus(Stretch more) =>
        new(Patrol, Spans + more.Spans, Km + more.Km, KmAtRate + more.KmAtRate, GivenFaults + more.GivenFaults);
}

/// <summary>
/// The zones with the switches in given positions. A zone is a protective device or a source, and all up to the next
/// ones. Zones are numbered depth first, so each comes after its parent and just before all that lie behind it. In a
/// mesh each component lies behind its neighbour that is the fewest links from a source.
/// </summary>
internal sealed class ZoneTree
{
    public const int None = -1;

    /// <summary>For a line with neither a length nor a place.</summary>
    public const double AssumedKm = 0.1;

    private readonly Network network;
    private readonly List<int> devices = [];
    private readonly List<int> parents = [];
    private readonly List<int> components;
    private readonly List<int> firstComponents = [];

    /// <param name="isOpen">For each component.</param>
    /// <param name="normal">Null where these are the case's own positions.</param>
    public ZoneTree(Network network, bool[] isOpen, ZoneTree? normal = null)
    {
        this.network = network;
        components = new(isOpen.Length);
        ZoneOf = [.. Enumerable.Repeat(None, isOpen.Length)];
        Suppliers = [.. ZoneOf];
        var isReached = new bool[isOpen.Length];
        Reach([.. network.PowerSources], isOpen, isReached);
        NumberZones(network.PowerSources, isOpen);
        FedCount = Count;
        foreach (var first in normal?.components.Where(index => !isReached[index]) ?? [])
        {
            Reach([first], isOpen, isReached);
            NumberZones([first], isOpen);
        }

        firstComponents.Add(components.Count);
        Lengths = normal?.Lengths ?? LengthsOf(network, Suppliers);
        Stretches = [.. Zones.Select(zone => StretchesOf(zone, normal ?? this))];
        Customers = [.. Zones.Select(zone => ComponentsOf(zone).Sum(network.CustomersAt))];
        CustomersBehind = [.. Customers];
        Ends = [.. Zones.Select(zone => zone + 1)];
        foreach (var zone in Zones.Reverse().Where(zone => parents[zone] != None))
        {
            CustomersBehind[parents[zone]] += CustomersBehind[zone];
            Ends[parents[zone]] = Math.Max(Ends[parents[zone]], Ends[zone]);
        }
    }

    public int Count => devices.Count;

    /// <summary>The zones from this one on are joined to no source.</summary>
    public int FedCount { get; }

    public IEnumerable<int> Zones => Enumerable.Range(0, Count);

    /// <summary>Zone by zone, each after its supplier.</summary>
    public int[] Components => field ??= [.. components];

    /// <summary>For each component; none for one that no source can normally reach.</summary>
    public int[] ZoneOf { get; }

    /// <summary>For each component.</summary>
    public int[] Suppliers { get; }

    /// <summary>For each component, in km.</summary>
    public double[] Lengths { get; }

    public Stretch[][] Stretches { get; }

    public double[] Customers { get; }

    /// <summary>With the zone's own.</summary>
    public double[] CustomersBehind { get; }

    /// <summary>For each zone, the first after it that does not lie behind it.</summary>
    public int[] Ends { get; }

    /// <summary>Is any component joined to a source by two ways?</summary>
    public bool IsMeshed { get; private set; }

    public bool HasAssumedLengths =>
        network.Components.Any(part =>
            part is { Equipment: { LengthKm: null, DamageChance: null }, Place: null } && !IsPoint(part)
        );

    /// <summary>Of the components that can be damaged.</summary>
    public string UsualKind =>
        field ??= network
            .Components.Where((part, index) => Stretch.Of(part, Lengths[index], None).Spans > 0)
            .CountBy(part => part.Kind)
            .OrderByDescending(kind => kind.Value)
            .Select(kind => kind.Key)
            .FirstOrDefault(Kinds.Distribution);

    public int ParentOf(int zone) => parents[zone];

    public Component DeviceOf(int zone) => network.Components[devices[zone]];

    /// <summary>The device first, and each after its supplier.</summary>
    public ArraySegment<int> ComponentsOf(int zone) =>
        new(Components, firstComponents[zone], firstComponents[zone + 1] - firstComponents[zone]);

    /// <summary>The zone of which this component is the device or the source; null if there is none.</summary>
    public int? BegunBy(int component) => ZoneOf[component] is not None and var zone && devices[zone] == component
        ? zone
        : null;

    public static bool IsPoint(Component part) =>
        part.IsSource || part.IsDevice || part.Kind is Kinds.Bus or Kinds.Load or Kinds.Substation;

    /// <summary>Where some lines have a length, the buses and loads between them add none.</summary>
    private static double[] LengthsOf(Network network, int[] suppliers)
    {
        var hasLengths = network.Components.Any(part => part.Equipment.LengthKm is not null);
        double LengthOf(Component part, int index)
        {
            var isPoint = IsPoint(part);
            var from = suppliers[index] == None ? null : network.Components[suppliers[index]].Place;
            return part switch
            {
                { Equipment.LengthKm: { } km } => km,
                _ when part.IsSource || (isPoint && hasLengths) => 0,
                { Place: { } place } when from is not null => Place.KmBetween(from, place),
                _ => isPoint || part.Place is not null ? 0 : AssumedKm,
            };
        }

        return [.. network.Components.Select(LengthOf)];
    }

    private void Reach(List<int> frontier, bool[] isOpen, bool[] isReached)
    {
        frontier.ForEach(index => isReached[index] = true);
        for (var place = 0; place < frontier.Count; place++)
        {
            var index = frontier[place];
            foreach (var next in isOpen[index] ? [] : network.NeighboursOf(index))
            {
                IsMeshed |= isReached[next] && next != Suppliers[index] && !isOpen[next];
                if (!isReached[next])
                {
                    isReached[next] = true;
                    Suppliers[next] = index;
                    frontier.Add(next);
                }
            }
        }
    }

    private void NumberZones(IEnumerable<int> roots, bool[] isOpen)
    {
        var waiting = new Stack<int>(roots.Reverse());
        while (waiting.TryPop(out var device))
        {
            parents.Add(Suppliers[device] == None ? None : ZoneOf[Suppliers[device]]);
            devices.Add(device);
            firstComponents.Add(components.Count);
            components.Add(device);
            for (var place = components.Count - 1; place < components.Count; place++)
            {
                var index = components[place];
                ZoneOf[index] = Count - 1;
                foreach (var next in network.NeighboursOf(index))
                {
                    if (Suppliers[next] == index && network.EndsZone(next) && !isOpen[next])
                    {
                        waiting.Push(next);
                    }
                    else if (Suppliers[next] == index)
                    {
                        components.Add(next);
                    }
                }
            }
        }
    }

    private Stretch[] StretchesOf(int zone, ZoneTree normal)
    {
        var stretches = new List<Stretch>(1);
        foreach (var index in ComponentsOf(zone).Where(index => normal.ZoneOf[index] != None))
        {
            var own = Stretch.Of(network.Components[index], Lengths[index], normal.ZoneOf[index]);
            var place = stretches.FindIndex(stretch => stretch.Patrol == own.Patrol);
            if (place < 0)
            {
                stretches.Add(own);
            }
            else
            {
                stretches[place] = stretches[place].Plus(own);
            }
        }

        return [.. stretches];
    }
}
