using System.Globalization;
using System.Security;
using System.Text;
using Recovery.Ingest;

namespace Recovery.Tests;

/// <summary>Small maps near the equator, where a degree is as wide as it is high. Places are in kilometres.</summary>
internal static class Streets
{
    /// <summary>
    /// Way 1 runs 4 km east from the yard at (0, 0) to a crossing, and way 2 is a longer road round by the north. Way 3
    /// goes on for 2 km to a dead end. Way 4 is a piece of road by itself.
    /// </summary>
    public static string Valley { get; } = Xml(
        [(0, 0), (2, 0), (4, 0), (0, 3), (4, 3), (6, 0), (5, 1.5), (6, 1.5)],
        ("highway=primary", [1, 2, 3]),
        ("highway=residential", [1, 4, 5, 3]),
        ("highway=service", [3, 6]),
        ("highway=residential", [7, 8])
    );

    public static Place At(double eastKm, double northKm) =>
        Place.OnGlobe(
            Math.Round(1 + (northKm / Place.KmPerDegree), 6),
            Math.Round(10 + (eastKm / Place.KmPerDegree), 6)
        );

    /// <summary>Nodes and ways are numbered from 1. Tags are written as in "highway=primary oneway=yes".</summary>
    public static string Xml((double East, double North)[] nodes, params (string Tags, int[] Nodes)[] ways)
    {
        var places = nodes.Select(node => At(node.East, node.North));
        string[] lines =
        [
            "<?xml version='1.0' encoding='UTF-8'?>",
            "<osm version='0.6'>",
            .. places.Select(
                (place, index) =>
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"<node id='{index + 1}' lat='{place.Lat}' lon='{place.Lon}'/>"
                    )
            ),
            .. ways.Select(
                (way, index) =>
                    $"<way id='{index + 1}'>{string.Concat(way.Nodes.Select(node => $"<nd ref='{node}'/>"))}"
                    + $"{Tags(way.Tags)}</way>"
            ),
            "</osm>",
        ];
        return string.Join('\n', lines);
    }

    public static string Tags(string tags) =>
        string.Concat(
            from tag in tags.Split(' ')
            let parts = tag.Split('=')
            select $"<tag k='{parts[0]}' v='{SecurityElement.Escape(parts[1])}'/>"
        );

    public static RoadMap MapOf(string xml) =>
        RoadFile.Read("roads.osm", new MemoryStream(Encoding.UTF8.GetBytes(xml))).Map;

    /// <summary>A bent grid with streets missing, one-way streets, and a few bridges over other streets.</summary>
    public static RoadMap Random(Random random, int side, double blockKm)
    {
        var nodes = Enumerable
            .Range(0, side * side)
            .Select(node =>
                (
                    blockKm * ((node % side) + (0.5 * random.NextDouble())),
                    blockKm * ((node / side) + (0.5 * random.NextDouble()))
                )
            );
        string[] tags =
        [
            "highway=primary",
            "highway=service",
            "highway=residential",
            "highway=tertiary oneway=yes",
            "highway=trunk oneway=-1",
        ];
        var ways =
            from node in Enumerable.Range(0, side * side)
            from next in new[]
            {
                node % side < side - 1 ? node + 1 : -1,
                node + side,
                random.Next(30) == 0 ? random.Next(side * side) : -1,
            }
            where next >= 0 && next < side * side && (node == 0 || random.Next(8) > 0)
            select (tags[random.Next(tags.Length)], new[] { node + 1, next + 1 });
        return MapOf(Xml([.. nodes], [.. ways]));
    }

    /// <summary>A recovery of tickets in the <see cref="Valley"/>, at 60 km/h, with crew C1 in the yard.</summary>
    public static Story InValley(object? settings = null)
    {
        var opening = Story.CaseOf("", "", settings ?? new { road_kmh = 60, repair_times = "fixed" }, []);
        return new Story(
            opening.WithRoads(MapOf(Valley)) with
            {
                Crews = [new CrewProfile(new CrewId("C1")) { Place = At(0, 0) }],
            }
        );
    }

    public static object Ticket(string component, double eastKm, double northKm, int customers = 10) =>
        new { component, customers, repair_hours = 1, lat = At(eastKm, northKm).Lat, lon = At(eastKm, northKm).Lon };
}
