using System.Security.Cryptography;
using System.Text.Json;
using Confluent.Kafka;

namespace Recovery.Tests;

/// <summary>Intake goes on where it can, and names the cause where it cannot.</summary>
public sealed class IntakeFaultTests : IDisposable
{
    private const string DeadLetters = "/api/dead-letters";

    private readonly Folder data = new();
    private readonly FaultyBroker mock = new();
    private readonly Broker broker;

    public IntakeFaultTests() => broker = new Broker(mock.Address);

    public void Dispose()
    {
        broker.Dispose();
        mock.Dispose();
        data.Dispose();
    }

    [Fact]
    public async Task A_dead_letter_with_no_topic_holds_up_nothing_outlives_a_restart_and_can_be_sent_again()
    {
        var topic = broker.Settings.Intake.DeadLetterTopic;
        mock.SetTopicError(topic, ErrorCode.UnknownTopicOrPart);
        await using (var first = await StartAsync("--kafka-setting", "topic.metadata.propagation.max.ms=100"))
        {
            await first.Api.PostAsync("storm", Events.Opening);
            await broker.SendAsync("storm", Events.Pinned("C9", "T1"));
            await broker.SendAsync("storm", "not an event");
            await Until(() => first.Log, log => log.Count("Dead letter from") == 2);
            await broker.SendAsync("storm", Events.Ticket("T1"));

            await first.Api.SettledAsync("storm", 1);
            await first.Api.PartIsAsync("dead_letters_publisher", "down", $"{topic} is missing");
        }

        mock.SetTopicError(topic, ErrorCode.NoError);
        var published = broker.Watch(topic);
        await using var second = await StartAsync();
        await Until(() => published.Count, count => count == 2);
        var letters = await ListAsync(second.Api);
        Assert.Equal(["assignment.pinned", null], letters.Select(letter => letter.Text("type")));
        Assert.Equal("not an event", letters[1].Text("message"));

        var resendPin = $"{DeadLetters}/{letters[0].Number("number")}/resend";
        Assert.Contains("Unknown crew 'C9'", (await second.Api.PostToAsync(resendPin)).Json.Text("detail"));
        await second.Api.PostAsync("storm", new { type = "crew.available", crew = "C9" });
        Assert.Equal(
            """{"stored":1,"refused":1}""",
            (await second.Api.PostToAsync($"{DeadLetters}/resend?recovery=storm")).Body
        );
        Assert.True((await second.Api.GetAsync("storm/crews/C9")).Json.GetProperty("pinned").GetBoolean());
        Assert.Equal(404, (await second.Api.PostToAsync(resendPin)).Status);

        Assert.Equal(
            204,
            (await second.Api.SendAsync(HttpMethod.Delete, $"{DeadLetters}/{letters[1].Number("number")}")).Status
        );
        Assert.Empty(await ListAsync(second.Api));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Events_that_overtake_their_opening_are_held_through_a_crash_and_stored_in_their_order(
        bool onPostgres
    )
    {
        using var database = new Database();
        string[] args =
        [
            .. onPostgres ? new[] { "--postgres", database.Create() } : ["--data", data.Path],
            .. broker.ServeArguments,
        ];
        using (var first = await ServeProcess.StartAsync(args))
        {
            var last = default(DeliveryResult<string?, byte[]>)!;
            for (var number = 0; number < 20; number++)
            {
                last = await broker.SendToAsync(1 + (number % 3), "storm", Events.Ticket($"T{number}"));
            }

            last = await broker.SendToAsync(1, "storm", Events.Pinned("C1", "T0"));
            await Until(() => broker.Committed(last.TopicPartition), offset => offset == last.Offset + 1);
        }

        await using var second = await Served.StartCommandAsync(args);
        await broker.SendToAsync(0, "storm", Events.Opening);
        await broker.SendToAsync(0, "storm", Events.Pinned("C2", "T3"));

        Assert.Equal(20, (await second.Api.SettledAsync("storm", 22)).Number("customers_out"));
        Assert.Equal("C1:T0 C2:T3", Broker.OrdersOf((await second.Api.GetAsync("storm/plan")).Json));
        Assert.Empty(await ListAsync(second.Api));
    }

    [Fact]
    public async Task A_held_event_is_stored_when_its_recovery_is_opened_by_HTTP()
    {
        await using var serve = await StartAsync();
        await broker.SendAsync("storm", Events.Ticket("T1", 7));
        await Until(() => serve.Api.MetricAsync("recovery_held_messages"), count => count == 1);
        Assert.Equal("held", Assert.Single(await ListAsync(serve.Api)).Text("state"));

        await serve.Api.PostAsync("storm", Events.Opening);

        Assert.Equal(7, (await serve.Api.SettledAsync("storm", 1)).Number("customers_out"));
        Assert.Equal(0, await serve.Api.MetricAsync("recovery_dead_letters_total"));
    }

    [Theory]
    [InlineData("session.timeout.ms=45000")]
    [InlineData("group.protocol=consumer")]
    [InlineData("max.poll.interval.ms=5000")]
    [InlineData(
        "enable.partition.eof=true|partition.assignment.strategy=cooperative-sticky|heartbeat.interval.ms=7000"
    )]
    public async Task A_setting_that_librdkafka_takes_works(string settings)
    {
        var assignments = broker.Watch(broker.Settings.Publishing.AssignmentsTopic);
        var args = settings.Split('|').Select(setting => $"--kafka-setting={setting}");
        await using var serve = await StartAsync([.. args]);

        await broker.SendAsync("storm", Events.Opening);
        await broker.SendAsync("storm", Events.Ticket("T1"));

        await Until(() => Broker.LastOrders(assignments, "storm"), orders => orders == "C1:T1 C2:");
        await serve.ReadyAsync();
    }

    [Theory]
    [InlineData("session.timeout.ms=45000|max.poll.interval.ms=10000", "max.poll.interval.ms")]
    [InlineData("group.protocol=consumer|session.timeout.ms=9000", "session.timeout.ms")]
    [InlineData("max.in.flight=50", "max.in.flight")]
    [InlineData("retries=0", "retries")]
    [InlineData("linger.ms=60000", "linger.ms")]
    [InlineData("topic.acks=1", "is set by Recovery")]
    [InlineData("delivery.report.only.error=true", "would hide")]
    [InlineData("dotnet.producer.enable.delivery.reports=false", "would hide")]
    [InlineData("partitioner=random", "out of order")]
    [InlineData("security.protocol=sasl_plaintext|sasl.mechanism=OAUTHBEARER", "no way to get a token")]
    public async Task A_setting_that_cannot_work_is_refused_at_the_start(string settings, string cause)
    {
        var run = await ServeProcess.RunAsync([
            "--data",
            data.Path,
            .. broker.ServeArguments,
            .. settings.Split('|').Select(setting => $"--kafka-setting={setting}"),
        ]);

        Assert.Equal(2, run.Status);
        Assert.Contains(cause, run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_failed_login_is_named()
    {
        string[] login =
        [
            "security.protocol=sasl_plaintext",
            "sasl.mechanism=PLAIN",
            "sasl.username=a",
            "sasl.password=hunter2",
        ];
        await using var serve = await StartAsync([.. login.Select(setting => $"--kafka-setting={setting}")]);

        await NotReadyAsync(serve, "The login to Kafka failed");
        await serve.Api.PartIsAsync("assignments_publisher", "down", "The login to Kafka failed");
        Assert.DoesNotContain("hunter2", serve.Log, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, ErrorCode.TopicAuthorizationFailed, "not authorised for the topic")]
    [InlineData(10, ErrorCode.GroupAuthorizationFailed, "not authorised for the consumer group")]
    public async Task A_missing_right_is_named_and_intake_resumes_once_it_is_granted(
        int request,
        ErrorCode error,
        string cause
    )
    {
        await broker.SendAsync("storm", Events.Opening);
        mock.FailNext((FaultyBroker.Request)request, error, 10_000);
        await using var serve = await StartAsync();

        await NotReadyAsync(serve, cause);
        mock.StopFailing((FaultyBroker.Request)request);

        await serve.Api.SettledAsync("storm");
        await serve.ReadyAsync();
        Assert.Equal(1, serve.Log.Count(cause));
    }

    [Fact]
    public async Task An_events_topic_that_is_missing_is_not_ready()
    {
        mock.SetTopicError(broker.Settings.Intake.EventsTopic, ErrorCode.UnknownTopicOrPart);
        await using var serve = await StartAsync();

        await NotReadyAsync(serve, $"{broker.Settings.Intake.EventsTopic} is missing");
        mock.SetTopicError(broker.Settings.Intake.EventsTopic, ErrorCode.NoError);

        await serve.ReadyAsync();
    }

    [Fact]
    public async Task Offsets_that_retention_has_removed_are_reported_until_somebody_has_seen_to_them()
    {
        await using (var first = await StartAsync())
        {
            var opened = await broker.SendToAsync(0, "storm", Events.Opening);
            await Until(() => broker.Committed(opened.TopicPartition), offset => offset == 1);
        }

        // The mock keeps 5 MiB of a partition.
        for (var number = 1; number <= 12; number++)
        {
            var padding = Convert.ToHexString(RandomNumberGenerator.GetBytes(400_000));
            await broker.SendToAsync(
                0,
                "storm",
                new
                {
                    type = "outage.reported",
                    component = $"T{number}",
                    customers = 1,
                    padding,
                }
            );
        }

        await using var second = await StartAsync();
        await Until(() => second.Api.GetAsync("storm/jobs/T12"), reply => reply.Status == 200);
        var lost = 12 - (await second.Api.SettledAsync("storm")).Number("damaged");

        Assert.InRange(lost, 1, 11);
        Assert.Contains($"Kafka removed offsets 1 to {lost} of", second.Log, StringComparison.Ordinal);
        Assert.Equal(lost, await second.Api.MetricAsync("recovery_lost_messages_total"));
        await second.Api.PartIsAsync("intake", "degraded", "discard dead letter 1");
        await second.Api.SendAsync(HttpMethod.Delete, $"{DeadLetters}/1");
        await second.Api.PartIsAsync("intake", "up");
    }

    [Fact]
    public async Task A_consumer_that_its_group_does_not_let_in_is_named_and_replaced()
    {
        mock.FailNext(FaultyBroker.Request.JoinGroup, ErrorCode.GroupLoadInProgress, 100_000);
        await using var serve = await StartAsync("--kafka-setting", "max.poll.interval.ms=6000");
        await NotReadyAsync(serve, "The group has not let this node join for 12 seconds.");

        mock.StopFailing(FaultyBroker.Request.JoinGroup);

        await serve.Api.PartIsAsync("intake", "up");
    }

    private static async Task<List<JsonElement>> ListAsync(Api api) =>
        [.. (await api.GetAsync(DeadLetters)).Json.EnumerateArray()];

    private static Task<Api.Reply> NotReadyAsync(Served serve, string cause) =>
        Until(
            () => serve.Api.GetAsync("/health/ready"),
            reply => reply.Status == 503 && reply.Body.Contains(cause, StringComparison.Ordinal)
        );

    private Task<Served> StartAsync(params string[] args) =>
        Served.StartCommandAsync(["--data", data.Path, .. broker.ServeArguments, .. args]);
}
