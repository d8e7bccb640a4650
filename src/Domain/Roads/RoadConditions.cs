using Recovery.Routing;

namespace Recovery.Domain;

/// <summary>All that a drive depends on, beside the map.</summary>
/// <param name="OffRoadKmh">With <paramref name="Detour"/>, for the straight line where there is no road.</param>
internal readonly record struct RoadConditions(
    RoadSpeeds Speeds,
    ClosedSegments Closed,
    double OffRoadKmh,
    double Detour
);
