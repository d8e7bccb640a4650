using Recovery.Routing;

namespace Recovery.Domain;

/// <summary>One drive by road, point by point. Its first and last legs join the two places to the road.</summary>
internal sealed class RoadDrive(Place from)
{
    /// <summary>Stands for the segment of a leg that is on no road.</summary>
    public const int OffRoad = -1;

    private readonly List<Leg> legs = [];

    /// <summary>On roads alone.</summary>
    public double Km { get; private set; }

    public IEnumerable<Place> Places => legs.Select(leg => leg.To).Prepend(from);

    private double Hours => legs.Count == 0 ? 0 : legs[^1].EndsAfterHours;

    /// <summary>For the one who builds it, before it is shared.</summary>
    public void Add(int segment, Place to, double kmh)
    {
        var km = Place.KmBetween(StartOf(legs.Count), to);
        Km += segment == OffRoad ? 0 : km;
        legs.Add(new Leg(segment, to, Hours + (km / kmh)));
    }

    /// <param name="share">Of the drive's time.</param>
    public Place PlaceAfter(double share)
    {
        var index = LegAfter(share);
        var begins = index == 0 ? 0 : legs[index - 1].EndsAfterHours;
        var hours = legs[index].EndsAfterHours - begins;
        return StartOf(index).Toward(legs[index].To, hours == 0 ? 0 : ((share * Hours) - begins) / hours);
    }

    public bool Uses(ClosedSegments closed) => legs.Exists(leg => closed.Contains(leg.Segment));

    /// <summary>As <see cref="PlaceAfter"/>, but before the closed stretch that the crew would be on.</summary>
    public Place LastOpenPlace(double share, ClosedSegments closed)
    {
        var index = LegAfter(share);
        if (!closed.Contains(legs[index].Segment))
        {
            return PlaceAfter(share);
        }

        return StartOf(legs.FindLastIndex(index, leg => !closed.Contains(leg.Segment)) + 1);
    }

    private int LegAfter(double share) =>
        legs.FindIndex(leg => leg.EndsAfterHours >= Math.Min(1, share) * Hours);

    private Place StartOf(int leg) => leg == 0 ? from : legs[leg - 1].To;

    private readonly record struct Leg(int Segment, Place To, double EndsAfterHours);
}
