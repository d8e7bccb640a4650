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
        regions = new(() => map.Graph.RegionsWithout(conditions.Closed));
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
        HoursBetween(from, SitesOf(from)?.Leaving, to, SitesOf(to)?.Arriving) ?? straight.Hours(from, to);

    public override double DistanceKm(Place? from, Place? to) => Hours(from, to) / HoursPerKm;

    public override double DriveKm(Place from, Place to) => DriveBetween(from, to)?.Km ?? straight.DriveKm(from, to);

    public override IEnumerable<Place> WayBetween(Place from, Place to) => DriveBetween(from, to)?.Places ?? [from, to];

    public override Place PlaceOnTheWay(Place from, Place to, double share) =>
        DriveBetween(from, to)?.PlaceAfter(share) ?? from.Toward(to, share);

    public override bool CanReach(Place? from, Place? to) =>
        !HasClosures
        || (
            SharesRegion(from, to) && HoursBetween(from, SitesOf(from)?.Leaving, to, SitesOf(to)?.Arriving) is not null
        );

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
            (float?)HoursBetween(places[from], SitesByNumber(from)?.Leaving, places[to], SitesByNumber(to)?.Arriving)
            ?? HoursWithNoWay;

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

    /// <summary>Two places that are nearer to each other than to the road need no road.</summary>
    private static bool IsWalk(Place? from, RoadSite start, Place? to, RoadSite end)
    {
        var offKm = start.Point.OffKm + end.Point.OffKm;
        return Math.Abs(from!.Lat!.Value - to!.Lat!.Value) * Place.KmPerDegree <= offKm
            && Place.KmBetween(from, to) <= offKm;
    }

    /// <summary>Null if there is no way.</summary>
    private double? HoursBetween(Place? from, RoadSite? start, Place? to, RoadSite? end)
    {
        if (start is null || end is null || IsWalk(from, start, to, end))
        {
            return straight.Hours(from, to);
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
            arriving
        );
    }

    private RoadDrive? FindDrive(Place from, Place to)
    {
        if (
            SitesOf(from)?.Leaving is not { } start
            || SitesOf(to)?.Arriving is not { } end
            || IsWalk(from, start, to, end)
            || !CanReach(from, to)
        )
        {
            return null;
        }

        double KmhOn(int segment) => Conditions.Speeds[map.Ways[map.Graph.Segments[segment].Way].Class];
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

    private sealed record Sites(RoadSite Leaving, RoadSite Arriving);
}
