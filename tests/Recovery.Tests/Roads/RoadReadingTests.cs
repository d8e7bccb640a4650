using System.Text;
using System.Text.RegularExpressions;
using OsmSharp;
using OsmSharp.Streams;
using OsmSharp.Tags;
using Recovery.Ingest;
using Recovery.Routing;
using static Recovery.Tests.Streets;

namespace Recovery.Tests;

/// <summary>Which roads a truck may take, and where a place joins them.</summary>
public class RoadReadingTests
{
    private const string Street = "highway=residential";

    /// <summary>A mainland of 6 km, and 3 km to its north an island with a road of 5 km that nearly closes.</summary>
    private static readonly string Island = Xml(
        [(0, 0), (1, 0), (2, 0), (4, 0), (6, 0), (0, 3), (2, 3), (2, 4), (0, 4)],
        (Street, [1, 2, 3, 4, 5]),
        (Street, [6, 7, 8, 9])
    );

    [Theory]
    [InlineData("road-motorway", "near", 0.5)]
    [InlineData("road-private-drive", "near", 1.3)]
    [InlineData("road-reversible", "A", 12)]
    [InlineData("road-ferry", "island", 8)]
    [InlineData("road-island", "island", 21)]
    public async Task Reference_cases_have_their_drives(string name, string crew, double km)
    {
        var plan = await Cli.RunAsync("plan", Needs.Shared($"cases/misreads/{name}/case"), "--json");

        var row = plan.Json.Items("assignments").Single();
        Assert.Equal((crew, km), (row.Text("crew"), Math.Round(row.Number("drive_km"), 1)));
    }

    [Theory]
    [InlineData("plain.osm", 3.9)]
    [InlineData("impassable.osm", 12.8)]
    [InlineData("access-forward-no.osm", 12.8)]
    [InlineData("oneway-hgv.osm", 12.8)]
    public void Reference_maps_have_their_drives(string name, double km) =>
        Assert.Equal(km, On(Shared(name)).DriveKm(Place.OnGlobe(45, 7), Place.OnGlobe(45, 7.05)), 0.05);

    [Theory]
    [InlineData("on-ways.osm.pbf")]
    [InlineData("ver-ts.osm.pbf")]
    [InlineData("sparse-nometa.osm.pbf")]
    public void A_pbf_needs_no_metadata_and_may_have_its_places_on_the_ways(string name) =>
        Assert.Same(Shared("plain.osm"), Shared(name));

    [Theory]
    [InlineData("oneway=yes oneway:hgv=no", 2, 2)]
    [InlineData("oneway:hgv=yes", 2, 4)]
    [InlineData("oneway:bicycle=yes", 2, 2)]
    [InlineData("oneway=alternating", 2, 2)]
    [InlineData("oneway=reversible", 4, 4)]
    [InlineData("hgv:backward=no", 2, 4)]
    [InlineData("access=no hgv:backward=yes", 4, 2)]
    [InlineData("vehicle:forward=no hgv=yes", 2, 2)]
    [InlineData("oneway=yes access:forward=no", 4, 4)]
    [InlineData("motor_vehicle=agricultural;forestry", 4, 4)]
    [InlineData("access=destination", 2, 2)]
    [InlineData("impassable=yes", 4, 4)]
    [InlineData("status=impassable", 4, 4)]
    [InlineData("bridge=yes", 2, 2)]
    [InlineData("maxheight=2.5", 4, 4)]
    [InlineData("maxheight=9'6\"", 4, 4)]
    [InlineData("maxheight=12'6\"", 2, 2)]
    [InlineData("maxheight=default", 2, 2)]
    [InlineData("maxwidth=1,8m", 4, 4)]
    [InlineData("maxweight=3.5", 4, 4)]
    [InlineData("maxweight=6000lbs", 4, 4)]
    [InlineData("maxweight=7.5", 2, 2)]
    public void Tags_hold_for_a_direction_and_a_vehicle(string tags, double thereKm, double backKm)
    {
        var travel = On(MapOf(Block($"highway=primary {tags}")));

        Assert.Equal(thereKm, travel.DriveKm(At(0, 0), At(2, 0)), 0.01);
        Assert.Equal(backKm, travel.DriveKm(At(2, 0), At(0, 0)), 0.01);
    }

    [Theory]
    [InlineData("highway=motorway", 0.03)]
    [InlineData("highway=motorway_link", 0.03)]
    [InlineData("highway=trunk motorroad=yes", 0.03)]
    [InlineData("highway=primary tunnel=yes", 0)]
    [InlineData("highway=primary bridge=viaduct", 0)]
    [InlineData("route=ferry", 0)]
    public void A_site_joins_a_road_that_a_truck_can_leave(string tags, double northKm) =>
        Assert.Equal(3 - northKm, On(MapOf(Block(tags))).DriveKm(At(0, 1), At(1.5, northKm)), 0.01);

    [Fact]
    public void A_truck_on_a_bridge_drives_on_from_there() =>
        Assert.Equal(1, On(MapOf(Block("highway=primary bridge=yes"))).DriveKm(At(1, 0), At(2, 0)), 0.01);

    [Theory]
    [InlineData("duration=00:03", 3)]
    [InlineData("duration=2 motorcar=yes foot=yes", 2)]
    [InlineData("duration=PT1M30S", 1.5)]
    [InlineData("duration=00:03 foot=yes", 4)]
    [InlineData("duration=00:03 motor_vehicle=no", 4)]
    [InlineData("duration=01:00", 4)]
    public void A_ferry_takes_its_own_time_if_it_takes_trucks(string tags, double minutes) =>
        Assert.Equal(minutes, 60 * On(MapOf(Block($"route=ferry {tags}"))).Hours(At(0, 0), At(2, 0)), 0.01);

    [Fact]
    public void A_private_road_leads_to_its_places_from_the_nearer_gate_and_to_the_roads_behind_it()
    {
        var travel = On(
            MapOf(
                Xml(
                    [(0, 0), (2, 0), (2, 1), (0, 1), (0, -1), (1, -1)],
                    ("highway=service access=private", [1, 2]),
                    (Street, [2, 3, 4, 1]),
                    ("highway=service access=private oneway=yes", [1, 5]),
                    ("highway=service", [5, 6])
                )
            )
        );

        Assert.Equal(0.8, travel.DriveKm(At(0, 0), At(0.8, 0)), 0.01);
        Assert.Equal(4.5, travel.DriveKm(At(0, 0), At(1.5, 0)), 0.01);
        Assert.Equal(6, travel.DriveKm(At(1, -1), At(2, 0)), 0.01);
    }

    [Theory]
    [InlineData("barrier=bollard", 4)]
    [InlineData("barrier=bollard motor_vehicle=yes", 2)]
    [InlineData("barrier=gate", 2)]
    [InlineData("barrier=gate locked=yes", 4)]
    [InlineData("barrier=lift_gate access=private", 4)]
    [InlineData("barrier=height_restrictor maxheight=2.1", 4)]
    [InlineData("highway=crossing access=no", 2)]
    public void A_truck_goes_round_a_barrier(string tags, double km)
    {
        var travel = On(MapOf(WithBarrier(tags, (Street, [1, 2, 3]), (Street, [3, 4, 5, 1]))));

        Assert.Equal(km, travel.DriveKm(At(0, 0), At(2, 0)), 0.01);
        Assert.Equal(0.45, travel.DriveKm(At(0, 0), At(0.45, 0)), 0.01);
        Assert.Equal(1.45, travel.DriveKm(At(2, 0), At(0.55, 0)), 0.01);
    }

    [Fact]
    public void A_truck_passes_a_barrier_to_what_has_no_other_way_in()
    {
        var map = MapOf(WithBarrier("barrier=bollard", (Street, [4, 5, 1, 2]), (Street, [2, 3])));

        Assert.Equal(2, On(map).DriveKm(At(0, 0), At(2, 0)), 0.01);
        Assert.Equal(2, On(map).DriveKm(At(2, 0), At(0, 0)), 0.01);
    }

    [Fact]
    public void A_pbf_has_the_barriers_of_its_nodes()
    {
        var xml = WithBarrier("barrier=bollard", (Street, [1, 2, 3]), (Street, [3, 4, 5, 1]));
        using var bytes = new MemoryStream();
        var target = new PBFOsmStreamTarget(bytes);
        target.RegisterSource(new XmlOsmStreamSource(new MemoryStream(Encoding.UTF8.GetBytes(xml))).Select(Complete));
        target.Pull();

        var map = RoadFile.Read("roads", new MemoryStream(bytes.ToArray())).Map;

        Assert.Equal(4, On(map).DriveKm(At(0, 0), At(2, 0)), 0.01);

        static OsmGeo Complete(OsmGeo item)
        {
            item.Version = 1;
            item.ChangeSetId = 0;
            item.UserId = 0;
            item.UserName = "";

            // With none, the library would give this node's place among the tags to the next.
            item.Tags ??= new TagsCollection();
            item.TimeStamp = DateTime.UnixEpoch;
            return item;
        }
    }

    [Fact]
    public void An_island_has_its_own_roads_and_a_crossing_that_no_closure_ends()
    {
        var map = MapOf(Island);
        var travel = On(map, new ClosedSegments([3, 6]));

        Assert.Equal(5, On(map).DriveKm(At(0, 3), At(0, 4)), 0.01);
        Assert.Equal(1 + (3 * 1.3 / 40), travel.Hours(At(0, 0), At(0, 3)), 0.001);
        Assert.True(travel.CanReach(At(0, 0), At(0, 3)));
        Assert.False(travel.CanReach(At(0, 3), At(0, 4)));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.015)]
    public void Neighbours_on_different_one_way_streets_are_a_drive_apart(double offKm)
    {
        var travel = On(MapOf(Loop(0.025 + (2 * offKm))));

        Assert.InRange(travel.DriveKm(At(0.5, offKm), At(0.5, 0.025 + offKm)), 1.1, 1.2);
    }

    [Fact]
    public void A_map_that_was_stored_without_details_keeps_its_drives()
    {
        Assert.Equal(1.3, On(AsStoredBefore(Island)).DriveKm(At(0, 3), At(0, 4)), 0.01);
        Assert.Equal(3 * 1.3 / 40, On(AsStoredBefore(Island)).Hours(At(0, 0), At(0, 3)), 0.001);
        Assert.Equal(0.0325, On(AsStoredBefore(Loop(0.055))).DriveKm(At(0.5, 0.015), At(0.5, 0.04)), 0.001);
        Assert.Equal(1, On(AsStoredBefore(Block("highway=motorway"))).DriveKm(At(0, 0), At(1, 0.03)), 0.01);
    }

    [Fact]
    public void The_file_of_a_map_that_was_stored_without_details_is_known_again()
    {
        var stored = AsStoredBefore(Valley);
        RoadMap? TakenFor(string xml) =>
            SecondFormat.WithStoredRoads(new(InValley().State.Case.WithRoads(MapOf(xml))), stored).Case.Roads;

        Assert.Same(stored, TakenFor(Valley));
        Assert.NotSame(stored, TakenFor(Island));
    }

    [Theory]
    [InlineData("highway=service access=private")]
    [InlineData("highway=motorway tunnel=yes")]
    [InlineData("highway=trunk motorroad=yes")]
    [InlineData("route=ferry")]
    public void What_import_writes_has_the_same_ways(string tags)
    {
        var map = MapOf(Block(tags));
        using var bytes = new MemoryStream();
        OsmPbf.Write(bytes, map);

        var read = RoadFile.Read("roads", new MemoryStream(bytes.ToArray())).Map;

        Assert.Equal(WaysOf(map), WaysOf(read));
    }

    private static IEnumerable<string> WaysOf(RoadMap map) =>
        map.Ways.Select(way => $"{way with { Nodes = [] }} {string.Join(' ', way.Nodes.Select(at => map.Nodes[at]))}");

    /// <summary>The way runs 2 km east from (0, 0), and a street of 4 km goes round by the north.</summary>
    private static string Block(string tags) =>
        Xml([(0, 0), (2, 0), (2, 1), (0, 1)], (tags, [1, 2]), (Street, [2, 3, 4, 1]));

    /// <summary>Node 2 has the tags, and lies at (0.5, 0) on the south side of the block.</summary>
    private static string WithBarrier(string tags, params (string Tags, int[] Nodes)[] ways) =>
        Regex.Replace(
            Xml([(0, 0), (0.5, 0), (2, 0), (2, 1), (0, 1)], ways),
            "(<node id='2'[^/]*)/>",
            $"$1>{Tags(tags)}</node>"
        );

    private static string Loop(double widthKm) =>
        Xml([(0, 0), (1.05, 0), (1.05, widthKm), (0, widthKm)], ($"{Street} oneway=yes", [1, 2, 3, 4, 1]));

    /// <summary>The last byte says that no way has details.</summary>
    private static RoadMap AsStoredBefore(string xml)
    {
        var map = MapOf(xml);
        var ways = Array.ConvertAll(map.Ways, way => way with { Roadside = Roadside.Open });
        return RoadMap.Of(RoadMapFormat.Encode(map.Nodes, ways)[..^1]);
    }

    private static RoadMap Shared(string name)
    {
        using var stream = File.OpenRead(Needs.Shared($"cases/misreads/osm/{name}"));
        return RoadFile.Read(name, stream).Map;
    }

    /// <summary>A kilometre of any road takes a minute.</summary>
    private static RoadTravel On(RoadMap map, ClosedSegments? closed = null)
    {
        var speeds = new RoadSpeeds([.. RoadSpeeds.Default.KmhByClass.Select(_ => 60.0)]);
        return map.TravelFor(new RoadConditions(speeds, closed ?? ClosedSegments.None, OffRoadKmh: 40, Detour: 1.3));
    }
}
