using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using System.Threading.Channels;
using Recovery.Domain;
using Recovery.Scenarios;

namespace Recovery.Benchmarks;

/// <summary>The load generator. Each load prints what it measured.</summary>
internal static class Loads
{
    public static async Task RunAsync(string name, string[] options)
    {
        using var rig = new Rig(options);
        await rig.StartAsync();
        await (
            name switch
            {
                "latency" => CompleteAsync(rig, recoveries: 4, atOnce: 1, completions: 150),
                "many" => CompleteAsync(rig, recoveries: 50, atOnce: 50, completions: 20),
                "idle" => IdleAsync(rig),
                "burst" => BurstAsync(rig, TicketStreams.ComeAndGo, 100_000, 5000),
                "amendments" => BurstAsync(rig, TicketStreams.Amended, 100_000, 5000),
                "small" => BurstAsync(rig, TicketStreams.ComeAndGo, 10_000, 500),
                "storm" => LongStorm.RunAsync(rig, 20_000),
                "flood" => MeterFlood.RunAsync(rig),
                "acceptances" => LongStorm.CompareAcceptancesAsync(rig, 50),
                _ => throw new ArgumentException(
                    "The loads are latency, many, idle, burst, amendments, small, storm, acceptances and "
                        + "flood. service runs the first six.",
                    nameof(name)
                ),
            }
        );
    }

    /// <summary>In each Gilroy a crew finishes its job, and waits for its next.</summary>
    private static async Task CompleteAsync(Rig rig, int recoveries, int atOnce, int completions)
    {
        var orders = new ConcurrentDictionary<string, Channel<JsonElement>>();
        Channel<JsonElement> OrdersOf(string key) => orders.GetOrAdd(key, _ => Channel.CreateUnbounded<JsonElement>());
        rig.Watch("recovery.assignments", (key, data) => OrdersOf(key).Writer.TryWrite(data));
        var gilroy = Gilroy.Draw(Gilroy.DefaultSeed);
        var waits = new ConcurrentBag<(int Recovery, double Ms)>();
        var clock = Stopwatch.StartNew();
        await Parallel.ForAsync(
            0,
            recoveries,
            new ParallelOptions { MaxDegreeOfParallelism = atOnce },
            async (number, cancel) =>
            {
                var id = new RecoveryId($"gilroy-{number}");
                rig.Send(id.Value, CloudEventJson.Write(Report.Opening(id, gilroy)));
                await OrdersOf($"{id}/C1").Reader.WaitToReadAsync(cancel);
                for (var epoch = 1; epoch <= completions; epoch++)
                {
                    var held = (await rig.GetAsync($"{id}/plan")).GetProperty("assignments") is var all
                        ? all[epoch % all.GetArrayLength()]
                        : default;
                    var crew = held.GetProperty("crew").GetString();
                    var sent = Stopwatch.GetTimestamp();
                    rig.Send(
                        id.Value,
                        JsonSerializer.SerializeToUtf8Bytes(
                            new
                            {
                                id = $"e{epoch}",
                                type = "repair.completed",
                                component = held.GetProperty("component"),
                                crew,
                            }
                        )
                    );
                    while (
                        (await OrdersOf($"{id}/{crew}").Reader.ReadAsync(cancel)).GetProperty("epoch").GetInt64()
                        < epoch
                    ) { }

                    waits.Add((number, Stopwatch.GetElapsedTime(sent).TotalMilliseconds));
                }
            }
        );

        var sorted = waits.Select(wait => wait.Ms).Order().ToList();
        var means = waits.GroupBy(wait => wait.Recovery, wait => wait.Ms).Select(own => own.Average()).ToList();
        Console.WriteLine(
            $"{sorted.Count} completions in {recoveries} recoveries, {atOnce} at once, "
                + $"in {clock.Elapsed.TotalSeconds:0.0} s. From Kafka to Kafka:"
        );
        Console.WriteLine(
            $"median {sorted[sorted.Count / 2]:0} ms, 99th percentile {sorted[sorted.Count * 99 / 100]:0} ms, "
                + $"most {sorted[^1]:0} ms"
        );
        Console.WriteLine(
            $"A recovery's mean: {means.Min():0} to {means.Max():0} ms. Memory: {rig.Service.WorkingSet64 >> 20} MB"
        );
    }

    private static async Task IdleAsync(Rig rig)
    {
        await CompleteAsync(rig, recoveries: 10, atOnce: 10, completions: 2);

        // The last estimates, and the compiler's second tier, are not idleness.
        await Task.Delay(TimeSpan.FromSeconds(15));
        var before = rig.Service.TotalProcessorTime;
        var span = TimeSpan.FromSeconds(30);
        await Task.Delay(span);
        Console.WriteLine(
            "Idle with ten open recoveries and Kafka: "
                + $"{100 * ((rig.Service.TotalProcessorTime - before) / span):0.0}% of a core"
        );
    }

    /// <summary>
    /// A stream of tickets for one recovery with 40 crews. Then the service is killed and started again.
    /// </summary>
    private static async Task BurstAsync(Rig rig, Func<int, object> eventAt, int events, int eachSecond)
    {
        var clock = new Stopwatch();
        var plans = new ConcurrentQueue<(double Seconds, long Epoch)>();
        rig.Watch("recovery.plans", (_, plan) =>
            plans.Enqueue((clock.Elapsed.TotalSeconds, plan.GetProperty("epoch").GetInt64()))
        );
        rig.Send(
            "storm",
            CloudEventJson.Write(
                Report.Opening(new RecoveryId("storm"), new Case(new Settings(), new Network([]), [], []).WithCrews(40))
            )
        );
        await Rig.UntilAsync(() => Task.FromResult(!plans.IsEmpty));
        var memory = rig.Service.WorkingSet64;
        var disk = rig.JournalBytes;
        clock.Start();
        for (var sent = 0; sent < events; await Task.Delay(5))
        {
            for (; sent < Math.Min(events, clock.Elapsed.TotalSeconds * eachSecond); sent++)
            {
                rig.Send("storm", JsonSerializer.SerializeToUtf8Bytes(eventAt(sent)));
            }
        }

        await Rig.UntilAsync(() => Task.FromResult(plans.Last().Epoch >= events));
        rig.Service.Refresh();
        var times = plans.Select(plan => plan.Seconds).ToList();
        Console.WriteLine(
            $"{events} events at {eachSecond} a second: all planned after {times[^1]:0.0} s, in {times.Count} plans "
                + $"at most {times.Zip(times.Skip(1), (one, next) => next - one).Max():0.00} s apart"
        );
        Console.WriteLine(
            $"For each event: {(rig.JournalBytes - disk) / events} bytes of journal, "
                + $"{(rig.Service.WorkingSet64 - memory) / events} of memory "
                + $"({rig.Service.WorkingSet64 >> 20} MB in all)"
        );

        clock.Restart();
        await rig.StartAsync(withKafka: false);
        var ready = clock.Elapsed;
        await rig.GetAsync("storm");
        var read = clock.Elapsed;
        await rig.PostAsync("storm", JsonSerializer.SerializeToUtf8Bytes(eventAt(events)));
        Console.WriteLine(
            $"After kill -9: ready in {ready.TotalSeconds:0.0} s, the status at {read.TotalSeconds:0.0} s, "
                + $"an event stored at {clock.Elapsed.TotalSeconds:0.0} s"
        );
    }
}
