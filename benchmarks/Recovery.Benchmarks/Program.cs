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
    await Loads.RunAsync(load, options);
    return;
}

if (args is ["gain", var large])
{
    OrderGain.Print(Cases.Named(large).Opened());
    return;
}

// In process, so that a run needs no second build.
var job = Job
    .Default.WithToolchain(InProcessEmitToolchain.Instance)
    .WithIterationCount(10)
    .WithWarmupCount(3)
    .AsDefault();
BenchmarkSwitcher.FromAssembly(typeof(Region).Assembly).Run(args, DefaultConfig.Instance.AddJob(job));
