using MathNet.Numerics.Distributions;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>The customer-hours that a pin adds, and the half-width of their 95% interval.</summary>
internal sealed record PinCost(double CustomerHours, double Margin);

/// <summary>
/// What pins would cost: the recovery is simulated with each and without, on the same repair times. The other crews
/// keep their jobs, and then follow the base policy or the plan's routes, whichever does better.
/// </summary>
internal sealed class PinCosts : IDisposable
{
    /// <summary>
    /// About a tenth of a second for each pin in a large case. See <see cref="KernelModel.StepsPerRollout"/>.
    /// </summary>
    private const long MaxSteps = 2_000_000_000;

    private const int MinBlocks = 8;
    private const int MaxBlocks = 32;

    private readonly Policy policy;
    private readonly RecoveryState state;
    private readonly DecisionProblem unpinned;
    private readonly EstimatePolicy later;
    private readonly int blocks;
    private readonly double[] withoutPin;

    /// <param name="state">With a job that an available crew can do.</param>
    public PinCosts(Policy policy, RecoveryState state)
    {
        this.policy = policy;
        this.state = state;
        unpinned = policy.ProblemAsPlanned(state);
        later = policy.ForEstimates(unpinned);

        // Crews that wait for each other may wait for ever once their routes are changed.
        later = unpinned.FieldModel.WorkOrders is null ? later : later with { Routes = null };
        blocks = (int)Math.Clamp(MaxSteps / StepsPerBlock(unpinned), MinBlocks, MaxBlocks);
        withoutPin = BestOutcome(unpinned, later.BasePolicy, later.Routes is null ? [] : [later.Routes]);
    }

    /// <param name="pinned">The state after the pin.</param>
    public PinCost Of(RecoveryState pinned)
    {
        // The epoch seeds the repair times.
        using var problem = policy.ProblemAsPlanned(pinned with { Epoch = state.Epoch });
        var hasSameJobs = problem.Work.JobNumbers.Keys.SequenceEqual(unpinned.Work.JobNumbers.Keys);
        var withPin = hasSameJobs
            ? BestOutcome(problem, later.BasePolicy, MendedRoutes(problem.HeldJobs))
            : BestOutcome(problem, policy.ForEstimates(problem).BasePolicy, []);
        var added = withPin
            .Zip(withoutPin, (with, without) => with - without)
            .Aggregate(default(RunningMean), (mean, hours) => mean.With(hours));
        var margin = StudentT.InvCDF(0, 1, blocks - 1, 0.975) * added.StandardError;
        return new PinCost(Math.Round(added.Mean, 1), Math.Round(margin, 1));
    }

    public void Dispose() => unpinned.Dispose();

    private static long StepsPerBlock(DecisionProblem problem) =>
        Math.Max(1, problem.FieldModel.StepsPerRollout) * SampleBlock.Size;

    /// <summary>
    /// The job that the pinned crew leaves must be in some route: it comes back to it, or changes places with the crew
    /// that was to do the pinned job.
    /// </summary>
    private int[][][] MendedRoutes(int[] held)
    {
        if (later.Routes is not { } routes)
        {
            return [];
        }

        var before = unpinned.HeldJobs;
        int[][] returning = [.. routes.Select((route, crew) => RouteFrom(before[crew], route))];
        var mover = Enumerable
            .Range(0, held.Length)
            .FirstOrDefault(crew => held[crew] != before[crew] && held[crew] != WorkableJobs.None, -1);
        if (mover < 0 || before[mover] == WorkableJobs.None)
        {
            return [returning];
        }

        var left = before[mover];
        var taker = Array.FindIndex(returning, route => route.Contains(held[mover]));
        if (taker < 0 || taker == mover || !unpinned.Work.AvailableCrews[taker].MayTake(unpinned.Work.Jobs[left]))
        {
            return [returning];
        }

        int[][] swapped = [.. returning];
        swapped[mover] = [.. returning[mover].Where(job => job != left)];
        swapped[taker] = [.. returning[taker].Select(job => job == held[mover] ? left : job)];
        return [returning, swapped];
    }

    private static int[] RouteFrom(int job, int[] route) =>
        job == WorkableJobs.None ? route : [job, .. route.Where(other => other != job)];

    /// <summary>The customer-hours in each block of futures.</summary>
    private double[] BestOutcome(DecisionProblem problem, BasePolicy basePolicy, int[][][] routeSets)
    {
        BasePolicy[] rivals = [basePolicy, .. routeSets.Select(routes => basePolicy with { Routes = routes })];
        var outcomes = Array.ConvertAll(rivals, _ => new double[blocks]);
        var held = problem.HeldJobs;
        problem.Kernels.Run(blocks, StepsPerBlock(problem), (kernel, block) =>
        {
            kernel.FieldSimulatorFor(problem.FieldModel).SampleWork(block);
            foreach (var (index, rival) in rivals.Index())
            {
                outcomes[index][block] = problem.SimulateField(kernel, rival, held).CustomerHours;
            }
        });
        return outcomes.MinBy(hours => hours.Sum())!;
    }
}
