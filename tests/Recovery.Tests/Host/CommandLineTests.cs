using System.Text;

namespace Recovery.Tests;

public sealed class CommandLineTests : IDisposable
{
    private readonly Folder folder = new Folder()
        .With("components.csv", "id,connects_to,source,customers\nS,,true,0\n[red]A,S,,100\nB,S,,10\n")
        .With("damage.csv", "component,state\n[red]A,minor\nB,minor\n")
        .With("truth.csv", "component,hours\n[red]A,2\nB,5\n");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Plan_prints_one_document_with_the_agreed_names()
    {
        var plan = (await Cli.RunAsync("plan", "gilroy", "--json")).Json;

        Assert.Equal(
            (0, "adaptive", 29, 161),
            (plan.Number("epoch"), plan.Text("policy"), plan.Assignments().Count, plan.Items("waiting").Count)
        );
        Assert.True(
            plan.Number("rollouts") > 0
                && plan.Number("elapsed_ms") > 0
                && plan.GetProperty("forecast").Number("customer_hours") > 0
        );
        Assert.All(plan.Items("assignments").Concat(plan.Items("waiting")), row =>
            Assert.Contains("customer", row.Text("reason"))
        );
    }

    [Fact]
    public async Task Plan_shows_an_id_as_text_and_not_as_markup() =>
        Assert.Contains("[red]A", (await Cli.RunAsync("plan", folder.Path)).Out);

    [Fact]
    public async Task Simulate_follows_the_truth_and_its_log_folds_to_the_same_end()
    {
        var result = (
            await Cli.RunAsync(
                "simulate",
                folder.Path,
                "--truth",
                folder["truth.csv"],
                "--log",
                folder["log.jsonl"],
                "--json"
            )
        ).Json;

        Assert.Equal(
            (270, 2, 7, 2),
            (
                result.Number("customer_hours"),
                result.Number("hours_to_threshold"),
                result.Number("hours_to_full"),
                result.Number("epochs")
            )
        );
        Assert.Equal(110 - (270 / 7.0), result.Number("benefit"), 1e-9);
        var end = File.ReadLines(folder["log.jsonl"])
            .Select(line => CloudEventJson.ReadEntry(Encoding.UTF8.GetBytes(line)))
            .Aggregate((RecoveryState?)null, Evolution.Evolve)!;
        Assert.Equal((6, 0, false), (end.Position, end.Jobs.Count, end.NeedsPlan));
    }

    [Fact]
    public async Task Simulate_that_fails_leaves_an_earlier_log_as_it_was()
    {
        var run = await Cli.RunAsync(
            "simulate",
            folder.With("log.jsonl", "earlier").Path,
            "--policy",
            "exact",
            "--log",
            folder["log.jsonl"]
        );

        Assert.Equal((2, "earlier"), (run.Status, await File.ReadAllTextAsync(folder["log.jsonl"], Cancel)));
    }

    [Fact]
    public async Task Simulate_names_a_damaged_component_that_the_truth_lacks() =>
        Assert.Contains(
            "'B' has no row",
            (
                await Cli.RunAsync(
                    "simulate",
                    folder.With("truth.csv", "component,hours\n[red]A,2\n").Path,
                    "--truth",
                    folder["truth.csv"]
                )
            ).Errors
        );

    [Fact]
    public async Task Priority_list_follows_the_file()
    {
        var plan = await Cli.RunAsync(
            "plan",
            folder.With("order.csv", "component\nB\n").Path,
            "--policy",
            "priority-list",
            "--priorities",
            folder["order.csv"],
            "--json"
        );

        Assert.Equal("B", plan.Json.Assignments()["C1"]);
    }

    [Theory]
    [InlineData("plan", "CASE")]
    [InlineData("launch", "launch")]
    [InlineData("plan no-such-folder", "no such folder")]
    [InlineData("plan gilroy --policy ratoi", "Did you mean 'ratio'?")]
    [InlineData("plan gilroy --policy priority-list", "--priorities")]
    [InlineData("plan gilroy --objective speed", "Use one of: outage, threshold, benefit")]
    [InlineData("plan gilroy --budget lots", "'lots' is not a whole number")]
    [InlineData("plan gilroy --budget -1", "--budget")]
    [InlineData("plan gilroy --crews -1", "--crews")]
    [InlineData("plan gilroy --discount NaN", "--discount")]
    [InlineData("plan gilroy --policy exact", "at most 22 damaged components")]
    [InlineData("plan gilroy --policy paper-uniform", "tries every action")]
    [InlineData("compare gilroy --policies ratio,exact --scenarios 1", "at most 22 damaged components")]
    [InlineData("simulate gilroy --log no-such-folder/log", "cannot be written")]
    [InlineData("export gilroy --data no-such-folder", "no journal here")]
    [InlineData("serve --urls http://0.0.0.0:5080", "not on loopback")]
    [InlineData("serve --seq nonsense", "is not a URL")]
    [InlineData("serve --seq-api-key k", "needs --seq")]
    [InlineData("serve --seq http://127.0.0.1:1 --seq-api-key “k”", "not ASCII")]
    [InlineData("serve --push-key unmade.pem --push-contact MAILTO:x", "no address that push services take")]
    [InlineData("token --token-key unmade.key --role viewer --own-work", "needs --role crew")]
    [InlineData("serve --kafka http://broker", "host:port")]
    public async Task Bad_input_ends_with_status_2_and_a_cure(string line, string message)
    {
        var run = await Cli.RunAsync(line.Split(' '));

        Assert.Equal((2, ""), (run.Status, run.Out));
        Assert.Contains(message, run.Errors.Replace("Required argument missing", "CASE", StringComparison.Ordinal));
        Assert.DoesNotContain("   at ", run.Errors);
    }

    [Theory]
    [InlineData]
    [InlineData("--kafka")]
    public async Task Demo_ends_as_the_offline_simulation_does(params string[] transport)
    {
        string[] options = ["--seed", "1", "--budget", "256", "--json"];
        var demo = (await Cli.RunAsync(["demo", "--seconds", "0", .. options, .. transport])).Json.Items("policies");
        var offline = (await Cli.RunAsync(["simulate", "gilroy", .. options])).Json;

        Assert.Equal(["adaptive", "ratio", "random"], demo.Select(row => row.Text("policy")));
        Assert.Equal(offline.Number("customer_hours"), demo[0].Number("customer_hours"));
    }

    [Fact]
    public async Task Compare_pairs_the_scenarios_and_writes_a_page_that_stands_alone()
    {
        folder
            .With("<b>/components.csv", await File.ReadAllTextAsync(folder["components.csv"], Cancel))
            .With("<b>/damage.csv", "component,state\n[red]A,minor\nB,minor\n");

        var result = (
            await Cli.RunAsync(
                "compare",
                folder["<b>"],
                "--policies",
                "ratio,most-customers,random",
                "--scenarios",
                "40",
                "--report",
                folder["r.html"],
                "--json"
            )
        ).Json;

        var changes = result
            .Items("policies")
            .Append(result.GetProperty("unlimited_crews"))
            .Select(policy => policy.GetProperty("differences").GetProperty("customer_hours"))
            .ToList();
        Assert.Equal((0, 0), (changes[1].Number("low"), changes[1].Number("high")));
        Assert.True(changes[2].Number("low") > 0 && changes[3].Number("high") < 0);
        var page = await File.ReadAllTextAsync(folder["r.html"], Cancel);
        Assert.Equal(2, page.Split("src=\"data:image/svg+xml").Length - 1);
        Assert.DoesNotMatch("<b>|<script|https?:", page);
    }
}
