using System.Collections.Concurrent;
using System.Security.Cryptography;
using Recovery.Routing;

namespace Recovery.Domain;

/// <summary>
/// A case's roads, with what is worked out from them once. A process holds several copies of each recovery, so equal
/// maps are one object.
/// </summary>
internal sealed class RoadMap
{
    public const int MaxNodes = 2_000_000;

    /// <summary>A plan and the views of it may be a closure or two apart.</summary>
    private const int TravelsKept = 3;

    /// <summary>Of places and of stretches. Beyond that, all are forgotten.</summary>
    private const int MaxRemembered = 600_000;

    private const int MaxLandmarks = 20_000;

    private static readonly Dictionary<string, WeakReference<RoadMap>> Known = [];

    private readonly Lock gate = new();
    private readonly ConcurrentDictionary<Place, RoadEntrance?> snaps = new();
    private readonly ConcurrentDictionary<RoadStretch, int[]> stretches = new();
    private readonly ConcurrentDictionary<Place, int> nearNodes = new();
    private readonly int[] landmarks;
    private RoadTravel[] recent = [];
    private RoadDistances? latestDistances;

    private RoadMap(byte[] encoded)
    {
        Encoded = encoded;
        (Nodes, Ways, HasDetails) = RoadMapFormat.Decode(encoded);
        try
        {
            Graph = new RoadGraph(Nodes, Ways, withIslands: HasDetails);
            Dissection = new Dissection(Graph);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidInputException(error.Message);
        }

        Index = new SegmentIndex(Graph);
        var main = Enumerable.Range(0, Nodes.Length).Where(node => Graph.IsMain[node]).ToList();
        landmarks = [.. main.Where((_, index) => index % (1 + (main.Count / MaxLandmarks)) == 0)];
    }

    /// <summary>As the journal holds it.</summary>
    public byte[] Encoded { get; }

    /// <summary>
    /// False for a map that was stored before format 3, whose drives stay what they were: it has no islands, and any
    /// two places that are nearer to each other than to their roads are a walk apart.
    /// </summary>
    public bool HasDetails { get; }

    public RoadNode[] Nodes { get; }

    public RoadWay[] Ways { get; }

    public RoadGraph Graph { get; }

    public SegmentIndex Index { get; }

    public Dissection Dissection { get; }

    /// <exception cref="InvalidInputException">The roads are beyond the limits.</exception>
    public static RoadMap Of(IReadOnlyList<RoadNode> nodes, IReadOnlyList<RoadWay> ways) =>
        Of(RoadMapFormat.Encode(nodes, ways));

    /// <exception cref="InvalidInputException">The bytes are broken, or the roads are beyond the limits.</exception>
    public static RoadMap Of(byte[] encoded)
    {
        var hash = Convert.ToHexString(SHA256.HashData(encoded));
        lock (Known)
        {
            if (Known.TryGetValue(hash, out var reference) && reference.TryGetTarget(out var known))
            {
                return known;
            }

            var map = new RoadMap(encoded);
            Known[hash] = new WeakReference<RoadMap>(map);
            return map;
        }
    }

    /// <inheritdoc cref="SegmentIndex.Snap"/>
    public RoadEntrance? Snap(Place place) => Remembered(snaps, place, Index.Snap);

    public bool IsOnMainland(Place place) => Snap(place)?.Land == RoadGraph.Mainland;

    /// <summary>
    /// A node of the main network, however far the place is. In a large map it is only about the nearest.
    /// </summary>
    public int NodeNear(Place place) =>
        Remembered(nearNodes, place, each => landmarks.MinBy(node => RoughDistance(each, Nodes[node])));

    public int[] SegmentsOf(RoadStretch stretch) =>
        Remembered(stretches, stretch, each => [.. each.SegmentsIn(this).Distinct()]);

    /// <summary>Drives on these roads. They are the same whether or not they have been asked for before.</summary>
    public RoadTravel TravelFor(RoadConditions conditions)
    {
        if (Find(conditions) is { } known)
        {
            return known;
        }

        lock (gate)
        {
            var travel = Find(conditions) ?? new RoadTravel(this, conditions);
            recent = [travel, .. recent.Where(other => other != travel).Take(TravelsKept - 1)];
            return travel;
        }
    }

    /// <summary>It reuses the parts of the map that have not changed since it was last asked.</summary>
    public RoadDistances DistancesFor(RoadConditions conditions)
    {
        var distances = new RoadDistances(Dissection, conditions.Speeds.KmhByClass, conditions.Closed, latestDistances);
        latestDistances = distances;
        return distances;
    }

    private static TValue Remembered<TKey, TValue>(
        ConcurrentDictionary<TKey, TValue> known,
        TKey key,
        Func<TKey, TValue> find
    )
        where TKey : notnull
    {
        if (!known.ContainsKey(key) && known.Count >= MaxRemembered)
        {
            known.Clear();
        }

        return known.GetOrAdd(key, find);
    }

    private static double RoughDistance(Place place, RoadNode node) =>
        double.Hypot(
            place.Lat!.Value - node.LatDegrees,
            (place.Lon!.Value - node.LonDegrees) * double.CosPi(node.LatDegrees / 180)
        );

    private RoadTravel? Find(RoadConditions conditions)
    {
        foreach (var travel in recent)
        {
            if (travel.Conditions == conditions)
            {
                return travel;
            }
        }

        return null;
    }
}
