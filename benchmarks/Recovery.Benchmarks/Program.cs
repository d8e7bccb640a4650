using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Recovery.Benchmarks;

if (args is ["case", var name, var folder])
{
    Cases.Write(Cases.Named(name), folder);
    return;
}

if (args is ["feeders", var components, var into])
{
    Cases.WriteFeeders(int.Parse(components, null), into);
    return;
}

if (args is ["log", var events, var log])
{
    AuditBenchmarks.WriteLog(int.Parse(events, null), log);
    return;
}

if (args is ["load", var load, .. var options])
{
    string[] loads = load == "service" ? ["latency", "burst", "amendments", "small", "many", "idle"] : [load];
    foreach (var each in loads)
    {
        await Loads.RunAsync(each, options);
    }

    return;
}

if (args is ["table", "links", var tickets, .. var shapes])
{
    await LinkShapes.PrintAsync(int.Parse(tickets, null), shapes);
    return;
}

if (args is ["table", "work-orders", .. var seeds])
{
    var numbers = Array.ConvertAll(seeds, number => int.Parse(number, null));
    WorkOrdersTable.Print(
        firstSeed: numbers is [var first, ..] ? first : 1,
        storms: numbers is [_, var count] ? count : 40
    );
    return;
}

if (args is ["table", "gains", var firstStorm, var stormCount])
{
    GainsTable.Print(int.Parse(firstStorm, null), int.Parse(stormCount, null));
    return;
}

if (args is ["table", "inert", var villageJobs, var villageCount])
{
    InertFeaturesTable.Print(int.Parse(villageJobs, null), int.Parse(villageCount, null));
    return;
}

if (args is ["table", "bands" or "learning" or "told", var entrant, var firstCase, var caseCount])
{
    var learning = new LearningTables(entrant, int.Parse(firstCase, null), int.Parse(caseCount, null));
    Action print = args[1] switch
    {
        "bands" => learning.PrintBands,
        "learning" => learning.PrintDecisions,
        _ => learning.PrintCustomerTimes,
    };
    print();
    return;
}

if (args is ["table", "ties", var feeder, var firstTie, var ties])
{
    SwitchingTables.PrintAgainstOptimum(feeder, int.Parse(firstTie, null), int.Parse(ties, null));
    return;
}

if (args is ["table", "switching", var firstSeed, var storms, .. var networks])
{
    SwitchingTables.PrintAgainstRules(networks, int.Parse(firstSeed, null), int.Parse(storms, null));
    return;
}

if (args is ["table", "repairmen", var instances])
{
    RepairmenTable.Print(instances);
    return;
}

if (args is ["table", "peak", var stormLog, var storm])
{
    PeakTable.Print(stormLog, int.Parse(storm, null));
    return;
}

if (args is ["network", var format, var networkSize, var networkFolder])
{
    Console.WriteLine(NetworkFiles.Generate(format, int.Parse(networkSize, null), networkFolder));
    return;
}

if (args is ["table", "board", var boardLog, var chromium])
{
    await new BoardTable(boardLog, chromium).PrintAsync();
    return;
}

if (args is ["table", "roads", var crews])
{
    new RoadsTable(int.Parse(crews, null)).Print();
    return;
}

if (args is ["table", var table])
{
    Action print = table switch
    {
        "optimum" => OptimumTable.Print,
        "policies" => PoliciesTable.Print,
        "ucb" => UcbTable.Print,
        "decisions" => DecisionsTable.Print,
        "large" => LargeCasesTable.Print,
        "what-if" => WhatIfTable.Print,
        _ => throw new ArgumentException(
            "There is no such table, or it needs more arguments. docs/results.md gives the command for each."
        ),
    };
    print();
    return;
}

// In process, so that a run needs no second build.
var job = Job
    .Default.WithToolchain(InProcessEmitToolchain.Instance)
    .WithIterationCount(10)
    .WithWarmupCount(3)
    .AsDefault();
BenchmarkSwitcher.FromAssembly(typeof(Region).Assembly).Run(args, DefaultConfig.Instance.AddJob(job));
