using System.Collections.Immutable;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>Sums simulated futures up as restoration times.</summary>
internal sealed class RestorationEstimator
{
    private const int NextJobsShown = 3;

    /// <summary>A step is then a few pixels of a chart.</summary>
    private const int CurveSteps = 40;

    /// <summary>Absorbs the rounding of a sum of customers.</summary>
    private const double NearlyAll = 1 - 1e-12;

    private const string BlockedJob = "a job that is blocked, or that no crew can take";

    private readonly DecisionProblem problem;
    private readonly EstimateFutures futures;
    private readonly List<TimedLoads> timed;
    private readonly RestorationCurves curves;

    /// <summary>What the last estimates had customers told.</summary>
    private readonly Dictionary<ComponentId, DateTimeOffset?> told;

    private RestorationEstimator(DecisionProblem problem, EstimatePolicy? policy)
    {
        this.problem = problem;
        futures = new EstimateFutures(problem, policy);
        timed = [.. RestoredByRepairs(), .. RestoredBySwitching()];
        curves = new RestorationCurves(
            timed.ConvertAll(loads => (loads.Nodes.Sum(node => node.Customers), loads.Hours)),
            Math.Max(1, futures.Count)
        );
        told = (Work.State.Estimates?.LoadsAndJobs ?? [])
            .SelectMany(group => group.Loads.Select(load => (load, group.TellCustomers)))
            .DistinctBy(entry => entry.load)
            .ToDictionary();
    }

    private WorkableJobs Work => problem.Work;

    private ProbableLoads? LoadsOut => field ??= Work.Hidden is null ? null : new(Work.State, Work.Hidden);

    private string WaitsFor => Work.AvailableCrews.Length == 0 ? "a crew" : BlockedJob;

    /// <param name="policy">Null when there is no crew or no job.</param>
    public static Estimates Estimate(DecisionProblem problem, EstimatePolicy? policy) =>
        new RestorationEstimator(problem, policy).Summarize();

    private Estimates Summarize()
    {
        var reached = Work.Paths.Steps.ToLookup(IsTimed, step => Work.Graph.Nodes[step.Node]);
        var switchedOff = Work.Graph.Nodes.Except(reached.SelectMany(nodes => nodes)).Append(Work.Graph.OpenSwitches);
        LoadGroup[] groups =
        [
            .. timed.SelectMany(loads => GroupsOf(LoadsOf(loads.Nodes), loads.Hours)),
            new(LoadsOf(reached[false]), null, WaitsFor),
            new(LoadsOf(switchedOff), null, "switching"),
        ];
        var switchedIn = Work.Graph.SwitchedIn.Sum(group => group.Loads.Customers);
        var customersOut = Work.Graph.CustomersOut + switchedIn;
        var toThreshold = Work.CustomersToThreshold + switchedIn;
        return new Estimates(
            Work.State.Epoch,
            Work.State.Now,
            futures.Count,
            Until(toThreshold),
            Until(customersOut * NearlyAll),
            [.. groups.Where(group => !group.Loads.IsEmpty)],
            Work.AvailableCrews.Index()
                .ToImmutableSortedDictionary(entry => entry.Item.Id, entry => LikelyNext(entry.Index))
        )
        {
            Curve = Curve(customersOut, toThreshold),
            Jobs = [.. JobsBesideLoads([.. groups.SelectMany(group => group.Loads)])],
        };
    }

    private bool IsTimed(SupplyPaths.Step step) => futures.Count > 0 && !step.IsStalled;

    private IEnumerable<TimedLoads> RestoredByRepairs() =>
        from entry in Work.Paths.Steps.Index()
        let node = Work.Graph.Nodes[entry.Item.Node]
        where node.Loads.Count > 0 && IsTimed(entry.Item)
        group node by (Section: problem.KernelModel.SectionOfStep[entry.Index], node.NotBeforeHours) into nodes
        let least = (float)nodes.Key.NotBeforeHours
        let hours = Array.ConvertAll(futures.PoweredAt(nodes.Key.Section), powered => Math.Max(powered, least))
        select new TimedLoads([.. nodes], hours);

    private IEnumerable<TimedLoads> RestoredBySwitching() =>
        from step in Work.Graph.SwitchedIn
        select new TimedLoads([step.Loads], [.. Enumerable.Repeat((float)step.Hours, Math.Max(1, futures.Count))]);

    /// <summary>
    /// A job with no customers of its own is restored when power reaches the next ones behind it. One that power
    /// reaches by switching alone, or not at all, is restored when it is repaired.
    /// </summary>
    private IEnumerable<LoadGroup> JobsBesideLoads(HashSet<ComponentId> loads)
    {
        var steps = Work.Paths.Steps.Index().Where(step => step.Item.IsJob).ToDictionary(step => step.Item.Job);
        bool IsRestored(int job) => futures.Count > 0 && !(steps.TryGetValue(job, out var step) && step.Item.IsStalled);
        var jobs = Work
            .All.Where(job => IsRestored(job) && !PlanningTask.Is(Work.Jobs[job].Id))
            .Where(job => !loads.Contains(Work.Jobs[job].Id))
            .ToLookup(steps.ContainsKey);
        var bySection = jobs[true]
            .GroupBy(job => problem.KernelModel.SectionOfStep[steps[job].Index], job => Work.Jobs[job].Id)
            .SelectMany(section => GroupsOf([.. section], futures.PoweredAt(section.Key)));
        var byRepair = jobs[false].SelectMany(job => GroupsOf([Work.Jobs[job].Id], futures.FinishesOf(job)));
        var estimated = jobs.SelectMany(numbers => numbers).Select(job => Work.Jobs[job].Id);
        var waiting = Work.State.Jobs.Keys.Where(id => !PlanningTask.Is(id)).Except(loads.Concat(estimated));
        return bySection
            .Concat(byRepair)
            .Append(new LoadGroup([.. waiting], null, WaitsFor))
            .Where(group => !group.Loads.IsEmpty);
    }

    /// <summary>Loads that now get power together may have been told different times.</summary>
    private IEnumerable<LoadGroup> GroupsOf(ImmutableArray<ComponentId> loads, float[] hours)
    {
        // Loads that may have power are told the time that holds if they have not.
        var ifOut = Work.Hidden is null ? hours : Array.FindAll(hours, until => until > 0);
        var band = BandOf(ifOut.Length > 0 ? ifOut : hours);
        return loads
            .GroupBy(load => CustomerTime.After(told.GetValueOrDefault(load), band, Work.State.Now))
            .Select(alike => new LoadGroup([.. alike], band) { TellCustomers = alike.Key });
    }

    /// <summary>
    /// The threshold is one of its points, so the curve and the headline are the same figures. Each point counts the
    /// whole of the last load that it needs, so a large load is one exact step.
    /// </summary>
    private List<CurvePoint> Curve(double customersOut, double toThreshold)
    {
        var points =
            from restored in Enumerable
                .Range(1, CurveSteps)
                .Select(step => curves.Customers * NearlyAll * step / CurveSteps)
                .Append(toThreshold)
            where restored > 0 && restored <= curves.Customers
            orderby restored descending
            let stillOut = customersOut - curves.MostAsSoonAs(restored)
            select new CurvePoint(Math.Max(0, Math.Round(stillOut, 3)), Until(restored)!);
        return [.. points.DistinctBy(point => point.Hours).Reverse()];
    }

    /// <summary>Null if the work that can be done does not restore so many.</summary>
    private Band? Until(double customers)
    {
        if (customers <= 0)
        {
            return new Band(0, 0, 0);
        }

        return customers > curves.Customers ? null : BandOf(curves.HoursUntil(customers));
    }

    private ImmutableArray<LikelyJob> LikelyNext(int crew) =>
        [
            .. futures
                .NextJobsOf(crew)
                .Where(job => job != WorkableJobs.None && !PlanningTask.Is(Work.Jobs[job].Id))
                .CountBy(job => job)
                .OrderByDescending(job => job.Value)
                .ThenBy(job => job.Key)
                .Take(NextJobsShown)
                .Select(job => new LikelyJob(Work.Jobs[job.Key].Id, Math.Round((double)job.Value / futures.Count, 3))),
        ];

    private ImmutableArray<ComponentId> LoadsOf(IEnumerable<OutageGraph.Node> nodes) =>
        [.. nodes.SelectMany(node => node.Loads).SelectMany(load => LoadsOut?.For(load) ?? [load]).Distinct().Order()];

    private static Band BandOf(float[] hours)
    {
        float[] sorted = [.. hours];
        Array.Sort(sorted);
        double At(double share) => Math.Round(sorted[(int)(share * sorted.Length)], 3);
        return new Band(At(0.1), At(0.5), At(0.9));
    }

    /// <param name="Hours">Until they have power, in each future.</param>
    private sealed record TimedLoads(List<OutageGraph.Node> Nodes, float[] Hours);
}
