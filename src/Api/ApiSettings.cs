using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Rollout;

namespace Recovery.Api;

/// <summary>What the routes need to know of the service's settings.</summary>
internal sealed record ApiSettings
{
    /// <summary>Null where the service asks for no tokens, and so keeps to loopback.</summary>
    public required TokenValidator? Tokens { get; init; }

    /// <summary>For each caller.</summary>
    public required int RequestsPerSecond { get; init; }

    /// <summary>For the holder of each token.</summary>
    public required int StreamsPerHolder { get; init; }

    /// <summary>How long a message from Kafka waits for its recovery to open.</summary>
    public required TimeSpan Hold { get; init; }

    /// <summary>How far ahead of the wall clock an event may be dated.</summary>
    public TimeSpan AllowedSkew { get; init; } = WallClock.DefaultSkew;

    public required bool HasKafka { get; init; }

    /// <summary>This node's <c>host:port</c> in its cluster; null for a node on its own.</summary>
    public required string? ClusterAddress { get; init; }

    /// <summary>The planner's, by which a pin's cost is simulated.</summary>
    public required Policy Policy { get; init; }

    /// <summary>Null where the map has only the case's own roads.</summary>
    public MapTiles? Tiles { get; init; }

    /// <summary>Null where nothing is pushed to phones.</summary>
    public PushSettings? Push { get; init; }

    public CustomerSettings Customers { get; init; } = CustomerSettings.None;

    public IReadOnlyList<Mapping> Mappings { get; init; } = [];

    /// <summary>Null where no message from Kafka names a schema.</summary>
    public SchemaRegistry? Registry { get; init; }

    /// <summary>Null but in the demo.</summary>
    public DrillControl? Drill { get; init; }
}
