using Recovery.Ingest;
using Recovery.Routing;

namespace Recovery.Tests;

/// <summary>Drives by road, against published lengths and against Dijkstra's algorithm.</summary>
public class RoutingTests
{
    private static readonly RoadSpeeds OneSpeed = new([.. RoadSpeeds.Default.KmhByClass.Select(_ => 60.0)]);

    [Fact]
    public void Published_drives_in_Monaco_and_Andorra_have_their_lengths()
    {
        var drives = Needs.SharedRows("data/osm/drives.csv");
        Assert.Equal(9, drives.Count);
        foreach (var file in drives.GroupBy(drive => drive["file"]))
        {
            using var stream = File.OpenRead(Needs.Shared($"data/osm/{file.Key}"));
            var travel = TravelOn(RoadFile.Read(file.Key, stream).Map, OneSpeed, ClosedSegments.None);
            Assert.All(file, drive =>
            {
                var from = Place.OnGlobe(drive.Number("from_lat"), drive.Number("from_lon"));
                var to = Place.OnGlobe(drive.Number("to_lat"), drive.Number("to_lon"));
                Assert.Equal(drive.Number("metres"), 1000 * travel.DriveKm(from, to), 0.01 * drive.Number("metres"));
            });
        }
    }

    [Fact]
    public void Every_drive_is_the_quickest_as_roads_close_and_open()
    {
        var unreachable = 0;
        for (var seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            var map = Streets.Random(random, side: seed == 0 ? 60 : 3 + (seed % 14), blockKm: 1);
            var main = map
                .Graph.Segments.Where(
                    (_, number) =>
                        map.Graph.Serves(number, Direction.Leaving) && map.Graph.Serves(number, Direction.Arriving)
                )
                .Select(segment => segment.From)
                .ToArray();

            // Each set of closures is worked out from the one before, and so tests what is reused.
            foreach (var count in new[] { 0, 1, map.Graph.Segments.Length / 5, 2 })
            {
                var closed = new ClosedSegments([
                    .. Enumerable
                        .Range(0, count)
                        .Select(_ => random.Next(map.Graph.Segments.Length))
                        .Distinct()
                        .Order(),
                ]);
                var travel = TravelOn(map, RoadSpeeds.Default, closed);
                var start = random.GetItems(main, 1)[0];
                var expected = PlainHours(map, closed, start);
                var ends = random.GetItems(main, 12);
                var table = travel.TableOf([.. ends.Select(end => Place.Of(map.Nodes[end]))], [Place.Of(map.Nodes[start])]);
                foreach (var (index, end) in ends.Index())
                {
                    var from = Place.Of(map.Nodes[start]);
                    var to = Place.Of(map.Nodes[end]);
                    Assert.Equal(expected.ContainsKey(end), travel.CanReach(from, to));
                    unreachable += expected.ContainsKey(end) ? 0 : 1;
                    if (expected.TryGetValue(end, out var hours))
                    {
                        Assert.Equal(hours, travel.Hours(from, to), 2e-4);
                        Assert.Equal((float)travel.Hours(from, to), table.Hours(ends.Length, index));
                        Assert.Equal(hours, HoursAlong(map, closed, [.. travel.WayBetween(from, to)]), 2e-4);
                    }
                }
            }
        }

        Assert.InRange(unreachable, 20, 500);
    }

    [Theory]
    [InlineData("highway=primary oneway=yes", 0.5, 1.5, 1)]
    [InlineData("highway=primary oneway=yes", 1.5, 0.5, 5)]
    [InlineData("highway=primary oneway=-1", 0.5, 1.5, 5)]
    [InlineData("highway=primary junction=roundabout", 1.5, 0.5, 5)]
    [InlineData("highway=motorway", 1.5, 0.5, 5)]
    [InlineData("highway=motorway oneway=no", 1.5, 0.5, 1)]
    [InlineData("highway=service", 2, 0, 2)]
    [InlineData("highway=service access=private", 2, 0, 4)]
    [InlineData("highway=service access=no hgv=yes", 2, 0, 2)]
    [InlineData("highway=primary hgv=no", 2, 0, 4)]
    [InlineData("highway=primary motor_vehicle=no", 2, 0, 4)]
    [InlineData("highway=footway", 2, 0, 4)]
    [InlineData("highway=construction", 2, 0, 4)]
    public void Tags_say_who_may_drive_which_way(string tags, double fromKm, double toKm, double km)
    {
        var map = Streets.MapOf(
            Streets.Xml([(0, 0), (2, 0), (2, 1), (0, 1)], (tags, [1, 2]), ("highway=residential", [2, 3, 4, 1]))
        );
        var travel = TravelOn(map, OneSpeed, ClosedSegments.None);

        Assert.Equal(km, travel.DriveKm(Streets.At(fromKm, 0), Streets.At(toKm, 0)), 0.01);
        Assert.Equal(km / 60, travel.Hours(Streets.At(fromKm, 0), Streets.At(toKm, 0)), 0.001);
    }

    private static RoadTravel TravelOn(RoadMap map, RoadSpeeds speeds, ClosedSegments closed) =>
        map.TravelFor(new RoadConditions(speeds, closed, OffRoadKmh: 40, Detour: 1.3));

    private static IEnumerable<(int From, int To, double Hours)> Arcs(RoadMap map, ClosedSegments closed) =>
        from segment in map.Graph.Segments.Where((_, number) => !closed.Contains(number))
        let hours = segment.Km / RoadSpeeds.Default[map.Ways[segment.Way].Class]
        from arc in new[] { (segment.From, segment.To, hours), (segment.To, segment.From, hours) }.Take(
            segment.IsOneWay ? 1 : 2
        )
        select arc;

    private static Dictionary<int, double> PlainHours(RoadMap map, ClosedSegments closed, int start)
    {
        var arcs = Arcs(map, closed).ToLookup(arc => arc.From);
        var hours = new Dictionary<int, double>();
        var frontier = new PriorityQueue<int, double>([(start, 0)]);
        while (frontier.TryDequeue(out var node, out var time))
        {
            if (hours.TryAdd(node, time))
            {
                frontier.EnqueueRange(arcs[node].Select(arc => (arc.To, time + arc.Hours)));
            }
        }

        return hours;
    }

    /// <summary>Throws if the way leaves the open roads.</summary>
    private static double HoursAlong(RoadMap map, ClosedSegments closed, List<Place> way)
    {
        var numbers = map.Nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        var nodes = way.ConvertAll(place => numbers[RoadNode.At(place.Lat!.Value, place.Lon!.Value)]);
        var arcs = Arcs(map, closed).ToLookup(arc => (arc.From, arc.To), arc => arc.Hours);
        return nodes
            .Zip(nodes.Skip(1), (from, to) => (From: from, To: to))
            .Where(step => step.From != step.To)
            .Sum(step => arcs[step].Min());
    }
}
