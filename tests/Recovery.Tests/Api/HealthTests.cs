using System.Text.RegularExpressions;
using Recovery.Planner;

namespace Recovery.Tests;

/// <summary>A part that fails is logged once, counted and shown, and the next event flows.</summary>
public sealed class HealthTests : IDisposable
{
    private readonly Folder data = new();
    private volatile bool isBroken;

    public void Dispose() => data.Dispose();

    [Fact]
    public async Task A_start_without_the_skill_stops_nothing_when_the_only_skilled_crew_drops_out()
    {
        await using var serve = await Served.StartCommandAsync(["--data", data.Path]);
        await serve.Api.PutAsync(
            "storm",
            new { crews = new[] { new { id = "A", skills = "line" }, new { id = "B", skills = "cable" } } }
        );
        object[] events =
        [
            new
            {
                type = "outage.reported",
                component = "T",
                customers = 10,
                skill = "cable",
            },
            new
            {
                type = "repair.started",
                component = "T",
                crew = "A",
            },
            new { type = "crew.unavailable", crew = "B" },
            Events.Ticket("U", 5),
        ];

        foreach (var happened in events)
        {
            Assert.Equal(200, (await serve.Api.PostAsync("storm", happened)).Status);
            await serve.Api.SettledAsync("storm");
        }

        var plan = (await serve.Api.GetAsync("storm/plan")).Json;
        Assert.Equal(("adaptive", "A:T B:"), (plan.Text("policy"), Broker.OrdersOf(plan)));
    }

    [Theory]
    [InlineData("both throw", "The ratio rule failed: broken")]
    [InlineData("a reason throws", "could not be used: broken")]
    [InlineData("a figure cannot be stored", "could not be used")]
    public async Task When_no_plan_can_be_made_crews_keep_their_jobs_and_planning_resumes_by_itself(
        string fault,
        string cause
    )
    {
        Ranking Break(Ranking ranking) =>
            (isBroken ? fault : "") switch
            {
                "both throw" => throw new InvalidOperationException("broken"),
                "a reason throws" => ranking with { Why = _ => throw new InvalidOperationException("broken") },
                "a figure cannot be stored" => ranking with { Forecast = new Forecast(double.NaN) },
                _ => ranking,
            };
        await using var served = await StartAsync(usual =>
            usual with
            {
                Rank = (state, hurry) => Break(usual.Policy.Rank(state, hurry)),
                FallBack = (state, why) => Break(usual.Policy.FallBack(state, why)),
            }
        );
        await ReportAsync(served, Events.Ticket("T1"));

        isBroken = true;
        await ReportAsync(served, Events.Ticket("T2"));
        await ReportAsync(served, Events.Ticket("T3"));

        var held = (await served.Api.GetAsync("storm/plan")).Json;
        Assert.Equal(
            ("hold", "C1:T1 C2:", 2),
            (held.Text("policy"), Broker.OrdersOf(held), held.Number("waiting_total"))
        );
        Assert.Contains(cause, await served.Api.PartIsAsync("planning", "down"));
        Assert.Equal(
            (503, 200),
            ((await served.Api.GetAsync("/health")).Status, (await served.Api.GetAsync("/health/ready")).Status)
        );
        await Until(() => served.Api.MetricAsync("recovery_failures_total", "planning"), count => count > 3);
        Assert.Equal(1, served.Log.Count("No plan can be made"));

        isBroken = false;
        await served.Api.PartIsAsync("planning", "up");
        Assert.Equal(2, (await served.Api.GetAsync("storm/plan")).Json.Assignments().Count);
        await File.WriteAllTextAsync(data["log.jsonl"], (await served.Api.GetAsync("storm/log")).Body, Cancel);
        Assert.Equal(0, (await Cli.RunAsync("replay", data["log.jsonl"], "--verify")).Status);
    }

    [Fact]
    public async Task A_policy_that_gives_way_to_the_ratio_rule_is_degraded()
    {
        await using var served = await StartAsync(usual =>
            usual with
            {
                Rank = (_, _) => throw new InvalidOperationException("broken"),
            }
        );
        await ReportAsync(served, Events.Ticket("T1"));

        await served.Api.PartIsAsync("planning", "degraded", "The policy failed: broken");
        Assert.Equal((200, 1), ((await served.Api.GetAsync("/health")).Status, served.Log.Count("The policy failed")));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Estimates_that_throw_or_cannot_be_stored_hold_up_no_event(bool throws)
    {
        isBroken = true;
        Estimates Break(Estimates estimates) =>
            throws
                ? throw new InvalidOperationException("broken")
                : estimates with
                {
                    Full = new Band(0, 0, double.PositiveInfinity),
                };
        await using var served = await StartAsync(usual =>
            usual with
            {
                Estimate = state => isBroken ? Break(usual.Policy.Estimate(state)) : usual.Policy.Estimate(state),
            }
        );

        await Until(() => served.Api.MetricAsync("recovery_failures_total", "estimates"), count => count > 2);
        await ReportAsync(served, Events.Ticket("T1"));

        await served.Api.PartIsAsync("estimates", "degraded");
        Assert.Equal(1, served.Log.Count("no estimates could be made"));
        isBroken = false;
        await served.Api.PartIsAsync("estimates", "up");
    }

    [Fact]
    public async Task A_view_that_cannot_be_built_holds_up_no_event()
    {
        await using (var first = await StartAsync())
        {
            await Until(() => first.Api.GetAsync("storm/estimates"), reply => reply.Status == 200);
        }

        // No plan that a release stores names a crew that does not exist.
        var state = new Story("A", "nobody").Planned().State;
        var stray = Decision.Issue(state with { Position = 3 }, new PlanIssued(state.Plan!), Story.Start);
        PlannerRig.Sql(
            data,
            "INSERT INTO journal (created, deleted, persistence_id, sequence_number, message, manifest, identifier) "
                + $"VALUES (0, 0, 'storm', 4, x'{Convert.ToHexString(CloudEventJson.Write(stray))}', "
                + "'recovery.entry.v1', 7301)"
        );
        await using var served = await StartAsync();

        Assert.All([await served.Api.GetAsync("storm/plan"), await served.Api.GetAsync("storm/plan")], reply =>
            Assert.Equal(
                (500, true),
                (reply.Status, reply.Body.Contains("A view cannot be built", StringComparison.Ordinal))
            )
        );
        await served.Api.PartIsAsync("views", "degraded");
        Assert.Equal(
            (2, 1),
            (
                await served.Api.MetricAsync("recovery_failures_total", "views"),
                served.Log.Count("storm/plan cannot be built")
            )
        );
        await ReportAsync(served, Events.Ticket("T1"));
        Assert.Equal(200, (await served.Api.GetAsync("storm/plan")).Status);
        await served.Api.PartIsAsync("views", "up");
    }

    [Fact]
    public async Task A_recovery_that_cannot_be_read_is_shown_and_the_others_go_on()
    {
        await using (var first = await StartAsync())
        {
            await first.Api.PutAsync("rotten", new { });
        }

        PlannerRig.Sql(data, "UPDATE journal SET message = x'00' WHERE persistence_id = 'rotten'");
        await using var served = await StartAsync();

        await served.Api.PartIsAsync("journal", "degraded", "A recovery cannot be read");
        await ReportAsync(served, Events.Ticket("T1"));
        Assert.Equal("storm", Assert.Single((await served.Api.GetAsync("")).Json.EnumerateArray()).Text("id"));
    }

    [Fact]
    public async Task A_journal_that_takes_no_writes_is_not_ready_before_any_event_has_failed_and_the_board_shows_it()
    {
        await using var browser = await Browser.StartAsync();
        await using var serve = await Served.StartCommandAsync([
            "--data",
            data.Path,
            "--case",
            Path.Combine(Needs.Root, "samples", "feeder"),
        ]);
        var board = await browser.OpenAsync(new Uri(serve.Api.Http.BaseAddress!, "/"), "");
        await serve.Api.GetAsync("feeder/estimates");

        PlannerRig.Sql(
            data,
            "CREATE TRIGGER full BEFORE INSERT ON journal BEGIN SELECT RAISE(ABORT, 'disk full'); END"
        );

        await Until(() => serve.Api.GetAsync("/health/ready"), reply => reply.Status == 503);
        await board.ShowsAsync("#health", "The journal is down.");
        await board.ShowsAsync("#health", "disk full");
        PlannerRig.Sql(data, "DROP TRIGGER full");
        await serve.ReadyAsync();
        await Microsoft.Playwright.Assertions.Expect(board.Locator("#health")).ToBeHiddenAsync();
        Assert.Equal(0L, PlannerRig.Sql(data, "SELECT count(*) FROM journal WHERE persistence_id <> 'feeder'"));
    }

    [Fact]
    public async Task The_metrics_have_a_steady_scope_and_all_that_the_alert_rules_name()
    {
        using var broker = new Broker();
        using var serve = await ServeProcess.StartAsync(["--data", data.Path, .. broker.ServeArguments]);
        await serve.Api.PostAsync("storm", new[] { Events.Opening, Events.Ticket("T1") });
        await serve.Api.SettledAsync("storm");
        var rules = await File.ReadAllTextAsync(Path.Combine(Needs.Root, "infra", "alerts.yaml"), Cancel);
        var series = Regex
            .Matches(rules, @"recovery_\w+")
            .Select(match => $"\n{match.Value}{{otel_scope_name=\"Recovery\"");
        var parts = Regex
            .Matches(rules, @"part[=!~]+""(.+?)""")
            .SelectMany(match => match.Groups[1].Value.Split('|'))
            .Except(["cluster"]);

        var metrics = (
            await Until(
                () => serve.Api.GetAsync("/metrics"),
                reply => reply.Body.Contains("event_to_assignment", StringComparison.Ordinal)
            )
        ).Body;

        Assert.All(series.Concat(parts.Select(part => $"part=\"{part}\"")), text =>
            Assert.Contains(text, metrics, StringComparison.Ordinal)
        );
    }

    private static async Task ReportAsync(Served served, object happened)
    {
        var reply = await served.Api.PostAsync("storm", happened);
        Assert.Equal(200, reply.Status);
        await served.Api.SettledAsync("storm", (long)reply.Json.Number("epoch"));
    }

    private async Task<Served> StartAsync(Func<PlannerSettings, PlannerSettings>? change = null)
    {
        var served = await Served.StartAsync(data, change: settings =>
            settings with
            {
                ChangePlanning = usual =>
                    (change?.Invoke(usual) ?? usual) with
                    {
                        RetryInterval = TimeSpan.FromMilliseconds(100),
                    },
            }
        );
        await served.Api.PostAsync("storm", Events.Opening);
        await served.Api.SettledAsync("storm");
        return served;
    }
}
