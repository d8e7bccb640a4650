namespace Recovery.Domain;

/// <summary>
/// How crews get from place to place. The fold, the policies and the simulated field all ask this, and nothing else
/// knows what a drive is. A place that is not known is no distance from any other.
/// </summary>
internal abstract class TravelTimes
{
    /// <summary>Do drives take no time at all?</summary>
    public bool IsInstant => HoursPerKm == 0;

    /// <summary>For each kilometre of straight line.</summary>
    protected abstract double HoursPerKm { get; }

    public static TravelTimes Of(Settings settings) =>
        settings.TravelKmh == 0 ? InstantTravel.Instance : new StraightLineTravel(settings.TravelKmh, settings.Detour);

    public abstract double Hours(Place? from, Place? to);

    /// <summary>Says which of two jobs is the nearer, also where drives take no time.</summary>
    public virtual double DistanceKm(Place? from, Place? to) => Place.KmBetween(from, to);

    /// <summary>Where a crew is after <paramref name="share"/> of its drive.</summary>
    public virtual Place PlaceOnTheWay(Place from, Place to, double share) => from.Toward(to, share);

    /// <summary>
    /// The fast copy of <see cref="Hours"/> for rollouts, on a plane that touches the globe at the origin.
    /// </summary>
    public TravelPoint Project(Place? place, Place? origin)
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
    }
}
