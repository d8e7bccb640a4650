using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>A <see cref="PredictedOutage"/> in the board's list, without what changes with every estimate.</summary>
internal sealed record ProbableOutageRow(
    ComponentId Device,
    double Customers,
    double Chance,
    int Reports,
    bool Tripped,
    DateTimeOffset Since,
    List<CrewId> Crews,
    DateTimeOffset? TellCustomers,
    bool? IsSet,
    bool? Assessing
)
{
    /// <summary>The board shows whole percent, and silence moves the further digits all the time.</summary>
    private const int ChanceDecimals = 2;

    public static ProbableOutageRow Of(PredictedOutage outage) =>
        new(
            outage.Device,
            outage.Customers,
            Math.Round(outage.Chance, ChanceDecimals),
            outage.Reports,
            outage.Tripped,
            outage.Since,
            outage.Crews,
            outage.Etr?.TellCustomers,
            outage.Etr?.IsSet == true ? true : null,
            outage.Etr?.Assessing == true ? true : null
        );
}

/// <summary>What the board shows of damage that nobody has seen yet.</summary>
/// <param name="Shades">
/// A letter for each component, in blocks as <see cref="LiveBoardView.Sections"/> are. It gives its zone's chance of
/// damage: h for high, m for medium and l for low. Below that it is p if the zone has been patrolled, and else a dash.
/// </param>
/// <param name="UnknownMeters">The first of them. The status has their count.</param>
internal sealed record LiveBoardPredictions(
    Dictionary<string, ProbableOutageRow> Outages,
    Dictionary<int, string> Shades,
    List<string> UnknownMeters,
    List<string> Approximated
)
{
    private const int MaxMetersListed = 100;

    // The map's legend names these.
    private const double HighChance = 0.5;
    private const double MediumChance = 0.2;
    private const double LowChance = 0.05;

    /// <summary>Null unless the recovery expects hidden damage.</summary>
    public static LiveBoardPredictions? Of(RecoveryState state) =>
        DamageBelief.Of(state) is { } belief
            ? new(
                PredictionsView
                    .OutagesOf(state, belief)
                    .DistinctBy(outage => outage.Id)
                    .ToDictionary(outage => outage.Id, ProbableOutageRow.Of),
                LiveBoardView.InBlocks(Array.ConvertAll(belief.Network.Zones.ZoneOf, zone => ShadeOf(belief, zone))),
                state.PowerReports.FirstUnknownMeters(MaxMetersListed),
                [.. PredictionsView.NotesOn(belief)]
            )
            : null;

    private static char ShadeOf(DamageBelief belief, int zone) =>
        zone == ZoneTree.None
            ? '-'
            : belief.DamageChances[zone] switch
            {
                >= HighChance => 'h',
                >= MediumChance => 'm',
                >= LowChance => 'l',
                _ => belief.Evidence.PatrolledAt[zone] == default ? '-' : 'p',
            };
}
