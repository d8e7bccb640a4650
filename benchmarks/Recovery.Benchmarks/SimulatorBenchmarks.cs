using BenchmarkDotNet.Attributes;
using Recovery.Domain;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Benchmarks;

/// <summary>One rollout of the field on one core, from a case's start to its end under <c>ratio-travel</c>.</summary>
[MemoryDiagnoser]
public class SimulatorBenchmarks
{
    private DecisionProblem problem = null!;
    private RolloutKernel kernel = null!;
    private BasePolicy policy = null!;
    private int block;

    [Params("villages", "inert shift and link", "storm", "work orders", "two-crew jobs")]
    public string Case { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        problem = new Policy(new PolicyOptions()).ProblemAsPlanned(Opening().Opened());
        kernel = RolloutKernel.Create(problem.KernelModel, new KernelMemory(), RolloutKernel.Widest);
        policy = RatioTravelRule.Instance.AsBasePolicy(problem);
    }

    [Benchmark(OperationsPerInvoke = SampleBlock.Size)]
    public void Rollout() => problem.SampleField(kernel, block++).Run(policy, problem.HeldJobs, problem.Work.Count);

    private Case Opening() =>
        Case switch
        {
            "villages" => RoutingCases.Villages(1),
            "inert shift and link" => RoutingCases.WithInertFeatures(RoutingCases.Villages(1)),
            "storm" => SyntheticStorm.Draw(1),
            "work orders" => Windstorm.Of(1),
            _ => Windstorm.Of(1, poles: 0.2),
        };
}
