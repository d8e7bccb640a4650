using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>Runs an <see cref="ICustomPolicy"/> as a rule.</summary>
internal sealed class CustomPolicyAdapter(ICustomPolicy policy) : Rule(policy.Name)
{
    public override ChosenOrder Choose(DecisionProblem problem)
    {
        var work = problem.Work;
        var ranked = policy.Rank(
            [.. work.All.Where(job => !PlanningTask.Is(work.Jobs[job].Id)).Select(job => CandidateOf(work, job))],
            work.State,
            problem.Dice.For(Name)
        );
        var order = ranked.Select(candidate => NumberOf(work, candidate)).Union(problem.Ratio.Order);
        return new ChosenOrder(work.Prerequisites.First([.. order]), _ => "");
    }

    private static CandidateJob CandidateOf(WorkableJobs work, int job)
    {
        var above = work.Parent[job];
        while (above != WorkableJobs.None && PlanningTask.Is(work.Jobs[above].Id))
        {
            above = work.Parent[above];
        }

        ComponentId? upstream = above == WorkableJobs.None ? null : work.Jobs[above].Id;
        return new CandidateJob(
            work.Jobs[job],
            work.HoursLeft[job],
            upstream,
            work.Customers[job],
            work.CustomersBehind[job]
        );
    }

    private int NumberOf(WorkableJobs work, CandidateJob candidate) =>
        work.JobNumbers.TryGetValue(candidate.Job.Id, out var job)
            ? job
            : throw new InvalidOperationException(
                $"{Name} ranked {Words.Quote(candidate.Job.Id.Value)}, which is not among the jobs that it was given."
            );
}
