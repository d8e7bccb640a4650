using Recovery.Ingest;

namespace Recovery.Tests;

/// <summary>The rules of OpenDSS's source for synonyms, defaults and the order of edits.</summary>
public sealed class DssMeaningTests : IDisposable
{
    private const string Start = """
        New Circuit.c basekv=10 bus1=a
        New LineCode.k r1=0.3 x1=0.6 units=km normamps=300
        New XfmrCode.t kvs=[10 0.4] kvas=[500 500] xhl=4
        New WireData.w rac=0.3 runits=km gmrac=1 gmrunits=cm normamps=100
        New Line.head a b

        """;

    private const string Transformer = "Transformer.x buses=[b c] kvs=[10 0.4] ";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("Line.x b c linecode=k r1=1", "Line.x b c r1=1 x1=0.6 normamps=300")]
    [InlineData("Line.x b c normamps=50 linecode=k", "Line.x b c linecode=k")]
    [InlineData("Line.x b c rmatrix=[9|0 9|0 0 9] r1=1 x1=2", "Line.x b c r1=1 x1=2")]
    [InlineData("Line.x b c linecode=k length=500 units=meters", "Line.x b c linecode=k length=0.5")]
    [InlineData("Line.x b c r1=9 length=9 switch=y", "Line.x b c switch=y")]
    [InlineData("Line.x b c linecode=k\nEdit LineCode.k r1=9 normamps=9", "Line.x b c linecode=k")]
    [InlineData("Line.x b c cmatrix=[9|-1 9|-1 -1 9]", "Line.x b c c1=10")]
    [InlineData("Line.x b c c1=99 b1=(0.12 pi *)", "Line.x b c c1=1")]
    [InlineData("Line.x b c c1=300 switch=y", "Line.x b c switch=y")]
    [InlineData("Reactor.x b c z=[1 2]", "Reactor.x b c r=1 x=2")]
    [InlineData("Reactor.x b c kv=10 kvar=50000", "Reactor.x b c x=2")]
    [InlineData("Capacitor.x b c kv=10 kvar=50000", "Reactor.x b c x=-2")]
    [InlineData(Transformer + "x12=3", Transformer + "xhl=3")]
    [InlineData(Transformer + "xscarray=[3]", Transformer + "xhl=3")]
    [InlineData(Transformer + "%rs=[5 5] %loadloss=1", Transformer + "%rs=[0.5 0.5]")]
    [InlineData(Transformer + "wdg=2 kva=50", Transformer + "kvas=[50 50]")]
    [InlineData(Transformer + "normhkva=9 kvas=[50 50]", Transformer + "kvas=[50 50]")]
    [InlineData(Transformer + "xhl=9 xfmrcode=t", Transformer + "kvas=[500 500] xhl=4")]
    [InlineData("Load.x bus1=b kw=40 kvar=30\nEdit Load.x kw=80", "Load.x bus1=b kw=80 kvar=60")]
    [InlineData("Load.x bus1=b kw=40 status=fixed\nSet LoadMult=2", "Load.x bus1=b kw=40")]
    [InlineData("Load.x bus1=b kw=40 kvar=30\nSolve mode=snap loadmu=2", "Load.x bus1=b kw=80 kvar=60")]
    [InlineData("Load.x bus1=b kwh=7200\nSet CFactors=2", "Load.x bus1=b kw=20")]
    public void Two_ways_to_say_one_thing_give_the_same_equipment(string one, string other) =>
        Assert.Equal(Of($"New {other}", IdIn(other)), Of($"New {one}", IdIn(one)));

    [Theory]
    [InlineData("r1=3 x1=4")]
    [InlineData("mvasc3=1 z1=[3 4]")]
    [InlineData("puz1=[0.3 0.4] basemva=10")]
    [InlineData("r1=9 x1=9 mvasc3=20 x1r1=(4 3 /)")]
    [InlineData("isc3=(2000 3 sqrt /) x1r1=(4 3 /)")]
    public void A_source_has_the_impedance_that_was_stated_last(string properties) =>
        Assert.Equal(new Equipment { ROhm = 3, XOhm = 4 }, Of($"Edit Vsource.source {properties}", "Vsource.source"));

    [Theory]
    [InlineData("", 0.05)]
    [InlineData("mvasc3=1 model=ideal", 0)]
    public void A_source_has_2000_MVA_unless_it_is_ideal(string properties, double ohms)
    {
        var source = Of($"Edit Vsource.source {properties}", "Vsource.source");

        Assert.Equal(ohms, double.Hypot(source.ROhm ?? 0, source.XOhm ?? 0), 6);
    }

    [Fact]
    public void A_codes_capacitance_is_for_its_own_unit_of_length()
    {
        var line = Of("Edit LineCode.k c1=250\nNew Line.x b c linecode=k length=2000 units=m", "Line.x");

        Assert.Equal(2 * Math.PI * 60 * 500e-9 * 10 * 10 * 1000, line.ChargingKvar!.Value, 4);
    }

    [Theory]
    [InlineData("rmatrix=[4|2 4] xmatrix=[0|0 0] kron=y kron=y", 9)]
    [InlineData("rmatrix=[4|2 2] xmatrix=[0|0 0] neutral=1 kron=y", 3)]
    [InlineData("rmatrix=[4|2 4|2 2 4] xmatrix=[0|0 0|0 0 0] kron=y neutral=2 kron=y", 8)]
    public void Each_Kron_reduction_grounds_one_conductor(string properties, double ohms)
    {
        var line = Of($"New LineCode.n nphases=2 {properties}\nNew Line.x b.1 c.1 linecode=n", "Line.x");

        Assert.Equal(ohms, line.ROhm!.Value, 5);
    }

    [Fact]
    public void Each_conductor_of_a_geometry_has_its_own_unit()
    {
        Equipment With(string second) =>
            Of(
                $"""
                New LineGeometry.g nconds=2 nphases=2 cond=1 wire=w x=0 h=9 units=m cond=2 wire=w {second}
                New Line.x b c geometry=g
                """,
                "Line.x"
            );

        Assert.Equal(With("x=2 h=9"), With("x=200 h=900 units=cm"));
    }

    [Fact]
    public void A_spacing_and_wires_give_the_mean_distance_and_the_frequency_counts()
    {
        var line = Of(
            """
            Set DefaultBaseFrequency=50
            New LineSpacing.s nconds=3 nphases=3 x=[0 1 2] h=[9 9 9] units=m
            New Line.x b c spacing=s wires=[w w w] length=1 units=km
            """,
            "Line.x"
        );

        Assert.Equal((0.3, 1732.051), (line.ROhm, line.RatingKva));
        Assert.Equal(2 * Math.PI * 50 * 2e-4 * Math.Log(100 * Math.Cbrt(2)), line.XOhm!.Value, 4);
    }

    [Theory]
    [InlineData("kv=20 kvar=400", 100)]
    [InlineData("kvar=155.5009", 100)]
    [InlineData("kv=10 kvar=[100 200 400] numsteps=3 states=[1 0 1]", 500)]
    [InlineData("kv=10 kvar=600 numsteps=2 states=[1 0]", 300)]
    [InlineData("phases=1 kv=(10 3 sqrt /) kvar=50", 50)]
    public void A_capacitor_supplies_its_closed_steps_at_its_buss_voltage(string properties, double kvar) =>
        Assert.Equal(kvar, Of($"New Capacitor.x bus1=b {properties}", "Bus.b").ChargingKvar);

    [Fact]
    public void Each_of_three_windings_has_its_own_impedance_and_rating()
    {
        var third = Of(
            "New Transformer.x windings=3 buses=[b c d] kvs=[10 4 1] kvas=[1000 1000 100] xhl=6 xht=10 xlt=8",
            "Transformer.x winding 3"
        );

        Assert.Equal((6, 110), (third.XOhm, third.RatingKva));
    }

    [Theory]
    [InlineData("buses=[b c]", 2, 1.05)]
    [InlineData("buses=[c b]", 1, 1.05)]
    [InlineData("buses=[b c]", 1, null)]
    public void A_regulator_holds_only_the_side_that_it_feeds(string buses, int winding, double? held)
    {
        var script = $"""
            New Transformer.x {buses} kvs=[10 10] conns=[delta delta]
            New RegControl.r transformer=x winding={winding} vreg=105 ptratio=100
            """;

        Assert.Equal(held, Of(script, "Transformer.x").VoltagePu);
    }

    [Theory]
    [InlineData("Transformer", "winding=2", 1.05, null)]
    [InlineData("AutoTrans", "winding=2", 1.05, null)]
    [InlineData("Transformer", "", null, null)]
    [InlineData("Transformer", "winding=2 tapnum=8 maxtapchange=0", null, 1.05)]
    [InlineData("Transformer", "winding=2 tapnum=-16\nSet ControlMode=OFF", null, 0.9)]
    public void A_regulator_that_does_not_act_keeps_its_tap(string type, string control, double? held, double? tap)
    {
        var script = $"""
            New {type}.x buses=[b c] kvs=[10 10] conns=[delta delta]
            New RegControl.r transformer=x vreg=105 ptratio=100 {control}
            """;

        var regulator = Of(script, $"{type}.x");

        Assert.Equal((held, tap), (regulator.VoltagePu, regulator.TapRatio));
    }

    [Theory]
    [InlineData("New SwtControl.s Line.head action=close\nEdit SwtControl.s action=open", 0)]
    [InlineData("New Recloser.r Line.head 1 Line.head 1 1 a d tlink tlink", 0)]
    [InlineData("Open Line.head 2 2", 22)]
    [InlineData("New Fuse.f Line.head state=[open closed closed]", 1)]
    [InlineData("Open Line.head 1\nClose Line.head 1 1", 122)]
    [InlineData("New SwtControl.s Line.head normal=closed\nOpen Line.head 2", 0)]
    [InlineData("Open Line.head 1 2\nClose Line.head 1", 0)]
    public void An_open_conductor_cuts_off_its_own_phase(string command, double customers)
    {
        const string Loads = """
            New Load.a bus1=b.1 phases=1 numcust=1
            New Load.b bus1=b.2 phases=1 numcust=2
            New Load.c bus1=b.3 phases=1 numcust=100
            New Transformer.pole phases=1 buses=[b.2 s.1] kvs=[5.77 0.12]
            New Load.house bus1=s.1 phases=1 numcust=20

            """;

        Assert.Equal(customers, Import(Loads + command).Network.UnreachableCustomers);
    }

    [Theory]
    [InlineData("New Line.x b c linecode=lost", "the impedance of a line")]
    [InlineData("New Isource.x bus1=b amps=10", "Isource")]
    [InlineData("New Capacitor.x bus1=b cuf=10", "microfarads")]
    [InlineData("New LoadShape.s mult=[50] useactual=yes\nNew Load.x bus1=b yearly=s", "load shape")]
    [InlineData("New Load.x bus1=b\nSet year=5", "growth")]
    [InlineData("New Capacitor.x b\nNew CapControl.k Line.head 1 x time", "switched by time")]
    [InlineData("AllocateLoads", "AllocateLoads")]
    [InlineData("Reconductor Line1=head Line2=head linecode=k", "Reconductor")]
    [InlineData("New Reactor.x b c r=1 x=1 rp=5", "the impedance of a line")]
    public void What_is_not_read_is_named_and_leaves_the_feeder_unchecked(string script, string name)
    {
        var imported = Import(script);

        Assert.Contains(imported.Warnings, warning => warning.Contains(name, StringComparison.Ordinal));
        Assert.Contains(imported.Network.Components, part => part.Equipment.IsLoadMissing);
    }

    private Imported Import(string script) => Imported.From([folder.With("a.dss", Start + script)["a.dss"]], new());

    private Equipment Of(string script, string id) => Import(script).Network.Find(new(id))!.Equipment;

    private static string IdIn(string definition) => definition.Split(' ')[0];
}
