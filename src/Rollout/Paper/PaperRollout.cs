using System.Globalization;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>Algorithms 1, 3 and 4 of Sarkale et al. docs/planning.md lists where they depart from the printed ones.</summary>
internal sealed class PaperRollout
{
    private const string Uniform = "paper-uniform";
    private const string Linear = "paper-linear";
    private const string Adaptive = "paper-adaptive";

    private const long DefaultBudget = 131_072;
    private const long MaxSteps = 20_000_000_000;
    private const int MaxActions = 20_000;
    private const int MaxCandidates = 1_000_000;

    /// <summary>The belief model's normal equations grow with the square of the jobs, and their solution with the cube.</summary>
    private const int MaxJobsInBelief = 2_500;

    private readonly DecisionProblem problem;
    private readonly string rule;
    private readonly ActionSpace actions;
    private readonly SimQ simQ;
    private readonly long blocks;
    private int rounds;

    private PaperRollout(DecisionProblem problem, string rule)
    {
        this.problem = problem;
        this.rule = rule;
        actions = new ActionSpace(problem.Work);
        simQ = new SimQ(
            problem,
            Rule.AsBase(rule, problem),
            new Horizon(Options.Horizon, (float)(Options.Discount ?? 1))
        );
        var asked = (long?)Options.Candidates * SampleBlocks * SampleBlock.Size;
        blocks =
            (Options.Budget ?? asked ?? problem.BudgetOr(DefaultBudget, MaxSteps / problem.KernelModel.StepsPerRollout))
            / SampleBlock.Size;
    }

    public static string[] Names { get; } = [Uniform, Linear, Adaptive];

    private PolicyOptions Options => problem.Options;

    /// <summary>The samples asked for each action, in whole blocks.</summary>
    private int? SampleBlocks => 1 + ((Options.Samples - 1) / SampleBlock.Size);

    public static PolicyChoice Choose(string name, DecisionProblem problem)
    {
        PolicyChecks.RequirePaperModel(name, problem.Work);
        var rule = problem.Options.BasePolicies.FirstOrDefault(Rule.Random);
        if (!problem.HasChoice)
        {
            return PolicyChoice.WithoutSearch(rule, problem, "there is no choice to make");
        }

        if (problem.Options.Budget < SampleBlock.Size)
        {
            return PolicyChoice.WithoutSearch(rule, problem, $"the budget is below {SampleBlock.Size} rollouts");
        }

        if (name == Uniform)
        {
            return new PaperRollout(problem, rule).TryEveryAction();
        }

        return new PaperRollout(problem, rule).FitBelief(name);
    }

    /// <summary>Algorithm 1.</summary>
    private PolicyChoice TryEveryAction()
    {
        var most = Math.Min(MaxActions, Options.Samples is null || Options.Budget is not null ? blocks : MaxActions);
        if (actions.Count > most)
        {
            throw new InvalidInputException(
                $"{Uniform} tries every action, but there are {Describe(actions.Count)} and it can try {Words.Number(most)}. "
                    + (
                        actions.Count > MaxActions
                            ? $"Use {Linear}, {Adaptive} or adaptive."
                            : $"Set --budget to at least {actions.Count * SampleBlock.Size:0}."
                    )
            );
        }

        var all = actions.All();
        var passes =
            Options.Budget is null && SampleBlocks is { } asked
                ? asked
                : Math.Min(SampleBlocks ?? int.MaxValue, blocks / all.Count);
        var costs = SampleEvenly(all, passes, groupSize: all.Count);
        var best = all[Array.IndexOf(costs, costs.Min())];
        return Answer(
            [.. best.Union(problem.Ratio.Order)],
            job => best.Contains(job) ? $"In the best of {Words.Count(all.Count, "action")}." : "",
            null
        );
    }

    /// <summary>Algorithms 3 and 4, which differ in how they share samples among the candidates.</summary>
    private PolicyChoice FitBelief(string name)
    {
        if (problem.Work.Count > MaxJobsInBelief)
        {
            throw new InvalidInputException(
                $"{name} takes at most {Words.Number(MaxJobsInBelief)} damaged components, "
                    + $"but there are {Words.Number(problem.Work.Count)}. Use --policy adaptive."
            );
        }

        // By default UCB1 gets half of the budget to share out.
        var blocksEach = name == Linear ? SampleBlocks ?? 1 : 2;
        var count = (int)Math.Min(Math.Min(Options.Candidates ?? (blocks / blocksEach), blocks), MaxCandidates);
        if (count < actions.FreeJobs)
        {
            return PolicyChoice.WithoutSearch(
                rule,
                problem,
                $"the belief model needs {actions.FreeJobs} candidates, one for each job, and "
                    + $"{(count == Options.Candidates ? "--candidates" : "--budget")} gives {count}"
            );
        }

        var candidates = actions.Draw(count, problem.Dice.For("candidates"));
        var (costs, weights) =
            name == Linear
                ? (
                    SampleEvenly(
                        candidates,
                        Math.Min(SampleBlocks ?? int.MaxValue, blocks / count),
                        SimQ.ActionsInGroup
                    ),
                    [.. candidates.Select(_ => 1)]
                )
                : SampleByUcb1(candidates);
        var belief = new LinearBelief(problem.Work.Count, candidates, costs, weights);
        return Answer(
            [.. problem.Work.All.OrderBy(job => belief.Parameters[job])],
            _ => "Ranked by the linear belief model.",
            $"Linear belief over {Words.Count(count, "candidate")}: "
                + $"RSE {Describe(belief.ResidualStandardError)}, R² {Describe(belief.RSquared)}, F {Describe(belief.F)}."
        );
    }

    private double[] SampleEvenly(IReadOnlyList<int[]> candidates, long passes, int groupSize)
    {
        var sums = new double[candidates.Count];
        for (; rounds < passes && problem.MayContinue(rounds); rounds++)
        {
            foreach (var (index, cost) in simQ.Sample(candidates, groupSize).Index())
            {
                sums[index] += cost;
            }
        }

        return [.. sums.Select(sum => sum / rounds)];
    }

    private (double[] Costs, int[] Weights) SampleByUcb1(int[][] candidates)
    {
        var bandit = new Ucb1(simQ.Sample(candidates));
        var batch = Math.Min(candidates.Length, Math.Max(SimQ.ActionsInGroup, candidates.Length / 8));
        var dice = problem.Dice.For("groups");
        for (rounds = 1; problem.MayContinue(rounds) && (simQ.Rollouts / SampleBlock.Size) + batch <= blocks; rounds++)
        {
            var arms = bandit.Choose(batch);
            dice.Shuffle<int>(arms, arms.Length);

            // The chosen arms are better than most, so a cost against their own mean is put back on the scale of all.
            var level = arms.Chunk(SimQ.ActionsInGroup)
                .SelectMany(group => group.Select(_ => group.Average(arm => bandit.MeanCosts[arm])))
                .ToArray();
            foreach (var (index, cost) in simQ.Sample([.. arms.Select(arm => candidates[arm])]).Index())
            {
                bandit.Record(arms[index], cost + level[index]);
            }
        }

        return (bandit.MeanCosts, bandit.Pulls);
    }

    private PolicyChoice Answer(int[] order, Func<int, string> why, string? fit) =>
        new(order, why)
        {
            Rollouts = simQ.Rollouts,
            Rounds = rounds,
            Note = fit is null ? problem.KernelModel.Note : $"{fit} {problem.KernelModel.Note}".TrimEnd(),
        };

    private static string Describe(double? value) =>
        value switch
        {
            null => "undefined",
            double.PositiveInfinity => "more than 1e308",
            >= 1e9 or < 10 => value.Value.ToString("g3", CultureInfo.InvariantCulture),
            _ => Words.Number(value.Value),
        };
}
