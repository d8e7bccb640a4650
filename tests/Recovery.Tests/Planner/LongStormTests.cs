using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using Recovery.Planner;
using Recovery.Runtime;

namespace Recovery.Tests;

/// <summary>Plans take little room and come back whole, and a recovery that nobody uses takes no memory.</summary>
public sealed class LongStormTests : IDisposable
{
    private readonly Folder data = new();

    public void Dispose() => data.Dispose();

    [Fact]
    public async Task Plans_are_stored_in_a_tenth_of_their_size_and_read_whole_from_any_point_and_after_a_restart()
    {
        var issued = new ConcurrentQueue<string>();
        Task<Served> StartAsync() =>
            Served.StartAsync(data, change: settings =>
                settings with
                {
                    Policy = new(new() { Name = "ratio" }),
                    ChangePlanning = usual => usual with { Planned = (plan, _) => issued.Enqueue(TextOf(plan)) },
                }
            );
        await using (var first = await StartAsync())
        {
            await first.Api.PutAsync(
                "storm",
                new { crews = Enumerable.Range(0, 100).Select(number => new { id = $"C{number}" }) }
            );
            await first.Api.PostAsync(
                "storm",
                Enumerable.Range(0, 220).Select(number => Events.Ticket($"T{number}", 1 + number))
            );
            await CompleteAsync(first.Api, Enumerable.Range(0, 130));
        }

        await using var second = await StartAsync();
        await CompleteAsync(second.Api, Enumerable.Range(130, 5));

        var plans = (await second.Api.LogAsync("storm")).FindAll(entry => entry.Event is PlanIssued);
        await Until(() => issued.Count, count => count == plans.Count);
        Assert.Equal(issued, plans.Select(entry => TextOf(((PlanIssued)entry.Event).Plan)));
        var stored = (long)PlannerRig.Sql(data, "SELECT sum(length(message)) FROM journal")!;
        Assert.InRange(stored, 1, issued.Sum(plan => plan.Length) / 10);
        foreach (var entry in new[] { plans[120], plans[50], plans[3] })
        {
            Assert.Equal(
                Encoding.UTF8.GetString(CloudEventJson.Write(entry)),
                await StreamedAsync(second.Api, entry.Sequence)
            );
        }
    }

    [Fact]
    public void Any_plan_is_its_changes_applied_to_any_other()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var storm = new RandomStorm(seed);
            var usual = new Story().Planned().State.Plan!;
            int[] Rows() =>
                [
                    .. Enumerable
                        .Range(0, storm.OneOf(0, 1, 12))
                        .Select(number => storm.Chance(0.7) ? number : storm.OneOf(1, 2, 99)),
                ];
            Plan Draw() =>
                usual with
                {
                    Assignments =
                    [
                        .. Rows()
                            .Select(row => new Assignment(
                                new($"C{row}"),
                                new("A"),
                                "why",
                                row,
                                Place.OnPlane(row, 0.1)
                            )),
                    ],
                    Waiting = [.. Rows().Select(row => new WaitingJob(new($"T{row}"), "line\nbreak"))],
                    StandingBy = [.. Rows().Select(row => new IdleCrew(new($"C{row}"), "idle"))],
                };
            var previous = Draw();
            var entry = Decision.Issue(new Story().State, new PlanIssued(Draw()), Story.Start);

            var read = PlanChanges.Read(PlanChanges.Between(previous, entry, 1, 1).Write());

            Assert.Equal(CloudEventJson.Write(entry), CloudEventJson.Write(read.ApplyTo(previous)));
        }
    }

    [Fact]
    public async Task An_idle_recovery_leaves_memory_and_comes_back_for_an_event_but_not_for_the_list()
    {
        using var broker = new Broker();
        var assignments = broker.Watch(broker.Settings.Publishing.AssignmentsTopic);
        await using var serve = await Served.StartCommandAsync([
            "--data",
            data.Path,
            "--idle-minutes",
            "0.01",
            .. broker.ServeArguments,
        ]);
        await serve.Api.PostAsync("storm", new[] { Events.Opening, Events.Ticket("T1") });
        await serve.Api.GetAsync("storm/estimates");
        var status = await serve.Api.SettledAsync("storm", 1);
        await UnloadedAsync(serve.Api);

        Assert.Equal(
            status.GetRawText(),
            Assert.Single((await serve.Api.GetAsync("")).Json.EnumerateArray()).GetRawText()
        );
        Assert.Equal(0, await serve.Api.MetricAsync("recovery_loaded_recoveries", "read_model"));

        var answer = (await serve.Api.PostAsync("storm", new[] { Events.Ticket("T1"), Events.Ticket("T2") })).Json;
        Assert.Equal((1, 1), (answer.Number("duplicates"), answer.Number("accepted")));
        await Until(() => Broker.LastOrders(assignments, "storm"), orders => orders == "C1:T1 C2:T2");
        Assert.Distinct(assignments.Select(message => JsonElement.Parse(message.Value).Text("id")));
        await serve.Api.PostAsync("storm", new { type = "recovery.closed" });
        await UnloadedAsync(serve.Api);
        Assert.Equal(2, (await serve.Api.GetAsync("storm")).Json.Number("damaged"));
    }

    [Fact]
    public async Task The_state_of_an_idle_recovery_is_collected_and_a_change_of_shift_brings_it_back()
    {
        var cases = new ConcurrentQueue<WeakReference>();
        var time = new StoppedClock();
        await using var served = await Served.StartAsync(data, change: settings =>
            settings with
            {
                Idle = new IdleTimes(TimeSpan.FromMilliseconds(300)),
                ChangePlanning = usual =>
                    usual with
                    {
                        Time = time,
                        Rank = (state, hurry) =>
                        {
                            cases.Enqueue(new WeakReference(state.Case));
                            return usual.Policy.Rank(state, hurry);
                        },
                    },
            }
        );
        var crews = new[]
        {
            new
            {
                id = "C1",
                shift_start = "06:00",
                shift_hours = 8,
            },
        };
        await served.Api.PostAsync("storm", new[] { new { type = "recovery.opened", crews }, Events.Ticket("T1") });
        Assert.Empty((await served.Api.GetAsync("storm/plan")).Json.Assignments());

        await Until(
            () =>
            {
                GC.Collect();
                return cases.Any(reference => reference.IsAlive);
            },
            isAlive => !isAlive
        );
        time.Now += TimeSpan.FromMinutes(1);

        await Until(() => served.Api.GetAsync("storm/plan"), reply => reply.Json.Assignments().Count == 1);
    }

    private static string TextOf(Plan plan) => JsonSerializer.Serialize(plan, Domain.Json.Options);

    private static async Task CompleteAsync(Api api, IEnumerable<int> tickets)
    {
        foreach (var number in tickets)
        {
            await api.SettledAsync(
                "storm",
                (long)(await api.PostAsync("storm", Events.Completed($"T{219 - number}"))).Json.Number("epoch")
            );
        }
    }

    private static async Task<string> StreamedAsync(Api api, long sequence)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "storm/stream")
        {
            Headers = { { "Last-Event-ID", $"{sequence - 1}" } },
        };
        using var response = await api.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, Cancel);
        var items = System.Net.ServerSentEvents.SseParser.Create(await response.Content.ReadAsStreamAsync(Cancel));
        return (await items.EnumerateAsync(Cancel).FirstAsync(Cancel)).Data;
    }

    private static Task<double> UnloadedAsync(Api api) =>
        Until(
            async () =>
                await api.MetricAsync("recovery_loaded_recoveries", "planner")
                + await api.MetricAsync("recovery_loaded_recoveries", "read_model"),
            loaded => loaded == 0
        );

    private sealed class StoppedClock : TimeProvider
    {
        public DateTimeOffset Now { get; set; } = Story.Start.AddHours(6).AddSeconds(-3);

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
