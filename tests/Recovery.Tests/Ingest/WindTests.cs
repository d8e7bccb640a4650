namespace Recovery.Tests;

public sealed class WindTests : IDisposable
{
    private readonly Folder folder = new Folder()
        .With(
            "curves.csv",
            "kind,state,Median (mph),beta\ndistribution,minor,90,0.001\ndistribution,complete,130,0.001"
        )
        .With("gusts.csv", "lat,lon,gust,gust_kmh\n37,-121,1,20\n37,-121,1,150\n37.2,239,1,100\n37.1,-121,,M")
        .With(
            "peaks.csv",
            "Latitude (y),Longitude (x),gust_mph,peak_wind_gust_mph\n37,-121,45,100\n37,-121,,999.9\n37.2,-121,,<31"
        )
        .With("no-unit.csv", "lat,lon,gust\n37,-121,150")
        .With(
            "case/components.csv",
            "id,kind,source,connects_to,lat,lon\nS,substation,1,,37,-121\nA,distribution,,S,37.01,-121\n"
                + "B,distribution,,A,37.19,-121\nC,distribution,,B,39,-121"
        );

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("40m/s", "none none none none")]
    [InlineData("41 m/s", "minor minor minor none")]
    [InlineData("115kt", "complete complete complete none")]
    [InlineData("gusts.csv", "minor none none none")]
    [InlineData("peaks.csv", "minor minor none none")]
    public async Task A_kind_with_a_curve_is_damaged_by_the_gust_nearest_to_it(string wind, string states)
    {
        var result = (await Cli.RunAsync([.. Arguments(wind), "--fragility", folder["curves.csv"], "--json"])).Json;

        Assert.Equal(states, string.Join(' ', result.Items("components").Select(hit => hit.Text("state"))));
        Assert.StartsWith(
            "component,state,gust_ms",
            (await File.ReadAllLinesAsync(folder["case/damage.csv"], Cancel))[0]
        );
        Assert.Equal(Path.HasExtension(wind) ? 1 : 0, result.GetProperty("outside").GetArrayLength());
    }

    [Theory]
    [InlineData("60", true, "Give the unit")]
    [InlineData("900mph", true, "out of range")]
    [InlineData("no-unit.csv", true, "gust_mph")]
    [InlineData("60mph", false, "No curves are built in")]
    public async Task No_unit_and_no_curve_is_guessed(string wind, bool hasCurves, string cause)
    {
        string[] curves = hasCurves ? ["--fragility", folder["curves.csv"]] : [];

        Assert.Contains(cause, (await Cli.RunAsync([.. Arguments(wind), .. curves])).Errors);
    }

    private string[] Arguments(string wind) =>
        ["damage", folder["case"], "--wind", File.Exists(folder[wind]) ? folder[wind] : wind];
}
