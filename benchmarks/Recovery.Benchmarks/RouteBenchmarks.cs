using BenchmarkDotNet.Attributes;
using Recovery.Rollout;

namespace Recovery.Benchmarks;

/// <summary>One move of the route search on one core: drawn, judged on 16 futures, and kept or dropped.</summary>
[MemoryDiagnoser]
public class RouteBenchmarks
{
    private const int Moves = 16_384;

    /// <summary>Of the routes' cost. It is about the heat of a later decision.</summary>
    private const double Heat = 2e-4;

    private RouteSet routes = null!;
    private Annealing annealing = null!;
    private int[] visits = [];
    private int run;

    [Params("villages", "rural", "rural with shifts")]
    public string Case { get; set; } = "";

    [Params(32, 128, 256, 512)]
    public int Bits { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var opening = Cases.Named(Case.Split(' ')[0]);
        var shift = Case.EndsWith("shifts", StringComparison.Ordinal) ? new Domain.Shift(TimeOnly.MinValue, 16) : null;
        var work = new WorkableJobs(
            (opening with { Crews = [.. opening.Crews.Select(crew => crew with { Shift = shift })] }).Opened()
        );
        using var problem = new DecisionProblem(work, new PolicyOptions(), CancellationToken.None);
        var model = new RouteModel(work, problem.Data, problem.HeldJobs, new Dice(1));
        var start = StartingRoutes.Of(model, [], problem.Ratio.Order)!;
        routes = new RouteSet(
            model,
            start.Visits,
            new RoutePreferences(model, start.ShownNext, 0, 0),
            (VectorWidth)Bits
        );
        annealing = new Annealing(model, routes, new NearSites(model));
        visits = [.. start.NewVisits];
    }

    [Benchmark(OperationsPerInvoke = Moves)]
    public bool Move() => annealing.Run(visits, Moves, Heat * routes.Cost, new Dice(run++), () => true);
}
