using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// What outage management systems do, for comparison. Reports go to their device, and up to its parent once two of that
/// one's children, and half of them, have some. Each top device is patrolled as if it were sure to have damage.
/// </summary>
internal sealed class RollUpRule() : Rule("roll-up")
{
    public override ChosenOrder Choose(DecisionProblem problem) => RatioTravelRule.Instance.Choose(problem);

    public override BasePolicy AsBasePolicy(DecisionProblem problem) => RatioTravelRule.Instance.AsBasePolicy(problem);

    public override List<Patrol> PatrolsFor(RecoveryState state, HashSet<ComponentId> awaited)
    {
        var evidence = DamageBelief.Of(state)!.Evidence;
        var zones = state.Case.Network.Zones;
        var tops = TopsOf(evidence).Select(zone => zones.ZoneOf[evidence.Tree.ComponentsOf(zone)[0]]);
        var needed = zones.Zones.Where(zone => awaited.Contains(zones.DeviceOf(zone).Id));
        List<Patrol> patrols =
        [
            .. tops.Union(needed).Select(zone => Patrols.Of(state, zone, chance: 1, "The reports roll up to it.")),
        ];

        // Nobody has reported the rest, so idle crews sweep the lines.
        return patrols.Count == 0 && state.Jobs.IsEmpty ? base.PatrolsFor(state, awaited) : patrols;
    }

    private static IEnumerable<int> TopsOf(ZoneEvidence evidence)
    {
        var tree = evidence.Tree;
        var children = new int[tree.Count];
        var childrenOut = new int[tree.Count];
        var isOut = new bool[tree.Count];
        foreach (var zone in tree.Zones.Reverse())
        {
            var isReported = evidence.Signs[zone].Any || childrenOut[zone] >= Math.Max(2, children[zone] / 2.0);
            var mayHaveTripped = evidence.Causes[zone] == KnownCause.None && !tree.DeviceOf(zone).IsMonitored;
            var isUnseen = tree.Stretches[zone]
                .Any(line => line.Spans > 0 && evidence.PatrolledAt[line.Patrol] == default);
            isOut[zone] = evidence.Causes[zone] == KnownCause.Trip || (isReported && mayHaveTripped && isUnseen);
            if (tree.ParentOf(zone) is not ZoneTree.None and var parent)
            {
                children[parent]++;
                childrenOut[parent] += isOut[zone] ? 1 : 0;
            }
        }

        for (var zone = 0; zone < tree.Count; zone = isOut[zone] ? tree.Ends[zone] : zone + 1)
        {
            if (isOut[zone])
            {
                yield return zone;
            }
        }
    }
}
