using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>A component's network, what it needs, and what keeps it working without.</summary>
/// <param name="MayBeLive">Power reaches it, even if it gives no service for want of a need.</param>
/// <param name="Needs">One of them with service is enough.</param>
/// <param name="FuelUntil">Null with no generator, or one that is kept running.</param>
/// <param name="StopsAt">When its generator and backup have run out; null unless it runs on them.</param>
internal sealed record LifelineView(
    string Network,
    bool MayBeLive,
    List<LifelineView.Need> Needs,
    double BackupHours,
    bool HasGenerator,
    DateTimeOffset? FuelUntil,
    DateTimeOffset? StopsAt
)
{
    /// <summary>Null for a ticket, and in a case of power alone with no needs.</summary>
    public static LifelineView? Of(RecoveryState state, Component? part)
    {
        var network = state.Case.Network;
        if (part is null || network.IsPowerAlone)
        {
            return null;
        }

        var inService = state.InService();
        var hasGenerator = state.Backups.HasGenerator(part.Id);
        var stop = state.Backups.StopOf(part);
        return new(
            part.Lifeline.Network,
            state.Energized()[network.IndexOf(part.Id)],
            [.. (part.Lifeline.Needs?.Ids ?? []).Select(id => new Need(id, inService[network.IndexOf(id)]))],
            part.Lifeline.BackupHours,
            hasGenerator,
            hasGenerator ? stop?.AddHours(-part.Lifeline.BackupHours) : null,
            stop
        );
    }

    internal sealed record Need(ComponentId Component, bool HasService);
}
