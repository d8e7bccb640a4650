using Recovery.Grid;
using Recovery.Ingest;

namespace Recovery.Tests;

public sealed class EquipmentImportTests : IDisposable
{
    internal const string TwoSources = """
        function s = two
        s.baseMVA = 10;   % it's in MVA
        s.bus = [
            1 3 0   0 0 0 1 1 0 10 1 1 1;
            2 1 1e3 0 0 0 1 1 0 10 1 1 1   % no semicolon
            3,3,0,0,0,0,1,1,0,10,1,1,1; 4 1 500/2 0 0 0 1 1 0 ...
              10 1 1 1;
        ];
        s.gen = [1 0 0 0 0 1.02 1 1; 3 0 0 0 0 1 1 1; 2 0.1 0 0 0 1 1 1];
        s.branch = [
            1 2 2 1 0 5 0 0 0 0 1;
            3 4 2 1 0 0 0 0 0 0 1;
            2 4 2 1 0 0 0 0 0 0 0;
        ];
        s.bus_name = { 'a; b'; 'c % d' };
        Vbase = s.bus(1, BASE_KV) * 1e3;
        s.branch(:, [BR_R BR_X]) = s.branch(:, [BR_R BR_X]) / (Vbase^2 / (s.baseMVA * 1e6));
        s.bus(:, [PD, QD]) = s.bus(:, [PD, QD]) ./ 1e3;
        pf = 0.8;
        s.bus(:, QD) = s.bus(:, PD) * sin(acos(pf));
        s.bus(:, PD) = s.bus(:, PD) * pf;

        """;

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void A_MATPOWER_case_is_read_with_its_conversions_and_all_its_sources(string lineEnd)
    {
        var imported = Import("two.m", TwoSources.ReplaceLineEndings(lineEnd));

        Assert.Equal((2, 1), (imported.Read["sources"], imported.Read["open"]));
        Assert.Equal(
            new Equipment
            {
                Kv = 10,
                Kw = 800,
                Kvar = 600,
            },
            Of(imported, "B2")
        );
        Assert.Equal(200, Of(imported, "B4").Kw);
        Assert.Equal(1.02, Of(imported, "B1").VoltagePu);
        Assert.Equal(
            new Equipment
            {
                Switch = SwitchKind.Manual,
                Kv = 10,
                ROhm = 2,
                XOhm = 1,
                RatingKva = 5000,
            },
            Of(imported, "L1-2")
        );
        Assert.Single(imported.PassedOver);
    }

    [Theory]
    [InlineData("s.bus(:, PD) = s.bus(:, PD) * unknown;", "line 22")]
    [InlineData("if heavy\n s.bus(:, PD) = 1;\nend", "cannot be followed")]
    [InlineData("s.branch(2, :) = [];", "cannot be followed")]
    [InlineData("s.branch = [1 9 1 1 0 0 0 0 0 0 1];", "Bus 9 is not in the bus table")]
    [InlineData("s.branch = [1 2 1];", "needs 11 numbers")]
    [InlineData("s.gen = [1 x];", "'x' in mpc.gen is not a number")]
    public void A_MATPOWER_case_that_cannot_be_followed_is_refused_with_the_cause(string ending, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InvalidInputException>(() => Import("two.m", TwoSources + ending)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void An_OpenDSS_script_keeps_its_devices_and_gives_their_balanced_equivalent()
    {
        var imported = Import(
            "feeder.dss",
            """
            New Circuit.c basekv=10 pu=1.02 bus1=s
            New LineCode.three nphases=3 units=km rmatrix=[0.4|0.1 0.4|0.1 0.1 0.4] xmatrix=[1|0.5 1|0.5 0.5 1] normamps=100
            New LineCode.one nphases=1 units=km rmatrix=[1] xmatrix=[0.5] normamps=100
            New Line.head s a linecode=three length=2000 units=m
            New Relay.r monitoredobj=Line.head
            New Line.sw a b switch=y
            New Line.far b c switch=y
            New SwtControl.k SwitchedObj=Line.far
            New Line.tap c.2 d.2 linecode=one length=1 units=km
            New Fuse.f monitoredobj=Line.tap
            New Transformer.reg phases=3 buses=[c e] kvs=[10 10] kvas=[1000 1000] xhl=1 %loadloss=0
            New RegControl.rc transformer=reg winding=2 vreg=123
            New Capacitor.cap bus1=e kv=10 kvar=300
            New Load.l bus1=d.2 phases=1 kw=80 pf=0.8
            """
        );

        var amperesAsKva = Math.Round(Math.Sqrt(3) * 1000, 3);
        Assert.Equal(
            new Equipment
            {
                Switch = SwitchKind.Remote,
                IsProtective = true,
                Phases = Phases.All,
                Kv = 10,
                ROhm = 0.6,
                XOhm = 1,
                RatingKva = amperesAsKva,
                LengthKm = 2,
            },
            Of(imported, "Line.head")
        );
        Assert.Equal(
            (SwitchKind.Manual, SwitchKind.Remote),
            (Of(imported, "Line.sw").Switch, Of(imported, "Line.far").Switch)
        );
        Assert.Equal(
            new Equipment
            {
                IsProtective = true,
                Phases = Phases.B,
                Kv = 10,
                ROhm = 3,
                XOhm = 1.5,
                RatingKva = 577.3503,
                LengthKm = 1,
            },
            Of(imported, "Line.tap")
        );
        Assert.Equal(
            (1.025, 0.1, 1),
            (
                Of(imported, "Transformer.reg").VoltagePu,
                Of(imported, "Transformer.reg").RegulatorRange,
                Of(imported, "Transformer.reg").XOhm
            )
        );
        Assert.Equal(
            (80, 60, 300),
            (Of(imported, "Load.l").Kw, Of(imported, "Load.l").Kvar, Of(imported, "Bus.e").ChargingKvar)
        );
        Assert.Contains(imported.Assumed, line => line.Contains("balanced equivalent", StringComparison.Ordinal));
    }

    [Fact]
    public void The_8500_node_feeder_has_its_switches_and_a_flow_within_its_limits()
    {
        var network = Imported.From([Needs.Shared("data/opendss/IEEETestCases/8500-Node/Master.dss")], new()).Network;

        Assert.Equal(43, network.Components.Count(part => part.Equipment.Switch is not null));
        Assert.InRange(network.Circuit.NormalFlow.MinVoltage!.Value, 0.95, 1);
    }

    [Fact]
    public async Task Tables_and_GeoJSON_keep_the_columns_and_a_case_reads_them_back()
    {
        folder
            .With("nodes.csv", "id;source;kV;kW;kvar\nS;yes;10,5;;\nA;;;1,5;0,5\n")
            .With(
                "links.csv",
                "id;from;to;Switch;Protection;R (ohm);X (ohm);Rating kVA;Phase\nL;S;A;Remote;recloser;0,25;0,5;400;ba\n"
            )
            .With(
                "layer.geojson",
                """
                {"type": "FeatureCollection", "features": [
                  {"type": "Feature", "properties": {"id": "S", "source": true, "kv": 10.5}, "geometry": {"type": "Point", "coordinates": [1, 1]}},
                  {"type": "Feature", "properties": {"id": "A", "kw": 1.5, "kvar": 0.5}, "geometry": {"type": "Point", "coordinates": [1, 1.01]}},
                  {"type": "Feature", "properties": {"id": "L", "switch": "remote", "protection": true, "r_ohm": 0.25, "x_ohm": 0.5, "rating_kva": 400, "phases": "AB"},
                   "geometry": {"type": "LineString", "coordinates": [[1, 1], [1, 1.01]]}}]}
                """
            );

        foreach (
            var files in (string[][])
                [
                    [folder["nodes.csv"], folder["links.csv"]],
                    [folder["layer.geojson"]],
                ]
        )
        {
            Assert.Equal(0, (await Cli.RunAsync(["import", .. files, "--out", folder["case"], "--force"])).Status);
            var network = CaseFiles.ReadFolder(folder["case"]).Case.Network;

            Assert.Equal(
                new Equipment
                {
                    Switch = SwitchKind.Remote,
                    IsProtective = true,
                    Phases = Phases.A | Phases.B,
                    ROhm = 0.25,
                    XOhm = 0.5,
                    RatingKva = 400,
                },
                network.Find(new("L"))!.Equipment
            );
            Assert.Equal(new Equipment { Kw = 1.5, Kvar = 0.5 }, network.Find(new("A"))!.Equipment);
            Assert.Equal(10.5, network.Find(new("S"))!.Equipment.Kv);
        }
    }

    private Imported Import(string name, string text) => Imported.From([folder.With(name, text)[name]], new());

    private static Equipment Of(Imported imported, string id) => imported.Network.Find(new(id))!.Equipment;
}
