using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace Recovery.Benchmarks;

/// <summary>The command line. What it does not know goes to BenchmarkDotNet.</summary>
internal static class Commands
{
    private static readonly string[] LinesOfResults =
    [
        "table optimum",
        "table policies",
        "table gains 1 200 storm",
        "table gains 1 200 work-orders",
        "table foresight 1 40 storm",
        "table foresight 1 20 work-orders",
        "table inert 150 10",
        "table large",
        "table bands adaptive 1 40",
        "table aid-bands adaptive 1 100",
        "table learning adaptive 1 30",
        "table told adaptive 1 10",
        "table work-orders",
        "table switching 1 20 storm",
        "table hidden storm 1 20",
        "table prepare 1 100",
        "table gilroy",
        "table ucb",
        "table decisions",
        "--filter *Kernel* *Decision* *Simulator* --iterationTime 200 --iterationCount 5",
        "--filter *Route* --iterationTime 200 --iterationCount 4",
        "table pins",
        "table prepare-speed",
        "table what-if",
        "--filter *Loading* *Audit* --iterationCount 2 --warmupCount 1",
        "table roads 500",
        "load service",
        "load storm --policy ratio",
        "load acceptances",
        "load flood",
        "table links 40000 plain parent-chain merged-chain at-in-network after-circle",
    ];

    /// <summary>Those of docs/results.md that need no outside file, in its order.</summary>
    public static IEnumerable<string[]> OfResults => LinesOfResults.Select(line => line.Split(' '));

    public static async Task RunAsync(string[] args)
    {
        switch (args)
        {
            case ["case", var name, var folder]:
                Cases.Write(Cases.Named(name), folder);
                break;
            case ["feeders", var components, var folder]:
                Cases.WriteFeeders(Number(components), folder);
                break;
            case ["log", var events, var log]:
                AuditBenchmarks.WriteLog(Number(events), log);
                break;
            case ["network", var format, var size, var folder]:
                Console.WriteLine(NetworkFiles.Generate(format, Number(size), folder));
                break;
            case ["load", "service", .. var options]:
                foreach (var load in "latency burst amendments small many idle".Split(' '))
                {
                    await Loads.RunAsync(load, options);
                }

                break;
            case ["load", var load, .. var options]:
                await Loads.RunAsync(load, options);
                break;
            case ["table", "links", var tickets, .. var shapes]:
                await LinkShapes.PrintAsync(Number(tickets), shapes);
                break;
            case ["table", "board", var log, var chromium]:
                await new BoardTable(log, chromium).PrintAsync();
                break;
            case ["table", .. var table]:
                PrinterOf(table)();
                break;
            default:
                RunTimed(args);
                break;
        }
    }

    private static Action PrinterOf(string[] table) =>
        table switch
        {
            ["optimum"] => OptimumTable.Print,
            ["policies"] => PoliciesTable.Print,
            ["gains", var first, var count, var name] => new GainsTable(name, Number(first), Number(count)).Print,
            ["foresight", var first, var count, var name] =>
                new GainsTable(name, Number(first), Number(count)).PrintWithTrueWork,
            ["large"] => LargeCasesTable.Print,
            ["bands", var policy, var first, var count] => Learning(policy, first, count).PrintBands,
            ["aid-bands", var policy, var first, var count] => Learning(policy, first, count).PrintBandsWithAid,
            ["learning", var policy, var first, var count] => Learning(policy, first, count).PrintDecisions,
            ["told", var policy, var first, var count] => Learning(policy, first, count).PrintCustomerTimes,
            ["repairmen", var folder] => () => RepairmenTable.Print(folder),
            ["inert", var jobs, var count] => () => InertFeaturesTable.Print(Number(jobs), Number(count)),
            ["peak", var log, var storms] => () => PeakTable.Print(log, Number(storms)),
            ["decisions"] => DecisionsTable.Print,
            ["roads", var crews] => new RoadsTable(Number(crews)).Print,
            ["work-orders"] => () => WorkOrdersTable.Print(firstSeed: 1, storms: 40),
            ["work-orders", var first, var count] => () => WorkOrdersTable.Print(Number(first), Number(count)),
            ["ties", var feeder, var first, var count] => () =>
                SwitchingTables.PrintAgainstOptimum(feeder, Number(first), Number(count)),
            ["switching", var first, var count, .. var networks] => () =>
                SwitchingTables.PrintAgainstRules(networks, Number(first), Number(count)),
            ["hidden", var network, var first, var count, .. var severity] =>
                new HiddenTable(network, Number(first), Number(count), double.Parse(severity.FirstOrDefault("1"), null))
                    .Print,
            ["prepare", var first, var count] => () => PreparationTable.PrintPromises(Number(first), Number(count)),
            ["prepare-speed"] => PreparationTable.PrintSpeed,
            ["lifelines", var power, var water, var first, var count] =>
                new LifelinesTable(power, water, Number(first), Number(count)).Print,
            ["gilroy"] => GilroyTable.Print,
            ["ucb"] => UcbTable.Print,
            ["pins"] => PinsTable.Print,
            ["what-if"] => WhatIfTable.Print,
            _ => throw new ArgumentException(
                "There is no such table, or it needs more arguments. docs/results.md gives the command for each."
            ),
        };

    private static LearningTables Learning(string policy, string first, string count) =>
        new(policy, Number(first), Number(count));

    private static int Number(string text) => int.Parse(text, null);

    private static void RunTimed(string[] args)
    {
        // In process, so that a run needs no second build.
        var job = Job
            .Default.WithToolchain(InProcessEmitToolchain.Instance)
            .WithIterationCount(10)
            .WithWarmupCount(3)
            .AsDefault();
        BenchmarkSwitcher.FromAssembly(typeof(Region).Assembly).Run(args, DefaultConfig.Instance.AddJob(job));
    }
}
