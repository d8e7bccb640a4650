using BenchmarkDotNet.Attributes;
using Recovery.Domain;
using Recovery.Grid;
using Recovery.Rollout;

namespace Recovery.Benchmarks;

/// <summary>
/// The first decision of a recovery with switching, which is its hardest, and one load flow. RECOVERY_33_BUS names
/// MATPOWER's case33bw.m, and RECOVERY_8500_NODE the master file of the IEEE 8500-node feeder.
/// </summary>
[MemoryDiagnoser]
public class SwitchingBenchmarks
{
    private readonly Policy policy = new(new PolicyOptions());
    private RecoveryState state = null!;
    private LoadFlow flow = null!;

    [Params("RECOVERY_33_BUS", "RECOVERY_8500_NODE")]
    public string Feeder { get; set; } = "";

    /// <summary>On the 33-bus feeder these have six faults.</summary>
    [Params(2, 5, 8, 11)]
    public int Seed { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var path = Environment.GetEnvironmentVariable(Feeder) ?? throw new InvalidOperationException($"Set {Feeder}.");
        var opening =
            Feeder == "RECOVERY_33_BUS"
                ? FaultedFeeders.WithInstantSwitching(FaultedFeeders.Read(path, remote: true), Seed)
                : FaultedFeeders.WithManualSwitching(FaultedFeeders.Read(path), faults: 60, Seed);
        state = opening.Opened();
        flow = new LoadFlow(opening.Network.Circuit);
    }

    [Benchmark]
    public Plan Decide() => Fitting.Fit(state, policy.Rank(state));

    [Benchmark]
    public int SolveFlow() => (int)flow.Solve(state.Case.Network.Sources[0], state.Case.Network.Circuit.NormallyOpen);
}
