using Recovery.Ingest;

namespace Recovery.Tests;

/// <summary>What CIM's classes say of ratios and ratings. The objects are written as in CimTests.</summary>
public sealed class CimMeaningTests : IDisposable
{
    private static readonly string[] Substation =
    [
        "BaseVoltage high X.nominalVoltage=110",
        "BaseVoltage low X.nominalVoltage=20",
        "ConnectivityNode a X.BaseVoltage>high",
        "ConnectivityNode b X.BaseVoltage>low",
        "PowerTransformer T @b @a",
        "PowerTransformerEnd e1 X.PowerTransformer>T X.endNumber=1 X.Terminal>T-1 X.ratedU=110 X.ratedS=25 X.x=48.4",
        "PowerTransformerEnd e2 X.PowerTransformer>T X.endNumber=2 X.Terminal>T-0 X.ratedU=21 X.ratedS=25",
    ];

    private const string Grid = "ExternalNetworkInjection grid @a";
    private const string Changer = "RatioTapChanger c X.TransformerEnd>e1 X.neutralStep=0 X.stepVoltageIncrement=1";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1.05, Grid)]
    [InlineData(0.952381, "ExternalNetworkInjection grid @b")]
    [InlineData(1, Grid, Changer + " X.normalStep=0", "SvTapStep s X.TapChanger>c X.position=5")]
    [InlineData(
        1.25,
        Grid,
        Changer + " X.step=2 X.RatioTapChangerTable>table",
        "RatioTapChangerTablePoint p X.RatioTapChangerTable>table X.step=2 X.ratio=0.84"
    )]
    public void The_ratio_follows_the_ratings_the_step_and_the_direction(double ratio, params string[] objects) =>
        Assert.Equal(ratio, Of("Transformer.T", objects).TapRatio ?? 1, 6);

    [Theory]
    [InlineData("voltage", 1.025)]
    [InlineData("reactivePower", null)]
    public void A_changer_on_the_high_side_holds_the_voltage_that_it_watches(string mode, double? held)
    {
        var control = $"TapChangerControl k X.enabled=true X.mode={mode} X.targetValue=20.5 X.Terminal>T-0";

        var transformer = Of("Transformer.T", Grid, Changer + " X.neutralU=110 X.TapChangerControl>k", control);

        Assert.Equal(held, transformer.VoltagePu);
    }

    [Fact]
    public void A_grid_holds_its_target()
    {
        var source = Of("Source.grid", Grid + " X.RegulatingControl>k", "RegulatingControl k X.targetValue=115.5");

        Assert.Equal(1.05, source.VoltagePu);
    }

    [Fact]
    public void A_switch_has_its_rating_and_a_capacitor_its_present_sections()
    {
        const string Bank = "LinearShuntCompensator C @b X.nomU=21 X.bPerSection=0.001 X.sections=1 X.normalSections=3";

        Assert.Equal(3464.102, Of("Switch.S", Grid, "Breaker S @b @c X.ratedCurrent=100").RatingKva);
        Assert.Equal(400, Of("Bus.b", Grid, Bank).ChargingKvar);
    }

    [Fact]
    public void An_energy_source_has_its_impedance() =>
        Assert.Equal(new Equipment { ROhm = 1, XOhm = 4 }, Of("Source.grid", "EnergySource grid @a X.r=1 X.x=4"));

    [Theory]
    [InlineData("T-0", "CurrentLimit", 500, 17_320.51)]
    [InlineData("T-1", "CurrentLimit", 500, 25_000)]
    [InlineData("T-1", "ActivePowerLimit", 20, 20_000)]
    public void A_transformer_keeps_to_the_limits_at_its_ends(string terminal, string type, double value, double kva)
    {
        var limit = $"{type} l X.OperationalLimitSet>s X.value={value}";

        Assert.Equal(kva, Of("Transformer.T", Grid, $"OperationalLimitSet s X.Terminal>{terminal}", limit).RatingKva);
    }

    [Fact]
    public void A_solved_state_gives_a_capacitors_sections()
    {
        const string Bank = "LinearShuntCompensator C @b X.bPerSection=0.001 X.normalSections=3";
        const string State = "SvShuntCompensatorSections s X.ShuntCompensator>C X.sections=2";

        Assert.Equal(800, Of("Bus.b", Grid, Bank, State).ChargingKvar);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData(" X.r=0 X.x=0", false)]
    public void A_line_with_no_impedance_leaves_its_feeder_unchecked(string figures, bool isMarked) =>
        Assert.Equal(isMarked, Of("Line.L", Grid, "ACLineSegment L @b @c" + figures).IsLoadMissing);

    [Fact]
    public void A_phase_shifter_leaves_its_feeder_unchecked()
    {
        const string Shifter = "PhaseTapChangerLinear p X.TransformerEnd>e1 X.step=3 X.neutralStep=0";

        Assert.True(Of("Transformer.T", Grid, Shifter).IsLoadMissing);
    }

    [Theory]
    [InlineData("grid", Grid, "EnergySource roof @b")]
    [InlineData("grid", Grid, "EnergySource roof @alone X.activePower=-1")]
    [InlineData("grid", Grid, "ExternalNetworkInjection town @b X.p=5")]
    [InlineData("grid", Grid, "EnergySource roof @b X.voltageMagnitude=20")]
    [InlineData("grid other", Grid, "EnergySource other @alone")]
    [InlineData("grid", Grid + " X.p=5", "SynchronousMachine plant @b")]
    [InlineData("grid", "EnergySource grid @a", "EnergySource roof @b")]
    [InlineData("plant", "SynchronousMachine plant @a", "EnergySource wind @a X.EnergySchedulingType>t")]
    [InlineData("one", "SynchronousMachine one @a X.referencePriority=1", "SynchronousMachine two @b")]
    [InlineData("p", "SynchronousMachine p @a", "SynchronousMachine w @b X.GeneratingUnit>u", "WindGeneratingUnit u")]
    public void Only_a_connection_to_the_grid_is_a_source(string names, params string[] objects)
    {
        var sources = Import(objects).Network.Components.Where(part => part.IsSource);

        Assert.Equal(names, string.Join(' ', sources.Select(part => part.Id.Value["Source.".Length..])));
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(30, true)]
    public void Implausibly_many_sources_give_a_warning(int count, bool isWarned)
    {
        var imported = Import([.. Enumerable.Range(0, count).Select(number => $"EnergySource s{number} @a")]);

        Assert.Equal(isWarned, imported.Warnings.Any(line => line.Contains("are many", StringComparison.Ordinal)));
    }

    private Equipment Of(string id, params string[] objects) => Import(objects).Network.Find(new(id))!.Equipment;

    private Imported Import(string[] objects) =>
        Imported.From([folder.With("a.xml", CimTests.Xml([.. Substation, .. objects]))["a.xml"]], new());
}
