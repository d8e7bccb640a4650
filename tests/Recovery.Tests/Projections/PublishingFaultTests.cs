using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using Confluent.Kafka;
using Recovery.Projections;

namespace Recovery.Tests;

/// <summary>Each topic fails on its own, says so, and catches up.</summary>
public sealed class PublishingFaultTests : IDisposable
{
    private readonly Folder data = new();
    private readonly FaultyBroker mock = new();
    private readonly Broker broker;
    private readonly ConcurrentQueue<Message<string?, byte[]>> assignments;

    public PublishingFaultTests()
    {
        broker = new Broker(mock.Address);
        assignments = broker.Watch(Topics.AssignmentsTopic);
    }

    private OutletSettings Topics => broker.Settings.Publishing;

    public void Dispose()
    {
        broker.Dispose();
        mock.Dispose();
        data.Dispose();
    }

    [Fact]
    public async Task After_a_fatal_error_a_new_producer_publishes_all_that_is_stored()
    {
        var plans = broker.Watch(Topics.PlansTopic);
        await using var serve = await StartAsync();
        await ReportAndHearAsync(serve.Api, Events.Ticket("T1"), "C1:T1 C2:");

        // An idempotent producer cannot go on after this. Both topics' producers get it.
        mock.FailNext(FaultyBroker.Request.Produce, ErrorCode.ClusterAuthorizationFailed, 2);
        await ReportAndHearAsync(serve.Api, Events.Ticket("T2"), "C1:T1 C2:T2");
        await ReportAndHearAsync(serve.Api, Events.Completed("T1"), "C1: C2:T2");

        await AllPlansArePublishedAsync(serve, plans);
        Assert.True(await serve.Api.MetricAsync("recovery_failures_total", "assignments_publisher") > 0);
        await serve.Api.PartIsAsync("assignments_publisher", "up");
    }

    [Theory]
    [InlineData(ErrorCode.TopicAuthorizationFailed, "not authorised for the topic")]
    [InlineData(ErrorCode.UnknownTopicOrPart, "is missing")]
    public async Task A_refused_plans_topic_holds_up_no_assignment_and_catches_up(ErrorCode error, string cause)
    {
        mock.SetTopicError(Topics.PlansTopic, error);
        await using var serve = await StartAsync("--kafka-setting", "topic.metadata.propagation.max.ms=100");

        for (var number = 1; number <= 20; number++)
        {
            await ReportAndHearAsync(serve.Api, Events.Ticket($"T{number}"), $"C1:T{number} C2:");
            await ReportAndHearAsync(serve.Api, Events.Completed($"T{number}"), "C1: C2:");
        }

        Assert.Distinct(assignments.Select(message => JsonElement.Parse(message.Value).Text("id")));
        await serve.Api.PartIsAsync("plans_publisher", "down", cause);
        await serve.Api.PartIsAsync("assignments_publisher", "up");
        Assert.Equal(
            (503, 200),
            ((await serve.Api.GetAsync("/health")).Status, (await serve.Api.GetAsync("/health/ready")).Status)
        );

        mock.SetTopicError(Topics.PlansTopic, ErrorCode.NoError);
        await AllPlansArePublishedAsync(serve, broker.Watch(Topics.PlansTopic));
        await serve.Api.PartIsAsync("plans_publisher", "up");
    }

    [Fact]
    public async Task A_plan_that_is_too_large_is_passed_over_and_the_next_that_fits_goes_out()
    {
        var plans = broker.Watch(Topics.PlansTopic);
        var tickets = Enumerable.Range(1, 60).Select(number => $"T{number}").ToList();
        await using var serve = await StartAsync("--kafka-setting", "message.max.bytes=3000");

        await ReportAndHearAsync(
            serve.Api,
            tickets.Select(id => Events.Ticket(id)).Append(Events.Pinned("C1", "T9")).Append(Events.Pinned("C2", "T8")),
            "C1:T9 C2:T8"
        );
        await ReportAndHearAsync(serve.Api, Events.Pinned("C1", "T7"), "C1:T7 C2:T8");
        await serve.Api.SettledAsync("storm");
        var large = (await serve.Api.GetAsync("storm/plan")).Json.Number("epoch");
        await ReportAndHearAsync(serve.Api, tickets.Select(Events.Completed), "C1: C2:");

        var epochs = await Until(
            () =>
                plans.Select(message => JsonElement.Parse(message.Value).GetProperty("data").Number("epoch")).ToList(),
            seen => seen.LastOrDefault() > large
        );
        Assert.DoesNotContain(large, epochs);
        Assert.Equal(1, serve.Log.Count("too large for the topic"));
        await serve.Api.PartIsAsync("plans_publisher", "up");
    }

    [Fact]
    [Trait(LongRun.Trait, LongRun.Value)]
    public async Task A_new_database_repeats_its_orders_once_over_those_of_an_old_one_and_warns()
    {
        using var database = new Database();
        var old = new Message<string?, byte[]>
        {
            Key = "storm/C1",
            Value = """{"sequence": 9000, "data": {"crew": "C1", "component": "X"}}"""u8.ToArray(),
        };
        await broker.SendAsync(old, Topics.AssignmentsTopic);
        using var nodes = new Nodes(
            3,
            ["--postgres", database.Create(), "--cluster-patience-seconds", "20", .. broker.ServeArguments]
        );
        await nodes.StartAsync();
        await nodes[0].Api.PostAsync("storm", Events.Opening);

        // Once the watch has met the old message, twenty more orders must pass with no storm of repeats among them.
        await Until(() => assignments.Count(message => message.Key == "storm/C1"), count => count >= 3);
        for (var number = 1; number <= 10; number++)
        {
            await ReportAndHearAsync(nodes[0].Api, Events.Ticket($"T{number}"), $"C1:T{number} C2:");
            await ReportAndHearAsync(nodes[0].Api, Events.Completed($"T{number}"), "C1: C2:");
        }

        await Until(
            () => string.Concat(nodes.Running.Select(node => node.Output)),
            log => log.Contains("from another database", StringComparison.Ordinal)
        );
        await ReportAndHearAsync(nodes[0].Api, Events.Ticket("last"), "C1:last C2:");

        // Its first orders, their repeat at the takeover, and one for the old message.
        Assert.InRange(assignments.Count(message => message.Key == "storm/C2"), 1, 3);
    }

    [Fact]
    public async Task A_checkpoint_of_the_first_format_stands_for_both_topics()
    {
        await using (var first = await StartAsync())
        {
            await ReportAndHearAsync(first.Api, Events.Ticket("T1"), "C1:T1 C2:");
        }

        var saved = JsonElement.Parse((byte[])PlannerRig.Sql(data, "SELECT snapshot FROM snapshot")!);
        var firstFormat = Convert.ToHexString(
            Encoding.UTF8.GetBytes($$"""{"sequence":{{saved.Number("sequence")}}}""")
        );
        PlannerRig.Sql(data, $"UPDATE snapshot SET snapshot = x'{firstFormat}'");
        await using var second = await StartAsync();
        await ReportAndHearAsync(second.Api, Events.Ticket("T2"), "C1:T1 C2:T2");

        Assert.Distinct(assignments.Select(message => JsonElement.Parse(message.Value).Text("id")));
    }

    private static async Task AllPlansArePublishedAsync(
        Served serve,
        ConcurrentQueue<Message<string?, byte[]>> plans
    )
    {
        var stored = (await serve.Api.LogAsync("storm"))
            .Where(entry => entry.Event is PlanIssued)
            .Select(CloudEventJson.Write);
        var texts = stored.Select(Encoding.UTF8.GetString).ToList();
        await Until(
            () => texts.Except(plans.Select(message => Encoding.UTF8.GetString(message.Value))).Count(),
            missing => missing == 0
        );
    }

    private async Task<Served> StartAsync(params string[] args)
    {
        var serve = await Served.StartCommandAsync(["--data", data.Path, .. broker.ServeArguments, .. args]);
        await serve.Api.PostAsync("storm", Events.Opening);
        return serve;
    }

    private async Task ReportAndHearAsync(Api api, object events, string orders)
    {
        Assert.Equal(200, (await api.PostAsync("storm", events)).Status);
        await Until(() => Broker.LastOrders(assignments, "storm"), heard => heard == orders);
    }
}
