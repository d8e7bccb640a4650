using System.Text.Json;
using Recovery.Domain;
using Recovery.Planner;
using Recovery.Projections;

namespace Recovery.Api;

/// <summary>
/// What the nodes of a cluster tell each other. Each piece may be lost, so none is the only way that a node learns it.
/// </summary>
internal sealed class ClusterNotifications(Notices notices, VehiclePositions vehicles)
{
    /// <summary>Keeps a message well within a frame.</summary>
    private const int MaxPositionsInMessage = 200;

    public event Action? TokensWithdrawn;

    public event Action<NodeHealth>? HealthReceived;

    /// <summary>Null for a node on its own, and until the journal answers.</summary>
    public Peers? Peers { get; set; }

    public void PublishChanged(RecoveryId id) => Publish(new Notification { Changed = id });

    public void PublishRefused(RefusedEvent refusal) => Publish(new Notification { Refusal = refusal });

    public void PublishLocated(RecoveryId id, IReadOnlyList<CrewPosition> positions)
    {
        foreach (var some in positions.Chunk(MaxPositionsInMessage))
        {
            Publish(new Notification { Located = new(id, some) });
        }
    }

    public void PublishWithdrawn() => Publish(new Notification { IsWithdrawal = true });

    public void PublishHealth(NodeHealth health) => Publish(new Notification { Health = health });

    public void Receive(string json)
    {
        switch (JsonSerializer.Deserialize<Notification>(json, Json.Options))
        {
            case { Changed: { } id }:
                notices.Changed(id);
                break;
            case { Refusal: { } refusal }:
                notices.Refused(refusal);
                break;
            case { Located: { } located }:
                vehicles.Note(located.Recovery, located.Positions);
                break;
            case { Health: { } health }:
                HealthReceived?.Invoke(health);
                break;
            case { IsWithdrawal: true }:
                TokensWithdrawn?.Invoke();
                break;
        }
    }

    private void Publish(Notification item) => Peers?.Tell(JsonSerializer.Serialize(item, Json.Options));

    private sealed record Located(RecoveryId Recovery, CrewPosition[] Positions);

    private sealed record Notification
    {
        public RecoveryId? Changed { get; init; }

        public RefusedEvent? Refusal { get; init; }

        public Located? Located { get; init; }

        public NodeHealth? Health { get; init; }

        public bool IsWithdrawal { get; init; }
    }
}
