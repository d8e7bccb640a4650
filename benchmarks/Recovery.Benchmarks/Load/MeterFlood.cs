using System.Diagnostics;
using Recovery.Domain;
using Recovery.Planner;
using Recovery.Rollout;

namespace Recovery.Benchmarks;

/// <summary>The messages of a <see cref="GreatStorm"/>, sent to the service as fast as it takes them.</summary>
internal static class MeterFlood
{
    private const int EventsInRequest = 10_000;
    private const int Repeats = 5;

    public static async Task RunAsync(Rig rig)
    {
        var storm = new GreatStorm();
        var requests = storm.Requests(EventsInRequest);
        var clock = Stopwatch.StartNew();
        await rig.PutAsync("storm", storm.Files);
        await rig.UntilIdleAsync();
        Console.WriteLine($"Opened and planned in {clock.Elapsed.TotalSeconds:0} s");

        var disk = rig.DatabaseBytes();
        clock.Restart();
        await Parallel.ForEachAsync(
            requests,
            new ParallelOptions { MaxDegreeOfParallelism = 2 },
            async (request, _) => await rig.PostAsync("storm", request)
        );
        var seconds = clock.Elapsed.TotalSeconds;
        rig.Service.Refresh();
        Console.WriteLine(
            $"{storm.Messages} messages in {seconds:0.0} s: {storm.Messages / seconds:0} a second, "
                + $"{(rig.DatabaseBytes() - disk) / storm.Messages} bytes of journal each, "
                + $"{rig.Service.PeakWorkingSet64 >> 20} MB at most"
        );

        clock.Restart();
        await rig.StartAsync(withKafka: false);
        var zones = (await rig.GetAsync("storm/predictions")).GetProperty("zones").EnumerateArray();
        Console.WriteLine(
            $"After kill -9: {zones.Sum(zone => zone.GetProperty("reports").GetInt32())} of {storm.MetersOut} meters "
                + $"are out, at {clock.Elapsed.TotalSeconds:0} s, with {rig.Service.PeakWorkingSet64 >> 20} MB at most"
        );

        var state = await rig.StateAsync("storm");
        rig.Kill();
        PrintTimes(state);
    }

    private static void PrintTimes(RecoveryState state)
    {
        var policy = new Policy(new PolicyOptions());
        List<long> beliefs = [];
        List<long> plans = [];
        foreach (var meter in state.Case.Meters.All.Take(Repeats))
        {
            var time = WrittenTime.Of(state.Now.AddSeconds(1));
            var lost = new Report(state.Id, new("benchmark", meter.Id), time, new PowerReported(false, null, meter.Id));
            state = new ReportBatchVerdicts(state, [lost], default).State!;
            var clock = Stopwatch.StartNew();
            DamageBelief.Of(state);
            beliefs.Add(clock.ElapsedMilliseconds);
            clock.Restart();
            Fitting.Fit(state, policy.Rank(state));
            plans.Add(clock.ElapsedMilliseconds);
        }

        Console.WriteLine($"{DamageBelief.Of(state)!.Outages.Count} probable outages");
        Console.WriteLine($"The belief, after one more report each: {string.Join("; ", beliefs)} ms");
        Console.WriteLine($"The plan: {string.Join("; ", plans)} ms");
    }
}
