using BenchmarkDotNet.Attributes;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Benchmarks;

/// <summary>
/// One whole simulated recovery of Gilroy (190 repairs, 29 crews) on one core, the drawing of its durations included.
/// </summary>
[MemoryDiagnoser]
public class KernelBenchmarks
{
    private RolloutKernel kernel = null!;
    private int[] order = [];
    private int block;

    [Params(32, 128, 256, 512)]
    public int Bits { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var work = new WorkableJobs(Gilroy.Draw(Gilroy.DefaultSeed).Opened());
        order = new RatioOrder(work, work.Weight).Order;
        kernel = RolloutKernel.Create(new KernelModel(work, new Dice(1)), new KernelMemory(), (VectorWidth)Bits);
    }

    [Benchmark(OperationsPerInvoke = SampleBlock.Size)]
    public double Recovery()
    {
        kernel.SampleDurations(block++);
        return kernel.Run(order).Cost;
    }

    [Benchmark(OperationsPerInvoke = SampleBlock.Size)]
    public double RecoveryWithSavings()
    {
        kernel.SampleDurations(block++);
        return kernel.RunForSavings(order).Cost;
    }
}
