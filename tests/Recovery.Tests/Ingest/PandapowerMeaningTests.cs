using System.Text.Json;
using Recovery.Ingest;

namespace Recovery.Tests;

/// <summary>The rules of pandapower's element models. Each table here has one row.</summary>
public sealed class PandapowerMeaningTests : IDisposable
{
    private const string Trafo =
        "trafo name=X hv_bus=0 lv_bus=1 sn_mva=10 vk_percent=10 tap_side=lv tap_pos=2 tap_step_percent=2.5";

    private const string Trafo3W =
        "trafo3w name=X hv_bus=0 mv_bus=1 lv_bus=2 sn_hv_mva=40 sn_mv_mva=20 sn_lv_mva=10 vn_mv_kv=21 "
        + "vk_hv_percent=10 vk_mv_percent=6 vk_lv_percent=9";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("2.14.0", "tap_phase_shifter=false", 1.05, false)]
    [InlineData("2.14.0", "tap_phase_shifter=true", null, true)]
    [InlineData("3.0.0", "tap_changer_type=Ratio", 1.05, false)]
    [InlineData("3.0.0", "tap_changer_type=", null, false)]
    [InlineData("3.0.0", "tap_changer_type=Ratio tap_dependency_table=true", 1.05, true)]
    public void A_tap_works_as_its_changer_does(string version, string columns, double? ratio, bool isMarked)
    {
        var transformer = Of(Import(version, $"{Trafo} {columns}"), "X");

        Assert.Equal((ratio, isMarked), (transformer.TapRatio, transformer.IsLoadMissing));
    }

    [Fact]
    public void Each_of_three_windings_has_its_own_data_and_its_own_switch()
    {
        var network = Import("3.0.0", Trafo3W, "switch bus=2 element=0 et=t3 closed=false", "load bus=2 p_mw=1");

        // On 40 MVA the tests give 20%, 24% and 36%, of which the second winding has 4%.
        var second = Of(network, "X winding 2");
        Assert.Equal((10, 20_000, 1.05), (second.XOhm, second.RatingKva, second.TapRatio));
        Assert.Equal(1, network.UnreachableCustomers);
    }

    [Fact]
    public void A_shunt_is_rated_at_its_own_voltage() =>
        Assert.Equal(500, Of(Import("3.0.0", "shunt bus=1 q_mvar=-1 vn_kv=40 step=2"), "B").ChargingKvar);

    [Fact]
    public void A_motor_is_loaded_and_scaled()
    {
        const string Motor =
            "motor name=X bus=0 pn_mech_mw=1 cos_phi=0.8 efficiency_percent=80 loading_percent=50 scaling=2";

        Assert.Equal(new Equipment { Kw = 1250, Kvar = 937.5 }, Of(Import("3.0.0", Motor), "X"));
    }

    [Theory]
    [InlineData("xward name=X bus=0 ps_mw=1 pz_mw=1")]
    [InlineData("dcline name=X from_bus=0 to_bus=1")]
    public void What_holds_a_voltage_or_a_flow_leaves_the_feeder_unchecked(string table) =>
        Assert.True(Of(Import("3.0.0", table), "X").IsLoadMissing);

    [Theory]
    [InlineData("controller in_service=true", true)]
    [InlineData("controller in_service=false", false)]
    [InlineData("line from_bus=0 to_bus=1 length_km=1", true)]
    [InlineData("trafo hv_bus=0 lv_bus=1 sn_mva=1", true)]
    [InlineData("load bus=0 p_mw=1 const_z_percent=50", false)]
    public void A_controller_or_a_missing_impedance_is_marked(string table, bool isMarked) =>
        Assert.Equal(isMarked, Import("3.0.0", table).Components.Any(part => part.Equipment.IsLoadMissing));

    /// <param name="tables">Each is its name, and then its row as column=value.</param>
    private Network Import(string version, params string[] tables)
    {
        static object Frame(IEnumerable<string> columns, params object[][] data) =>
            new { columns, index = Enumerable.Range(0, data.Length), data };
        var net = new Dictionary<string, object>
        {
            ["format_version"] = version,
            ["bus"] = Frame(["name", "vn_kv"], ["A", 100], ["B", 20], ["C", 10]),
            ["ext_grid"] = Frame(["bus"], [0]),
        };
        foreach (var words in tables.Select(table => table.Split(' ')))
        {
            var cells = words.Skip(1).Select(word => word.Split('=')).ToList();
            net[words[0]] = Frame(cells.Select(cell => cell[0]), [[.. cells.Select(cell => cell[1])]]);
        }

        var json = JsonSerializer.Serialize(new { _class = "pandapowerNet", _object = net });
        return Imported.From([folder.With("net.json", json)["net.json"]], new()).Network;
    }

    private static Equipment Of(Network network, string id) => network.Find(new(id))!.Equipment;
}
