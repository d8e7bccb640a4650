using System.Collections.Immutable;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// Restoration times, from futures in which crews finish what they hold and then follow a guide that stands in for the policy.
/// Later decisions will not follow it exactly, so each block shakes the guide's priorities; without that the bands are too narrow.
/// </summary>
internal sealed class Estimator
{
    private const int MostBlocks = 64;
    private const long MostSteps = 8_000_000_000;
    private const int NextShown = 3;

    private readonly Question question;
    private readonly int futures;

    /// <summary>For each block, a row of futures for each stretch.</summary>
    private readonly float[][] powers = [];
    private readonly int[][] nextJobs = [];

    private Estimator(Question question, Func<Dice, Guide>? guideOf)
    {
        this.question = question;
        if (guideOf is null)
        {
            return;
        }

        var blocks = (int)Math.Clamp(MostSteps / (question.Terrain.Steps * Block.Futures), 4, MostBlocks);
        (futures, powers, nextJobs) = (blocks * Block.Futures, new float[blocks][], new int[blocks][]);
        var held = question.Held;
        question.Workers.Run(blocks, Block.Futures * question.Terrain.Steps, (kernel, block) =>
        {
            var walk = kernel.WalkOf(question.Terrain);
            walk.Draw(block);
            walk.Run(guideOf(question.Dice.For("estimates").For(block)), held);
            kernel.Restore(walk.Finishes, powers[block] = new float[(question.Model.Stretches.Length + 1) * Block.Futures]);
            nextJobs[block] = [.. walk.NextJobs];
        });
    }

    private Workload Work => question.Work;

    /// <param name="guideOf">The guide for one block; null when there is no crew or no job.</param>
    public static Estimates Estimate(Question question, Func<Dice, Guide>? guideOf) => new Estimator(question, guideOf).Summarize();

    private Estimates Summarize()
    {
        var steps = Work.Paths.Steps.Index().Where(entry => Work.Graph.Nodes[entry.Item.Node].Loads.Count > 0).ToList();
        var timed = steps
            .Where(entry => futures > 0 && !entry.Item.IsStalled)
            .GroupBy(entry => question.Model.StretchOfStep[entry.Index], entry => Work.Graph.Nodes[entry.Item.Node])
            .Select(nodes => (Nodes: nodes.ToList(), Customers: nodes.Sum(node => node.Customers), Hours: Row(powers, nodes.Key)))
            .ToList();
        var stalled = steps
            .Where(entry => futures == 0 || entry.Item.IsStalled)
            .Select(entry => Work.Graph.Nodes[entry.Item.Node])
            .ToList();
        var switchedOff = Work.Graph.Nodes.Except(steps.Select(entry => Work.Graph.Nodes[entry.Item.Node])).Append(Work.Graph.OpenSwitches);

        Band? Until(double customers) =>
            customers <= 0 ? new Band(0, 0, 0)
            : customers > timed.Sum(group => group.Customers) ? null
            : BandOf([
                .. Enumerable
                    .Range(0, futures)
                    .Select(future =>
                        TimeOf(customers, [.. timed.Select(group => group.Hours[future])], [.. timed.Select(group => group.Customers)])
                    ),
            ]);

        LoadGroup[] groups =
        [
            .. timed.Select(group => new LoadGroup(LoadsOf(group.Nodes), BandOf(group.Hours))),
            new(LoadsOf(stalled), null, Work.Available.Length == 0 ? "a crew" : "a job that is blocked, or that no crew can take"),
            new(LoadsOf(switchedOff), null, "switching"),
        ];
        return new Estimates(
            Work.State.Epoch,
            Work.State.Now,
            futures,
            Until(Work.CustomersToThreshold),
            Until(Work.Graph.CustomersOut * (1 - 1e-12)),
            [.. groups.Where(group => !group.Loads.IsEmpty)],
            Work.Available.Index().ToImmutableSortedDictionary(entry => entry.Item.Id, entry => LikelyNext(entry.Index))
        );
    }

    private ImmutableArray<LikelyJob> LikelyNext(int crew) =>
        [
            .. Row(nextJobs, crew)
                .Where(job => job != Workload.None)
                .CountBy(job => job)
                .OrderByDescending(job => job.Value)
                .ThenBy(job => job.Key)
                .Take(NextShown)
                .Select(job => new LikelyJob(Work.Jobs[job.Key].Id, Math.Round((double)job.Value / futures, 3))),
        ];

    private static ImmutableArray<ComponentId> LoadsOf(IEnumerable<DarkGraph.Node> nodes) =>
        [.. nodes.SelectMany(node => node.Loads).Order()];

    private static T[] Row<T>(T[][] blocks, int row) =>
        [.. blocks.SelectMany(block => new ArraySegment<T>(block, row * Block.Futures, Block.Futures))];

    private static float TimeOf(double customers, float[] hours, double[] restored)
    {
        Array.Sort(hours, restored);
        return Array.FindIndex(restored, more => (customers -= more) <= 0) is >= 0 and var index ? hours[index] : hours[^1];
    }

    private static Band BandOf(float[] hours)
    {
        var sorted = hours.Order().ToArray();
        double At(double share) => Math.Round(sorted[(int)(share * sorted.Length)], 3);
        return new Band(At(0.1), At(0.5), At(0.9));
    }
}
