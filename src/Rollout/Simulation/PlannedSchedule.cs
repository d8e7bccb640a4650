using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>What crews are expected to do under the plan in force: their routes first, and then its queue.</summary>
internal sealed class PlannedSchedule
{
    private readonly WorkableJobs work;
    private readonly Dictionary<CrewId, List<Stint>> stints;

    public PlannedSchedule(RecoveryState state)
    {
        work = new WorkableJobs(state, supply: null, StepFitting.ProposalOf(state));
        var waiting = (state.Plan?.Waiting ?? []).Select(row => row.Component).Where(work.JobNumbers.ContainsKey);
        var queue = waiting.Select(id => work.JobNumbers[id]).Union(new RatioOrder(work, work.Weight).Order);
        var policy = BasePolicy.FromOrder(work, [.. queue]).OnRoutes(PlannedRoutes.Of(work), keepsToThem: false);
        var data = new ProblemData(work, DecisionProblem.TypicalDriveHoursIn(work));
        stints = new Schedule(data, keepsStints: true)
            .Run(policy)
            .Stints.Where(stint => !PlanningTask.Is(JobOf(stint)))
            .GroupBy(stint => work.AvailableCrews[stint.Crew].Id)
            .ToDictionary(own => own.Key, own => own.ToList());
    }

    /// <summary>In the order of their times.</summary>
    public List<Stint> StintsOf(CrewId crew) => stints.GetValueOrDefault(crew, []);

    public ComponentId JobOf(Stint stint) => work.Jobs[stint.Job].Id;
}
