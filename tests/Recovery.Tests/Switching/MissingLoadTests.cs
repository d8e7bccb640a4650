using System.Text.Json;
using Recovery.Ingest;

namespace Recovery.Tests;

/// <summary>What an import passes over, and what that does to the steps.</summary>
public sealed class MissingLoadTests : IDisposable
{
    private const string Script = """
        New Circuit.c basekv=10 bus1=s
        New Line.one s a
        New Line.two a b
        New Load.l bus1=a kw=80

        """;

    private const string Nodes = "id,source,kw\nS,true,\nA,,5\n";
    private const string Links = "id,from,to\nL,S,A\n";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("New Storage.x bus1=b.1 kwrated=500", "Bus.b")]
    [InlineData("New IndMach012.x bus1=b kw=500", "Bus.b")]
    [InlineData("New Reactor.x bus1=b kvar=500", "Bus.b")]
    [InlineData("New Generator.x bus1=b kw=-500", "Bus.b")]
    [InlineData("New Storage.x kwrated=500", "Vsource.source")]
    [InlineData("New Storage.x bus1=b enabled=no", "")]
    [InlineData("New Reactor.x bus1=b.4 phases=1 x=1", "")]
    [InlineData("New Generator.x bus1=b kw=500\nNew PVSystem.y bus1=b\nNew Monitor.m Line.one", "")]
    public void OpenDSS_marks_what_may_draw_power(string line, string marked) =>
        Assert.Equal(marked, Marked(("feeder.dss", Script + line)));

    [Theory]
    [InlineData("-0.1", "B2")]
    [InlineData("0.1", "")]
    public void MATPOWER_marks_a_generator_that_draws(string mw, string marked)
    {
        var text = EquipmentImportTests.TwoSources.Replace("2 0.1 0", $"2 {mw} 0", StringComparison.Ordinal);

        Assert.Equal(marked, Marked(("two.m", text)));
    }

    [Theory]
    [InlineData("ward", 0, true, "A")]
    [InlineData("storage", 0.1, true, "A")]
    [InlineData("storage", 0.1, false, "")]
    [InlineData("sgen", -0.1, true, "A")]
    [InlineData("sgen", 0.1, true, "")]
    [InlineData("shunt", 0.1, true, "A")]
    [InlineData("shunt", 0, true, "")]
    public void Pandapower_marks_what_may_draw_power(string table, double mw, bool isInService, string marked)
    {
        static object Frame(string columns, params object[][] data) =>
            new { columns = columns.Split(' '), index = Enumerable.Range(0, data.Length), data };
        var net = new Dictionary<string, object>
        {
            ["bus"] = Frame("name vn_kv", ["S", 10], ["A", 10]),
            ["line"] = Frame("from_bus to_bus length_km x_ohm_per_km", [0, 1, 1, 0.4]),
            ["ext_grid"] = Frame("bus", [0]),
            [table] = Frame("bus p_mw in_service", [1, mw, isInService]),
        };
        var json = JsonSerializer.Serialize(new { _class = "pandapowerNet", _object = net });

        Assert.Equal(marked, Marked(("net.json", json)));
    }

    [Theory]
    [InlineData("storage_units.csv", "name,bus\nbattery,A\n", "Bus.A")]
    [InlineData("stores.csv", "name,bus\ntank,H\n", "")]
    [InlineData("links.csv", "name,bus0,bus1\npump,A,H\n", "Bus.A")]
    [InlineData("generators.csv", "name,bus,p_set\nsink,A,-1\n", "Bus.A")]
    [InlineData("generators.csv", "name,bus,p_set\nsolar,A,1\n", "")]
    public void PyPSA_marks_what_may_draw_power(string name, string text, string marked) =>
        Assert.Equal(
            marked,
            Marked(
                ("buses.csv", "name,v_nom,control,carrier\nS,10,Slack,AC\nA,10,PQ,AC\nH,1,PQ,heat\n"),
                ("lines.csv", "name,bus0,bus1,x\nL,S,A,1\n"),
                (name, text)
            )
        );

    [Theory]
    [InlineData("AsynchronousMachine", 1, "Bus.A")]
    [InlineData("EquivalentInjection", 1, "Bus.A")]
    [InlineData("EquivalentInjection", -1, "")]
    [InlineData("Ground", 0, "")]
    public void CIM_marks_what_may_draw_power(string type, int power, string marked)
    {
        static string Terminal(string of) =>
            $"""
                <cim:Terminal rdf:ID="at{of}"><cim:Terminal.ConductingEquipment rdf:resource="#{of}"/>
                <cim:Terminal.ConnectivityNode rdf:resource="#A"/></cim:Terminal>
                """;
        var model = $"""
            <rdf:RDF xmlns:cim="http://iec.ch/TC57/CIM100#" xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
            <cim:ConnectivityNode rdf:ID="A"/><cim:EnergySource rdf:ID="S"/>{Terminal("S")}
            <cim:{type} rdf:ID="X"><cim:{type}.p>{power}</cim:{type}.p></cim:{type}>{Terminal("X")}
            </rdf:RDF>
            """;

        Assert.Equal(marked, Marked(("model.xml", model)));
    }

    [Theory]
    [InlineData("""{"id": "X", "kw": 40}""", "S")]
    [InlineData("""{"id": "X"}""", "")]
    public void A_load_with_no_place_in_a_layer_marks_every_source(string properties, string marked)
    {
        var layer = $$$"""
            {"type": "FeatureCollection", "features": [
              {"type": "Feature", "properties": {"id": "S", "source": true},
               "geometry": {"type": "Point", "coordinates": [1, 1]}},
              {"type": "Feature", "properties": {{{properties}}}, "geometry": null},
              {"type": "Feature", "properties": {"id": "L"},
               "geometry": {"type": "LineString", "coordinates": [[1, 1], [1, 1.01]]}}]}
            """;

        Assert.Equal(marked, Marked(("layer.geojson", layer)));
    }

    [Theory]
    [InlineData("loads.dat", "S")]
    [InlineData("load_profiles.dat", "")]
    public void A_file_of_loads_that_is_not_read_marks_every_source(string name, string marked)
    {
        folder.With("nodes.csv", Nodes).With("links.csv", Links).With(name, "A 40");

        Assert.Equal(marked, MarkedIn(Imported.From([folder.Path], new()).Network));
    }

    [Fact]
    public async Task The_mark_is_announced_written_read_back_and_stored()
    {
        folder.With("feeder.dss", Script + "New Storage.x bus1=b");

        var run = await Cli.RunAsync("import", folder["feeder.dss"], "--out", folder["case"]);
        var opening = CaseFiles.ReadFolder(folder["case"]).Case;
        var stored = JsonSerializer.SerializeToElement(opening, Domain.Json.Options);

        Assert.Contains("missing_load is set at Bus.b", run.Out, StringComparison.Ordinal);
        Assert.Equal("Bus.b", MarkedIn(Story.CaseOf(stored).Network));
        Assert.Single(stored.Items("components"), part => part.TryGetProperty("missing_load", out _));
    }

    [Theory]
    [InlineData("A", "False False False")]
    [InlineData("B", "False False False")]
    [InlineData("E", "True False True")]
    public void No_step_on_a_marked_feeder_is_checked(string marked, string areChecked)
    {
        var room = new StormRoom(["C1"], TwoFeeders.Parts("B:4", "remote", $"{marked} 'missing_load': true"));

        Assert.Equal("open S2:remote close T:remote open S1:remote", room.Steps);
        Assert.Equal(areChecked, string.Join(' ', room.State.Plan!.Switching!.Select(step => step.Checked)));
    }

    private string Marked(params (string Name, string Text)[] files)
    {
        var paths = files.Select(file => folder.With(file.Name, file.Text)[file.Name]);
        return MarkedIn(Imported.From([.. paths], new()).Network);
    }

    private static string MarkedIn(Network network) =>
        string.Join(' ', network.Components.Where(part => part.Equipment.IsLoadMissing).Select(part => part.Id));
}
