using MathNet.Numerics.Statistics;
using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Benchmarks;

/// <summary>
/// For a case too large to replan thousands of times: the first decision's order against that of <c>ratio</c>,
/// both followed to the end on the same futures, which the search has not seen.
/// </summary>
internal static class LargeCasesTable
{
    private const int Blocks = 64;

    public static void Print()
    {
        Markdown.Head("Jobs", "Crews", "Fewer customer-hours than `ratio`");
        foreach (var (jobs, crews) in new[] { (2000, 300), (20_000, 1000) })
        {
            Markdown.Row($"{jobs:N0}", $"{crews:N0}", GainIn(Region.Of(jobs, crews).Opened()));
        }
    }

    private static string GainIn(RecoveryState state)
    {
        var work = new WorkableJobs(state);
        int[] OrderOf(string name) =>
            [.. new Policy(new PolicyOptions { Name = name }).Rank(state).Order.Select(id => work.JobNumbers[id])];
        var adaptive = OrderOf("adaptive");
        var ratio = OrderOf("ratio");
        var kernel = RolloutKernel.Create(
            new KernelModel(work, new Dice(1).For("unseen")),
            new KernelMemory(),
            RolloutKernel.Widest
        );
        var gains = Enumerable
            .Range(0, Blocks)
            .Select(block =>
            {
                kernel.SampleDurations(block);
                return 1 - (kernel.Run(adaptive).CustomerHours / kernel.Run(ratio).CustomerHours);
            })
            .ToList();
        return $"{100 * gains.Mean():0.00} ± {200 * gains.StandardDeviation() / Math.Sqrt(Blocks):0.00}%";
    }
}
