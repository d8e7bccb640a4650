using System.Text.Json;
using Confluent.Kafka;
using Recovery.Ingest;

namespace Recovery.Tests;

/// <summary>Every partition is read to its end, or health says which is not.</summary>
public sealed class PartitionTests : IDisposable
{
    private const string RefuseWrites =
        "CREATE TRIGGER full BEFORE INSERT ON journal BEGIN SELECT RAISE(ABORT, 'disk full'); END";

    private readonly Folder data = new();
    private readonly FaultyBroker mock = new();
    private readonly Broker broker;

    public PartitionTests()
    {
        mock.FormGroupsAtOnce();
        broker = new Broker(mock.Address);
    }

    private string Topic => broker.Settings.Intake.EventsTopic;

    public void Dispose()
    {
        broker.Dispose();
        mock.Dispose();
        data.Dispose();
    }

    [Fact]
    public async Task Partitions_that_were_paused_when_another_member_took_them_are_read_when_they_come_back()
    {
        await using var served = await StartAsync();
        await served.Api.PostAsync("storm", Events.Opening);
        await served.Api.PartIsAsync("intake", "up");
        PlannerRig.Sql(data, RefuseWrites);
        await broker.SendToAsync(0, "storm", Events.Ticket("first"));
        await Until(() => served.Log, log => log.Contains("not stored yet", StringComparison.Ordinal));

        // Messages with no events fill the buffers as well as any, and cost nothing to store.
        await Task.WhenAll(
            Enumerable.Range(0, 3200).Select(number => broker.SendToAsync(number % 3, "storm", Array.Empty<int>()))
        );
        await Until(() => served.Log, log => log.Contains("4 partitions are paused", StringComparison.Ordinal));

        // The client never hears that a paused partition has grown.
        await broker.SendToAsync(3, "storm", Array.Empty<int>());
        await served.Api.PartIsAsync("intake", "down", "partition 3 does not fall: 1 message");
        await broker.IntrudeWhileAsync(async () =>
        {
            PlannerRig.Sql(data, "DROP TRIGGER full");
            await served.Api.PartIsAsync("intake", "up");
            await Until(() => served.Api.MetricAsync("recovery_consumer_lag"), lag => lag == 0);
        });
        await Task.WhenAll(
            Enumerable.Range(0, 4).Select(number => broker.SendToAsync(number, "storm", Events.Ticket($"T{number}")))
        );

        Assert.Equal(5, (await served.Api.SettledAsync("storm", 5)).Number("customers_out"));
    }

    [Fact]
    public async Task A_partition_that_is_not_read_is_named_until_it_is()
    {
        await using var served = await StartAsync();
        await broker.SendToAsync(2, "storm", Events.Opening);
        await served.Api.SettledAsync("storm");

        mock.FailNext(FaultyBroker.Request.Fetch, ErrorCode.NotLeaderForPartition, 100_000);

        // A fetch that was under way may still bring the first.
        await Until(
            async () =>
            {
                await broker.SendToAsync(2, "storm", Events.Ticket("T1"));
                return await served.Api.MetricAsync("recovery_consumer_lag");
            },
            lag => lag > 1
        );
        await broker.SendToAsync(2, "storm", Events.Ticket("T2"));

        await served.Api.PartIsAsync("intake", "degraded", $"The lag of {Topic} partition 2 does not fall");
        mock.StopFailing(FaultyBroker.Request.Fetch);
        await served.Api.SettledAsync("storm", 2);
        await served.Api.PartIsAsync("intake", "up");
    }

    /// <summary>The mock writes a transaction's marker, but hides neither open nor aborted transactions.</summary>
    [Fact]
    public async Task The_markers_of_transactions_leave_no_lag_and_no_false_loss()
    {
        var partition = new TopicPartition(Topic, 0);
        using var sender = new ProducerBuilder<string, byte[]>(
            new ProducerConfig { BootstrapServers = mock.Address, TransactionalId = "sender" }
        ).SetLogHandler((_, _) => { }).Build();
        sender.InitTransactions(Patience);
        async Task<long> CommitAsync(object happened)
        {
            sender.BeginTransaction();
            var value = JsonSerializer.SerializeToUtf8Bytes(happened);
            var sent = await sender.ProduceAsync(partition, new() { Key = "storm", Value = value }, Cancel);
            sender.CommitTransaction();
            return sent.Offset + 2;
        }

        long end;
        await using (var first = await StartAsync())
        {
            await CommitAsync(Events.Opening);
            end = await CommitAsync(Events.Ticket("T", 7));

            await Until(() => broker.Committed(partition), offset => offset == end);
            await Until(() => first.Api.MetricAsync("recovery_consumer_lag"), lag => lag == 0);
        }

        Assert.Equal(2, LogTopic.Read(broker.Settings.Intake.Client, Topic, MessageReader.Plain, new(), Cancel).Count);
        await broker.SendToAsync(0, "storm", Events.Ticket("later"));
        mock.DeleteBefore(partition, end);
        await using var second = await StartAsync();

        Assert.Equal(8, (await second.Api.SettledAsync("storm", 2)).Number("customers_out"));
        Assert.Equal(0, await second.Api.MetricAsync("recovery_lost_messages_total"));
    }

    private Task<Served> StartAsync()
    {
        var intake = broker.Settings.Intake;
        var client = new Dictionary<string, string>(intake.Client) { ["session.timeout.ms"] = "3000" };
        var kafka = broker.Settings with
        {
            Intake = intake with { Client = client, StallTimeLimit = TimeSpan.FromSeconds(1) },
        };
        return Served.StartAsync(data, kafka);
    }
}
