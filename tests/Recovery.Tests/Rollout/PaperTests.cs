using MathNet.Numerics.LinearAlgebra;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Tests;

public class PaperTests
{
    [Fact]
    public void LinearBelief_picks_what_the_papers_form_with_a_parameter_for_each_crew_and_job_picks()
    {
        const int Jobs = 9,
            Crews = 3;
        var random = new Random(1);
        var worth = Enumerable.Range(0, Jobs).Select(_ => random.NextDouble()).ToArray();
        var actions = Enumerable
            .Range(0, 300)
            .Select(_ => Enumerable.Range(0, Jobs).OrderBy(_ => random.Next()).Take(Crews).ToArray())
            .ToList();
        var costs = actions.Select(action => action.Sum(job => worth[job])).ToArray();

        var belief = new LinearBelief(Jobs, actions, costs, [.. costs.Select(_ => 1)]);

        // The paper takes the least parameter, strikes out its crew and job, and goes on.
        var design = Matrix<double>.Build.Dense(actions.Count, Jobs * Crews, (row, column) =>
            actions[row][column / Jobs] == column % Jobs ? 1 : 0
        );
        var picks = new List<(int Crew, int Job)>();
        foreach (
            var (column, _) in (design.PseudoInverse() * Vector<double>.Build.Dense(costs))
                .Index()
                .OrderBy(entry => entry.Item)
        )
        {
            if (picks.TrueForAll(pick => pick.Crew != column / Jobs && pick.Job != column % Jobs))
            {
                picks.Add((column / Jobs, column % Jobs));
            }
        }

        Assert.Equal(
            picks.Select(pick => pick.Job).Order(),
            Enumerable.Range(0, Jobs).OrderBy(job => belief.Parameters[job]).Take(Crews).Order()
        );
        Assert.Equal(1, belief.RSquared!.Value, 1e-9);
    }

    [Fact]
    public void LinearBelief_takes_the_solution_of_least_norm_when_jobs_cannot_be_told_apart()
    {
        var belief = new LinearBelief(
            5,
            [
                [0, 1],
                [2, 3],
            ],
            [6, 2],
            [1, 1]
        );

        Assert.Equal([3, 3, 1, 1, 0], belief.Parameters.Select(parameter => Math.Round(parameter, 9) + 0.0));
        Assert.Equal((null, null), (belief.ResidualStandardError, belief.F));
    }

    [Fact]
    public void LinearBelief_has_the_statistics_of_a_one_way_analysis_of_variance()
    {
        // Group means 2 and 6 about a grand mean of 4: 24 explained on one degree of freedom, and 4 left on four.
        var belief = new LinearBelief(
            2,
            [
                [0],
                [0],
                [0],
                [1],
                [1],
                [1],
            ],
            [1, 2, 3, 5, 6, 7],
            [1, 1, 1, 1, 1, 1]
        );

        Assert.Equal(1, belief.ResidualStandardError!.Value, 1e-9);
        Assert.Equal(24 / 28.0, belief.RSquared!.Value, 1e-9);
        Assert.Equal(24, belief.F!.Value, 1e-9);
    }

    [Fact]
    public void Ucb1_favours_the_lowest_cost_on_any_scale_and_still_explores()
    {
        double[] costs = [9e6, 5e6, 8e6];
        var bandit = new Ucb1(costs);

        for (var pull = 0; pull < 1000; pull++)
        {
            var arm = bandit.Choose(1)[0];
            bandit.Record(arm, costs[arm]);
        }

        Assert.True(bandit.Pulls is [> 5, > 900, > 5] && bandit.Pulls[2] > bandit.Pulls[0]);
    }

    [Fact]
    public void At_its_defaults_Algorithm_4_gives_the_better_actions_more_pulls()
    {
        var work = new WorkableJobs(new Story(Gilroy.Draw(Gilroy.DefaultSeed)).State);
        using var problem = new DecisionProblem(work, new PolicyOptions(), Cancel);
        var sampler = new ActionSampler(problem, RandomRule.Instance);

        var candidates = sampler.Actions.Draw((int)new PaperAdaptivePolicy().CandidatesFor(sampler), new Dice(1));
        var (costs, pulls) = sampler.SampleByUcb1(candidates);

        var byCost = costs.Zip(pulls).OrderBy(action => action.Item1).Select(action => action.Item2).ToList();
        var tenth = byCost.Count / 10;
        Assert.Equal(10, pulls.Average(), 0.2);
        Assert.InRange(byCost.Take(tenth).Average() / byCost.TakeLast(tenth).Average(), 1.3, 10);
    }

    [Fact]
    public void A_discount_keeps_the_tie_break_of_the_threshold()
    {
        var settings = new { preemption = true, repair_times = "exponential", travel_kmh = 0, objective = "threshold" };
        var work = new WorkableJobs(new Story("A B C", "C1", settings).State);
        var kernel = RolloutKernel.Create(new KernelModel(work, new Dice(1)), new KernelMemory(), RolloutKernel.Widest);
        kernel.SampleDurations(0);
        double CostWith(Horizon horizon) => kernel.RunAfterFirstEpoch(1, new int[SampleBlock.Size], [0, 1, 2], horizon);

        var plain = CostWith(new Horizon(null, 1));

        Assert.Equal(plain, CostWith(new Horizon(null, 0.99999f)), 1e-4 * plain);
        Assert.True(CostWith(new Horizon(null, 0.99999f) { BreaksTies = false }) < 0.999 * plain);
    }

    [Fact]
    public void Actions_lists_each_set_of_jobs_once()
    {
        var actions = new ActionSpace(new WorkableJobs(new Story("S A B C", "C1 C2", Story.PaperModel).State));

        Assert.Equal(["01", "02", "03", "12", "13", "23"], actions.All().Select(action => string.Concat(action)));
        Assert.Equal(6, actions.Count);
    }
}
