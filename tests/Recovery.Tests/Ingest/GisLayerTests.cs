using System.IO.Compression;
using Recovery.Ingest;

namespace Recovery.Tests;

/// <summary>The archives are written by ogr2ogr. Each has a layer p of points and a layer l of lines.</summary>
public sealed class GisLayerTests : IDisposable
{
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("gbk-gauss-kruger.zip", "变电站", 22.5, 114, false)]
    [InlineData("cyrillic-state-plane.zip", "Подстанция", 37, -121.6, false)]
    [InlineData("latin1-rd-new.zip", "Zoë", 52, 5, true)]
    public void A_shapefile_is_read_by_its_code_page_its_projection_and_its_cut_headings(
        string name,
        string source,
        double lat,
        double lon,
        bool hasOlderDatum
    )
    {
        var imported = Imported.From([Archive(name)], new ImportOptions());

        var place = imported.Network.Find(new(source))!.Place;
        Assert.InRange(Place.KmBetween(place, Place.OnGlobe(lat, lon)), 0, 0.001);
        Assert.Equal(
            hasOlderDatum,
            imported.Assumed.Any(line => line.Contains("is shifted", StringComparison.Ordinal))
        );
        Assert.Equal((7, 0), (imported.Network.Customers, imported.Network.UnreachableCustomers));
    }

    [Theory]
    [InlineData("oblique-mercator.zip", null, "-t_srs EPSG:4326")]
    [InlineData("curves.zip", null, "CONVERT_TO_LINEAR")]
    [InlineData("latin1-rd-new.zip", "poles", "There is no layer 'poles'")]
    [InlineData("latin1-rd-new.zip", "l", "Nothing shows where power enters")]
    public void A_layer_that_would_be_misread_is_refused_with_a_way_out(string name, string? layer, string advice)
    {
        var options = new ImportOptions { Layers = layer is null ? [] : [layer] };

        Assert.Contains(
            advice,
            Assert.Throws<InvalidInputException>(() => Imported.From([Archive(name)], options)).Message
        );
    }

    [Fact]
    public void A_layer_that_has_lost_its_projection_is_not_mixed_with_one_on_the_globe()
    {
        ZipFile.ExtractToDirectory(Archive("latin1-rd-new.zip"), folder.Path);
        File.Delete(folder["l.prj"]);

        var error = Assert.Throws<InvalidInputException>(() => Imported.From([folder.Path], new ImportOptions()));

        Assert.Contains("l.shp: It has no projection", error.Message);
    }

    [Fact]
    public void A_line_is_split_at_an_open_switch_and_a_district_joins_nothing()
    {
        var imported = Import(
            Point("'name':'S','source':1", 0),
            Point("'name':'tie','status':'open'", 2),
            Point("'name':'near','customers':3", 1),
            Point("'name':'far','customers':4", 3),
            Feature("'name':'L'", "LineString", "[[10,50],[10.003,50]]"),
            Feature("'name':'county'", "Polygon", "[[[9,49],[11,49],[11,51],[9,49]]]")
        );

        Assert.Equal((3, 4), (imported.Network.Customers, imported.Network.UnreachableCustomers));
        Assert.Equal("far tie", Neighbours(imported, "L part 2"));
        Assert.Null(imported.Network.Find(new("county")));
    }

    [Fact]
    public void A_wide_area_with_customers_hangs_on_one_point_and_a_bypassed_device_is_named()
    {
        var imported = Import(
            Point("'name':'S','source':1", 0),
            Point("'name':'T','type':'transformer'", 3),
            Point("'name':'cutout','type':'fuse'", 3),
            Feature("'name':'L'", "LineString", "[[10,50],[10.003,50]]"),
            Feature(
                "'name':'tract','population':90",
                "Polygon",
                "[[[9.9,49.9],[10.2,49.9],[10.2,50.1],[9.9,50.1],[9.9,49.9]]]"
            )
        );

        Assert.Equal("cutout", Neighbours(imported, "tract"));
        Assert.Contains(imported.Warnings, line =>
            line.StartsWith("No power passes through T,", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Lines_that_only_meet_each_other_are_joined_and_a_copy_of_their_layer_is_told_of()
    {
        string[] lines =
        [
            Feature("'name':'L'", "LineString", "[[10,50],[10.001,50]]"),
            Feature("'name':'M'", "LineString", "[[10.001,50],[10.002,50]]"),
        ];
        var alone = Import([Point("'source':1", 0), Point("'customers':4", 2), .. lines]);
        folder.With("copy.geojson", Collection(lines));

        var twice = Imported.From([folder.Path], new ImportOptions());

        Assert.Equal((4, 0), (alone.Network.Customers, alone.Loops));
        Assert.Contains(twice.Warnings, line =>
            line.Contains("copy.geojson: most of its lines", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Lines_may_name_points_by_any_property_and_a_load_joins_the_point_under_it_or_the_one_it_names()
    {
        var imported = Import(
            Point("'name':'S','code':7.0,'source':1", 0),
            Point("'name':'B','code':8", 1),
            Point("'name':'shop','customers':2", 1),
            Point("'name':'farm','bus':8,'customers':5", 5),
            "{'type':'Feature','properties':{'name':'L','from':7,'to':8},'geometry':null}"
        );

        Assert.Equal("L farm shop", Neighbours(imported, "B"));
        Assert.Equal((7, 0), (imported.Network.Customers, imported.Network.UnreachableCustomers));
    }

    [Fact]
    public void The_ways_of_one_circuit_in_OpenStreetMap_are_in_series_whatever_their_tags_name()
    {
        var imported = Import(
            Point("'@id':'node/1','power':'substation','name':'North'", 0),
            Point("'@id':'node/2','name':'South','customers':5", 2),
            Feature("'@id':'way/3','from':'North','to':'South'", "LineString", "[[10,50],[10.001,50]]"),
            Feature("'@id':'way/4','from':'North','to':'South'", "LineString", "[[10.001,50],[10.002,50]]")
        );

        Assert.Equal((5, 0), (imported.Network.Customers, imported.Loops));
    }

    [Fact]
    public void With_no_points_the_ends_that_lines_name_are_the_nodes()
    {
        folder.With(
            "a.geojson",
            Collection(Feature("'from':'A','to':'B'", "LineString", "[[10,50,1,2],[10.1,50,1,2]]"))
        );

        var network = Imported.From([folder["a.geojson"]], new ImportOptions { Sources = ["A"] }).Network;

        Assert.Equal(Place.OnGlobe(50, 10.1), network.Find(new("B"))!.Place);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Lines_meet_at_a_transformer_and_not_at_its_pole_in_either_order(bool isPoleFirst)
    {
        string[] onOneSpot = [Point("'name':'T','type':'transformer'", 1), Point("'name':'P','type':'pole'", 1)];

        var imported = Import([
            Point("'source':1", 0),
            .. isPoleFirst ? onOneSpot.Reverse() : onOneSpot,
            Point("'customers':4", 2),
            Feature("'name':'L'", "LineString", "[[10,50],[10.001,50]]"),
            Feature("'name':'M'", "LineString", "[[10.001,50],[10.002,50]]"),
        ]);

        Assert.Equal("L M P", Neighbours(imported, "T"));
    }

    [Fact]
    public void On_request_a_type_or_a_layers_name_makes_a_device_that_parts_its_line()
    {
        folder
            .With("Fuses.geojson", Collection(Point("'name':'F','type':'65K'", 2)))
            .With("lines.geojson", Collection(Feature("'name':'L'", "LineString", "[[10,50],[10.004,50]]")))
            .With(
                "points.geojson",
                Collection(
                    Point("'source':1", 0),
                    Point("'name':'R','type':'Recloser'", 1),
                    Point("'name':'S','type':'Load breaker'", 3),
                    Point("'customers':4", 4)
                )
            );

        var plain = Imported.From([folder.Path], new ImportOptions());
        var typed = Imported.From([folder.Path], new ImportOptions { DevicesByType = true });

        Assert.False(plain.Network.HasZones);
        Assert.Contains(plain.Assumed, line => line.Contains("--devices-by-type", StringComparison.Ordinal));
        Assert.Equal(
            [(SwitchKind.Remote, true), (null, true), (SwitchKind.Manual, false)],
            "RFS".Select(id => typed.Network.Find(new($"{id}"))!.Equipment).Select(of => (of.Switch, of.IsProtective))
        );
        Assert.Equal("L part 2 L part 3", Neighbours(typed, "F"));
    }

    [Theory]
    [InlineData("'PHASEDESIG':3,'NORMALPOSI':2,'NORMALPO_1':0,'NORMALPO_2':0", "BC", true)]
    [InlineData("'PhasesNormal':4,'NORMALPOSI':1,'NORMALPO_1':2,'NORMALPO_2':2", "A", false)]
    [InlineData("'PhaseDesignation':'AB'", "AB", false)]
    [InlineData("'phases':3", "ABC", false)]
    public void Phases_and_their_positions_are_read_as_ArcFM_codes_them(string properties, string phases, bool isOpen)
    {
        var imported = Import(Point("'source':1", 0), Point($"'name':'S',{properties}", 0));

        var device = imported.Network.Find(new("S"))!;
        var expected = phases.Aggregate(Grid.Phases.None, (all, letter) => all | Enum.Parse<Grid.Phases>($"{letter}"));
        Assert.Equal((expected, isOpen), (device.Equipment.Phases, device.IsOpen));
        Assert.DoesNotContain(imported.Assumed, line => line.Contains("taken for closed", StringComparison.Ordinal));
    }

    /// <summary>The coordinates are gdaltransform's. Systems of one zone share them.</summary>
    [Theory]
    [InlineData(25832, "[571666.448,5539109.815]", 50, 10)]
    [InlineData(26910, "[624569.944,4095788.383]", 37, -121.6)]
    [InlineData(32756, "[315290.169,6236040.860]", -34, 151)]
    [InlineData(6339, "[624569.944,4095788.383]", 37, -121.6)]
    [InlineData(7856, "[315290.169,6236040.860]", -34, 151)]
    [InlineData(28356, "[315290.169,6236040.860]", -34, 151)]
    [InlineData(3857, "['1113194.908','6446275.841']", 50, 10)]
    public void A_common_projection_is_known_by_its_number(int code, string coordinates, double lat, double lon)
    {
        var crs = $$"""{"crs":{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::{{code}}"} },""";
        var yard = Feature(@"'name':'Old\nyard','source':1", "Point", coordinates);
        folder.With("a.geojson", crs + Collection(yard)[1..]);

        var network = Imported.From([folder["a.geojson"]], new ImportOptions()).Network;

        Assert.InRange(Place.KmBetween(Place.OnGlobe(lat, lon), network.Find(new("Old yard"))!.Place), 0, 0.001);
        Assert.NotNull(network.Components[0].Place!.Lat);
    }

    private Imported Import(params string[] features) =>
        Imported.From([folder.With("a.geojson", Collection(features))["a.geojson"]], new ImportOptions());

    private static string Neighbours(Imported imported, string id)
    {
        var parts = imported.Network.Components;
        var others = imported.Network.NeighboursOf(parts.IndexOf(imported.Network.Find(new(id))!)).ToArray();
        return string.Join(' ', others.Select(other => parts[other].Id.Value).Order(StringComparer.Ordinal));
    }

    private static string Collection(params string[] features) =>
        $"{{'type':'FeatureCollection','features':[{string.Join(',', features)}]}}".Replace('\'', '"');

    private static string Point(string properties, int east) => Feature(properties, "Point", $"[10.00{east},50]");

    private static string Feature(string properties, string type, string coordinates) =>
        $"{{'type':'Feature','properties':{{{properties}}},'geometry':{{'type':'{type}','coordinates':{coordinates}}}}}";

    internal static string Archive(string name) =>
        Path.Combine(Needs.Root, "tests", "Recovery.Tests", "Ingest", "Layers", name);
}
