using System.Text.Json.Nodes;

namespace Recovery.Tests;

/// <summary>Reports that are untidy, but must do what their senders meant.</summary>
public sealed class ReportingTests : IAsyncLifetime
{
    private readonly Folder data = new();
    private Served serve = null!;

    private Api Api => serve.Api;

    public async ValueTask InitializeAsync()
    {
        serve = await Served.StartCommandAsync(["--data", data.Path]);
        await Api.PostAsync("storm", new[] { Events.Opening, Events.Ticket("T", 10) });
    }

    public async ValueTask DisposeAsync()
    {
        await serve.DisposeAsync();
        data.Dispose();
    }

    [Fact]
    public async Task A_block_with_a_very_long_reason_holds_and_plans_stay_small()
    {
        var reply = await Api.PostAsync(
            "storm",
            new
            {
                type = "repair.blocked",
                component = "T",
                reason = new string('w', 2 << 20),
            }
        );
        await Api.SettledAsync("storm", 2);

        var plan = await Api.GetAsync("storm/plan");
        Assert.Equal(("C1: C2:", true), (Broker.OrdersOf(plan.Json), plan.Body.Length < 2000));
        Assert.Contains("cut to 500 characters", Assert.Single(reply.Json.Items("warnings")).GetString());
    }

    [Fact]
    public async Task An_old_start_leaves_a_newer_pin_and_a_pin_that_loses_is_told()
    {
        object Started(string component, int minutes) =>
            new
            {
                type = "repair.started",
                component,
                crew = "C1",
                time = DateTimeOffset.UtcNow.AddMinutes(minutes),
            };
        await Api.PostAsync("storm", new[] { Events.Ticket("U"), Events.Pinned("C1", "U") });

        await Api.PostAsync("storm", Started("T", -5));

        Assert.Equal("U", (await Api.GetAsync("storm/crews/C1")).Json.Text("component"));
        await Api.PostAsync("storm", Started("U", 5));
        Assert.Contains("a later time overrules it", (await Api.PostAsync("storm", Events.Pinned("C1", "T"))).Body);
    }

    [Fact]
    public async Task Two_amendments_of_one_job_are_both_taken_and_the_later_wins()
    {
        await Api.GetAsync("storm/estimates");
        await Api.SettledAsync("storm", 1);
        async Task<JsonNode> AmendmentAsync(int customers)
        {
            var amendment = JsonNode.Parse((await Api.GetAsync("storm/jobs/T")).Body)!["amendment"]!;
            amendment["data"]!["customers"] = customers;
            return amendment;
        }

        JsonNode[] amendments = [await AmendmentAsync(20), await AmendmentAsync(30)];

        Assert.Equal(
            (200, 200),
            ((await Api.PostAsync("storm", amendments[0])).Status, (await Api.PostAsync("storm", amendments[1])).Status)
        );
        Assert.Equal(30, (await Api.GetAsync("storm")).Json.Number("customers_out"));
    }

    [Theory]
    [InlineData("\"e 1\"", "e 1")]
    [InlineData("\"say \\\"%22hi\\\"\"", "say \"\"hi\"")]
    [InlineData("Euro%20%E2%82%AC%20%F0%9F%98%80", "Euro € 😀")]
    [InlineData("100%2525", "100%25")]
    [InlineData("%C0%A0", null)]
    public async Task Binary_mode_headers_may_be_quoted_and_percent_encoded(string written, string? id)
    {
        var body = new StringContent("""{"component": "T"}""");
        body.Headers.Add("ce-specversion", "\"1.0\"");
        body.Headers.Add("ce-type", "\"repair.completed\"");
        body.Headers.Add("ce-id", written);

        var reply = await Api.PostAsync("storm", body);

        Assert.Equal(
            (id is null ? 400 : 200, id is null),
            (reply.Status, reply.Body.Contains("percent-encoded UTF-8", StringComparison.Ordinal))
        );
        Assert.Equal(id, (await Api.LogAsync("storm")).Find(entry => entry.Event is RepairCompleted)?.Key.Id);
    }
}
