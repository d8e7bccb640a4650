using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>Between the routes of a plan and those of a decision, where crews and jobs have numbers.</summary>
internal static class PlannedRoutes
{
    /// <summary>Each available crew's route in the last plan, with the jobs that can still be worked on.</summary>
    public static int[][] Of(WorkableJobs work)
    {
        var routes = (work.State.Plan?.Routes ?? []).ToLookup(route => route.Crew);
        return Array.ConvertAll(work.AvailableCrews, crew =>
            routes[crew.Id]
                .SelectMany(route => route.Jobs)
                .Where(work.JobNumbers.ContainsKey)
                .Select(id => work.JobNumbers[id])
                .ToArray()
        );
    }

    public static List<CrewRoute> ForPlan(WorkableJobs work, int[][] routes) =>
        [
            .. work.AvailableCrews.Zip(routes, (crew, jobs) =>
                new CrewRoute(crew.Id, [.. jobs.Select(job => work.Jobs[job].Id).Where(id => !PlanningTask.Is(id))])
            ),
        ];
}
