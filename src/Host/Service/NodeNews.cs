using System.Text.Json;
using Recovery.Domain;
using Recovery.Planner;
using Recovery.Projections;

namespace Recovery.Host;

/// <summary>What the nodes of a cluster tell each other. Each piece may be lost, so none is the only way that a node learns it.</summary>
internal sealed class NodeNews(Notices notices)
{
    public event Action? TokensWithdrawn;

    public event Action<NodeHealth>? HealthHeard;

    /// <summary>Null for a node on its own, and until the journal answers.</summary>
    public Peers? Peers { get; set; }

    public void TellChanged(RecoveryId id) => Tell(new Item { Changed = id });

    public void TellRefused(RefusedEvent refusal) => Tell(new Item { Refusal = refusal });

    public void TellWithdrawn() => Tell(new Item { IsWithdrawal = true });

    public void TellHealth(NodeHealth health) => Tell(new Item { Health = health });

    public void Hear(string json)
    {
        switch (JsonSerializer.Deserialize<Item>(json, Json.Options))
        {
            case { Changed: { } id }:
                notices.Changed(id);
                break;
            case { Refusal: { } refusal }:
                notices.Refused(refusal);
                break;
            case { Health: { } health }:
                HealthHeard?.Invoke(health);
                break;
            case { IsWithdrawal: true }:
                TokensWithdrawn?.Invoke();
                break;
        }
    }

    private void Tell(Item item) => Peers?.Tell(JsonSerializer.Serialize(item, Json.Options));

    private sealed record Item
    {
        public RecoveryId? Changed { get; init; }

        public RefusedEvent? Refusal { get; init; }

        public NodeHealth? Health { get; init; }

        public bool IsWithdrawal { get; init; }
    }
}
