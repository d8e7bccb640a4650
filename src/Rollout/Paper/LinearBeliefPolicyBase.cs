using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// Samples random actions, fits a <see cref="LinearBelief"/> to their costs, and ranks jobs by its parameters.
/// </summary>
internal abstract class LinearBeliefPolicyBase(string name) : PaperPolicy(name)
{
    /// <summary>The candidates are held in memory.</summary>
    private const int MaxCandidates = 1_000_000;

    /// <summary>The normal equations grow with the square of the jobs, and their solution with the cube.</summary>
    private const int MaxJobs = 2_500;

    /// <summary>As many as the budget buys.</summary>
    public long CandidatesFor(ActionSampler sampler) => sampler.BudgetInBlocks / BlocksPerCandidate(sampler);

    protected override ChosenOrder Search(DecisionProblem problem, ActionSampler sampler)
    {
        var work = problem.Work;
        if (work.Count > MaxJobs)
        {
            throw new InvalidInputException(
                $"{Name} takes at most {Words.Number(MaxJobs)} damaged components, "
                    + $"but there are {Words.Number(work.Count)}. Use --policy adaptive."
            );
        }

        var wanted = problem.Options.Candidates ?? CandidatesFor(sampler);
        var count = (int)Math.Min(Math.Min(wanted, sampler.BudgetInBlocks), MaxCandidates);
        var needed = sampler.Actions.FreeJobs;
        if (count < needed)
        {
            var option = count == problem.Options.Candidates ? "--candidates" : "--budget";
            var cause = $"the belief model needs {needed} candidates, one for each job, and {option} gives {count}";
            return ChosenOrder.WithoutSearch(sampler.BaseRule, problem, cause);
        }

        var candidates = sampler.Actions.Draw(count, problem.Dice.For("candidates"));
        var (costs, weights) = Sample(sampler, candidates);
        var belief = new LinearBelief(work.Count, candidates, costs, weights);
        var fit =
            $"Linear belief over {Words.Count(count, "candidate")}: RSE {Describe(belief.ResidualStandardError)}, "
            + $"R² {Describe(belief.RSquared)}, F {Describe(belief.F)}.";
        var order = work.All.OrderBy(job => belief.Parameters[job]);
        return new ChosenOrder([.. order], _ => "Ranked by the linear belief model.")
        {
            Rollouts = sampler.Rollouts,
            Rounds = sampler.Rounds,
            Note = $"{fit} {problem.KernelModel.Note}".TrimEnd(),
        };
    }

    /// <summary>On average. It sets how many candidates the budget buys.</summary>
    protected abstract int BlocksPerCandidate(ActionSampler sampler);

    /// <returns>Each candidate's mean cost, and its weight in the fit.</returns>
    protected abstract (double[] Costs, int[] Weights) Sample(ActionSampler sampler, int[][] candidates);
}
