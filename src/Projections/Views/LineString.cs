using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>A line in GeoJSON.</summary>
/// <param name="Coordinates">Each is a longitude and a latitude.</param>
public sealed record LineString(IReadOnlyList<double[]> Coordinates)
{
    private const int Decimals = 6;

    public string Type { get; } = "LineString";

    /// <summary>A line has two points at least, even if they are the same.</summary>
    internal static LineString Of(IEnumerable<Place> places)
    {
        var all = places
            .Select(place => new[] { Math.Round(place.Lon!.Value, Decimals), Math.Round(place.Lat!.Value, Decimals) })
            .ToList();
        var points = all.Where((point, index) => index == 0 || !point.SequenceEqual(all[index - 1])).ToList();
        return new LineString(points is [var only] ? [only, only] : points);
    }
}
