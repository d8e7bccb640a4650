using Recovery.Ingest;

namespace Recovery.Tests;

/// <summary>Sets of tables, in the words and the layouts that public ones have.</summary>
public sealed class TableSetTests : IDisposable
{
    private readonly Folder folder = new Folder()
        .With("buses.csv", "bus,type\n1,substation\n2,")
        .With("lines.csv", "id,from,to\nL,1,2");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("status", "Out of Service", true)]
    [InlineData("status", "N/O", true)]
    [InlineData("status", "0.0", true)]
    [InlineData("status", "1.0", false)]
    [InlineData("status,normal_state", "In Service,Open", true)]
    [InlineData("status,normal_state", "Open,Closed", false)]
    [InlineData("status,normal_state", "Retired,Closed", true)]
    [InlineData("enabled,NORMALPOSITION_A,NORMALPOSITION_B", "1,2,0", true)]
    [InlineData("enabled,NORMALPOSITION_A,NORMALPOSITION_B", "1,1,0", false)]
    [InlineData("BR_STATUS", "0", true)]
    [InlineData("status", "UNDER CONSTRUCTION", true)]
    [InlineData("under_construction", "t", true)]
    [InlineData("under_construction", "f", false)]
    [InlineData("from_status,to_status", "1,0", true)]
    public void A_link_stands_in_its_normal_state(string headings, string cells, bool isOpen)
    {
        folder.With("lines.csv", $"id,from,to,{headings}\nL,1,2,{cells}");

        Assert.Equal(isOpen, Import().Network.Find(new("L"))!.IsOpen);
    }

    [Fact]
    public void A_state_that_is_not_known_is_told_of()
    {
        folder.With("lines.csv", "id,from,to,status\nL,1,2,Aus");

        Assert.Contains("These states are taken for closed: 'Aus'.", Import().Assumed);
    }

    [Theory]
    [InlineData("Water Treatment Plant", "load")]
    [InlineData("Aggregated Load", "load")]
    [InlineData("Load Break", "distribution")]
    public void A_type_is_not_judged_by_a_part_of_its_words(string type, string kind)
    {
        folder.With("buses.csv", $"bus,type,customers\n1,substation,\n2,{type},5");

        var part = Import().Network.Find(new("2"))!;

        Assert.Equal((kind, false), (part.Kind, part.IsSource));
    }

    [Theory]
    [InlineData("bus,p_kw,customers\n2,100,20")]
    [InlineData("load_id,bus_id,p_kw,customers\nLD1,2,100,20")]
    public void Loads_hang_on_the_bus_that_they_name_and_generators_draw_nothing(string loads)
    {
        folder.With("loads.csv", loads).With("gen.csv", "GEN UID,Bus ID,p_mw\nG1,2,5");

        var network = Import().Network;

        Assert.Equal((20, 100), (network.Customers, network.Components.Sum(part => part.Equipment.Kw)));
    }

    [Fact]
    public void A_column_can_be_left_unread_and_a_shape_may_have_single_quotes()
    {
        folder.With("lines.csv", "id,from,to,priority,geometry\nL,1,2,High,'LINESTRING (1 2, 3 4)'");

        var imported = Import(new() { Columns = new Dictionary<string, string> { ["priority"] = "" } });

        Assert.Equal(1, imported.Network.Find(new("L"))!.Priority);
    }

    [Fact]
    public void Any_cell_may_have_single_quotes_but_not_within_double_ones()
    {
        folder.With(
            "lines.csv",
            """
            tags,id,from,to
            '"a"=>"b", "c"=>"d"','North''s, old',1,2
            ,"x,'y,z',w",1,2
            ,'t Zand,1,2
            """
        );

        var network = Import().Network;

        Assert.All(["North's, old", "x,'y,z',w", "'t Zand"], id => Assert.NotNull(network.Find(new(id))));
    }

    [Theory]
    [InlineData("id,type,coordID\n1,substation,a\n2,,b", "id,x,y\na,11.41,53.64\nb,11.42,53.65")]
    [InlineData("id,type\n1,substation\n2,", "bus,lon,lat\n1,11.41,53.64\n2,11.42,53.65")]
    public void Places_may_have_a_table_of_their_own_and_catalogues_hold_no_nodes(string buses, string places)
    {
        folder
            .With("buses.csv", buses)
            .With("Coordinates.csv", places)
            .With("LineType.csv", "id,r,x\ncable,0.4,0.1")
            .With("LoadProfile.csv", "time,house\n0,0.3");

        var imported = Import();

        Assert.Equal(3, imported.Network.Components.Length);
        Assert.Equal(Place.OnGlobe(53.65, 11.42), imported.Network.Find(new("2"))!.Place);
        Assert.Contains(imported.Warnings, line => line.Contains("LineType.csv is not read", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("-3.7038,40.4168", "24.9384,60.1699", true)]
    [InlineData("3.7038,4.4168", "24.9384,30.1699", false)]
    public void A_continent_is_in_degrees_and_a_drawing_is_not(string one, string other, bool isOnGlobe)
    {
        folder.With("buses.csv", $"bus,type,x,y\n1,substation,{one}\n2,,{other}");

        Assert.Equal(isOnGlobe, Import().Network.Components[0].Place!.Lat is not null);
    }

    [Fact]
    public void With_no_customers_a_source_that_feeds_little_is_told_of()
    {
        folder.With("buses.csv", "bus,type\n1,substation\n2,\n3,plant");

        Assert.Contains("Most components cannot be reached", Import().Warnings[0]);
    }

    [Fact]
    public void A_solar_plant_is_no_source()
    {
        folder.With("buses.csv", "bus,type\n1,substation\n2,Solar Plant");

        Assert.Equal(0, Assert.Single(Import().Network.Sources));
    }

    [Fact]
    public void A_transformer_of_SimBench_has_the_data_of_its_type_and_only_the_slack_is_a_source()
    {
        using var tables = new Folder()
            .With("Node.csv", "id;type;vmSetp;vmR\nh;busbar;1.025;20\nl;busbar;NULL;0.4")
            .With("Transformer.csv", "id;nodeHV;nodeLV;type;tappos\nT;h;l;small;2")
            .With("TransformerType.csv", "id;sR;vmHV;vmLV;vmImp;pCu;tapside;dVm\nsmall;0.4;20;0.4;5;12;LV;2.5")
            .With("PowerPlant.csv", "id;node;type;calc_type\nbig;h;lignite;vavm\nsmall;l;gas plant;pq");

        var network = Imported.From([tables.Path], new()).Network;

        var transformer = network.Find(new("T"))!.Equipment;
        Assert.Equal((30, 40, 1.05), (transformer.ROhm, transformer.XOhm, transformer.TapRatio));
        Assert.Equal(1.025, network.Components[Assert.Single(network.Sources)].Equipment.VoltagePu);
    }

    [Theory]
    [InlineData("D_Local", true)]
    [InlineData("D_Israel", false)]
    [InlineData("D_ETRS_1989", false)]
    public void A_datum_is_not_taken_for_WGS_84_by_its_ellipsoid_alone(string datum, bool isWarned)
    {
        using var beside = new Folder().With(
            "grid.prj",
            $"""
            PROJCS["Grid",GEOGCS["G",DATUM["{datum}",SPHEROID["GRS_1980",6378137.0,298.257222101]],
            PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],
            PARAMETER["False_Easting",219529.584],PARAMETER["False_Northing",626907.39],
            PARAMETER["Central_Meridian",35.2],PARAMETER["Scale_Factor",1.0],PARAMETER["Latitude_Of_Origin",31.7],
            UNIT["Meter",1.0]]
            """
        );
        folder.With("buses.csv", "bus,type,x,y\n1,substation,220000,630000\n2,,220100,630000");

        var warnings = Import(new() { Projection = beside["grid.prj"] }).Warnings;

        Assert.Equal(isWarned, warnings.Any(line => line.Contains("metres off", StringComparison.Ordinal)));
    }

    private Imported Import(ImportOptions? options = null) => Imported.From([folder.Path], options ?? new());
}
