using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Tests;

/// <summary>A policy in another language, and the curves that a notebook plots.</summary>
public sealed class PolicyCommandTests : IDisposable
{
    private static readonly string Feeder = Path.Combine(Needs.Root, "samples", "feeder");

    private readonly Folder folder = new();

    private static string Sample => CommandFor(Path.Combine(Needs.Root, "samples", "policy", "quick_wins.py"));

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_python_sample_does_what_its_twin_in_c_sharp_does_in_every_command()
    {
        var opening = Ingest.CaseFiles.ReadFolder(Feeder).Case;
        var twin = new Samples.QuickWins();
        var policy = new Policy(new() { Registry = PolicyRegistry.BuiltIn.With(twin), Name = twin.Name });
        var field = new Field(Story.Id, opening, Truth.Draw(opening.Settings, 1));
        var expected = ClosedLoop.Run(field, policy, cancel: Cancel).Measures.CustomerHours;

        var plan = (await Cli.RunAsync("plan", Feeder, "--policy-command", Sample, "--json")).Json;
        var simulated = (await Cli.RunAsync("simulate", Feeder, "--policy-command", Sample, "--json")).Json;
        var compared = await Cli.RunAsync("compare", Feeder, "--policy-command", Sample, "--scenarios", "4", "--json");

        var own = compared.Json.Items("policies").Single(each => each.Text("policy") == "command");
        Assert.Equal("command", plan.Text("policy"));
        Assert.Equal(expected, simulated.Number("customer_hours"));
        Assert.Equal(expected, own.Items("runs")[0].Number("customer_hours"));
    }

    [Theory]
    [InlineData("raise ValueError('my mistake')", "(?s)my mistake.*ended with status 1 before it answered")]
    [InlineData("import sys; sys.stdin.read()", "gave no answer in 5 seconds")]
    [InlineData("input(); print('thinking')", "answered: thinking")]
    [InlineData("input(); print('{\"order\": [1]}')", "Answer each line with one like")]
    [InlineData("input(); print('{\"order\": [\"Moon\"]}')", "ranked 'Moon', which is not among")]
    [InlineData("input(); print('{\"order\": []}')", "ended with status 0 before it answered")]
    public async Task A_program_that_dies_hangs_or_answers_nonsense_gives_a_clear_error(string program, string cause)
    {
        var command = CommandFor(folder.With("my policy.py", program)["my policy.py"]);

        var run = await Cli.RunAsync("compare", Feeder, "--policy-command", command, "--policy-timeout", "5");

        Assert.Equal(2, run.Status);
        Assert.Matches(cause, run.Errors);
    }

    [Theory]
    [InlineData("no-such-program", "command", "cannot be started")]
    [InlineData("anything", "ratio", "would not be asked")]
    public async Task A_command_that_cannot_be_used_is_refused(string command, string policy, string cause)
    {
        var run = await Cli.RunAsync("plan", Feeder, "--policy-command", command, "--policy", policy);

        Assert.Equal(2, run.Status);
        Assert.Contains(cause, run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_curves_add_up_to_the_customer_hours_of_each_network()
    {
        var lifelines = Needs.Shared("cases/lifelines/00");

        var simulated = (await Cli.RunAsync("simulate", lifelines, "--json")).Json;
        var compared = (await Cli.RunAsync("compare", lifelines, "--scenarios", "5", "--json")).Json;

        var ratio = compared.Items("policies")[0];
        var water = ratio.GetProperty("networks").GetProperty("water");
        var waterHours = water.GetProperty("customer_hours").Number("mean");
        Assert.All([simulated, simulated.GetProperty("networks").GetProperty("water")], run =>
            Assert.Equal(run.Number("customer_hours"), AreaUnder(run), 1e-6)
        );
        Assert.Equal(2080, ratio.Items("curve")[0].Number("customers_out"));
        Assert.Equal(0, ratio.Items("curve")[^1].Number("p90"));
        Assert.Equal(waterHours, AreaUnder(water), 0.05 * waterHours);
    }

    private static string CommandFor(string script) => $"\"{Needs.Program("python3")}\" \"{script}\"";

    private static double AreaUnder(System.Text.Json.JsonElement run)
    {
        var curve = run.Items("curve");
        return curve
            .Zip(curve.Skip(1), (at, next) => at.Number("customers_out") * (next.Number("hours") - at.Number("hours")))
            .Sum();
    }
}
