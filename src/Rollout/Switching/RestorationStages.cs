using Recovery.Grid;

namespace Recovery.Rollout;

/// <summary>
/// What switching could feed once some of the damage is repaired. The damage is split into a few batches, and a stage
/// is a set of batches that are repaired, with a bit for each. Each stage is searched once, from the one before it.
/// </summary>
internal sealed class RestorationStages
{
    /// <summary>Later steps are only counted on, not proposed, so their number just breaks ties.</summary>
    private const double CostOfMoving = 1e-9;

    private readonly SwitchingProblem problem;
    private readonly Conditions conditions;
    private readonly SearchEffort effort;
    private readonly SafetyRules rules;
    private readonly SwitchingSearch search;
    private readonly SwitchingValues values;
    private readonly Dictionary<uint, (bool[] Positions, double Power)> searched = [];
    private readonly Dictionary<uint, double> bounds = [];

    /// <param name="conditions">As they are after the proposed steps.</param>
    /// <param name="batches">The damaged nodes. There are 32 batches at most.</param>
    public RestorationStages(SwitchingProblem problem, Conditions conditions, int[][] batches, SearchEffort effort)
    {
        this.problem = problem;
        this.conditions = conditions;
        this.effort = effort;
        Batches = batches;
        var graph = problem.Graph;

        // Cold load only puts a pick-up off, so what a repair will restore is judged without it.
        rules = new SafetyRules(graph, problem.Grid.Limits with { ColdLoad = null }, conditions);
        search = new SwitchingSearch(graph, rules);
        values = new SwitchingValues(
            problem.Weights,
            [.. graph.Nodes.Select(_ => CostOfMoving)],
            new double[graph.Count]
        );
        searched[0] = (conditions.IsOpen, rules.Trace(conditions.IsOpen).SumOverLive(problem.Weights));
    }

    public int[][] Batches { get; }

    /// <inheritdoc cref="SafetyRules.Steps"/>
    public long Steps => rules.Steps + ((long)bounds.Count * problem.Graph.Count);

    /// <summary>The weight that has power at a stage if it has been searched, or else the most that could.</summary>
    public double PowerAtMost(uint stage) => searched.TryGetValue(stage, out var found) ? found.Power : BoundOf(stage);

    /// <param name="before">A stage that has been searched, and has fewer batches repaired.</param>
    public double Search(uint stage, uint before)
    {
        if (!searched.TryGetValue(stage, out var found))
        {
            found = searched[before];
            if (found.Power < BoundOf(stage) * (1 - 1e-12))
            {
                rules.Conditions = conditions with { IsDamaged = DamageAt(stage) };
                var positions = search.Find(values, [found.Positions, problem.NormalPositions], effort)
                    ?? found.Positions;
                found = (positions, rules.Trace(positions).SumOverLive(problem.Weights));
            }

            searched[stage] = found;
        }

        return found.Power;
    }

    /// <summary>Of a stage that has been searched. It holds until the next call of any member.</summary>
    public Energization SupplyAt(uint stage) => rules.Supply.Trace(searched[stage].Positions, DamageAt(stage));

    private double BoundOf(uint stage)
    {
        if (!bounds.TryGetValue(stage, out var bound))
        {
            bound = search.TraceWithoutLimits(DamageAt(stage)).SumOverLive(problem.Weights);
            bounds[stage] = bound;
        }

        return bound;
    }

    private bool[] DamageAt(uint stage)
    {
        var isDamaged = conditions.IsDamaged.ToArray();
        for (var batch = 0; batch < Batches.Length; batch++)
        {
            foreach (var node in (stage >> batch & 1) == 1 ? Batches[batch] : [])
            {
                isDamaged[node] = false;
            }
        }

        return isDamaged;
    }
}
