using BenchmarkDotNet.Attributes;
using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Benchmarks;

/// <summary>
/// One whole decision at default settings, from the state to the plan with its reasons. Each setup prints the rollouts
/// that it takes.
/// </summary>
[MemoryDiagnoser]
public class DecisionBenchmarks
{
    private RecoveryState state = null!;
    private Policy policy = null!;

    [Params(
        "gilroy adaptive",
        "gilroy paper-linear",
        "2000x300 adaptive",
        "20000x1000 adaptive"
    )]
    public string Decision { get; set; } = "";

    [Params(1, 2)]
    public int Threads { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var words = Decision.Split(' ');
        state = Cases.Named(words[0]).Opened();
        policy = new Policy(new PolicyOptions { Name = words[^1], Threads = Threads });
        Console.WriteLine($"// {Decision}: {Decide().Rollouts} rollouts");
    }

    [Benchmark]
    public Plan Decide() => Fitting.Fit(state, policy.Rank(state));
}
