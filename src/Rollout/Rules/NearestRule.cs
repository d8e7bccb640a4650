using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>Next is the nearest job. A crew at work is nearest to its own job, so it stays there.</summary>
internal sealed class NearestRule() : Rule("nearest")
{
    public override BasePolicy AsBasePolicy(DecisionProblem problem) =>
        problem.TypicalDriveHours > 0 ? BasePolicy.Nearest(problem.Work) : base.AsBasePolicy(problem);

    public override ChosenOrder Choose(DecisionProblem problem)
    {
        var work = problem.Work;
        var travel = work.State.Travel;
        var order = work.All.Where(work.IsHeld).ToList();
        var left = work.All.Except(order).ToList();
        foreach (var crew in work.AvailableCrews.Where(crew => crew.Holding is null && work.State.IsOnDuty(crew)))
        {
            var nearest = left.Where(job =>
                    crew.MayTake(work.Jobs[job])
                    && work.State.CanReach(crew, work.Jobs[job].Place)
                    && !work.Prerequisites.Waits(job)
                )
                .DefaultIfEmpty(WorkableJobs.None)
                .MinBy(job => job == WorkableJobs.None ? 0 : travel.DistanceKm(crew.Place, work.Jobs[job].Place));
            if (left.Remove(nearest))
            {
                order.Add(nearest);
            }
        }

        var sites = order.Select(job => work.Jobs[job].Place).Distinct().DefaultIfEmpty().ToList();
        order.AddRange(left.OrderBy(job => sites.Min(site => travel.DistanceKm(site, work.Jobs[job].Place))));
        return new ChosenOrder([.. order], _ => "Taken in order of distance.");
    }
}
