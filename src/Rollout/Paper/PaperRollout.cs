using System.Globalization;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>Algorithms 1, 3 and 4 of Sarkale et al. docs/planning.md lists where they depart from the printed ones.</summary>
internal sealed class PaperRollout
{
    private const string Uniform = "paper-uniform";
    private const string Linear = "paper-linear";
    private const string Adaptive = "paper-adaptive";

    private const long UsualBudget = 131_072;
    private const long MostSteps = 20_000_000_000;
    private const int MostActions = 20_000;
    private const int MostCandidates = 1_000_000;

    /// <summary>The belief model's normal equations grow with the square of the jobs, and their solution with the cube.</summary>
    private const int MostJobsInBelief = 2_500;

    private readonly Question question;
    private readonly string rule;
    private readonly Actions actions;
    private readonly SimQ simQ;
    private readonly long blocks;
    private int rounds;

    private PaperRollout(Question question, string rule)
    {
        (this.question, this.rule, actions) = (question, rule, new Actions(question.Work));
        simQ = new SimQ(question, Rule.AsBase(rule, question), new Horizon(Options.Horizon, (float)(Options.Discount ?? 1)));
        var asked = (long?)Options.Candidates * SampleBlocks * Block.Futures;
        blocks = (Options.Budget ?? asked ?? question.BudgetOr(UsualBudget, MostSteps / question.Model.Steps)) / Block.Futures;
    }

    public static string[] Names { get; } = [Uniform, Linear, Adaptive];

    private PolicyOptions Options => question.Options;

    /// <summary>The samples asked for each action, in whole blocks.</summary>
    private int? SampleBlocks => 1 + ((Options.Samples - 1) / Block.Futures);

    public static Choice Choose(string name, Question question)
    {
        PolicyChecks.RequirePaperModel(name, question.Work);
        var rule = question.Options.BasePolicies.FirstOrDefault(Rule.Random);
        return !question.IsOpen ? Choice.WithoutSearch(rule, question, "there is no choice to make")
            : question.Options.Budget < Block.Futures
                ? Choice.WithoutSearch(rule, question, $"the budget is below {Block.Futures} rollouts")
            : name == Uniform ? new PaperRollout(question, rule).TryEveryAction()
            : new PaperRollout(question, rule).FitBelief(name);
    }

    /// <summary>Algorithm 1.</summary>
    private Choice TryEveryAction()
    {
        var most = Math.Min(MostActions, Options.Samples is null || Options.Budget is not null ? blocks : MostActions);
        if (actions.Count > most)
        {
            throw new InvalidInputException(
                $"{Uniform} tries every action, but there are {Describe(actions.Count)} and it can try {Words.Number(most)}. "
                    + (
                        actions.Count > MostActions
                            ? $"Use {Linear}, {Adaptive} or adaptive."
                            : $"Set --budget to at least {actions.Count * Block.Futures:0}."
                    )
            );
        }

        var all = actions.All();
        var passes =
            Options.Budget is null && SampleBlocks is { } asked ? asked : Math.Min(SampleBlocks ?? int.MaxValue, blocks / all.Count);
        var costs = SampleEvenly(all, passes, groupSize: all.Count);
        var best = all[Array.IndexOf(costs, costs.Min())];
        return Answer(
            [.. best.Union(question.Ratio.Order)],
            job => best.Contains(job) ? $"In the best of {Words.Count(all.Count, "action")}." : "",
            null
        );
    }

    /// <summary>Algorithms 3 and 4, which differ in how they share samples among the candidates.</summary>
    private Choice FitBelief(string name)
    {
        if (question.Work.Count > MostJobsInBelief)
        {
            throw new InvalidInputException(
                $"{name} takes at most {Words.Number(MostJobsInBelief)} damaged components, "
                    + $"but there are {Words.Number(question.Work.Count)}. Use --policy adaptive."
            );
        }

        // By default UCB1 gets half of the budget to share out.
        var blocksEach = name == Linear ? SampleBlocks ?? 1 : 2;
        var count = (int)Math.Min(Math.Min(Options.Candidates ?? (blocks / blocksEach), blocks), MostCandidates);
        if (count < actions.FreeJobs)
        {
            return Choice.WithoutSearch(
                rule,
                question,
                $"the belief model needs {actions.FreeJobs} candidates, one for each job, and "
                    + $"{(count == Options.Candidates ? "--candidates" : "--budget")} gives {count}"
            );
        }

        var candidates = actions.Draw(count, question.Dice.For("candidates"));
        var (costs, weights) =
            name == Linear
                ? (
                    SampleEvenly(candidates, Math.Min(SampleBlocks ?? int.MaxValue, blocks / count), SimQ.ActionsInGroup),
                    [.. candidates.Select(_ => 1)]
                )
                : SampleByUcb1(candidates);
        var belief = new LinearBelief(question.Work.Count, candidates, costs, weights);
        return Answer(
            [.. question.Work.All.OrderBy(job => belief.Parameters[job])],
            _ => "Ranked by the linear belief model.",
            $"Linear belief over {Words.Count(count, "candidate")}: "
                + $"RSE {Describe(belief.ResidualStandardError)}, R² {Describe(belief.RSquared)}, F {Describe(belief.F)}."
        );
    }

    private double[] SampleEvenly(IReadOnlyList<int[]> candidates, long passes, int groupSize)
    {
        var sums = new double[candidates.Count];
        for (; rounds < passes && question.MayContinue(rounds); rounds++)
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
        var dice = question.Dice.For("groups");
        for (rounds = 1; question.MayContinue(rounds) && (simQ.Rollouts / Block.Futures) + batch <= blocks; rounds++)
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

    private Choice Answer(int[] order, Func<int, string> why, string? fit) =>
        new(order, why)
        {
            Rollouts = simQ.Rollouts,
            Rounds = rounds,
            Note = fit is null ? question.Model.Note : $"{fit} {question.Model.Note}".TrimEnd(),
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
