using System.Text.Json;

namespace Recovery.Ingest;

/// <summary>What librdkafka's statistics say of a consumer.</summary>
/// <param name="IsJoined">Is a broker up, and this consumer a settled member of its group?</param>
/// <param name="Lag">The messages in its partitions that are not yet stored.</param>
internal sealed record ConsumerStatistics(bool IsJoined, long Lag)
{
    public static ConsumerStatistics None { get; } = new(false, 0);

    public bool IsBrokerUp { get; private init; }

    public static ConsumerStatistics Read(string json)
    {
        var statistics = JsonElement.Parse(json);
        var partitions = statistics
            .GetProperty("topics")
            .EnumerateObject()
            .SelectMany(topic => topic.Value.GetProperty("partitions").EnumerateObject())
            .Select(partition => partition.Value)
            .Where(partition => partition.GetProperty("desired").GetBoolean());
        var isBrokerUp = statistics
            .GetProperty("brokers")
            .EnumerateObject()
            .Any(broker => broker.Value.GetProperty("state").ValueEquals("UP"));
        return new ConsumerStatistics(isBrokerUp && ShowsMembership(statistics), partitions.Sum(LagOf))
        {
            IsBrokerUp = isBrokerUp,
        };
    }

    /// <summary>A partition with no offset yet is behind by all that it holds.</summary>
    private static long LagOf(JsonElement partition)
    {
        long Offset(string name) => partition.GetProperty(name).GetInt64();

        long[] behind = [Offset("stored_offset"), Offset("committed_offset"), Offset("lo_offset"), 0];
        return Math.Max(0, Offset("hi_offset") - behind.Max());
    }

    private static bool ShowsMembership(JsonElement root) =>
        root.TryGetProperty("cgrp", out var group)
        && group.GetProperty("state").ValueEquals("up")
        && group.GetProperty("join_state").ValueEquals("steady");
}
