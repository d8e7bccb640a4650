using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Recovery.Benchmarks;

if (args is ["case", var damaged, var crews, var folder])
{
    Region.Write(Region.Of(int.Parse(damaged, null), int.Parse(crews, null)), folder);
    return;
}

// In process, so that a run needs no second build.
var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithMaxIterationCount(20).AsDefault();
BenchmarkSwitcher.FromAssembly(typeof(Region).Assembly).Run(args, DefaultConfig.Instance.AddJob(job));
