using System.Collections.Immutable;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// Restoration times, from futures in which crews finish what they hold and then follow a base policy that stands in
/// for the real one. Later decisions will not follow it exactly, so each block adds noise to its job values; without
/// that the bands are too narrow.
/// </summary>
internal sealed class RestorationEstimator
{
    /// <summary>1,024 futures put about a hundred beyond each end of a band.</summary>
    private const int MaxBlocks = 64;

    private const int MinBlocks = 4;

    /// <summary>Lowers the number of futures in a large case. See <see cref="KernelModel.StepsPerRollout"/>.</summary>
    private const long MaxSteps = 8_000_000_000;

    private const int NextJobsShown = 3;

    private readonly DecisionProblem problem;
    private readonly int futures;

    /// <summary>For each block, a row of futures for each section.</summary>
    private readonly float[][] poweredAt = [];
    private readonly int[][] nextJobs = [];

    private RestorationEstimator(DecisionProblem problem, EstimatePolicy? standIn)
    {
        this.problem = problem;
        if (standIn is null)
        {
            return;
        }

        var blocks = (int)
            Math.Clamp(MaxSteps / (problem.FieldModel.StepsPerRollout * SampleBlock.Size), MinBlocks, MaxBlocks);
        futures = blocks * SampleBlock.Size;
        poweredAt = new float[blocks][];
        nextJobs = new int[blocks][];
        var held = problem.HeldJobs;
        problem.Kernels.Run(blocks, SampleBlock.Size * problem.FieldModel.StepsPerRollout, (kernel, block) =>
        {
            var simulator = kernel.FieldSimulatorFor(problem.FieldModel);
            simulator.SampleWork(block);
            simulator.Run(standIn.For(block, problem.Dice.For("estimates").For(block)), held);
            poweredAt[block] = new float[(problem.KernelModel.Sections.Length + 1) * SampleBlock.Size];
            kernel.ScoreFinishTimes(simulator.Finishes, poweredAt[block]);
            nextJobs[block] = [.. simulator.NextJobs];
        });
    }

    private WorkableJobs Work => problem.Work;

    /// <param name="standIn">Null when there is no crew or no job.</param>
    public static Estimates Estimate(DecisionProblem problem, EstimatePolicy? standIn) =>
        new RestorationEstimator(problem, standIn).Summarize();

    private Estimates Summarize()
    {
        var steps = Work.Paths.Steps.Index().Where(entry => Work.Graph.Nodes[entry.Item.Node].Loads.Count > 0).ToList();
        var timed = steps
            .Where(entry => futures > 0 && !entry.Item.IsStalled)
            .GroupBy(
                entry => problem.KernelModel.SectionOfStep[entry.Index],
                entry => Work.Graph.Nodes[entry.Item.Node]
            )
            .Select(nodes =>
                (Nodes: nodes.ToList(), Customers: nodes.Sum(node => node.Customers), Hours: Row(poweredAt, nodes.Key))
            )
            .ToList();
        var switchedIn = Work.Graph.SwitchedIn.Sum(group => group.Loads.Customers);
        timed.AddRange(
            from step in Work.Graph.SwitchedIn
            select (
                new List<OutageGraph.Node> { step.Loads },
                step.Loads.Customers,
                Enumerable.Repeat((float)step.Hours, Math.Max(1, futures)).ToArray()
            )
        );
        var stalled = steps
            .Where(entry => futures == 0 || entry.Item.IsStalled)
            .Select(entry => Work.Graph.Nodes[entry.Item.Node])
            .ToList();
        var switchedOff = Work
            .Graph.Nodes.Except(steps.Select(entry => Work.Graph.Nodes[entry.Item.Node]))
            .Append(Work.Graph.OpenSwitches);

        Band? Until(double customers)
        {
            if (customers <= 0)
            {
                return new Band(0, 0, 0);
            }

            if (customers > timed.Sum(group => group.Customers))
            {
                return null;
            }

            return BandOf([
                .. Enumerable
                    .Range(0, Math.Max(1, futures))
                    .Select(future =>
                        TimeOf(
                            customers,
                            [.. timed.Select(group => group.Hours[future])],
                            [.. timed.Select(group => group.Customers)]
                        )
                    ),
            ]);
        }

        LoadGroup[] groups =
        [
            .. timed.Select(group => new LoadGroup(LoadsOf(group.Nodes), BandOf(group.Hours))),
            new(
                LoadsOf(stalled),
                null,
                Work.AvailableCrews.Length == 0 ? "a crew" : "a job that is blocked, or that no crew can take"
            ),
            new(LoadsOf(switchedOff), null, "switching"),
        ];
        return new Estimates(
            Work.State.Epoch,
            Work.State.Now,
            futures,
            Until(Work.CustomersToThreshold + switchedIn),
            Until((Work.Graph.CustomersOut + switchedIn) * (1 - 1e-12)),
            [.. groups.Where(group => !group.Loads.IsEmpty)],
            Work.AvailableCrews.Index()
                .ToImmutableSortedDictionary(entry => entry.Item.Id, entry => LikelyNext(entry.Index))
        );
    }

    private ImmutableArray<LikelyJob> LikelyNext(int crew) =>
        [
            .. Row(nextJobs, crew)
                .Where(job => job != WorkableJobs.None)
                .CountBy(job => job)
                .OrderByDescending(job => job.Value)
                .ThenBy(job => job.Key)
                .Take(NextJobsShown)
                .Select(job => new LikelyJob(Work.Jobs[job.Key].Id, Math.Round((double)job.Value / futures, 3))),
        ];

    private static ImmutableArray<ComponentId> LoadsOf(IEnumerable<OutageGraph.Node> nodes) =>
        [.. nodes.SelectMany(node => node.Loads).Order()];

    private static T[] Row<T>(T[][] blocks, int row) =>
        [.. blocks.SelectMany(block => new ArraySegment<T>(block, row * SampleBlock.Size, SampleBlock.Size))];

    private static float TimeOf(double customers, float[] hours, double[] restored)
    {
        Array.Sort(hours, restored);
        for (var index = 0; index < hours.Length; index++)
        {
            customers -= restored[index];
            if (customers <= 0)
            {
                return hours[index];
            }
        }

        return hours[^1];
    }

    private static Band BandOf(float[] hours)
    {
        var sorted = hours.Order().ToArray();
        double At(double share) => Math.Round(sorted[(int)(share * sorted.Length)], 3);
        return new Band(At(0.1), At(0.5), At(0.9));
    }
}
