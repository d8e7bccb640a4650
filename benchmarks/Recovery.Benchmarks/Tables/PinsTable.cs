using System.Diagnostics;
using Recovery.Domain;
using Recovery.Projections;
using Recovery.Rollout;

namespace Recovery.Benchmarks;

/// <summary>How long the board waits for the crews that could be pinned to a job, with their costs.</summary>
internal static class PinsTable
{
    private const int JobsAsked = 3;

    public static void Print()
    {
        Markdown.Head("Jobs", "Crews", "Time for each of three jobs", "Median cost, in customer-hours");
        PrintRow(jobs: 3000, crews: 160);
        PrintRow(jobs: 30_000, crews: 500);
    }

    private static void PrintRow(int jobs, int crews)
    {
        var opening = RoutingCases.Villages(seed: 1, jobs);
        var field = Recoveries.FieldOf(opening with { Crews = opening.Crews[..crews] }, seed: 1);
        var policy = new Policy(new PolicyOptions());
        field.Follow(Fitting.Fit(field.State, new Policy(new PolicyOptions { Name = "ratio" }).Rank(field.State)));

        List<string> times = [];
        List<PinCost> costs = [];
        foreach (var job in field.State.Jobs.Values.Take(JobsAsked))
        {
            var clock = Stopwatch.StartNew();
            var view = PinOptionsView.Of(field.State, policy, job, only: null);
            times.Add($"{clock.Elapsed.TotalSeconds:0.0}");
            costs.AddRange(view.Options.Select(option => option.Cost!));
        }

        var cost = costs.MedianBy(each => each.CustomerHours)!.CustomerHours;
        var margin = costs.MedianBy(each => each.Margin)!.Margin;
        Markdown.Row($"{jobs:N0}", $"{crews}", $"{string.Join("; ", times)} s", $"{cost:N0} ± {margin:N0}");
    }
}
