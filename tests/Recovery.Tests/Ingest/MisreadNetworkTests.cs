using System.IO.Compression;
using System.Text.Json;
using Recovery.Ingest;

namespace Recovery.Tests;

/// <summary>The small networks in cases/misreads, each with the result that its README gives.</summary>
public sealed class MisreadNetworkTests : IDisposable
{
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("cap-off")]
    [InlineData("edit-linecode")]
    [InlineData("like-switch")]
    [InlineData("low-side-first")]
    [InlineData("normamps")]
    [InlineData("off-nominal")]
    [InlineData("ptratio")]
    [InlineData("recloser-trip")]
    [InlineData("units-miles")]
    [InlineData("wire-diam")]
    public async Task Two_scripts_that_say_one_thing_have_one_load_flow(string name)
    {
        var flow = await FlowAsync($"opendss/{name}.dss");
        var same = await FlowAsync($"opendss/{name}-same.dss");

        Assert.All(["load_kw", "min_voltage_pu", "max_loading"], figure =>
            Assert.Equal(FigureOf(same, figure), FigureOf(flow, figure), 0.0001)
        );
        Assert.Equal(FigureOf(same, "losses_kw"), FigureOf(flow, "losses_kw"), 0.01);
    }

    [Theory]
    [InlineData("dss-loadmult/feeder.dss", "load_kw", 380)]
    [InlineData("pandapower-ward/net.json", "load_kw", 1000)]
    [InlineData("pandapower/amps.json", "max_loading", 1.063)]
    [InlineData("pandapower/step-up.json", "min_voltage_pu", 0.989)]
    [InlineData("cgmes/plain", "min_voltage_pu", 0.942)]
    [InlineData("cgmes/rated-21kv", "min_voltage_pu", 0.994)]
    public async Task The_load_flow_has_the_right_figure(string path, string figure, double expected) =>
        Assert.Equal(expected, FigureOf(await FlowAsync(path), figure), 3);

    [Theory]
    [InlineData("dss-normal-state/feeder.dss", "", 0)]
    [InlineData("dss-one-conductor/feeder.dss", "", 20)]
    [InlineData("cgmes/pv-source", "Line.l", 1)]
    [InlineData("cim-injection-as-source/model.xml", "Line.span", 30)]
    [InlineData("simbench-tables/net", "span", 1)]
    public void The_right_customers_are_out(string path, string broken, double customers)
    {
        var parts = Import(path)
            .Components.Select(part => part with { IsOpen = part.IsOpen || part.Id.Value == broken });

        Assert.Equal(customers, new Network(parts).UnreachableCustomers);
    }

    [Fact]
    public void A_bus_at_zero_has_no_place_of_its_own() =>
        Assert.Equal(Place.OnGlobe(42, -93.5926), Import("dss-zero-coordinates/feeder.dss").Find(new("Load.l"))!.Place);

    [Fact]
    public async Task A_motor_draws_more_than_its_shaft_gives_and_is_not_back_fed()
    {
        var motor = Import("pandapower-motor/net.json").Find(new("pump"))!.Equipment;
        await FlowAsync("pandapower-motor/net.json");

        var plan = await Cli.RunAsync("plan", folder["case"], "--damage", Shared("pandapower-motor/damage.csv"));

        Assert.Equal((666.6667, 500), (motor.Kw, motor.Kvar));
        Assert.Equal(0, plan.Status);
        Assert.DoesNotContain("Close tie", plan.Out, StringComparison.Ordinal);
    }

    [Fact]
    public void A_line_of_SimBench_has_the_data_of_its_type()
    {
        var network = Import("simbench-tables/net");

        var line = network.Find(new("span"))!.Equipment;
        Assert.Equal((5, 4, 3464.102), (line.ROhm, line.XOhm, line.RatingKva));
        Assert.Equal(3000, network.Find(new("mill"))!.Equipment.Kvar);
        Assert.True(network.Find(new("neighbour"))!.Equipment.IsLoadMissing);
    }

    [Theory]
    [InlineData("")]
    [InlineData("EQ.xml.gz SSH.xml.gz")]
    public void Gzipped_profiles_are_read_in_a_folder_or_by_name(string names)
    {
        foreach (var path in Directory.GetFiles(Shared("cgmes/plain")))
        {
            using var file = File.Create(folder[$"{Path.GetFileName(path)}.gz"]);
            using var packed = new GZipStream(file, CompressionLevel.Fastest);
            packed.Write(File.ReadAllBytes(path));
        }

        var network = Imported.From([.. names.Split(' ').Select(name => folder[name])], new()).Network;

        Assert.Equal(5000, network.Find(new("Load.x"))!.Equipment.Kw);
    }

    private async Task<JsonElement> FlowAsync(string path)
    {
        Assert.Equal(0, (await Cli.RunAsync("import", Shared(path), "--out", folder["case"], "--force")).Status);
        return JsonElement.Parse((await Cli.RunAsync("flow", folder["case"], "--json")).Out);
    }

    private static double FigureOf(JsonElement flow, string name) =>
        flow.TryGetProperty(name, out var figure) && figure.ValueKind == JsonValueKind.Number ? figure.GetDouble() : -1;

    private static Network Import(string path) => Imported.From([Shared(path)], new()).Network;

    private static string Shared(string path) => Needs.Shared($"cases/misreads/{path}");
}
