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

    public required bool HasKafka { get; init; }

    /// <summary>This node's <c>host:port</c> in its cluster; null for a node on its own.</summary>
    public required string? ClusterAddress { get; init; }

    /// <summary>The demo's board is for watching only.</summary>
    public required bool IsDemo { get; init; }
}
