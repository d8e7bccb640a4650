using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Confluent.Kafka;

namespace Recovery.Tests;

/// <summary>
/// Real processes under seeded faults, while events come by HTTP and Kafka, out of order and some of them twice.
/// RECOVERY_FAULTS, RECOVERY_FAULT_NODES and RECOVERY_FAULT_SEED make it a long run.
/// </summary>
[Collection(nameof(Alone))]
[Trait(LongRun.Trait, LongRun.Value)]
public sealed class FaultTests : IDisposable
{
    private const int EventsBetweenFaults = 20;

    private static readonly string[] Recoveries = ["north", "south"];
    private static readonly Case Gilroy = Scenarios.Gilroy.Draw(6) with
    {
        Settings = Settings.PaperModel with { Clock = Clock.Event, Start = Story.Start },
    };

    private readonly Folder folder = new();
    private readonly ConcurrentQueue<Report> acknowledged = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task No_acknowledged_event_is_lost_or_taken_twice()
    {
        var seed = Variables.Number("RECOVERY_FAULT_SEED", 1);
        var clock = Stopwatch.StartNew();
        await using var site = await Deployment.StartAsync(Variables.Number("RECOVERY_FAULT_NODES", 1));
        await site.Nodes.StartAsync();
        await Task.WhenAll(
            Recoveries.Select(id => DeliverAsync(site, Report.Opening(new(id), Gilroy), byKafka: false, 0))
        );
        using var calm = new CancellationTokenSource();
        var traffic = Enumerable
            .Range(0, 3)
            .Select(sender => SendAsync(site, new Random((10 * seed) + sender), sender, calm.Token))
            .ToList();

        var random = new Random(seed);
        var injector = new FaultInjector(site, random);
        var count = Variables.Number("RECOVERY_FAULTS", injector.Kinds.Length);
        var faults = Enumerable
            .Range(0, count)
            .Select(index => injector.Round[index % injector.Round.Length])
            .ToArray();
        random.Shuffle(faults);
        foreach (var (name, inject) in faults)
        {
            Say($"{DateTime.UtcNow:HH:mm:ss.f} {name}");
            await inject();
            await site.SuperviseAsync();
            var before = acknowledged.Count;
            await Until(() => acknowledged.Count, now => now >= before + EventsBetweenFaults);
        }

        await calm.CancelAsync();
        await Task.WhenAll(traffic);
        Say($"{DateTime.UtcNow:HH:mm:ss.f} calm");
        await site.UntilAnswersAsync("/health", replies => replies.All(reply => reply.Json.Text("status") == "up"));
        await CheckAsync(site, injector);
        Say(
            $"Seed {seed}: {count} faults on {site.Nodes.Count} nodes in {clock.Elapsed.TotalSeconds:0} s, "
                + $"{acknowledged.Count} events acknowledged, {site.Expulsions} nodes ended by themselves"
        );
    }

    private static void Say(string line) => TestContext.Current.TestOutputHelper!.WriteLine(line);

    private static Task DeliverAsync(Deployment site, Report report, bool byKafka, int turn) =>
        byKafka
            ? site.ProduceAsync(report.Recovery.Value, report)
            : site.PostAsync($"{report.Recovery}/events", CloudEventJson.Write(report), turn);

    /// <summary>The first sender uses HTTP, and the others Kafka.</summary>
    private async Task SendAsync(Deployment site, Random random, int sender, CancellationToken calm)
    {
        for (var number = 0; !calm.IsCancellationRequested; number++)
        {
            var line = new ComponentId($"L{random.Next(1, 323)}");
            var crew = new CrewId($"C{random.Next(1, 33)}");
            RecoveryEvent happened = random.Next(11) switch
            {
                < 4 => new DamageReported(new Damage(line, (DamageState)random.Next(5))),
                < 8 => new RepairCompleted(line),
                10 => new RepairStarted(line, crew),
                var kind => new CrewAvailabilityChanged(crew, kind == 8 || random.Next(2) == 0),
            };

            // Each is dated up to a thousand events late, and so overtakes those that follow it.
            var report = new Report(
                new(Recoveries[random.Next(2)]),
                new("field", $"{sender}-{number}"),
                WrittenTime.Of(Story.Start.AddMinutes(number + random.Next(1000))),
                happened
            );
            await DeliverAsync(site, report, sender > 0, random.Next(3));
            acknowledged.Enqueue(report);
            await (
                random.Next(8) == 0
                    ? DeliverAsync(site, report, sender > 0 && random.Next(2) == 0, 0)
                    : Task.Delay(200, Cancel)
            );
        }
    }

    private async Task CheckAsync(Deployment site, FaultInjector injector)
    {
        // Read afresh, by clients that the faults have not touched.
        var topics = site.Broker.Settings;
        var assignments = site.Broker.Watch(topics.Publishing.AssignmentsTopic);
        var plans = site.Broker.Watch(topics.Publishing.PlansTopic);
        var letters = site.Broker.Watch(topics.Intake.DeadLetterTopic);
        var api = site.Nodes[0].Api.SignedIn(site.LocalToken("checker"));
        await Until(() => site.Broker.Unread(), unread => unread == 0);
        foreach (var id in Recoveries)
        {
            await CheckStateAsync(id, api);
            await CheckPublishedAsync(id, api, assignments, plans);
            await CheckLogAsync(id, api);
        }

        foreach (var id in injector.SideRecoveries)
        {
            await Until(() => api.SettledAsync(id), status => status.Number("customers_out") == 15);
            var plan = (await api.GetAsync($"{id}/plan")).Json;
            Assert.Equal(("adaptive", "A:T B:"), (plan.Text("policy"), Broker.OrdersOf(plan)));
        }

        var kept = (await api.GetAsync("/api/dead-letters"))
            .Json.EnumerateArray()
            .Select(letter => letter.Text("message"));
        Assert.Equal(injector.BadMessages.Order(), kept.Distinct().Order());
        await Until(
            () => injector.BadMessages.Except(letters.Select(letter => Encoding.UTF8.GetString(letter.Value))).Count(),
            missing => missing == 0
        );
    }

    private static async Task CheckPublishedAsync(
        string id,
        Api api,
        ConcurrentQueue<Message<string?, byte[]>> assignments,
        ConcurrentQueue<Message<string?, byte[]>> plans
    )
    {
        await Until(
            async () =>
                (
                    Plan: Broker.OrdersOf((await api.GetAsync($"{id}/plan")).Json),
                    Topic: Broker.LastOrders(assignments, id)
                ),
            both => both.Plan == both.Topic
        );
        var epoch = (await api.SettledAsync(id)).Number("epoch");
        await Until(
            () =>
                plans.LastOrDefault(plan => plan.Key == id) is { } last
                    ? JsonElement.Parse(last.Value).GetProperty("data").Number("epoch")
                    : -1,
            published => published == epoch
        );
    }

    private async Task CheckStateAsync(string id, Api api)
    {
        var faultFree = new Story(Gilroy);
        foreach (
            var report in acknowledged
                .Where(report => report.Recovery.Value == id)
                .OrderBy(report => report.Time!.Value.Clock)
        )
        {
            faultFree.When(report);
        }

        var status = await api.SettledAsync(id);
        var features = (await api.GetAsync($"{id}/geojson"))
            .Json.Items("features")
            .Select(feature => feature.GetProperty("properties"))
            .ToLookup(properties => properties.Text("layer"));
        Assert.Equal(faultFree.Measures.CustomerHours, status.Number("customer_hours"), 1e-3);
        Assert.Equal(
            faultFree.State.Jobs.Values.Select(job => $"{job.Id} {Words.Keyword(job.State!.Value)}"),
            features["component"]
                .Where(part => part.Text("damage") != "none")
                .Select(part => $"{part.Text("id")} {part.Text("damage")}")
        );
        Assert.Equal(
            faultFree.State.Crews.Values.Select(crew => (crew.Id.Value, crew.IsAvailable)),
            features["crew"].Select(crew => (crew.Text("id")!, crew.Text("status") != "off_duty"))
        );
    }

    private async Task CheckLogAsync(string id, Api api)
    {
        var path = folder[$"{id}.jsonl"];
        await using (var file = File.Create(path))
        {
            await (await api.Http.GetStreamAsync($"{id}/log", Cancel)).CopyToAsync(file, Cancel);
        }

        var stored = File.ReadLines(path)
            .Skip(1)
            .Select(line => JsonElement.Parse(line))
            .Where(entry => entry.Text("source") == "field");
        var sent = acknowledged.Where(report => report.Recovery.Value == id);
        Assert.Equal(sent.Select(report => report.Key.Id).Order(), stored.Select(entry => entry.Text("id")).Order());
        var verify = (await Cli.RunAsync("replay", path, "--verify", "--json")).Json.GetProperty("verify");
        Assert.True(verify.GetProperty("passed").GetBoolean(), verify.GetRawText());
    }
}
