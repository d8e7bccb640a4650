namespace Recovery.Domain;

/// <summary>
/// How crews get from place to place. The fold, the policies and the simulated field all ask this, and nothing else
/// knows what a drive is. A place that is not known is no distance from any other.
/// </summary>
internal abstract class TravelTimes
{
    /// <summary>Do drives take no time at all?</summary>
    public bool IsInstant => HoursPerKm == 0;

    public virtual bool HasClosures => false;

    /// <summary>For each kilometre of straight line.</summary>
    protected abstract double HoursPerKm { get; }

    /// <summary>With no regard for roads.</summary>
    public static TravelTimes Of(Settings settings) =>
        settings.TravelKmh == 0 ? InstantTravel.Instance : StraightLine(settings.TravelKmh, settings.Detour);

    public static TravelTimes Of(Case opening, RoadClosures closures)
    {
        var settings = opening.Settings;
        if (opening.Roads is not { } map || settings.TravelKmh == 0)
        {
            return Of(settings);
        }

        var speeds = settings.RoadKmh ?? RoadSpeeds.Default;
        return map.TravelFor(new RoadConditions(speeds, closures.SegmentsIn(map), settings.TravelKmh, settings.Detour));
    }

    public abstract double Hours(Place? from, Place? to);

    /// <summary>Says which of two jobs is the nearer, also where drives take no time.</summary>
    public virtual double DistanceKm(Place? from, Place? to) => Place.KmBetween(from, to);

    /// <summary>What a truck's odometer would show.</summary>
    public virtual double DriveKm(Place from, Place to) => Place.KmBetween(from, to);

    public virtual IEnumerable<Place> WayBetween(Place from, Place to) => [from, to];

    public virtual bool CanReach(Place? from, Place? to) => true;

    /// <summary>Could a crew get there if no street were one-way?</summary>
    public virtual bool SharesRegion(Place? from, Place? to) => true;

    /// <summary>Closed roads part the land into regions. Null for a place that any crew can get to.</summary>
    public virtual int? RegionOf(Place? place) => null;

    /// <summary>Where a crew is after <paramref name="share"/> of its drive.</summary>
    public virtual Place PlaceOnTheWay(Place from, Place to, double share) => from.Toward(to, share);

    /// <summary>Its sites are the jobs' places, and then the crews'.</summary>
    public virtual DriveTable TableOf(Place?[] jobs, Place?[] crews) => new(PointsOf(jobs, crews));

    protected static TravelTimes StraightLine(double kmh, double detour) => new StraightLineTravel(kmh, detour);

    protected TravelPoint[] PointsOf(Place?[] jobs, Place?[] crews)
    {
        var origin = Array.Find(jobs, place => place is not null);
        return [.. jobs.Concat(crews).Select(place => Project(place, origin))];
    }

    /// <summary>On a plane that touches the globe at the origin.</summary>
    private TravelPoint Project(Place? place, Place? origin)
    {
        var hoursPerKm = HoursPerKm;
        TravelPoint At(double eastKm, double northKm) =>
            new((float)(eastKm * hoursPerKm), (float)(northKm * hoursPerKm), 1);

        return (origin, place) switch
        {
            ({ XKm: { } x0, YKm: { } y0 }, { XKm: { } x, YKm: { } y }) => At(x - x0, y - y0),
            ({ Lat: { } lat0, Lon: { } lon0 }, { Lat: { } lat, Lon: { } lon }) => At(
                Math.IEEERemainder(lon - lon0, 360) * Place.KmPerDegree * double.CosPi(lat0 / 180),
                (lat - lat0) * Place.KmPerDegree
            ),
            _ => default,
        };
    }

    /// <summary>The paper's model: a crew can begin anywhere at once.</summary>
    private sealed class InstantTravel : TravelTimes
    {
        public static InstantTravel Instance { get; } = new();

        protected override double HoursPerKm => 0;

        public override double Hours(Place? from, Place? to) => 0;
    }

    /// <summary>A steady speed along the straight line, lengthened by a detour factor.</summary>
    private sealed class StraightLineTravel(double kmh, double detour) : TravelTimes
    {
        protected override double HoursPerKm => detour / kmh;

        public override double Hours(Place? from, Place? to) => DistanceKm(from, to) * detour / kmh;

        public override double DriveKm(Place from, Place to) => DistanceKm(from, to) * detour;
    }
}
