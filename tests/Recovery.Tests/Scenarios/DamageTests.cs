using Recovery.Ingest;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Tests;

public sealed class DamageTests : IDisposable
{
    public const string Grid = """
        <shakemap_grid><grid_specification lon_min="10" lat_min="50" lon_max="11" lat_max="51" nlon="2" nlat="2"/>
        <grid_field index="1" name="LON"/><grid_field index="2" name="LAT"/><grid_field index="3" name="MMI"/><grid_field index="4" name="PGA"/>
        <grid_data>
        10 51 7 300
        11 51 7 20
        10 50 7 0
        11 50 7 40
        </grid_data></shakemap_grid>
        """;

    private readonly Folder folder = new Folder()
        .With(
            "components.csv",
            "id,source,connects_to,customers,lat,lon\nS,1,,,50.9,10.1\nA,,S,5,50.1,10.2\nFar,,A,5,52,10"
        )
        .With("grid.xml", Grid);

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Gilroy_plans_and_simulates_under_the_Loma_Prieta_ShakeMap()
    {
        var drawn = (
            await Cli.RunAsync(
                "damage",
                "gilroy",
                "--shakemap",
                Needs.Shared("data/shakemap/loma_prieta_grid_full.xml"),
                "--out",
                folder["quake.csv"],
                "--json"
            )
        ).Json;
        var plan = (await Cli.RunAsync("plan", "gilroy", "--damage", folder["quake.csv"], "--json")).Json;
        var simulated = (
            await Cli.RunAsync("simulate", "gilroy", "--damage", folder["quake.csv"], "--policy", "ratio", "--json")
        ).Json;

        Assert.Equal(
            0.45,
            drawn.Items("components").Single(row => row.Text("component") == "Llagas").Number("pga_g"),
            2
        );
        Assert.Equal(drawn.Number("damaged"), plan.Items("assignments").Count + plan.Number("waiting_total"));
        Assert.True(simulated.Number("hours_to_full") > 0);
    }

    [Fact]
    public async Task What_is_outside_the_grid_is_named_and_the_damage_is_not_replaced_unasked()
    {
        var drawn = (await Cli.RunAsync("damage", folder.Path, "--shakemap", folder["grid.xml"], "--json")).Json;

        Assert.Equal(["Far"], drawn.Items("outside").Select(id => id.GetString()));
        Assert.Equal(
            "component,state,pga_g\nA,none,0\nS,complete,3\n",
            await File.ReadAllTextAsync(folder["damage.csv"], Cancel)
        );
        Assert.Contains(
            "--force",
            (await Cli.RunAsync("damage", folder.Path, "--pga", "0")).Errors,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("<shakemap_grid>", "<!DOCTYPE g [<!ENTITY e \"x\">]><shakemap_grid>", "entities are not read")]
    [InlineData("11 50 7 40", "", "3 of its 4 rows")]
    [InlineData("11 50 7 40", "11 50 7", "line 7")]
    [InlineData("nlon=\"2\" nlat=\"2\"", "nlon=\"90000\" nlat=\"90000\"", "more than 25,000,000 nodes")]
    [InlineData("</grid_data></shakemap_grid>", "", "not whole XML")]
    public void A_bad_grid_is_refused(string good, string bad, string cause)
    {
        folder.With("grid.xml", Grid.Replace(good, bad, StringComparison.Ordinal));

        Assert.Contains(
            cause,
            Assert.Throws<InvalidInputException>(() => ShakeMap.Read(folder["grid.xml"])).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("kind,state,median_g,beta\ndistribution,extensive,0.1,0.01", "extensive")]
    [InlineData("kind,state,median_g,beta\ndistribution,minor,9,0.1", "none")]
    [InlineData("kind,hazus\ndistribution,EP.C.A", "complete")]
    public async Task The_users_curves_replace_those_of_Hazus(string curves, string state)
    {
        folder.With("curves.csv", curves);

        var drawn = (
            await Cli.RunAsync("damage", folder.Path, "--pga", "3", "--fragility", folder["curves.csv"], "--json")
        ).Json;

        Assert.Equal(3, drawn.GetProperty("states").Number(state));
    }

    [Fact]
    public void The_curves_are_those_that_Hazus_publishes() =>
        Assert.All(Needs.SharedRows("data/hazard/hazus_fragility.csv"), row =>
            Assert.Equal(
                Enumerable
                    .Range(1, 4)
                    .Select(state => (row.Number($"LS{state}-Theta_0"), row.Number($"LS{state}-Theta_1"))),
                Fragilities.Hazus[row["ID"]].Curves
            )
        );

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(8.5)]
    public void Residuals_correlate_by_distance(double km)
    {
        var products = Enumerable
            .Range(0, 4000)
            .Select(seed => ScenarioQuake.Residuals(new Dice(seed)))
            .Select(field =>
                field(Place.OnGlobe(37, -121)) * field(Place.OnGlobe(37 + (km / Place.KmPerDegree), -121))
            );

        Assert.Equal(Math.Exp(-3 * km / 8.5), products.Average(), 0.06);
    }
}
