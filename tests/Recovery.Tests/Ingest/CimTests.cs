using System.IO.Compression;
using System.Text;
using Recovery.Ingest;

namespace Recovery.Tests;

/// <summary>The ways in which exporters write one CIM model.</summary>
public sealed class CimTests : IDisposable
{
    private const string Level = "BaseVoltage v BaseVoltage.nominalVoltage=12470";
    private const string Grid = "EnergySource grid @a";
    private const string House = "EnergyConsumer house @b EnergyConsumer.customerCount=3";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void An_association_may_be_written_at_either_end_at_both_or_by_nesting()
    {
        const string Nested = """
            <rdf:Description rdf:about="urn:uuid:L"><rdf:type rdf:resource="http://iec.ch/TC57/CIM100#ACLineSegment"/>
            <cim:ConductingEquipment.Terminals rdf:resource="#_t1"/><cim:ConductingEquipment.Terminals>
            <cim:Terminal><cim:Terminal.ConnectivityNode rdf:resource="#b"/></cim:Terminal>
            </cim:ConductingEquipment.Terminals></rdf:Description>
            """;

        var network = Import(
            Grid,
            House,
            Nested,
            "Terminal t1 Terminal.ConductingEquipment>L",
            "ConnectivityNode a ConnectivityNode.Terminals>t1"
        ).Network;

        Assert.Equal(
            "Bus.a Bus.b",
            string.Join(' ', network.Find(new("Line.L"))!.ConnectsTo.Select(id => id.Value).Order())
        );
        Assert.Equal((3, 0), (network.Customers, network.UnreachableCustomers));
    }

    [Theory]
    [InlineData(12470, 8000, 500, 12.47, 8)]
    [InlineData(12.47, 0.008, 500, 12.47, 8)]
    [InlineData(400, 2500, 50, 0.4, 2.5)]
    [InlineData(12.47, 8000, 50, 12.47, 8)]
    [InlineData(400, 80, 50, 400, 80_000)]
    public void The_units_are_told_from_the_figures(double voltage, double power, double length, double kv, double kw)
    {
        var network = Import(
            FormattableString.Invariant($"BaseVoltage v BaseVoltage.nominalVoltage={voltage}"),
            FormattableString.Invariant($"ACLineSegment L @a @b X.BaseVoltage>v Conductor.length={length}"),
            FormattableString.Invariant($"EnergyConsumer house @b EnergyConsumer.p={power}"),
            Grid
        ).Network;

        Assert.Equal(kv, network.Find(new("Line.L"))!.Equipment.Kv);
        Assert.Equal(kw, network.Find(new("Load.house"))!.Equipment.Kw);
    }

    [Fact]
    public void Nominal_voltages_may_be_in_kV_beside_ratings_in_volts()
    {
        var network = Import(
            "BaseVoltage v BaseVoltage.nominalVoltage=20",
            "PowerTransformerEnd end X.ratedU=20000 X.ratedS=400000",
            "ACLineSegment L @a @b X.BaseVoltage>v",
            "EnergyConsumer house @b EnergyConsumer.p=5000",
            Grid
        ).Network;

        Assert.Equal(20, network.Find(new("Line.L"))!.Equipment.Kv);
        Assert.Equal(5, network.Find(new("Load.house"))!.Equipment.Kw);
    }

    [Fact]
    public void State_variables_give_what_the_equipment_does_not_say()
    {
        var network = Import(
            "BaseVoltage v BaseVoltage.nominalVoltage=20",
            "ACLineSegment L @a @b ConductingEquipment.SvStatus>unused",
            "ACLineSegment M @a @b",
            "ACLineSegment N @a @b",
            "SvStatus unused SvStatus.inService=false",
            "SvStatus ofM SvStatus.inService=false SvStatus.ConductingEquipment>M",
            "SvPowerFlow flow SvPowerFlow.p=0.725 SvPowerFlow.Terminal>house-0",
            House,
            Grid
        ).Network;

        Assert.Equal([true, true, false], "LMN".Select(id => network.Find(new($"Line.{id}"))!.IsOpen));
        Assert.Equal(725, network.Find(new("Load.house"))!.Equipment.Kw);
    }

    [Fact]
    public void Single_phase_fuses_side_by_side_are_no_way_round_each_other()
    {
        var imported = Import(
            Grid,
            House,
            "Fuse A @a @b",
            "Fuse B @b @a",
            "SwitchPhase pa SwitchPhase.Switch>A SwitchPhase.phaseSide1=A",
            "SwitchPhase pb SwitchPhase.Switch>B SwitchPhase.phaseSide1=B"
        );

        Assert.Equal((0, 0), (imported.Loops, imported.Network.UnreachableCustomers));
    }

    [Fact]
    public void A_line_has_the_impedance_and_the_rating_of_its_wire_and_spacing()
    {
        var line = Import(
            Level,
            Grid,
            "ACLineSegment L @a @b X.BaseVoltage>v Conductor.length=2000 X.WireSpacingInfo>s X.AssetDatasheet>w",
            "OverheadWireInfo w WireInfo.rAC50=0.0002 WireInfo.gmr=0.01 WireInfo.ratedCurrent=100",
            "WirePosition p1 X.WireSpacingInfo>s X.xCoord=0 X.yCoord=9",
            "WirePosition p2 X.WireSpacingInfo>s X.xCoord=1 X.yCoord=9"
        )
            .Network.Find(new("Line.L"))!
            .Equipment;

        Assert.Equal(0.4, line.ROhm);
        Assert.Equal(2 * 0.0754 * Math.Log(100), line.XOhm!.Value, 5);
        Assert.Equal(Math.Sqrt(3) * 1247, line.RatingKva!.Value, 2);
    }

    [Fact]
    public void A_transformer_keeps_its_fixed_tap_its_usage_points_and_its_substations_place()
    {
        var network = Import(
            Grid,
            "PowerTransformer T @a @b X.EquipmentContainer>yard",
            "PowerTransformerEnd e1 X.PowerTransformer>T X.endNumber=1 X.ratedU=12470 X.ratedS=50000",
            "PowerTransformerEnd e2 X.PowerTransformer>T X.endNumber=2 X.ratedU=400 TransformerEnd.RatioTapChanger>c",
            "RatioTapChanger c X.step=5 X.neutralStep=3 X.stepVoltageIncrement=2.5",
            "UsagePoint u1 UsagePoint.Equipments>T",
            "UsagePoint u2 UsagePoint.Equipments>T",
            "Substation yard",
            "Location at Location.PowerSystemResources>yard",
            "PositionPoint p X.Location>at X.xPosition=10.25 X.yPosition=50.25"
        ).Network;

        var transformer = network.Find(new("Transformer.T"))!;
        Assert.Equal(
            (1.05, 50, 2),
            (transformer.Equipment.TapRatio, transformer.Equipment.RatingKva, network.Customers)
        );
        Assert.Equal(Place.OnGlobe(50.25, 10.25), transformer.Place);
    }

    [Theory]
    [InlineData("Feeder f Feeder.NormalHeadTerminal>L-0", "Bus.a")]
    [InlineData("EnergySource plant @a EnergySource.isExternalGrid=false", "Source.plant")]
    [InlineData("SynchronousMachine plant @a", "Source.plant")]
    public void With_no_source_power_enters_at_a_feeders_head_or_else_at_the_plants(string feed, string source)
    {
        var network = Import(feed, House, "ACLineSegment L @a @b").Network;

        Assert.Equal(source, network.Components[Assert.Single(network.Sources)].Id.Value);
    }

    [Fact]
    public void Equipment_with_no_terminal_is_named() =>
        Assert.Contains(Import(Grid, House, "Breaker B @a @b", "EnergyConsumer lost").Warnings, warning =>
            warning.Contains("no terminal is left out: lost", StringComparison.Ordinal)
        );

    [Fact]
    public void Profiles_in_archives_within_an_archive_are_one_model()
    {
        static byte[] Zip(params (string Name, byte[] Bytes)[] files)
        {
            using var bytes = new MemoryStream();
            using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
            {
                foreach (var (name, content) in files)
                {
                    using var entry = archive.CreateEntry(name).Open();
                    entry.Write(content);
                }
            }

            return bytes.ToArray();
        }

        var equipment = Zip(("EQ.xml", Encoding.UTF8.GetBytes(Xml(Grid, House, "Breaker B @a @b"))));
        var states = Zip(("SSH.xml", Encoding.UTF8.GetBytes(Xml("Switch B Switch.open=true"))));
        File.WriteAllBytes(folder["all.zip"], Zip(("SSH.zip", states), ("EQ.zip", equipment)));

        var breaker = Imported.From([folder["all.zip"]], new ImportOptions()).Network.Find(new("Switch.B"))!;

        Assert.Equal((true, true), (breaker.IsOpen, breaker.Equipment.IsProtective));
    }

    [Theory]
    [InlineData("utf-8", "utf-16", "Müller", false)]
    [InlineData("utf-16", "utf-8", "Müller", false)]
    [InlineData("utf-16BE", "utf-16", "Müller", false)]
    [InlineData("utf-8", "ISO-8859-1", "Müller", false)]
    [InlineData("windows-1252", "ISO-8859-1", "Müller", false)]
    [InlineData("windows-1251", "windows-1251", "Ферма", false)]
    [InlineData("windows-1252", "utf-8", "Müller", true)]
    public void The_bytes_decide_the_encoding_and_a_stray_one_refuses_nothing(
        string actual,
        string declared,
        string name,
        bool isGuessed
    )
    {
        var model = Xml(Grid, $"EnergyConsumer shop @a X.name={name} X.description=a\u001Fb&#1; X.q=NaN");
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(actual) ?? Encoding.GetEncoding(actual);
        var text = $"\r\n<?xml version='1.0' encoding='{declared}'?>{model}\0";
        File.WriteAllBytes(folder["model.xml"], encoding.GetBytes(text));

        var imported = Imported.From([folder["model.xml"]], new ImportOptions());

        Assert.Equal(1, imported.Network.Find(new($"Load.{name}"))?.Customers);
        Assert.Equal(isGuessed, imported.Warnings.Any(line => line.Contains("--encoding", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("<DifferenceModel/>", "Export the whole model")]
    [InlineData("EnergyConsumer shop @a EnergyConsumer.p=lots", "p 'lots' is not a number")]
    [InlineData("Terminal t Terminal.ConductingEquipment>elsewhere", "Name all the files")]
    public void A_model_that_cannot_be_read_says_why(string part, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidInputException>(() => Import(Grid, part)).Message);

    private Imported Import(params string[] objects) =>
        Imported.From([folder.With("model.xml", Xml(objects))["model.xml"]], new ImportOptions());

    /// <summary>
    /// Each object is its class and id, then values (=), references (>) and the nodes of terminals (@).
    /// </summary>
    internal static string Xml(params string[] objects) =>
        "<rdf:RDF xmlns:cim='http://iec.ch/TC57/CIM100#' xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#'>"
        + string.Concat(objects.Select(text => text.StartsWith('<') ? text : Element(text.Split(' '))))
        + "</rdf:RDF>";

    private static string Element(string[] words)
    {
        var properties = words[2..]
            .Select(word =>
                (word.Split('='), word.Split('>')) switch
                {
                    ([var name, var value], _) => $"<cim:{name}>{value}</cim:{name}>",
                    (_, [var role, var id]) => $"<cim:{role} rdf:resource='#{id}'/>",
                    _ => "",
                }
            );
        var terminals = words
            .Where(word => word[0] == '@')
            .Select(
                (node, index) =>
                    Element([
                        "Terminal",
                        $"{words[1]}-{index}",
                        $"X.ConductingEquipment>{words[1]}",
                        $"X.ConnectivityNode>{node[1..]}",
                    ])
            );
        return $"<cim:{words[0]} rdf:ID='{words[1]}'>{string.Concat(properties)}</cim:{words[0]}>{string.Concat(terminals)}";
    }
}
