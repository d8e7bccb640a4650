using System.Globalization;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>
/// A closure that is in force. To end it, send its way, or its place and radius, in <c>road.opened</c>.
/// </summary>
public sealed record ClosedRoad(
    string? Way,
    double? Lat,
    double? Lon,
    double? RadiusM,
    string? Reason,
    DateTimeOffset Since
)
{
    internal static ClosedRoad Of(Stamped<RoadChanged> closure)
    {
        var (way, place, radius) = closure.Value.Stretch;
        return new(
            way?.ToString(CultureInfo.InvariantCulture),
            place?.Lat,
            place?.Lon,
            radius,
            closure.Value.Reason,
            closure.Stamp.Time
        );
    }
}
