using System.Collections.Concurrent;
using Recovery.Routing;

namespace Recovery.Domain;

/// <summary>
/// Drives by the quickest open roads. The way between a place and its road goes by the straight line, and so does a
/// whole drive where a place has no road. Answers are remembered, but never depend on what was asked before.
/// </summary>
internal sealed class RoadTravel : TravelTimes
{
    /// <summary>
    /// What simulations count for a drive that one-way streets and closures make impossible. No plan orders one.
    /// </summary>
    private const float HoursWithNoWay = 48;

    /// <summary>
    /// Crews on their way are at ever new places, so only so many are remembered beside those of the jobs.
    /// </summary>
    private const int SparePlaces = 4096;

    private const int MaxDrives = 2048;

    /// <summary>Our guess for a boat, or a way that the map lacks, so that an island's own crews go first.</summary>
    private const double CrossingHours = 1;

    /// <summary>A piece with less road than this is more likely a gap in the map than an island.</summary>
    private const double LeastIslandKm = 2;

    /// <summary>Two places that are together no farther from their streets are worked at from the truck.</summary>
    private const double KerbsKm = 0.1;

    private readonly RoadMap map;
    private readonly TravelTimes straight;
    private readonly Lazy<RoadDistances> distances;
    private readonly Lazy<int[]> regions;
    private readonly Lazy<int> largestRegion;
    private readonly ConcurrentDictionary<Place, Sites?> sites = new();
    private readonly ConcurrentDictionary<(Place From, Place To), RoadDrive?> drives = new();
    private readonly DriveMemory memory = new();
    private HashSet<Place> jobPlaces = [];
    private int newPlaces;

    public RoadTravel(RoadMap map, RoadConditions conditions)
    {
        this.map = map;
        Conditions = conditions;
        straight = StraightLine(conditions.OffRoadKmh, conditions.Detour);
        distances = new(() => map.DistancesFor(conditions));
        regions = new(() => WithIslandsJoined(map.Graph.RegionsWithout(conditions.Closed)));
        largestRegion = new(() =>
            regions.Value.Where(region => region > 0).CountBy(region => region).MaxBy(region => region.Value).Key
        );
    }

    public RoadConditions Conditions { get; }

    public override bool HasClosures => !Conditions.Closed.Numbers.IsEmpty;

    protected override double HoursPerKm => Conditions.Detour / Conditions.OffRoadKmh;

    /// <summary>
    /// Where there is no way it is the straight line's, for a crew that a dispatcher sends all the same.
    /// </summary>
    public override double Hours(Place? from, Place? to) =>
        HoursBetween(from, SitesOf(from), to, SitesOf(to)) ?? straight.Hours(from, to);

    public override double DistanceKm(Place? from, Place? to) => Hours(from, to) / HoursPerKm;

    public override double DriveKm(Place from, Place to) => DriveBetween(from, to)?.Km ?? straight.DriveKm(from, to);

    public override IEnumerable<Place> WayBetween(Place from, Place to) => DriveBetween(from, to)?.Places ?? [from, to];

    public override Place PlaceOnTheWay(Place from, Place to, double share) =>
        DriveBetween(from, to)?.PlaceAfter(share) ?? from.Toward(to, share);

    public override bool CanReach(Place? from, Place? to) =>
        !HasClosures || (SharesRegion(from, to) && HoursBetween(from, SitesOf(from), to, SitesOf(to)) is not null);

    /// <summary>A crew whose place is not known is taken to be in the largest region.</summary>
    public override bool SharesRegion(Place? from, Place? to) =>
        RegionOf(to) is not { } end || end == (RegionOf(from) ?? largestRegion.Value);

    /// <summary>
    /// A closed stretch is a region of its own, with a negative number. A place with no road is in that of a near one.
    /// </summary>
    public override int? RegionOf(Place? place)
    {
        if (!HasClosures || place?.Lat is null)
        {
            return null;
        }

        if (SitesOf(place)?.Arriving is not { } site)
        {
            return regions.Value[map.NodeNear(place)];
        }

        return site.NearestNode is { } node ? regions.Value[node] : -site.Point.Segment - 1;
    }

    public override DriveTable TableOf(Place?[] jobs, Place?[] crews)
    {
        jobPlaces = [.. jobs.OfType<Place>()];
        Place?[] places = [.. jobs, .. crews];
        var jobSites = Array.ConvertAll(jobs, SitesOf);
        RoadSite.Prepare(jobSites.Select(job => job?.Arriving).OfType<RoadSite>());
        Sites? SitesByNumber(int site) => site < jobs.Length ? jobSites[site] : SitesOf(places[site]);
        float HoursOf(int from, int to) =>
            (float?)HoursBetween(places[from], SitesByNumber(from), places[to], SitesByNumber(to)) ?? HoursWithNoWay;

        return new DriveTable(PointsOf(jobs, crews), memory.For(jobs, crews.Length, HoursOf));
    }

    /// <summary>Works out many drives at once, which is quicker than as each is asked for.</summary>
    public void Prepare(List<(Place From, Place To)> trips)
    {
        RoadSite.Prepare(
            trips
                .SelectMany(trip => new[] { SitesOf(trip.From)?.Leaving, SitesOf(trip.To)?.Arriving })
                .OfType<RoadSite>()
        );
        Parallel.ForEach(trips, trip => DriveBetween(trip.From, trip.To));
    }

    /// <summary>Null where the drive is not by road.</summary>
    public RoadDrive? DriveBetween(Place from, Place to)
    {
        if (drives.TryGetValue((from, to), out var known))
        {
            return known;
        }

        if (drives.Count >= MaxDrives)
        {
            drives.Clear();
        }

        return drives.GetOrAdd((from, to), FindDrive(from, to));
    }

    /// <summary>Is the place on one of these segments, or in a region at which one of them ends?</summary>
    public bool Borders(Place place, IEnumerable<int> segments)
    {
        var region = RegionOf(place);
        bool Touches(RoadSegment segment) =>
            regions.Value[segment.From] == region || regions.Value[segment.To] == region;
        return segments.Any(segment =>
            segment == SitesOf(place)?.Arriving.Point.Segment || Touches(map.Graph.Segments[segment])
        );
    }

    /// <summary>No closure parts an island from the mainland, so their largest regions count as one.</summary>
    private int[] WithIslandsJoined(int[] byNode)
    {
        if (map.Graph.KmOfLand.Length == RoadGraph.Mainland + 1)
        {
            return byNode;
        }

        var largest = byNode
            .Index()
            .Where(node => node.Item > 0)
            .CountBy(node => (Land: map.Graph.LandOf(node.Index), Region: node.Item))
            .GroupBy(count => count.Key.Land)
            .ToDictionary(land => land.Key, land => land.MaxBy(count => count.Value).Key.Region);
        var joined = largest.Values.ToHashSet();
        return Array.ConvertAll(byNode, region => joined.Contains(region) ? largest[RoadGraph.Mainland] : region);
    }

    /// <summary>
    /// Two places that are nearer to each other than to the road need no road, unless each is at a street of its own.
    /// </summary>
    private bool IsWalk(Place? from, RoadSite start, Place? to, RoadSite end)
    {
        var offKm = start.Point.OffKm + end.Point.OffKm;
        return Math.Abs(from!.Lat!.Value - to!.Lat!.Value) * Place.KmPerDegree <= offKm
            && Place.KmBetween(from, to) is var km
            && km <= offKm
            && (km == 0 || offKm > KerbsKm || !map.HasDetails || AreOnOneStreet(start, end));
    }

    private bool AreOnOneStreet(RoadSite start, RoadSite end)
    {
        var one = map.Graph.Segments[start.Point.Segment];
        var other = map.Graph.Segments[end.Point.Segment];
        return one == other || (one.Way == other.Way && (one.To == other.From || one.From == other.To));
    }

    /// <summary>Null if there is no way.</summary>
    private double? HoursBetween(Place? from, Sites? origin, Place? to, Sites? target)
    {
        if (origin is not { Leaving: var start } || target is not { Arriving: var end } || IsWalk(from, start, to, end))
        {
            return straight.Hours(from, to);
        }

        if (origin.Land != target.Land)
        {
            var lesserKm = Math.Min(map.Graph.KmOfLand[origin.Land], map.Graph.KmOfLand[target.Land]);
            return straight.Hours(from, to) + (lesserKm >= LeastIslandKm ? CrossingHours : 0);
        }

        var ticks = start.TicksTo(end);
        return ticks < MinPlus.Never
            ? (ticks / MinPlus.TicksPerHour) + ((start.Point.OffKm + end.Point.OffKm) * HoursPerKm)
            : null;
    }

    private Sites? SitesOf(Place? place)
    {
        if (place?.Lat is null)
        {
            return null;
        }

        if (sites.TryGetValue(place, out var known))
        {
            return known;
        }

        if (!jobPlaces.Contains(place) && Interlocked.Increment(ref newPlaces) % SparePlaces == 0)
        {
            sites.Keys.Except(jobPlaces).ToList().ForEach(spare => sites.TryRemove(spare, out _));
        }

        return sites.GetOrAdd(place, map.Snap(place) is { } entrance ? SitesAt(entrance) : null);
    }

    private Sites SitesAt(RoadEntrance entrance)
    {
        var arriving = new RoadSite(distances.Value, entrance.Arriving);
        return new(
            entrance.Leaving == entrance.Arriving ? arriving : new(distances.Value, entrance.Leaving),
            arriving,
            entrance.Land
        );
    }

    private RoadDrive? FindDrive(Place from, Place to)
    {
        if (
            SitesOf(from) is not { Leaving: var start, Land: var land }
            || SitesOf(to) is not { Arriving: var end } target
            || target.Land != land
            || IsWalk(from, start, to, end)
            || !CanReach(from, to)
        )
        {
            return null;
        }

        double KmhOn(int segment) => map.Graph.KmhOn(segment, Conditions.Speeds.KmhByClass);
        var drive = new RoadDrive(from);
        drive.Add(RoadDrive.OffRoad, map.Index.PlaceOf(start.Point), 1 / HoursPerKm);
        foreach (var step in new WayFinder(distances.Value, end).From(start))
        {
            drive.Add(step.Segment, Place.Of(map.Nodes[step.Node]), KmhOn(step.Segment));
        }

        drive.Add(end.Point.Segment, map.Index.PlaceOf(end.Point), KmhOn(end.Point.Segment));
        drive.Add(RoadDrive.OffRoad, to, 1 / HoursPerKm);
        return drive;
    }

    private sealed record Sites(RoadSite Leaving, RoadSite Arriving, int Land);
}
