using MathNet.Numerics.Distributions;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>The customer-hours that a pin adds, and the half-width of their 95% interval.</summary>
internal sealed record PinCost(double CustomerHours, double Margin);

/// <summary>
/// What pins would cost: the recovery is simulated with each and without, on the same repair times. The other crews
/// keep their jobs, and then follow the base policy or the plan's routes, whichever does better. A large case has a
/// near horizon, and leaves the rest to the <see cref="SharedQueue"/>.
/// </summary>
internal sealed class PinCosts : IDisposable
{
    /// <summary>About a tenth of a second for each pin. See <see cref="KernelModel.StepsPerRollout"/>.</summary>
    private const long MaxSteps = 2_000_000_000;

    private const int BlocksInFullField = 64;
    private const int BlocksInSharedQueue = 8;

    /// <summary>
    /// Enough for a job that the crew leaves to be taken again. At a real storm's peak the costs then match those of
    /// whole rollouts, with less noise.
    /// </summary>
    private const int JobsBeforeHorizon = 64;

    private readonly Policy policy;
    private readonly RecoveryState state;
    private readonly DecisionProblem unpinned;
    private readonly bool isLarge;
    private readonly EstimatePolicy later;
    private readonly double[] withoutPin;

    /// <param name="state">With its learned work, and a job that an available crew can do.</param>
    /// <param name="isCoarse">Treats even a small case as a large one.</param>
    public PinCosts(Policy policy, RecoveryState state, bool isCoarse = false)
    {
        this.policy = policy;
        this.state = state;
        unpinned = policy.ProblemAsPlanned(state);
        isLarge = isCoarse || BlocksInFullField * StepsPerBlock(unpinned) > MaxSteps;
        later = LaterOrdersIn(unpinned);
        withoutPin = BestOutcome(unpinned, later.BasePolicy, later.Routes is null ? [] : [later.Routes]);
    }

    private int Blocks => isLarge ? BlocksInSharedQueue : BlocksInFullField;

    /// <param name="pinned">The state after the pin.</param>
    public PinCost Of(RecoveryState pinned)
    {
        // The epoch seeds the repair times.
        using var problem = policy.ProblemAsPlanned(pinned with { Epoch = state.Epoch });
        var hasSameJobs = problem.Work.JobNumbers.Keys.SequenceEqual(unpinned.Work.JobNumbers.Keys);
        var withPin = hasSameJobs
            ? BestOutcome(problem, later.BasePolicy, MendedRoutes(problem.HeldJobs))
            : BestOutcome(problem, LaterOrdersIn(problem).BasePolicy, []);
        var added = withPin
            .Zip(withoutPin, (with, without) => with - without)
            .Aggregate(default(RunningMean), (mean, hours) => mean.With(hours));
        var margin = StudentT.InvCDF(0, 1, Blocks - 1, 0.975) * added.StandardError;
        return new PinCost(Math.Round(added.Mean, 1), Math.Round(margin, 1));
    }

    public void Dispose() => unpinned.Dispose();

    private static long StepsPerBlock(DecisionProblem problem) => problem.Data.StepsPerWholeRollout * SampleBlock.Size;

    private EstimatePolicy LaterOrdersIn(DecisionProblem problem)
    {
        if (isLarge)
        {
            return new EstimatePolicy(RatioTravelRule.Instance.AsBasePolicy(problem));
        }

        // Crews that wait for each other may wait for ever once their routes are changed.
        var orders = policy.ForEstimates(problem);
        return problem.Work.HasWorkOrders ? orders with { Routes = null } : orders;
    }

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
        var onRoutes = routeSets.Select(routes => basePolicy.OnRoutes(routes, keepsToThem: true));
        BasePolicy[] rivals = [basePolicy, .. onRoutes];
        var outcomes = Array.ConvertAll(rivals, _ => new double[Blocks]);
        var held = problem.HeldJobs;
        var horizon = isLarge ? JobsBeforeHorizon : problem.Work.Count;
        problem.Kernels.Run(Blocks, StepsPerBlock(problem), (kernel, block) =>
        {
            problem.SampleField(kernel, block);
            foreach (var (index, rival) in rivals.Index())
            {
                outcomes[index][block] = problem.SimulateField(kernel, rival, held, horizon).CustomerHours;
            }
        });
        return outcomes.MinBy(hours => hours.Sum())!;
    }
}
