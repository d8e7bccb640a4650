using Recovery.Domain;
using Recovery.Routing;

namespace Recovery.Ingest;

/// <summary>What a way's tags in OpenStreetMap say to a utility's truck.</summary>
/// <param name="IsReversed">It is one-way against the order of its nodes.</param>
internal readonly record struct RoadTags(RoadClass Class, bool IsOneWay, bool IsReversed)
{
    /// <summary>The most particular first. The first that a way has decides.</summary>
    private static readonly string[] AccessKeys = ["hgv", "motorcar", "motor_vehicle", "vehicle", "access"];

    /// <summary>
    /// Null for a way that a truck may not use. A private road is one, since it may have a locked gate.
    /// </summary>
    public static RoadTags? Of(Func<string, string?> tag)
    {
        if (
            !RoadSpeeds.ClassesByName.TryGetValue(tag("highway") ?? "", out var road)
            || tag("area") == "yes"
            || AccessKeys.Select(tag).FirstOrDefault(value => value is not null) is "no" or "private"
        )
        {
            return null;
        }

        return tag("oneway") switch
        {
            "yes" or "true" or "1" => new(road, IsOneWay: true, IsReversed: false),
            "-1" or "reverse" => new(road, IsOneWay: true, IsReversed: true),
            null => new(
                road,
                road == RoadClass.Motorway || tag("junction") is "roundabout" or "circular",
                IsReversed: false
            ),
            _ => new(road, IsOneWay: false, IsReversed: false),
        };
    }
}
