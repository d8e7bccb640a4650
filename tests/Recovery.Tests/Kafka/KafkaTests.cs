using System.Text;
using System.Text.Json;
using CloudNative.CloudEvents;
using CloudNative.CloudEvents.Kafka;
using CloudNative.CloudEvents.SystemTextJson;
using Confluent.Kafka;
using Recovery.Host;
using Recovery.Scenarios;

namespace Recovery.Tests;

public sealed class KafkaTests : IDisposable
{
    private readonly Folder data = new();
    private readonly Broker broker = new();

    public void Dispose()
    {
        broker.Dispose();
        data.Dispose();
    }

    [Fact]
    public async Task A_whole_Gilroy_recovery_runs_over_Kafka()
    {
        var opening = Gilroy.Draw(Gilroy.DefaultSeed);
        var field = new Field(new RecoveryId("gilroy"), opening, Truth.Draw(opening.Settings, 1));
        var changes = broker.Watch(broker.Settings.Publishing.AssignmentsTopic);
        await using var served = await Served.StartAsync(data, broker.Settings);
        using var link = new KafkaServiceClient(broker.Settings, field.State.Id);
        var plans = new List<Plan>();

        await LiveLoop.RunAsync(field, link, plan => Task.Run(() => plans.Add(plan)), Cancel);

        var status = await served.Api.SettledAsync("gilroy");
        Assert.Equal(
            (0, 0, opening.Damage.Length),
            (status.Number("customers_out"), status.Number("damaged"), status.Number("epoch"))
        );
        Assert.Equal(field.Measure().CustomerHours, status.Number("customer_hours"));
        Assert.All(plans.Take(100), plan => Assert.True(plan is { Policy: "adaptive", Rollouts: > 0, Fallback: null }));

        // A crew that listens only to its own key hears exactly the jobs that the plans gave it.
        var given = plans
            .SelectMany(plan =>
                opening.Crews.Select(crew =>
                    (
                        Key: $"gilroy/{crew.Id}",
                        Job: plan.Assignments.FirstOrDefault(row => row.Crew == crew.Id)?.Component.Value
                    )
                )
            )
            .GroupBy(row => row.Key, row => row.Job)
            .ToDictionary(
                jobs => jobs.Key,
                jobs => jobs.Where((job, index) => index == 0 || job != jobs.ElementAt(index - 1)).ToList()
            );
        await Until(() => changes.Count, count => count >= given.Values.Sum(jobs => jobs.Count));
        Assert.All(changes.GroupBy(message => message.Key!), heard =>
            Assert.Equal(
                given[heard.Key],
                heard.Select(message =>
                    ((JsonElement)message.ToCloudEvent(new JsonEventFormatter()).Data!).Text("component")
                )
            )
        );
    }

    [Fact]
    public async Task A_real_storm_log_gets_plans_throughout_and_ends_with_its_known_customer_hours()
    {
        var rows = Needs.SharedRows("data/storm-2021/stockton.csv");
        await using var served = await Served.StartAsync(data, broker.Settings);
        await broker.SendAsync(
            "stockton",
            new
            {
                type = "recovery.opened",
                settings = new { clock = "event" },
                crews = Enumerable.Range(1, 40).Select(number => new { id = $"C{number}" }),
            }
        );

        foreach (var (index, row) in rows.Index())
        {
            await broker.SendAsync("stockton", row);
            if (index % 50 == 0)
            {
                var status = await served.Api.SettledAsync(
                    "stockton",
                    rows.Take(index + 1).Count(sent => sent["type"] != "repair.started")
                );
                Assert.Equal(
                    Math.Min(40, status.Number("damaged")),
                    (await served.Api.GetAsync("stockton/plan")).Json.Assignments().Count,
                    1.0
                );
            }
        }

        await Until(
            () => served.Api.GetAsync("stockton"),
            reply =>
                reply.Json.GetProperty("as_of").GetDateTimeOffset() == DateTimeOffset.Parse(rows[^1]["time"], null)
                && reply.Json.Number("damaged") == 0
        );
        var end = await served.Api.SettledAsync("stockton");
        Assert.Equal(0, end.Number("customers_out"));
        Assert.Equal(1_475_457.3, end.Number("customer_hours"), 0.05);
    }

    [Fact]
    public async Task Bad_events_become_dead_letters_with_their_cause_and_the_next_flows()
    {
        var letters = broker.Watch(broker.Settings.Intake.DeadLetterTopic);
        await using var served = await Served.StartAsync(data, broker.Settings, settings =>
            settings with
            {
                Hold = TimeSpan.FromSeconds(1),
            }
        );
        await broker.SendAsync("storm", Report.Opening(Story.Id, Story.CaseOf()));
        await broker.SendAsync(
            "storm",
            new
            {
                id = "e1",
                type = "repair.completed",
                component = "A",
            }
        );
        (string? Key, string Value, string Cause)[] bad =
        [
            ("storm", "{\"type\": ", "Malformed JSON"),
            ("storm", """{"type":"repair.teleported","component":"A"}""", "Unknown event type"),
            ("storm", """{"type":"damage.reported","component":"Z","state":"minor"}""", "Unknown component 'Z'"),
            ("storm", """{"id":"e1","type":"repair.completed","component":"C"}""", "different content"),
            ("flood", """{"type":"repair.completed","component":"A"}""", "Unknown recovery 'flood'"),
            (null, """{"type":"repair.completed","component":"B"}""", "names no recovery"),
        ];
        var places = new List<TopicPartitionOffset>();
        foreach (var (key, value, _) in bad)
        {
            places.Add((await broker.SendAsync(key, value)).TopicPartitionOffset);
        }

        var last = await broker.SendAsync("storm", new { type = "repair.completed", component = "B" });

        Assert.Equal(1, (await served.Api.SettledAsync("storm", 2)).Number("damaged"));
        await Until(() => letters.Count, count => count == bad.Length);
        Assert.All(
            bad.Zip(places, (message, place) => (message.Key, message.Value, message.Cause, Place: place)),
            sent =>
            {
                var letter = Assert.Single(letters, letter =>
                    letter.Key == sent.Key && Encoding.UTF8.GetString(letter.Value) == sent.Value
                );
                string Header(string name) => Encoding.UTF8.GetString(letter.Headers.GetLastBytes(name));
                Assert.Contains(sent.Cause, Header("cause"));
                Assert.Equal(
                    $"{sent.Place.Topic} {sent.Place.Partition.Value} {sent.Place.Offset.Value}",
                    $"{Header("topic")} {Header("partition")} {Header("offset")}"
                );
            }
        );
        await Until(() => broker.Committed(last.TopicPartition), offset => offset == last.Offset + 1);
    }

    [Fact]
    public async Task Both_modes_of_the_CloudEvents_SDK_are_read_as_the_same_event()
    {
        await using var served = await Served.StartAsync(data, broker.Settings);
        await served.Api.PutAsync("storm", new { });
        async Task SendAsync(string ticket, ContentMode mode)
        {
            var message = new CloudEvent
            {
                Id = ticket,
                Source = new Uri("urn:crew-app"),
                Type = "outage.reported",
                Subject = "storm",
                DataContentType = "application/json",
                Data = new { component = ticket, customers = 5 },
            }.ToKafkaMessage(mode, new JsonEventFormatter());
            message.Key = "any key";
            await broker.SendAsync(message);
        }

        await SendAsync("T1", ContentMode.Binary);
        await SendAsync("T1", ContentMode.Structured);
        await SendAsync("T2", ContentMode.Structured);

        Assert.Equal(10, (await served.Api.SettledAsync("storm", 2)).Number("customers_out"));
        Assert.Equal(2, (await served.Api.GetAsync("storm/log")).Body.Split("outage.reported").Length - 1);
    }

    [Fact]
    public async Task While_the_journal_refuses_writes_no_offset_moves_and_afterwards_a_backlog_is_stored_whole()
    {
        const int Tickets = 6000;
        await using var served = await Served.StartAsync(data, broker.Settings);
        var opened = await broker.SendAsync("storm", new { type = "recovery.opened" });
        await served.Api.SettledAsync("storm");
        await Until(() => broker.Committed(opened.TopicPartition), offset => offset == 1);
        PlannerRig.Sql(
            data,
            "CREATE TRIGGER full BEFORE INSERT ON journal BEGIN SELECT RAISE(ABORT, 'disk full'); END"
        );

        await Task.WhenAll(
            Enumerable
                .Range(1, Tickets)
                .Select(number =>
                    broker.SendAsync(
                        "storm",
                        new
                        {
                            type = "outage.reported",
                            component = $"T{number}",
                            customers = 1,
                        }
                    )
                )
        );

        // Three retries outlast the consumer's interval between commits.
        await Until(() => served.Log, log => log.Split("not stored yet").Length > 3);
        Assert.Equal(1, broker.Committed(opened.TopicPartition));
        PlannerRig.Sql(data, "DROP TRIGGER full");
        Assert.Equal(Tickets, (await served.Api.SettledAsync("storm", Tickets)).Number("customers_out"));
    }

    [Fact]
    public async Task Plans_made_with_no_broker_are_published_later_and_the_checkpoint_keeps_them_from_going_again()
    {
        var plans = broker.Watch(broker.Settings.Publishing.PlansTopic);
        await using (var offline = await Served.StartAsync(data))
        {
            await offline.Api.PostAsync(
                "storm",
                new ByteArrayContent(
                    CloudEventJson.Write(
                        Report.Opening(Story.Id, Story.CaseOf(crews: "C1 C2", settings: Story.PaperModel))
                    )
                )
            );
            await offline.Api.SettledAsync("storm");
        }

        await using (await Served.StartAsync(data, broker.Settings))
        {
            await Until(() => PlannerRig.Sql(data, "SELECT count(*) FROM snapshot"), count => count is 1L);
        }

        var changes = broker.Watch(broker.Settings.Publishing.AssignmentsTopic);
        await using var again = await Served.StartAsync(data, broker.Settings);
        await again.Api.PostAsync("storm", new { type = "repair.completed", component = "B" });

        await Until(() => (plans.Count, changes.Count), counts => counts is ( >= 2, >= 3));
        var sequences = plans.Select(message => JsonElement.Parse(message.Value).Number("sequence")).ToList();
        Assert.True(sequences is [2, > 2]);
        Assert.Equal(
            ["storm/assignment/C1/2", "storm/assignment/C2/2", $"storm/assignment/C2/{sequences[1]}"],
            changes.Select(message => JsonElement.Parse(message.Value).Text("id")).Order()
        );
    }
}
