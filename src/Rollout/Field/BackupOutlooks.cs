using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>Holds each running generator and backup against the futures of what its component needs.</summary>
internal static class BackupOutlooks
{
    /// <summary>Null if none is running.</summary>
    public static List<BackupOutlook>? Of(DecisionProblem problem, EstimateFutures futures)
    {
        var work = problem.Work;
        var state = work.State;
        if (!work.Graph.HasBackups)
        {
            return null;
        }

        var timed = work.Paths.Steps.Index().Where(step => futures.Count > 0 && !step.Item.IsStalled);
        var sections = timed.ToDictionary(at => at.Item.Node, at => problem.KernelModel.SectionOfStep[at.Index]);
        BackupOutlook OutlookOf(Need need, DateTimeOffset stop)
        {
            var hours = (stop - state.Now).TotalHours + DutyWindow.Tolerance;
            var suppliers = need.Nodes.Where(sections.ContainsKey).ToList();
            var backAt = suppliers.ConvertAll(node => futures.PoweredAt(sections[node]));
            var inTime = Enumerable.Range(0, futures.Count).Count(at => backAt.Exists(back => back[at] <= hours));
            var chance = Math.Round((double)inTime / Math.Max(1, futures.Count), 3);
            var earlier = state.Estimates?.Backups ?? [];
            var last = earlier.FirstOrDefault(each => each.Component == need.Of.Id && each.StopsAt == stop);
            return new BackupOutlook(need.Of.Id, stop, chance, chance < 0.5 ? last?.AtRiskSince ?? state.Now : null);
        }

        var outlooks =
            from need in work.Graph.Nodes.Select(node => node.Need).OfType<Need>().Distinct()
            let stop = state.Backups.StopOf(need.Of)
            where stop is not null
            select OutlookOf(need, stop.Value);
        return outlooks.ToList() is [_, ..] all ? all : null;
    }
}
