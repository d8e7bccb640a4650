using Recovery.Ingest;

namespace Recovery.Tests;

public sealed class AddedNetworkTests : IDisposable
{
    private const string Power = "id,kind,connects_to,source,customers\nS,substation,,yes,\nA,load,S,,5\nB,load,S,,7\n";

    private static readonly string Town = Path.Combine(Needs.Root, "samples/imports/town.inp");

    private readonly Folder folder = new Folder().With("components.csv", Power);

    private Case Written => CaseFiles.ReadFolder(folder.Path).Case;

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Rows_for_one_component_are_alternatives_and_the_settings_are_kept()
    {
        folder.With("case.json", """{"travel_kmh": 25, "repair_hours": {"pipe": 3}}""");

        await AddAsync(Town, "--needs", Table("Pump.P1,A,4\nPump.P1,B,"));

        var pump = LifelineOf("Pump.P1");
        Assert.Equal(("water", "A|B", 4), (pump.Network, string.Join('|', pump.Needs!.Ids), pump.BackupHours));
        Assert.Equal((25, "water"), (Written.Settings.TravelKmh, Written.Settings.Skills["pump"]));
        Assert.Contains("\"pipe\": 3", TextOf("case.json"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Pump.P1,A,\nPump.P1,Z,", "needs.csv, line 3: needs 'Z' is not a component")]
    [InlineData("P1,A,", "Write it in full: Pump.P1")]
    [InlineData("Pump.P1,,", "needs.csv, line 2")]
    [InlineData("Pump.P1,Pump.P1,", "cannot need itself")]
    [InlineData("Pump.P1,A,1\nPump.P1,B,2", "line 3: An earlier row")]
    public async Task A_bad_need_is_refused_and_nothing_is_written(string rows, string message)
    {
        await IsRefusedAsync(message, "import", Town, "--add", "--out", folder.Path, "--needs", Table(rows));

        Assert.Equal(Power, TextOf("components.csv"));
        Assert.False(File.Exists(folder["case.json"]));
    }

    [Fact]
    public async Task A_second_time_needs_force_and_then_gives_the_same_case()
    {
        await AddAsync(Town);
        await AddAsync("--needs", Table("Pump.P1,A,4"));
        var first = TextOf("components.csv");

        await IsRefusedAsync("has a water network already", "import", Town, "--add", "--out", folder.Path);
        await AddAsync(Town, "--force");

        Assert.Equal(4, LifelineOf("Pump.P1").BackupHours);
        Assert.Equal(first, TextOf("components.csv"));
    }

    [Theory]
    [InlineData("components.csv", "id,source,owner\nS,yes,Ann", "would lose what it has in owner")]
    [InlineData("components.csv", "id,source,lat,lon\nS,yes,37,-121", "on the globe and the other on a plane")]
    [InlineData("case.json", "{ // Ours\n}", "comments")]
    public async Task What_would_be_lost_or_mixed_is_refused(string file, string text, string message)
    {
        folder.With(file, text);

        await IsRefusedAsync(message, "import", Town, "--add", "--out", folder.Path);

        Assert.Equal(text, TextOf(file));
    }

    [Fact]
    public async Task Shaking_needs_curves_for_water_and_a_share_does_not()
    {
        await AddAsync(Town);
        var rows = "reservoir tank pipe pump".Split(' ').Select(kind => $"{kind},minor,0.001,0.1\n");
        folder.With("curves.csv", $"kind,state,median_g,beta\n{string.Concat(rows)}");
        string[] damage = ["damage", folder.Path, "--force", "--json"];

        await IsRefusedAsync("do not fit pipe, pump, reservoir, tank", [.. damage, "--pga", "0.01"]);
        var shaken = await Cli.RunAsync([.. damage, "--pga", "0.01", "--fragility", folder["curves.csv"]]);
        var shared = await Cli.RunAsync([.. damage, "--share", "1"]);

        Assert.Equal((8, 9), (shaken.Json.Number("damaged"), shared.Json.Number("damaged")));
    }

    [Fact]
    public async Task Shelby_gets_its_water_and_its_needs_though_the_ids_clash()
    {
        var power = Needs.Shared("data/shelby/PowerNodes.csv");
        var water = Needs.Shared("data/shelby-water/WaterNodes.csv");
        await Cli.RunAsync("import", power, Needs.Shared("data/shelby/PowerArcs.csv"), "--out", folder.Path, "--force");

        await AddAsync(
            water,
            Needs.Shared("data/shelby-water/WaterArcs.csv"),
            "--network=Water",
            "--source=Pumping Station",
            "--source=Storage Tank",
            $"--needs={Needs.Shared("data/shelby-water/Interdep.csv")}"
        );

        Assert.Equal(924_339 + 923_648, Written.Network.Customers);
        Assert.Equal("26|27", string.Join('|', LifelineOf("water.1").Needs!.Ids));
        Assert.Equal("water.30", string.Join('|', LifelineOf("3").Needs!.Ids));
        Assert.Equal(16, Written.Network.Components.Count(part => part.Lifeline.Needs is not null));
    }

    private static async Task IsRefusedAsync(string message, params string[] args)
    {
        var run = await Cli.RunAsync(args);
        Assert.NotEqual(0, run.Status);
        Assert.Contains(message, run.Errors, StringComparison.Ordinal);
    }

    private string TextOf(string file) => File.ReadAllText(folder[file]);

    private Lifeline LifelineOf(string id) => Written.Network.Find(new ComponentId(id))!.Lifeline;

    private string Table(string rows) => folder.With("needs.csv", $"component,needs,backup_hours\n{rows}")["needs.csv"];

    private async Task AddAsync(params string[] args)
    {
        var run = await Cli.RunAsync(["import", .. args, "--add", "--out", folder.Path]);
        Assert.True(run.Status == 0, run.Errors);
    }
}
