using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// The optimal policy in the paper's model, for small cases. The other policies are measured against it.
/// </summary>
internal sealed class ExactPolicy() : SearchPolicy("exact")
{
    /// <summary>Time and memory double with each job. This many have four million states.</summary>
    private const int MaxJobs = 22;

    public override SwitchingMode Switching => SwitchingMode.None;

    public override ChosenOrder Choose(DecisionProblem problem)
    {
        Check(problem.Work);
        if (problem.Work.CrewCount == 0)
        {
            return ChosenOrder.WithoutSearch(RatioRule.Instance, problem, "there is no choice to make");
        }

        var solver = new ExactSolver(problem.Work);
        var customerHours = solver.Solve(problem.KernelModel);
        var order = problem.Ratio.Order.OrderByDescending(solver.SavingOf);
        var hasBackups = problem.Work.Graph.HasBackups;
        var ofBackups = hasBackups ? "The order is the best one for when all backups have run out." : null;
        return new ChosenOrder([.. order], _ => hasBackups ? "" : "No other order does better on average.")
        {
            CustomerHours = hasBackups ? null : customerHours,
            Note = ofBackups is null ? problem.KernelModel.Note : $"{problem.KernelModel.Note} {ofBackups}".Trim(),
        };
    }

    private void Check(WorkableJobs work)
    {
        PaperModelCheck.Require(Name, work);
        if (work.State.Settings.Objective == Objective.Benefit)
        {
            throw new InvalidInputException(
                "exact cannot plan for the benefit objective, which is a ratio and not a sum over epochs. "
                    + "Use --objective outage or threshold."
            );
        }

        if (work.Count > MaxJobs)
        {
            throw new InvalidInputException(
                $"exact takes at most {MaxJobs} damaged components, but there are {work.Count}. Use --policy adaptive."
            );
        }
    }
}
