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

    private const string CrewsGone = "more crews, since those that can do the work may leave before it is done";

    private readonly DecisionProblem problem;
    private readonly EstimateFutures futures;
    private readonly List<TimedLoads> timed;
    private readonly RestorationCurves curves;

    /// <summary>What the last estimates had customers told.</summary>
    private readonly Dictionary<ComponentId, DateTimeOffset?> told;

    /// <summary>By node: the latest time that a crew has given for a job on its way to power.</summary>
    private readonly DateTimeOffset?[] byCrews;

    /// <summary>From here on, futures count on crews that have left: <see cref="DutyWindow.HoursGone"/>.</summary>
    private readonly double unknownFrom;

    private RestorationEstimator(DecisionProblem problem, EstimatePolicy? policy)
    {
        this.problem = problem;
        byCrews = new DateTimeOffset?[Work.Graph.Nodes.Count];
        foreach (var step in Work.Paths.Steps)
        {
            var before = step.From == WorkableJobs.None ? null : byCrews[step.From];
            byCrews[step.Node] = new[] { before, EndByCrew(Work.Graph.Nodes[step.Node].Job) }.Max();
        }

        var firstLeaves = Work.AvailableCrews.Min(crew => crew.Stay?.Until) - Work.State.Now;
        unknownFrom = (firstLeaves?.TotalHours + DutyWindow.HoursGone) ?? double.PositiveInfinity;
        futures = new EstimateFutures(problem, policy);
        timed = [.. RestoredByRepairs(), .. RestoredBySwitching()];
        curves = CurvesOf(_ => true);
        told = (Work.State.Estimates?.LoadsAndJobs ?? [])
            .SelectMany(group => group.Loads.Select(load => (load, group.TellCustomers)))
            .DistinctBy(entry => entry.load)
            .ToDictionary();
    }

    private WorkableJobs Work => problem.Work;

    /// <summary>Null where all of the graph's are.</summary>
    private ProbableLoads? LoadsOut =>
        field ??= Work.Hidden is null && !Work.Graph.HasBackups ? null : new(Work.State, Work.Hidden);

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
            .. timed.SelectMany(loads => GroupsOf(LoadsOf(loads.Nodes), loads.Hours, loads.ByCrews)),
            .. GroupsOf(LoadsOf(reached[false]), WaitsFor),
            .. GroupsOf(LoadsOf(switchedOff), "switching"),
        ];
        var switchedIn = Work.Graph.SwitchedIn.Sum(group => group.Loads.Customers);
        var customersOut = Work.Graph.CustomersOut + switchedIn;
        var toThreshold = Work.CustomersToThreshold + switchedIn;
        return new Estimates(
            Work.State.Epoch,
            Work.State.Now,
            futures.Count,
            Until(toThreshold, curves),
            Until(customersOut * NearlyAll, curves),
            [.. groups],
            Work.AvailableCrews.Index()
                .ToImmutableSortedDictionary(entry => entry.Item.Id, entry => LikelyNext(entry.Index))
        )
        {
            Curve = Curve(customersOut, toThreshold),
            Jobs = [.. JobsBesideLoads([.. groups.SelectMany(group => group.Loads)])],
            Backups = BackupOutlooks.Of(problem, futures),
            Networks = Work.State.Case.Network.BesidePower.IsEmpty
                ? null
                : [.. Work.State.CustomersByNetwork().Select(network => EstimateOf(network.Key, network.Value))],
            Promises = Work.State.Promises.All.Any() ? Outlooks(reached[false].Concat(switchedOff)) : null,
        };
    }

    private static DateTimeOffset? EndByCrew(Job? job) => job?.Estimate?.At.AddHours(job.Estimate.RemainingHours);

    private RestorationCurves CurvesOf(Func<OutageGraph.Node, bool> counts) =>
        new(
            timed.ConvertAll(loads => (loads.Nodes.Where(counts).Sum(node => node.Customers), loads.Hours)),
            Math.Max(1, futures.Count)
        );

    private NetworkEstimate EstimateOf(string network, double customers)
    {
        var graph = Work.Graph;
        var nodes = graph.Nodes.Concat(graph.SwitchedIn.Select(step => step.Loads)).Append(graph.OpenSwitches);
        var customersOut = nodes.Where(node => node.Network == network).Sum(node => node.Customers);
        var own = CurvesOf(node => node.Network == network);
        var toThreshold = customersOut - Measures.MostOutAt(Work.State.Settings.Threshold, customers);
        return new NetworkEstimate(network, Until(toThreshold, own), Until(customersOut * NearlyAll, own));
    }

    private List<PromiseOutlook>? Outlooks(IEnumerable<OutageGraph.Node> untimed)
    {
        var outlooks = new PromiseOutlooks(Work.State, unknownFrom);
        timed.ForEach(loads => outlooks.Add(LoadsOf(loads.Nodes), loads.Hours));
        outlooks.Add(LoadsOf(untimed), [.. Enumerable.Repeat(float.PositiveInfinity, Math.Max(1, futures.Count))]);
        return outlooks.ToList() is [_, ..] all ? all : null;
    }

    private bool IsTimed(SupplyPaths.Step step) => futures.Count > 0 && !step.IsStalled;

    private IEnumerable<TimedLoads> RestoredByRepairs() =>
        from entry in Work.Paths.Steps.Index()
        let node = Work.Graph.Nodes[entry.Item.Node]
        where node.Loads.Count > 0 && IsTimed(entry.Item)
        let section = problem.KernelModel.SectionOfStep[entry.Index]
        group entry.Item.Node by (Section: section, node.NotBeforeHours) into alike
        let least = (float)alike.Key.NotBeforeHours
        let hours = Array.ConvertAll(futures.PoweredAt(alike.Key.Section), powered => Math.Max(powered, least))
        select new TimedLoads([.. alike.Select(node => Work.Graph.Nodes[node])], hours, alike.Max(n => byCrews[n]));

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
            .GroupBy(job => problem.KernelModel.SectionOfStep[steps[job].Index])
            .SelectMany(section =>
                GroupsOf(
                    [.. section.Select(job => Work.Jobs[job].Id)],
                    futures.PoweredAt(section.Key),
                    section.Max(job => byCrews[Work.NodeOf[job]])
                )
            );
        var byRepair = jobs[false]
            .SelectMany(job => GroupsOf([Work.Jobs[job].Id], futures.FinishesOf(job), EndByCrew(Work.Jobs[job])));
        var estimated = jobs.SelectMany(numbers => numbers).Select(job => Work.Jobs[job].Id);
        var waiting = Work.State.Jobs.Keys.Where(id => !PlanningTask.Is(id)).Except(loads.Concat(estimated));
        return bySection.Concat(byRepair).Concat(GroupsOf([.. waiting], WaitsFor));
    }

    /// <summary>Loads that now get power together may have been told different times.</summary>
    private IEnumerable<LoadGroup> GroupsOf(ImmutableArray<ComponentId> loads, float[] hours, DateTimeOffset? byCrew)
    {
        // Loads that may have power are told the time that holds if they have not.
        var ifOut = Work.Hidden is null ? hours : Array.FindAll(hours, until => until > 0);
        if (BandOf(ifOut.Length > 0 ? ifOut : hours) is not { } band)
        {
            return GroupsOf(loads, CrewsGone);
        }

        return loads
            .GroupBy(load => CustomerTime.After(told.GetValueOrDefault(load), band, Work.State.Now, byCrew))
            .Select(alike => new LoadGroup([.. alike], band) { TellCustomers = alike.Key });
    }

    private IEnumerable<LoadGroup> GroupsOf(ImmutableArray<ComponentId> loads, string waitsFor) =>
        loads
            .GroupBy(load => CustomerTime.After(told.GetValueOrDefault(load), hours: null, Work.State.Now))
            .Select(alike => new LoadGroup([.. alike], null, waitsFor) { TellCustomers = alike.Key });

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
            let hours = Until(restored, curves)
            where hours is not null
            select new CurvePoint(Math.Max(0, Math.Round(stillOut, 3)), hours);
        return [.. points.DistinctBy(point => point.Hours).Reverse()];
    }

    /// <summary>Null if the work that can be done does not restore so many.</summary>
    private Band? Until(double customers, RestorationCurves restored)
    {
        if (customers <= 0)
        {
            return new Band(0, 0, 0);
        }

        return customers > restored.Customers ? null : BandOf(restored.HoursUntil(customers));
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

    private Band? BandOf(float[] hours) =>
        PercentileBand.Of(hours) is var band && band.P90 >= unknownFrom && double.IsFinite(unknownFrom) ? null : band;

    /// <param name="Hours">Until they have power, in each future.</param>
    private sealed record TimedLoads(List<OutageGraph.Node> Nodes, float[] Hours, DateTimeOffset? ByCrews = null);
}
