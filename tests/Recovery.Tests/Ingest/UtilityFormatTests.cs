using System.IO.Compression;
using Recovery.Ingest;

namespace Recovery.Tests;

/// <summary>The formats in which utilities keep their networks.</summary>
public sealed class UtilityFormatTests : IDisposable
{
    private static readonly string Farm = Path.Combine(Needs.Root, "samples", "imports", "farm.xml");

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("data/cim/IEEE13.xml", "nodes 22|lines 11|switches 5|consumers 16|open 0")]
    [InlineData("data/shapefile", "points 32|lines 30|sources 2")]
    public async Task A_public_network_has_its_counts_and_goes_on_through_damage_and_plan(string path, string counts)
    {
        var import = await Cli.RunAsync("import", Needs.Shared(path), "--out", folder["case"]);
        Assert.All(counts.Split('|'), count => Assert.Contains($"{count},", import.Out));

        Assert.Equal(0, (await Cli.RunAsync("damage", folder["case"], "--share", "0.3")).Status);
        Assert.NotEmpty((await Cli.RunAsync("plan", folder["case"], "--json")).Json.Assignments());
    }

    [Fact]
    public void The_IEEE_feeder_in_CIM_keeps_its_load_devices_and_impedances()
    {
        var network = Import(Needs.Shared("data/cim/IEEE13.xml")).Network;
        var equipment = network.Components.ToDictionary(part => part.Id.Value, part => part.Equipment);

        Assert.Equal(3471, equipment.Values.Sum(part => part.Kw ?? 0), 0);
        Assert.Equal((3, 0), (equipment.Values.Count(part => part.IsProtective), network.UnreachableCustomers));

        // 800 feet of 1.3425 ohms a mile, on one phase of three.
        Assert.Equal(3 * 1.3425 * 800 / 5280, equipment["Line.684652"].ROhm!.Value, 4);
    }

    [Fact]
    public void A_CIM_switch_stands_in_its_normal_state_and_a_line_between_its_points()
    {
        var imported = Import(Farm);

        Assert.Equal((12, 0), (imported.Network.Customers, imported.Loops));
        Assert.True(imported.Network.Find(new("Switch.tie"))!.IsOpen);
        Assert.Equal(Place.OnGlobe(37, -121.595), imported.Network.Find(new("Line.main"))!.Place);
    }

    /// <summary>Written by ogr2ogr from village.geojson, with points and lines as two layers.</summary>
    [Theory]
    [InlineData("web-mercator-shapefiles.zip")]
    [InlineData("utm-geopackage.zip")]
    public void Projected_layers_give_the_network_that_their_GeoJSON_gives(string name)
    {
        var expected = Import(Path.Combine(Needs.Root, "samples", "imports", "village.geojson")).Network;

        var network = Import(Path.Combine(Needs.Root, "tests", "Recovery.Tests", "Ingest", "Layers", name)).Network;

        Assert.Equal((expected.Customers, 0), (network.Customers, network.UnreachableCustomers));
        Assert.All(expected.Components.Where(part => part.Customers > 0), part =>
            Assert.InRange(Place.KmBetween(part.Place, network.Find(part.Id)!.Place), 0, 0.001)
        );
    }

    [Fact]
    public void A_folder_of_PyPSA_is_read_with_its_slack_its_peak_load_and_its_per_unit_transformers()
    {
        folder
            .With(
                "net/buses.csv",
                "name,v_nom,x,y,carrier\nA,110,10,50\nB,110,10.1,50.05\nC,20,10.1,50.05\nG,1,0,0,gas"
            )
            .With("net/links.csv", "name,bus0,bus1\nturbine,G,C")
            .With("net/regions.geojson", """{"type": "FeatureCollection", "features": []}""")
            .With("net/lines.csv", "name,bus0,bus1,x,r,s_nom\n1,A,B,3,1,100")
            .With("net/transformers.csv", "Transformer,bus0,bus1,x,s_nom\n1,B,C,0.1,40")
            .With("net/loads.csv", "name,bus,p_set\nC,C,2.5\nD,C,")
            .With("net/loads-p_set.csv", ",D\n0,1\n1,4\n2,3")
            .With("net/generators.csv", "name,bus,control,p_set\nwind,C,PQ,9\ngrid,A,Slack,")
            .With("net/switches.csv", "name,line\nof another tool,1")
            .With("net/snapshots.csv", ",snapshot\n0,now");

        var network = Import(folder["net"]).Network;

        Assert.Equal("Bus.A", network.Components[Assert.Single(network.Sources)].Id.Value);
        Assert.Equal(6500, network.Components.Sum(part => part.Equipment.Kw));
        Assert.Equal("transmission", network.Find(new("Line.1"))!.Kind);
        Assert.Null(network.Find(new("Link.turbine")));
        Assert.Equal(30.25, network.Find(new("Transformer.1"))!.Equipment.XOhm);
    }

    [Fact]
    public void A_grid_of_ding0_is_fed_at_its_station_and_not_from_a_roof()
    {
        folder
            .With("buses.csv", "Exported today\nName,V_nom,X,Y\nA,20,7.94,48.08\nB,20,,48.09\nend,20,7.95,48.09")
            .With("lines.csv", "name,bus0,bus1,num_parallel\nL,A,B,1\nM,A,end,1\nunbuilt,A,B,0")
            .With("transformers_hvmv.csv", "name,bus0,bus1\nT,primary,A")
            .With("switches.csv", "name,bus_closed,bus_open,branch\ntie,B,end,M")
            .With("generators.csv", "name,bus,control\nroof,B,PQ")
            .With("loads.csv", "name,bus,peak_load\nfarm,B,0.05");

        var imported = Import(folder.Path);

        var network = imported.Network;
        Assert.Equal("Transformer.T", network.Components[Assert.Single(network.Sources)].Id.Value);
        Assert.Equal((2, 0), (imported.Read["open"], imported.Loops));
        Assert.Equal(50, network.Find(new("Load.farm"))!.Equipment.Kw);
        Assert.InRange(network.Find(new("Bus.B"))!.Place!.Lon!.Value, 7.94, 7.95);
    }

    [Fact]
    public void A_source_goes_by_its_name_in_the_file_and_replaces_the_files_own()
    {
        var imported = Imported.From([Farm], new ImportOptions { Sources = ["breaker"] });

        Assert.True(imported.Network.Find(new("Switch.breaker"))!.IsSource);
        Assert.DoesNotContain(imported.Assumed, line => line.Contains("Source.grid", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("a.txt", "module powerflow;\nobject node { name n1; }", "GridLAB-D")]
    [InlineData("a.txt", "[GENERAL]\nCYME_VERSION=8.02", "CYME")]
    [InlineData("a.mdb", "\0\u0001\0\0Standard Jet DB", "Synergi")]
    [InlineData("a.raw", "0, 100.00, 33, 0, 1, 60.00 / PSS(R)E-33\n", "PSS/E")]
    [InlineData("a.gdbtable", "\u0003\0\0\0x", "geodatabase")]
    [InlineData("a.xml", "<!DOCTYPE a [<!ENTITY b 'c'>]><a xmlns:cim='x'>&b;</a>", "DOCTYPE")]
    [InlineData("a.json", "{\"type\": \"Topology\", \"arcs\": []}", "TopoJSON")]
    [InlineData("a.xml", "<osm version='0.6'/>", "--roads")]
    [InlineData("a.xml", "<a xmlns='http://www.multispeak.org/Version_4.1_Release'/>", "MultiSpeak")]
    [InlineData("a.xml", "<a/>", "CIM RDF/XML")]
    [InlineData("a.jsonld", "{}", "RDF/XML alone")]
    [InlineData("a.kml", "<kml/>", "ogr2ogr")]
    [InlineData("a.shp", "x", ".dbf file is missing")]
    [InlineData("a.zip", "x", "archive cannot be read")]
    public void What_is_not_read_is_named(string name, string text, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InvalidInputException>(() => Import(folder.With(name, text)[name])).Message
        );

    [Fact]
    public async Task The_report_tells_of_islands_loops_and_unreachable_customers_and_keeps_ids_as_text()
    {
        folder
            .With("nodes.csv", "id,source,customers\nS,1,\nA,,9\n<b>,,5")
            .With("links.csv", "id,from,to\nL,S,A\nM,S,A");

        await Cli.RunAsync("import", folder.Path, "--out", folder["case"], "--report", folder["r.html"]);
        await Cli.RunAsync("import", Farm, "--out", folder["farm"], "--report", folder["farm.html"]);

        var page = await File.ReadAllTextAsync(folder["r.html"], Cancel);
        string[] expected = ["2 islands", "1 loop, through", "&lt;b&gt;</th><td>5<", "It is not solved", "image/svg"];
        Assert.All(expected, text => Assert.Contains(text, page));
        Assert.DoesNotContain("<b>", page);
        Assert.Contains("It converges, with 80 kW", await File.ReadAllTextAsync(folder["farm.html"], Cancel));
    }

    [Theory]
    [InlineData("data/cim", "IEEE13.xml")]
    [InlineData("data/shapefile", "epn_*")]
    public async Task A_public_network_is_sent_to_the_service_and_planned_for(string path, string pattern)
    {
        var files = Directory.GetFiles(Needs.Shared(path), pattern);
        await Cli.RunAsync("import", Needs.Shared(path), "--out", folder["case"]);
        await Cli.RunAsync("damage", folder["case"], "--share", "0.3");
        folder.With("crews.csv", "id\nC1");
        await using var served = await Served.StartAsync(folder);
        using var form = FormOf([.. files, folder["case/damage.csv"], folder["crews.csv"]]);

        Assert.Equal(201, (await served.Api.PutAsync("storm", form)).Status);

        await served.Api.SettledAsync("storm");
        Assert.NotEmpty((await served.Api.GetAsync("storm/plan")).Json.Assignments());
    }

    [Theory]
    [InlineData("notes.xml", "<a/>", "", 201, "notes.xml is not read")]
    [InlineData("photos.zip", "x", "", 201, "photos.zip is not read")]
    [InlineData("a.glm", "x", "?import=true", 400, "GridLAB-D")]
    [InlineData("lines.csv", "from,to\nA,B", "", 400, "Nothing shows where power enters")]
    [InlineData("lines.csv", "x1,to\nA,B", "?source=A&column=from=x1", 201, "There are no customers")]
    [InlineData("a.dss", "New Circuit.a\nRedirect HERE", "", 400, "There is no file")]
    public async Task A_stray_file_in_a_form_is_named_and_a_script_reads_nothing_of_the_machine(
        string name,
        string text,
        string query,
        int status,
        string told
    )
    {
        folder.With("own.dss", "New Load.a bus1=SourceBus").With("case.json", "{}");
        folder.With(name, text.Replace("HERE", folder["own.dss"], StringComparison.Ordinal));
        await using var served = await Served.StartAsync(folder);
        using var form = FormOf([folder[name], folder["case.json"]]);

        var reply = await served.Api.PutAsync($"storm{query}", form);

        Assert.Contains(told, reply.Body);
        Assert.Equal(status, reply.Status);
    }

    [Fact]
    public void A_zipped_script_finds_its_files_in_the_archive()
    {
        folder
            .With("model/run.dss", "New Circuit.a bus1=s\nRedirect West\\LOADS.dss")
            .With("model/west/loads.dss", "New Load.a bus1=s numcust=4")
            .With("model/east/loads.dss", "New Load.b bus1=s numcust=5");
        ZipFile.CreateFromDirectory(folder["model"], folder["model.zip"]);

        Assert.Equal(4, Import(folder["model.zip"]).Network.Customers);
    }

    [Fact]
    public async Task An_archive_that_is_sent_may_hold_the_damage_too()
    {
        folder.With("all/damage.csv", "component,state\nLine.main,minor");
        File.Copy(Farm, folder["all/farm.xml"]);
        await ZipFile.CreateFromDirectoryAsync(folder["all"], folder["all.zip"], Cancel);
        await using var served = await Served.StartAsync(folder);
        using var form = FormOf([folder["all.zip"]]);

        await served.Api.PutAsync("storm", form);

        Assert.Equal(12, (await served.Api.SettledAsync("storm")).Number("customers_out"));
    }

    private static MultipartFormDataContent FormOf(string[] paths)
    {
        var form = new MultipartFormDataContent();
        Array.ForEach(paths, path =>
            form.Add(new ByteArrayContent(File.ReadAllBytes(path)), "files", Path.GetFileName(path))
        );
        return form;
    }

    private static Imported Import(string path) => Imported.From([path], new ImportOptions());
}
