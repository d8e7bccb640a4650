using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>How much damage is probably still to be found.</summary>
/// <param name="CustomersOut">Those who would have no power even with all known damage repaired.</param>
/// <param name="KmToPatrol">Of the zones that have not been patrolled, and may well be damaged.</param>
/// <param name="Severity">The factor on every prior chance, as it has been learned.</param>
/// <param name="ReportShare">Of the customers without power, as it has been learned.</param>
/// <param name="UnknownMeters">Those that have reported, and have no load.</param>
internal sealed record HiddenView(
    Band CustomersOut,
    Band Jobs,
    double KmPatrolled,
    double KmToPatrol,
    double Severity,
    double ReportShare,
    int Outages,
    int UnknownMeters
)
{
    private const int MaxFutures = 400;
    private const int MinFutures = 30;

    /// <summary>Each future goes through all zones, so a large network has fewer.</summary>
    private const int MaxZonesDrawn = 2_000_000;

    private const double MinChanceToPatrol = 0.01;

    /// <summary>Null unless the recovery expects hidden damage.</summary>
    public static HiddenView? Of(RecoveryState state)
    {
        if (DamageBelief.Of(state) is not { } belief)
        {
            return null;
        }

        var draws = new DamageDraws(belief, seed: 0);
        var futures = Math.Clamp(MaxZonesDrawn / belief.Tree.Count, MinFutures, MaxFutures);
        var customers = new double[futures];
        var jobs = new double[futures];
        for (var future = 0; future < futures; future++)
        {
            draws.Next();
            customers[future] = draws.CustomersOut;
            jobs[future] = draws.Faults.Sum();
        }

        var zones = belief.Network.Zones;
        double KmWhere(Func<int, bool> counts) =>
            Math.Round(zones.Zones.Where(counts).Sum(zone => Patrols.KmOf(zones, zone)), 1);

        return new HiddenView(
            BandOf(customers),
            BandOf(jobs),
            KmWhere(zone => belief.Evidence.PatrolledAt[zone] != default),
            KmWhere(zone => belief.DamageChances[zone] >= MinChanceToPatrol),
            Math.Round(belief.Storm.Severity, 3),
            Math.Round(belief.Storm.ReportShare, 3),
            belief.Outages.Count,
            state.PowerReports.Unknown.Count
        );
    }

    private static Band BandOf(double[] values)
    {
        Array.Sort(values);
        double At(double share) => Math.Round(values[(int)(share * values.Length)]);
        return new Band(At(0.1), At(0.5), At(0.9));
    }
}
