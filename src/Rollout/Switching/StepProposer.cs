using Recovery.Domain;
using Recovery.Grid;

namespace Recovery.Rollout;

/// <param name="Declined">The switches of steps that were safe, but not worth their time.</param>
internal sealed record Proposal(List<ProposedStep> Steps, int[] Declined);

/// <summary>
/// Finds the steps to take now: the best positions, a safe order towards them, crews and times, and then as many of the
/// steps as save more than they cost.
/// </summary>
internal sealed class StepProposer(SwitchingProblem problem, SearchEffort effort)
{
    /// <summary>
    /// An operator works through so many long before the next plan matters. Later plans bring the rest.
    /// </summary>
    private const int MaxSteps = 60;

    /// <summary>Each step takes a load flow of the whole network, so a very large one gets fewer at a time.</summary>
    private const int MaxComponentsChecked = 700_000;

    /// <summary>
    /// For a held step that undoes an earlier one. That takes no crew if the wait is over before the earlier one is
    /// done. It costs a little more than a remote step, so that none is undone needlessly.
    /// </summary>
    private const double CostOfUndoing = 0.5;

    /// <summary>Small groups of feeders have cheap trials, so a third of the effort gets them further.</summary>
    private const int MaxSavingByGroups = 3;

    public int StepLimit => Math.Clamp(MaxComponentsChecked / problem.Graph.Circuit.Count, 1, MaxSteps);

    public List<ProposedStep> Propose()
    {
        var urgent = new WireDownOpenings(problem).Find();
        var conditions = problem.ConditionsAfter(urgent, problem.Grid.Hazards);
        var proposal = ProposeAfter(urgent, conditions);

        // What was not worth a crew's time may be worth doing in part from the control room.
        if (proposal.Declined.Any(problem.IsManual) && !problem.IsLarge)
        {
            var kept = proposal.Steps.Select(step => problem.Grid.NodeOf(step.Component)).ToHashSet();
            var isOperable = conditions.IsOperable.Select(
                (may, node) => may && (!problem.IsManual(node) || kept.Contains(node))
            );
            var hasRemote = problem.Graph.Devices.Any(node => conditions.IsOperable[node] && !problem.IsManual(node));
            proposal = hasRemote ? ProposeAfter(urgent, conditions with { IsOperable = [.. isOperable] }) : proposal;
        }

        return [.. urgent, .. proposal.Steps];
    }

    /// <param name="conditions">As the <paramref name="earlier"/> steps leave them.</param>
    public Proposal ProposeAfter(List<ProposedStep> earlier, Conditions conditions)
    {
        var values = problem.IsOver ? problem.ValuesForTheWayBack() : problem.ValuesForRestoring();
        var moved = earlier.Where(step => !step.IsUrgent).Select(step => problem.Grid.NodeOf(step.Component)).ToList();
        moved.ForEach(node => values.CostOfMoving[node] = CostOfUndoing);
        var scheduler = new StepScheduler(problem).After(earlier);
        var declined = new HashSet<int>();
        var sequences = new List<IEnumerable<StepGroup>>();
        foreach (var feeders in problem.FeederGroups)
        {
            var own = feeders.Own(conditions);
            var target = TargetOf(feeders, own, feeders.Own(values));
            var hours = new double[target.Length];
            foreach (var node in feeders.Graph.Devices.Where(node => target[node] != own.IsOpen[node]))
            {
                hours[node] = scheduler.HoursIfFirst(feeders.Nodes[node]);
                declined.Add(feeders.Nodes[node]);
            }

            sequences.Add(feeders.StepsTo(target, own, feeders.Own(problem.Weights), hours));
        }

        var steps = WorthTaking(StepSequencer.Merge(sequences), scheduler, conditions.IsOpen, moved);
        declined.ExceptWith(steps.Select(step => problem.Grid.NodeOf(step.Component)));
        return new Proposal(steps, [.. declined]);
    }

    /// <returns>The present positions if none are safe.</returns>
    private bool[] TargetOf(FeederGroup feeders, Conditions conditions, SwitchingValues values)
    {
        var search = new SwitchingSearch(feeders.Graph, new SafetyRules(feeders.Graph, feeders.Limits, conditions));
        var maxSteps = effort.MaxSteps / Math.Min(problem.FeederGroups.Count, MaxSavingByGroups);
        var share = effort with { MaxSteps = maxSteps * feeders.Graph.Count / problem.Graph.Count };
        var proposed = feeders.Own(problem.ProposedPositions);
        bool[][] seeds = [proposed, conditions.IsOpen, feeders.Own(problem.NormalPositions)];
        if (search.Find(values, seeds, share) is not { } found)
        {
            return conditions.IsOpen;
        }

        // Positions that stand, or are proposed, are given up only for better ones.
        bool[][] choices = [conditions.IsOpen, proposed, search.WithoutNeedlessMoves(found, share.MaxSteps)];
        return choices.Where(positions => MovesOnly(conditions, positions)).MaxBy(search.ScoreOf)!;
    }

    private static bool MovesOnly(Conditions conditions, bool[] positions) =>
        positions.Index().All(node => node.Item == conditions.IsOpen[node.Index] || conditions.IsOperable[node.Index]);

    /// <summary>
    /// The first groups, up to where their saving is greatest. A group may only make room for the next.
    /// </summary>
    private List<ProposedStep> WorthTaking(
        IEnumerable<StepGroup> groups,
        StepScheduler scheduler,
        bool[] positions,
        List<int> movedEarlier
    )
    {
        double CostOf(ScheduledStep step) =>
            movedEarlier.Contains(step.Node) ? CostOfUndoing : problem.CostOfMoving(step.Node, step.CrewHours);

        var steps = new List<ProposedStep>();
        var saving = 0.0;
        var bestSaving = 0.0;
        var bestCount = 0;
        foreach (var group in groups.TakeWhile(_ => steps.Count < StepLimit))
        {
            var effects = StepEffect.Of(problem, positions, group.Switches);
            var scheduled = scheduler.Add(group.Switches, node =>
                effects[node].Interrupted.Any(dark => problem.Weights[dark] > 0)
            );
            var reasons = new StepReasons(problem, positions, group, effects);
            steps.AddRange(
                scheduled.Select(step => step.Proposed(problem, !positions[step.Node], reasons.For(step.Node)))
            );
            positions = StepChecker.Moved(positions, group.Switches);
            saving += scheduled.Sum(step => GainOf(step, effects[step.Node], scheduled[^1].Hours) - CostOf(step));
            if (saving > bestSaving || group.IsCorrective || problem.IsOver)
            {
                bestSaving = saving;
                bestCount = steps.Count;
            }
        }

        return steps[..bestCount];
    }

    private double GainOf(ScheduledStep step, StepEffect effect, double groupHours)
    {
        double Gain(int node) =>
            problem.Weights[node] * Math.Max(0, problem.HoursThatCount(node, groupHours) - step.Hours);

        return effect.Restored.Sum(Gain) - effect.Interrupted.Sum(Gain);
    }
}
