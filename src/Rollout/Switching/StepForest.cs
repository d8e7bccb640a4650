using Recovery.Domain;
using Recovery.Grid;

namespace Recovery.Rollout;

/// <summary>
/// Begins a <see cref="SupplyForest"/> with what the steps feed, the held ones once their wait is over.
/// </summary>
internal static class StepForest
{
    /// <summary>For damage with a wire down that no crew can repair now.</summary>
    private const double LongestWaitHours = 24;

    /// <param name="hazardsOf">For each step, what it waits for.</param>
    public static SupplyForest Of(
        SwitchingProblem problem,
        List<ProposedStep> steps,
        List<List<SwitchingHazard>> hazardsOf
    )
    {
        var grid = problem.Grid;
        var supply = new Energization(problem.Graph);
        var positions = problem.Conditions.IsOpen;
        var hadPower = problem.LiveAfter([]);
        var isLive = hadPower;
        var fedBy = new Dictionary<int, int>();
        foreach (var (place, step) in steps.Index())
        {
            var wasLive = isLive;
            positions = StepChecker.Moved(positions, grid.NodeOf(step.Component));
            isLive = [.. supply.Trace(positions, problem.Conditions.IsDamaged).IsLive];
            foreach (var node in problem.Graph.Nodes.Where(node => isLive[node] && !wasLive[node]))
            {
                fedBy[node] = place;
            }
        }

        // A customer who is only moved to another feeder is not out.
        bool Waits(int node, int place) => isLive[node] && (!hadPower[node] || TicketsIn(hazardsOf[place]).Count > 0);
        List<ComponentId> TicketsIn(List<SwitchingHazard> hazards) =>
            [.. hazards.Where(hazard => IsTicket(grid.State, hazard)).Select(hazard => hazard.Subject)];

        var forest = new SupplyForest(grid, [.. isLive]);
        var waiting = fedBy.Where(fed => Waits(fed.Key, fed.Value)).GroupBy(fed => fed.Value, fed => fed.Key);
        foreach (var nodes in waiting.OrderBy(nodes => nodes.Key))
        {
            if (TicketsIn(hazardsOf[nodes.Key]) is [_, ..] tickets)
            {
                forest.AddAfterTickets([.. nodes], tickets);
                continue;
            }

            var hours = HoursUntil(problem, steps[nodes.Key], hazardsOf[nodes.Key]);
            nodes.ToList().ForEach(node => forest.FedAfterHours[node] = hours);
        }

        AddColdLoad(problem, forest);
        return forest;
    }

    /// <summary>
    /// What has a sound supply and gets no step waits for load on its feeder to warm up, if any does.
    /// </summary>
    private static void AddColdLoad(SwitchingProblem problem, SupplyForest forest)
    {
        var state = problem.Grid.State;
        var left = problem.Graph.Nodes.Where(node => problem.Waits[node] == 0 && !forest.HasSupply(node)).ToList();
        if (left.Count == 0 || problem.Grid.Limits.ColdLoad is null)
        {
            return;
        }

        var warmAt = LoadLimits.NextWarmUp(state) ?? state.Now + ColdLoadPeriods.WarmUp;
        foreach (var node in left)
        {
            forest.IsFed[node] = true;
            forest.FedAfterHours[node] = (warmAt - state.Now).TotalHours + problem.StepHours;
        }
    }

    private static bool IsTicket(RecoveryState state, SwitchingHazard hazard) =>
        hazard.Kind is HazardKind.WireDown or HazardKind.DangerousTicket
        && state.Jobs[hazard.Subject].Ticket is not null;

    private static double HoursUntil(SwitchingProblem problem, ProposedStep step, List<SwitchingHazard> hazards)
    {
        double WaitFor(SwitchingHazard hazard) =>
            hazard.Kind switch
            {
                HazardKind.Crew => SafetyTimes.ToGetClear.TotalHours,
                HazardKind.UnexplainedTrip or HazardKind.HiddenDamage => SafetyTimes.ToPatrol.TotalHours,
                _ => Math.Min(problem.FinishOf(hazard.Subject), LongestWaitHours),
            };

        var scheduled = Math.Max(0, (step.ExpectedAt - problem.Grid.State.Now).TotalHours);
        var toMove = problem.HoursToMove(problem.Grid.NodeOf(step.Component));
        return hazards.Select(hazard => WaitFor(hazard) + toMove).Append(scheduled).Max();
    }
}
