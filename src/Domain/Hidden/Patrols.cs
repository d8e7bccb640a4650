namespace Recovery.Domain;

/// <summary>A zone that is worth looking over.</summary>
/// <param name="Zone">In <see cref="Network.Zones"/>.</param>
/// <param name="Chance">That it has hidden damage.</param>
/// <param name="LastAt">Of the zone's last patrol, as the policy saw it.</param>
internal sealed record Patrol(ComponentId Device, int Zone, double Chance, string Reason, DateTimeOffset? LastAt);

/// <summary>Which zones are worth a patrol.</summary>
internal static class Patrols
{
    public const string Skill = "patrol";

    /// <summary>The customers whom a zone's damage is expected to keep dark. Below this it is left alone.</summary>
    private const double MinCustomersAtStake = 0.002;

    /// <summary>Before a storm is evident, a zone must head an outage, or have reports and this chance.</summary>
    private const double MinChanceWithoutStorm = 0.25;

    /// <summary>More would not get a crew before the next hours have changed the belief.</summary>
    public const int MaxPlanned = 2000;

    /// <summary>The most at stake first. Empty unless the recovery expects hidden damage.</summary>
    /// <param name="needed">The devices of zones for whose patrol a closing waits.</param>
    public static List<Patrol> Of(RecoveryState state, IReadOnlyCollection<ComponentId> needed)
    {
        if (state.IsClosed || DamageBelief.Of(state) is not { } belief)
        {
            return [];
        }

        var tree = belief.Network.Zones;
        var heads = belief.Outages.Select(outage => belief.Tree.DeviceOf(outage.Zone).Id).ToHashSet();
        var isStorm = IsStorm(state, belief);
        var reports = ReportsBehind(belief);
        bool IsPointedTo(int zone) =>
            heads.Contains(tree.DeviceOf(zone).Id)
            || (belief.DamageChances[zone] >= MinChanceWithoutStorm && IsReportedItself(belief, zone, reports));
        double AtStake(int zone) => belief.DamageChances[zone] * tree.CustomersBehind[zone];
        bool IsWorthIt(int zone) =>
            belief.DamageChances[zone] >= 1 - 1e-9
            || needed.Contains(tree.DeviceOf(zone).Id)
            || (AtStake(zone) >= MinCustomersAtStake && (isStorm || IsPointedTo(zone)));

        return
        [
            .. tree
                .Zones.Where(IsWorthIt)
                .OrderByDescending(AtStake)
                .Take(MaxPlanned)
                .Select(zone => Of(state, zone, belief.DamageChances[zone], WhyLikely(belief, zone, reports))),
        ];
    }

    /// <param name="why">What speaks for damage there, as a sentence.</param>
    public static Patrol Of(RecoveryState state, int zone, double chance, string why)
    {
        var tree = state.Case.Network.Zones;
        var device = tree.DeviceOf(zone).Id;
        var km = Words.Number(Math.Round(KmOf(tree, zone), 1));
        var customers = Words.Count(tree.CustomersBehind[zone], "customer");
        var reason = $"Patrol {km} km of line from {device}, for {customers}. {why}";
        return new Patrol(device, zone, chance, reason, state.LogOf(device).PatrolledAt);
    }

    public static double KmOf(ZoneTree tree, int zone) => tree.Stretches[zone].Sum(stretch => stretch.Km);

    /// <summary>After the drive. Zero for a device that begins no zone.</summary>
    public static double HoursAt(RecoveryState state, ComponentId device)
    {
        var network = state.Case.Network;
        var speed = (state.HiddenDamage ?? HiddenDamageSettings.Default).PatrolKmh;
        return network.Zones.BegunBy(network.IndexOf(device)) is { } zone ? KmOf(network.Zones, zone) / speed : 0;
    }

    /// <summary>The reports that still count, in each zone of the belief's tree and behind it.</summary>
    public static int[] ReportsBehind(DamageBelief belief)
    {
        var sums = Array.ConvertAll(belief.Evidence.Signs, signs => signs.Reports);
        foreach (var zone in belief.Tree.Zones.Reverse().Where(zone => belief.Tree.ParentOf(zone) != ZoneTree.None))
        {
            sums[belief.Tree.ParentOf(zone)] += sums[zone];
        }

        return sums;
    }

    /// <summary>
    /// One fault may have a cause of its own, and is no reason to look over the lines behind it. Two are a storm. In a
    /// case that expects one, idle crews also look for customers who have not reported, once they have had the time.
    /// </summary>
    private static bool IsStorm(RecoveryState state, DamageBelief belief)
    {
        var isIdle = state.Jobs.IsEmpty && belief.Outages.Count == 0;
        var quiet = state.Now - (state.PowerReports.ChangedAt ?? state.Start);
        return PowerReturns.FoundIn(state).Take(2).Count() + belief.Outages.Count >= 2
            || (isIdle && quiet > 2 * state.Settings.HiddenDamage?.ReportDelay);
    }

    /// <summary>Are there reports behind it, which no outage before it is likely to explain?</summary>
    private static bool IsReportedItself(DamageBelief belief, int zone, int[] reportsBehind)
    {
        var own = belief.Tree.ZoneOf[belief.Network.Zones.ComponentsOf(zone)[0]];
        var parent = belief.Tree.ParentOf(own);
        return reportsBehind[own] > 0 && (parent == ZoneTree.None || belief.DarkChances[parent] < 0.5);
    }

    private static string WhyLikely(DamageBelief belief, int zone, int[] reportsBehind)
    {
        var device = belief.Network.Zones.ComponentsOf(zone)[0];
        var own = belief.Tree.ZoneOf[device];
        var chance = belief.DamageChances[zone] switch
        {
            < 0.01 => "Under 1%",
            > 0.99 => "Over 99%",
            var share => $"{Math.Round(100 * share)}%",
        };
        return belief.Evidence.Causes[own] switch
        {
            KnownCause.Trip => "It has tripped.",
            KnownCause.Explained when belief.Evidence.Found[own] is not null =>
                $"{chance} chance of more damage than has been found there.",
            KnownCause.Explained => $"{chance} chance of damage, which an outage before it would hide.",
            _ => $"{chance} chance of damage, with {Words.Count(reportsBehind[own], "report")} behind it.",
        };
    }
}
