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

    private Imported Import(ImportOptions? options = null) => Imported.From([folder.Path], options ?? new());
}
