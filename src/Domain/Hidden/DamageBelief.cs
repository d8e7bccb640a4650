using System.Runtime.CompilerServices;

namespace Recovery.Domain;

/// <summary>Customers who are probably out from one cause that has not been found.</summary>
/// <param name="Id">It stays with the first report or trip that arrived, as outages merge and split.</param>
/// <param name="Zone">The one nearest to the source, in <see cref="DamageBelief.Tree"/>.</param>
/// <param name="Chance">That this zone has no power.</param>
internal sealed record ProbableOutage(string Id, int Zone, double Chance, OutageSigns Signs);

/// <summary>Where damage probably lies that nobody has seen yet. It follows from the state alone.</summary>
internal sealed class DamageBelief
{
    /// <summary>Plans, estimates and views ask about the same state in turn.</summary>
    private static readonly ConditionalWeakTable<PowerReportsState, DamageBelief> Latest = [];

    private readonly (Case Case, object Jobs, SwitchesState Switches, DateTimeOffset Start, DateTimeOffset Now) basis;
    private readonly ZonePosterior posterior;

    private DamageBelief(RecoveryState state, HiddenDamageSettings settings)
    {
        basis = BasisOf(state);
        Evidence = new ZoneEvidence(state, settings);
        posterior = new ZonePosterior(Evidence);
        Storm = state.Settings.Learning == true
            ? StormLearning.Of(posterior, Tree, settings.ReportShare)
            : new LearnedStorm([1], settings.ReportShare);
        int[] zones = [.. Tree.Zones];
        Chances = Array.ConvertAll(Storm.Severities, each => posterior.ChancesFor(zones, each, Storm.ReportShare));
        DarkChances = new double[Tree.Count];
        DamageChances = new double[Network.Zones.Count];
        Array.ForEach(Chances, AddShareOf);
        Outages = [.. FindOutages().OrderBy(outage => outage.Signs.Number)];
    }

    public Network Network => basis.Case.Network;

    public ZoneEvidence Evidence { get; }

    /// <summary>With the switches as they stand.</summary>
    public ZoneTree Tree => Evidence.Tree;

    public LearnedStorm Storm { get; }

    /// <summary>For each of the storm's severities.</summary>
    public ZoneChances[] Chances { get; }

    /// <summary>That each zone of the <see cref="Tree"/> has no power, for any cause.</summary>
    public double[] DarkChances { get; }

    /// <summary>That each zone of <see cref="Network.Zones"/> has damage that has not been found.</summary>
    public double[] DamageChances { get; }

    /// <summary>The oldest first.</summary>
    public List<ProbableOutage> Outages { get; }

    /// <summary>Those of the probable outages.</summary>
    public IEnumerable<int> ComponentsOut => Outages.SelectMany(ZonesOf).SelectMany(zone => Tree.ComponentsOf(zone));

    /// <summary>Those of the probable outages, without any whom a trip or known damage shows to be out.</summary>
    public double CustomersProbablyOut =>
        Outages
            .SelectMany(ZonesOf)
            .Where(zone => Evidence.Causes[zone] == KnownCause.None)
            .Sum(zone => Tree.Customers[zone]);

    /// <summary>Null unless the recovery expects hidden damage.</summary>
    public static DamageBelief? Of(RecoveryState state)
    {
        if (state.HiddenDamage is not { } settings)
        {
            return null;
        }

        if (!Latest.TryGetValue(state.PowerReports, out var belief) || !belief.HasBasis(BasisOf(state)))
        {
            belief = new DamageBelief(state, settings);
            Latest.AddOrUpdate(state.PowerReports, belief);
        }

        return belief;
    }

    /// <summary>
    /// The stretches of a zone where its hidden damage may lie, each with the faults that it would be expected to
    /// have. Where none is expected, it may lie anywhere.
    /// </summary>
    public List<(Stretch Stretch, double Faults)> OpenStretchesOf(int zone)
    {
        var open = Tree.Stretches[zone]
            .Where(stretch => Evidence.PatrolledAt[stretch.Patrol] == default)
            .Select(stretch => (stretch, Faults: posterior.FaultsBeside(zone, stretch)))
            .Where(each => each.Faults > 0)
            .ToList();
        return open.Count > 0 ? open : [.. Tree.Stretches[zone].Take(1).Select(stretch => (stretch, 0.0))];
    }

    /// <summary>The zone and those behind it, without any that has a known cause of its own to be dark.</summary>
    public IEnumerable<int> ZonesOf(ProbableOutage outage)
    {
        var isKnownDark = Evidence.Causes[outage.Zone] != KnownCause.None;
        return Enumerable
            .Range(outage.Zone, Tree.Ends[outage.Zone] - outage.Zone)
            .Where(zone => isKnownDark || Evidence.Causes[zone] == KnownCause.None);
    }

    private static (Case, object, SwitchesState, DateTimeOffset, DateTimeOffset) BasisOf(RecoveryState state) =>
        (state.Case, state.JobsState.Facts, state.SwitchesState, state.Start, state.Now);

    private bool HasBasis((Case Case, object Jobs, SwitchesState Switches, DateTimeOffset, DateTimeOffset) other) =>
        ReferenceEquals(basis.Case, other.Case) && basis == other;

    private void AddShareOf(ZoneChances chances)
    {
        var hasPower = new double[Tree.Count];
        var isSound = new double[Network.Zones.Count];
        Array.Fill(isSound, 1);
        for (var zone = 0; zone < Tree.Count; zone++)
        {
            var parent = Tree.ParentOf(zone);
            var isFed = parent == ZoneTree.None ? 1 : hasPower[parent];
            isFed = Evidence.Causes[zone] == KnownCause.Explained ? 0 : isFed;
            var chance = (isFed * chances.IfFed[zone]) + ((1 - isFed) * chances.IfDark[zone]);
            hasPower[zone] = isFed * (1 - chances.IfFed[zone]);
            DarkChances[zone] += (1 - hasPower[zone]) / Chances.Length;
            if (Tree.Stretches[zone] is [var only])
            {
                isSound[only.Patrol] *= 1 - chance;
            }
            else
            {
                ShareOut(zone, chance, chances.Severity, isSound);
            }
        }

        for (var zone = 0; zone < isSound.Length; zone++)
        {
            DamageChances[zone] += (1 - isSound[zone]) / Chances.Length;
        }
    }

    private void ShareOut(int zone, double chance, double severity, double[] isSound)
    {
        var stretches = OpenStretchesOf(zone);
        var whole = 1 - Math.Exp(-severity * stretches.Sum(each => each.Faults));
        foreach (var (stretch, faults) in stretches)
        {
            isSound[stretch.Patrol] *= 1 - (chance * (whole > 0 ? (1 - Math.Exp(-severity * faults)) / whole : 1));
        }
    }

    private IEnumerable<ProbableOutage> FindOutages()
    {
        for (var zone = 0; zone < Tree.Count; zone++)
        {
            var cause = Evidence.Causes[zone];
            var isAboveDark = Tree.ParentOf(zone) is not ZoneTree.None and var parent && DarkChances[parent] >= 0.5;
            if (cause == KnownCause.Trip || (cause == KnownCause.None && DarkChances[zone] >= 0.5 && !isAboveDark))
            {
                var outage = new ProbableOutage("", zone, DarkChances[zone], default);
                var signs = ZonesOf(outage)
                    .Where(each => each == zone || Evidence.Causes[each] != KnownCause.Trip)
                    .Aggregate(default(OutageSigns), (sum, each) => sum.Plus(Evidence.Signs[each]));
                if (signs.Any)
                {
                    yield return outage with { Id = $"outage-{signs.Number}", Signs = signs };
                }
            }
        }
    }
}
