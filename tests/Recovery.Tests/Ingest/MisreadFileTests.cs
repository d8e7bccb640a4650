using Recovery.Ingest;

namespace Recovery.Tests;

/// <summary>Each small file stands for a public one that was misread or refused.</summary>
public sealed class MisreadFileTests
{
    [Theory]
    [InlineData("dss-stray-nul", 3, "master.dss")]
    [InlineData("geojson-shared-vertex", 50, "layer.geojson")]
    [InlineData("geojson-null-measure", 30, "layer.geojson")]
    [InlineData("geojson-osm-properties", 30, "layer.geojson")]
    [InlineData("table-bus0-bus1", 50, "buses.csv lines.csv")]
    [InlineData("table-loads-in-own-file", 50, "loads.csv buses.csv lines.csv")]
    [InlineData("table-loads-in-own-file", 50, "buses.csv lines.csv loads-named.csv")]
    public void Every_customer_is_reached(string folder, double customers, string files)
    {
        var network = Import(folder, files).Network;

        Assert.Equal((customers, 0), (network.Customers, network.UnreachableCustomers));
    }

    [Theory]
    [InlineData("dss-service-transformer-as-substation", "master.dss", "Transformer.shop", "distribution")]
    [InlineData("high-voltage-as-distribution", "master.dss", "Line.ab", "transmission")]
    [InlineData("high-voltage-as-distribution", "master.dss", "Transformer.t", "substation")]
    [InlineData("high-voltage-as-distribution", "layer.geojson", "AB", "transmission")]
    [InlineData("high-voltage-as-distribution", "buses.csv lines.csv", "AB", "transmission")]
    [InlineData("geojson-osm-properties", "layer.geojson", "11", "substation")]
    [InlineData("table-headings-not-known", "bus.csv branch.csv", "K2", "distribution")]
    public void A_component_has_its_id_and_kind(string folder, string files, string id, string kind) =>
        Assert.Equal(kind, Import(folder, files).Network.Find(new(id))?.Kind);

    [Fact]
    public void Service_drops_do_not_outvote_the_main_lines_on_the_unit()
    {
        var network = Import("dss-service-drops-skew-scale").Network;

        Assert.Equal(0.914, Place.KmBetween(network.Find(new("Bus.p0"))!.Place, network.Find(new("Bus.p3"))!.Place), 3);
    }

    [Fact]
    public void Single_phase_units_of_three_windings_are_one_bank()
    {
        var imported = Import("dss-three-winding-bank");
        var withoutOne = new Network(
            imported.Network.Components.Select(part => part with { IsOpen = part.Id.Value == "Transformer.T2" })
        );

        Assert.Equal((0, 900, 900), (imported.Loops, imported.Network.Customers, withoutOne.UnreachableCustomers));
    }

    [Fact]
    public void A_stray_byte_is_named_and_a_load_in_megawatts_is_read()
    {
        Assert.Contains(Import("dss-stray-nul").Warnings, warning => warning.Contains("master.dss, line "));
        Assert.Equal(
            12_500,
            Import("table-headings-not-known", "bus.csv branch.csv").Network.Find(new("2"))!.Equipment.Kw
        );
    }

    [Theory]
    [InlineData("from,to,status\nS,A,open", "5", "behind what is open: S to A")]
    [InlineData("from,to\nA,B", "5", "name each with --source")]
    [InlineData("from,to\nS,A", "", "--column customers=HEADING")]
    public async Task A_useless_network_is_said_first_with_its_cure(string links, string customers, string cure)
    {
        using var folder = new Folder()
            .With("nodes.csv", $"id,source,customers\nS,1,\nA,,{customers}\nB,,")
            .With("links.csv", links);

        var run = await Cli.RunAsync("import", folder["nodes.csv"], folder["links.csv"], "--out", folder["case"]);

        Assert.Contains(cure, run.Errors.Split('\n')[0]);
    }

    [Fact]
    public async Task A_bad_optional_cell_of_a_log_costs_only_itself()
    {
        var run = await Cli.RunAsync("replay", Needs.Shared("cases/imports/replay-bad-place-drops-ticket/log.csv"));

        Assert.Contains("2,020", run.Out);
        Assert.Contains("line 2: 'lat'", run.Errors);
        Assert.Equal(1, run.Errors.AsSpan().Count("line 2"));
    }

    private static Imported Import(string folder, string files = "master.dss") =>
        Imported.From([.. files.Split(' ').Select(file => Needs.Shared($"cases/imports/{folder}/{file}"))], new());
}
