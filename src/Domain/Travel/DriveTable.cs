using System.Runtime.CompilerServices;

namespace Recovery.Domain;

/// <summary>
/// The fast copy of <see cref="TravelTimes.Hours"/> for simulations: the drives between a list of places, by their
/// numbers in it. Any thread may ask.
/// </summary>
/// <param name="byRoad">Null for straight lines.</param>
internal sealed class DriveTable(TravelPoint[] points, RememberedDrives? byRoad = null, float roadFactor = 1)
{
    public bool IsByRoad => byRoad is not null;

    /// <summary>Each place, as the straight-line model sees it.</summary>
    public TravelPoint[] Points => points;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Hours(int from, int to) =>
        byRoad is null ? points[from].HoursTo(points[to]) : byRoad.Hours(from, to) * roadFactor;

    /// <summary>With every drive so many times as long.</summary>
    public DriveTable Times(float factor) =>
        new(
            Array.ConvertAll(points, point => point with { X = point.X * factor, Y = point.Y * factor }),
            byRoad,
            roadFactor * factor
        );

    /// <summary>Where a crew is after its job. One whose job has no place is taken to be where it was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SiteAfter(int from, int job) => points[job].IsKnown > 0 ? job : from;
}
