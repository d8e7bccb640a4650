using System.Collections.Concurrent;
using System.Text.Json;
using Confluent.Kafka;

namespace Recovery.Tests;

/// <summary>
/// Real processes under seeded faults, while events come by HTTP and Kafka, out of order and some of them twice.
/// RECOVERY_FAULTS, RECOVERY_FAULT_NODES and RECOVERY_FAULT_SEED make it a long run.
/// </summary>
[Collection(nameof(Alone))]
public sealed class FaultTests : IDisposable
{
    private static readonly string[] Recoveries = ["north", "south"];
    private static readonly Case Gilroy = Scenarios.Gilroy.Draw(6) with
    {
        Settings = Settings.PaperModel with { Clock = Clock.Event, Start = Story.Start },
    };

    private readonly Database database = new();
    private readonly Folder folder = new();

    private readonly ConcurrentQueue<Report> acknowledged = new();

    public void Dispose()
    {
        database.Dispose();

        folder.Dispose();
    }

    [Fact]
    public async Task No_acknowledged_event_is_lost_or_taken_twice()
    {
        static int Setting(string name, int usual) => int.TryParse(Environment.GetEnvironmentVariable(name), out var value) ? value : usual;

        var (seed, connection) = (Setting("RECOVERY_FAULT_SEED", 1), database.Create());
        using var mock = new FaultyBroker();
        using var broker = new Broker(mock.Address);
        using var nodes = new Nodes(
            Setting("RECOVERY_FAULT_NODES", 1),
            ["--postgres", connection, "--budget", "512", "--threads", "1", .. broker.ServeArguments]
        );
        await nodes.StartAsync();
        await Task.WhenAll(Recoveries.Select(id => DeliverAsync(Report.Opening(new(id), Gilroy), nodes, null, 0)));
        using var calm = new CancellationTokenSource();
        var traffic = Enumerable
            .Range(0, 3)
            .Select(sender => SendAsync(new Random((10 * seed) + sender), sender, nodes, sender == 0 ? null : broker, calm.Token))
            .ToList();

        var random = new Random(seed);
        string[] kinds = ["kill -9", "broker outage", "database outage", "refused writes", "rebalance"];
        var faults = Enumerable.Range(0, Setting("RECOVERY_FAULTS", kinds.Length)).Select(index => kinds[index % kinds.Length]).ToArray();
        random.Shuffle(faults);
        foreach (var fault in faults)
        {
            await InjectAsync(fault, random, nodes, mock, broker, connection);

            // As its supervisor would, for a node that the others have given up.
            await (nodes.Running.Any(node => node.HasExited) ? nodes.StartAsync() : Task.CompletedTask);
            var before = acknowledged.Count;
            await Until(() => acknowledged.Count, count => count >= before + 20);
        }

        await calm.CancelAsync();
        await Task.WhenAll(traffic);
        await nodes.StartAsync();

        // Read afresh, by a client that the faults have not touched.
        var assignments = broker.Watch(broker.Settings.Outlet.AssignmentsTopic);
        foreach (var id in Recoveries)
        {
            await CheckAsync(id, nodes[0].Api, assignments);
        }

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{faults.Length} faults on {nodes.Count} nodes, {acknowledged.Count} events acknowledged"
        );
    }

    /// <summary>The waits here are the length of a fault, not a hope that something has happened.</summary>
    private async Task InjectAsync(string fault, Random random, Nodes nodes, FaultyBroker mock, Broker broker, string connection)
    {
        var (victim, length) = (random.Next(nodes.Count), TimeSpan.FromMilliseconds(random.Next(200, 2500)));
        switch (fault)
        {
            case "kill -9":
                nodes.Kill(victim);
                await Task.Delay(length, Cancel);
                await nodes.StartAsync();
                break;
            case "broker outage":
                mock.SetUp(false);
                await Task.Delay(length, Cancel);
                mock.SetUp(true);
                break;
            case "database outage":
                database.Crash();
                await Task.Delay(length, Cancel);
                database.Start();
                break;
            case "refused writes":
                Database.Sql(connection, "ALTER TABLE journal ADD CONSTRAINT full_disk CHECK (false) NOT VALID");
                await Task.Delay(length, Cancel);
                Database.Sql(connection, "ALTER TABLE journal DROP CONSTRAINT full_disk");
                break;
            default:
                await broker.IntrudeAsync();
                break;
        }
    }

    private async Task SendAsync(Random random, int sender, Nodes nodes, Broker? broker, CancellationToken calm)
    {
        for (var number = 0; !calm.IsCancellationRequested; number++)
        {
            var (line, crew) = (new ComponentId($"L{random.Next(1, 323)}"), new CrewId($"C{random.Next(1, 33)}"));
            RecoveryEvent happened = random.Next(10) switch
            {
                < 4 => new DamageReported(new Damage(line, (DamageState)random.Next(5))),
                < 8 => new RepairCompleted(line),
                var kind => new CrewAvailabilityChanged(crew, kind == 8 || random.Next(2) == 0),
            };

            // Each is dated up to a thousand events late, and so overtakes those that follow it.
            var report = new Report(
                new(Recoveries[random.Next(2)]),
                new("field", $"{sender}-{number}"),
                WrittenTime.Of(Story.Start.AddMinutes(number + random.Next(1000))),
                happened
            );
            await DeliverAsync(report, nodes, broker, random.Next(3));
            acknowledged.Enqueue(report);
            await (random.Next(8) == 0 ? DeliverAsync(report, nodes, random.Next(2) == 0 ? broker : null, 0) : Task.Delay(150, Cancel));
        }
    }

    /// <summary>As a client must: again with the same id, until it is acknowledged.</summary>
    private static Task<bool> DeliverAsync(Report report, Nodes nodes, Broker? broker, int turn) =>
        Until(
            async () =>
            {
                try
                {
                    return broker is not null
                        ? (await broker.SendAsync(report.Recovery.Value, report)).Status == PersistenceStatus.Persisted
                        : nodes.Running.ToList() is [_, ..] running
                            && (
                                await running[turn++ % running.Count]
                                    .Api.PostAsync(report.Recovery.Value, new ByteArrayContent(CloudEventJson.Write(report)))
                            ).Status == 200;
                }
                catch (Exception error)
                    when (error
                            is HttpRequestException
                                or KafkaException
                                or ObjectDisposedException
                                or OperationCanceledException
                                or IOException
                    )
                {
                    return false;
                }
            },
            isAcknowledged => isAcknowledged
        );

    private async Task CheckAsync(string id, Api api, ConcurrentQueue<Message<string?, byte[]>> assignments)
    {
        var sent = acknowledged.Where(report => report.Recovery.Value == id).ToList();
        async Task<List<string>> StoredAsync() =>
            [.. (await api.LogAsync(id)).Skip(1).Where(entry => entry.Key.Source == "field").Select(entry => entry.Key.Id)];

        await api.SettledAsync(id);
        var stored = await Until(StoredAsync, ids => ids.Count >= sent.Count);
        Assert.Equal(sent.Select(report => report.Key.Id).Order(), stored.Order());

        var faultFree = new Story(Gilroy);
        sent.OrderBy(report => report.Time!.Value.Clock).ToList().ForEach(report => faultFree.When(report));
        await api.SettledAsync(id);
        var features = (await api.GetAsync($"{id}/geojson"))
            .Json.Items("features")
            .Select(feature => feature.GetProperty("properties"))
            .ToLookup(properties => properties.Text("layer"));
        Assert.Equal(
            faultFree.State.Jobs.Values.Select(job => $"{job.Id} {Words.Keyword(job.State!.Value)}"),
            features["component"].Where(part => part.Text("damage") != "none").Select(part => $"{part.Text("id")} {part.Text("damage")}")
        );
        Assert.Equal(
            faultFree.State.Crews.Values.Select(crew => (crew.Id.Value, crew.IsAvailable)),
            features["crew"].Select(crew => (crew.Text("id")!, crew.Text("status") != "off_duty"))
        );

        await Until(
            async () => (Plan: Broker.OrdersOf((await api.GetAsync($"{id}/plan")).Json), Topic: Broker.LastOrders(assignments, id)),
            both => both.Plan == both.Topic
        );
        await File.WriteAllTextAsync(folder["log.jsonl"], (await api.GetAsync($"{id}/log")).Body, Cancel);
        Assert.Equal(
            JsonValueKind.True,
            (await Cli.RunAsync("replay", folder["log.jsonl"], "--verify", "--json"))
                .Json.GetProperty("verify")
                .GetProperty("passed")
                .ValueKind
        );
    }
}

/// <summary>Tests whose nodes would take a busy machine for a failure, and so run while no other does.</summary>
[CollectionDefinition(nameof(Alone), DisableParallelization = true)]
public sealed class Alone;
