using Recovery.Ingest;

namespace Recovery.Tests;

/// <summary>Tables as engineers and statistics packages write them.</summary>
public sealed class UnitsRowTests : IDisposable
{
    private const string Header = "id,source,customers,length_km,kw\n";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(",,,km,kW")]
    [InlineData("-,-,[homes],[km],[kW]")]
    [InlineData("Unit,,#,(km),")]
    public void A_row_of_units_is_left_out_with_a_warning(string units)
    {
        var files = Read($"{Header}{units}\nS,true,5,2,30\n");

        Assert.Equal(2, Assert.Single(files.Case.Network.Components).Equipment.LengthKm);
        Assert.EndsWith("line 2: taken for a row of units, and not read.", Assert.Single(files.Warnings));
    }

    [Fact]
    public void A_unit_that_is_not_the_headings_is_refused()
    {
        var error = Assert.Throws<InvalidInputException>(() => Read($"{Header},,,km,MW\nS,true,5,2,30\n"));

        Assert.Contains("'kw' is said to be in 'MW'", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_id_that_looks_like_a_unit_is_a_row_and_NaN_is_no_number()
    {
        var network = Read($"{Header}A,,,,\nS,true,5,NaN,nan\n").Case.Network;

        Assert.Equal(["A", "S"], network.Components.Select(part => part.Id.Value));
        Assert.Equal(Equipment.None, network.Components[1].Equipment);
    }

    [Fact]
    public void A_cost_may_have_its_currency_and_its_thousands()
    {
        folder.With("crews.csv", "id,hourly_cost\nA,\"$1,250\"\nB,380 €\n");

        var crews = Read("id,source\nS,true\n").Case.Crews;

        Assert.Equal([1250, 380], crews.Select(crew => crew.Details.HourlyCost));
    }

    private CaseFiles Read(string components) => CaseFiles.ReadFolder(folder.With("components.csv", components).Path);
}
