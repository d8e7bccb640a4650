using System.Text;
using Recovery.Ingest;
using Recovery.Routing;
using static Recovery.Tests.Packed;

namespace Recovery.Tests;

public sealed class RoadFileTests : IDisposable
{
    private const string Components = "id,source,customers,lat,lon\nS,true,5,1,10.05\n";

    private readonly Folder folder = new Folder()
        .With("components.csv", Components)
        .With("damage.csv", "component,state\nS,minor\n");

    /// <summary>Three nodes and a road, by the field numbers of osmformat.proto. A signed number is doubled.</summary>
    internal static byte[] Block { get; } =
    [
        .. Field(1, [.. Field(1), .. Field(1, [.. "highway"u8]), .. Field(1, [.. "primary"u8])]),
        .. Field(2, Field(2, [.. Field(1, 2, 2), .. Field(8, 20, 2), .. Field(9, 40, 4)])),
        .. Field(2, Field(1, 1 << 3, 6, 8 << 3, 18, 9 << 3, 50)),
        .. Field(2, Field(3, [1 << 3, 7, 2 << 3, 1, 3 << 3, 2, .. Field(8, 2, 2), 8 << 3, 2])),
        .. Number(17 << 3),
        .. Number(1000),
        .. Number(19 << 3),
        .. Number(1_000_000),
    ];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_same_roads_are_the_same_map_however_they_were_saved()
    {
        var map = Streets.MapOf(Streets.Valley);
        var lines = Streets.Valley.Split('\n');
        var waysFirst = string.Join('\n', [.. lines[..2], .. Enumerable.Reverse(lines[2..^1]), lines[^1]]);
        var edited = Streets.Valley.Replace(
            "</osm>",
            "<way id='9' action='delete'><nd ref='1'/><nd ref='8'/><tag k='highway' v='primary'/></way></osm>",
            StringComparison.Ordinal
        );
        (string Name, byte[] Bytes)[] files =
        [
            (
                "roads.osm",
                [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Streets.Valley.ReplaceLineEndings("\r\n"))]
            ),
            (
                "Roads.OSM",
                Encoding.Latin1.GetBytes(
                    "\n" + Streets.Valley.Replace("</osm>", "<!-- Sant Julià --></osm>", StringComparison.Ordinal)
                )
            ),
            ("roads.osm", Encoding.UTF8.GetBytes(waysFirst)),
            ("roads.osm", Encoding.UTF8.GetBytes(edited)),
            ("roads.osm.gz", Gzip(Streets.Valley)),
            ("roads.osm.pbf", Pbf(map)),
            ("roads.osm", Pbf(map)),
        ];

        Assert.All(files, file => Assert.Same(map, Read(file.Name, file.Bytes).Case.Roads));
    }

    [Fact]
    public void A_broken_file_is_refused_with_its_name_and_the_cause()
    {
        var pbf = Pbf(Streets.MapOf(Streets.Valley));
        var gzip = Gzip(Streets.Valley);
        (byte[] Bytes, string Cause)[] files =
        [
            ([], "empty"),
            (pbf[..^9], "cut short"),
            (gzip[..(gzip.Length / 2)], "cut short"),
            (Encoding.UTF8.GetBytes(Streets.Valley[..^20]), "cut short"),
            ("<html><body>Too many requests</body></html>"u8.ToArray(), "begins with 'html'"),
            ("<!DOCTYPE osm [<!ENTITY a 'b'>]><osm/>"u8.ToArray(), "DOCTYPE"),
            ("<osm><node id='1' lat='91' lon='0'/></osm>"u8.ToArray(), "Node 1"),
            ("<osm><node id='1' lat='1' lon='0'/></osm>"u8.ToArray(), "no way that a truck may use"),
            (
                "<osm><way id='1'><nd ref='1'/><nd ref='2'/><tag k='highway' v='road'/></way></osm>"u8.ToArray(),
                "together with their nodes"
            ),
            ("BZh91AY"u8.ToArray(), "bzip2"),
        ];

        Assert.All(files, file =>
            Assert.Matches(
                $"(?s)roads.osm.*{file.Cause}",
                Assert.Throws<InvalidInputException>(() => Read("roads.osm", file.Bytes)).Message
            )
        );
    }

    [Fact]
    public void A_block_may_have_plain_nodes_lists_that_are_not_packed_and_a_scale_of_its_own()
    {
        var map = RoadFile.Read("roads", new MemoryStream(Packed.Pbf(Block))).Map;

        Assert.Equal([new(1010, 20), new(1011, 22), new(1009, 25)], map.Nodes);
        Assert.Equal((7, RoadClass.Primary, 3), map.Ways.Select(way => (way.Id, way.Class, way.Nodes.Length)).Single());
    }

    [Fact]
    public void A_map_beyond_the_limit_is_refused()
    {
        var encoded = RoadMapFormat.Encode(new RoadNode[RoadMap.MaxNodes + 1], []);

        Assert.Contains(
            "more than 2,000,000 nodes",
            Assert.Throws<InvalidInputException>(() => RoadMap.Of(encoded)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_road_that_goes_to_and_fro_counts_by_its_segments()
    {
        RoadWay[] ways = [new(1, RoadClass.Primary, IsOneWay: false, new int[6_000_002])];

        var error = Assert.Throws<InvalidInputException>(() => RoadMap.Of(new RoadNode[1], ways));

        Assert.Contains("more than 6,000,000 segments", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("roads.osm", """{"travel_kmh": 0}""", "travel_kmh is 0")]
    [InlineData("andorra.osm", "{}", "andorra.osm is not read")]
    [InlineData("notes.txt", """{"road_kmh": 50}""", "road_kmh has no effect")]
    public void Roads_that_will_not_be_used_are_named(string name, string settings, string warning)
    {
        folder.With(name, Streets.Valley).With("case.json", settings);

        Assert.Contains(warning, Assert.Single(CaseFiles.ReadFolder(folder.Path).Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Import_cuts_a_map_to_the_network_and_plans_drive_on_it()
    {
        folder
            .With("nodes.csv", "id,source,customers,lat,lon\nS,true,0,42.5078,1.5211\nL,false,10,42.5103,1.5387\n")
            .With("links.csv", "from,to\nS,L\n");
        var andorra = Needs.Shared("data/osm/andorra.osm.pbf");
        using var whole = File.OpenRead(andorra);
        var all = RoadFile.Read("", whole).Map;

        var imported = (
            await Cli.RunAsync(
                "import",
                folder["nodes.csv"],
                folder["links.csv"],
                "--roads",
                andorra,
                "--out",
                folder["town"],
                "--json"
            )
        ).Json;
        folder
            .With("town/damage.csv", "component,state\nL,minor\n")
            .With("town/crews.csv", "id,lat,lon\nC1,42.5078,1.5211\n");
        var row = (await Cli.RunAsync("plan", folder["town"], "--json")).Json.Items("assignments").Single();
        var again = await Cli.RunAsync("import", "--roads", andorra, "--out", folder["town"]);
        var elsewhere = await Cli.RunAsync("import", "--roads", andorra, "--out", folder.Path);

        var uncut = all.TravelFor(new RoadConditions(RoadSpeeds.Default, ClosedSegments.None, 40, 1.3));
        Assert.InRange(imported.GetProperty("roads").Number("nodes"), 1000, all.Nodes.Length / 2);
        Assert.Equal(
            uncut.DriveKm(Place.OnGlobe(42.5078, 1.5211), Place.OnGlobe(42.5103, 1.5387)),
            row.Number("drive_km"),
            0.001
        );
        Assert.Contains("--force", again.Errors, StringComparison.Ordinal);
        Assert.Contains("no road in the network's area", elsewhere.Errors, StringComparison.Ordinal);
    }

    private static CaseFiles Read(string name, byte[] bytes) =>
        CaseFiles.Read("case", [("components.csv", () => Encoding.UTF8.GetBytes(Components)), (name, () => bytes)]);

    private static byte[] Pbf(RoadMap map)
    {
        using var bytes = new MemoryStream();
        OsmPbf.Write(bytes, map);
        return bytes.ToArray();
    }
}
