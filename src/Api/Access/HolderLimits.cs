using System.Threading.RateLimiting;

namespace Recovery.Api;

/// <summary>How much of this node one token's holder may take.</summary>
internal sealed class HolderLimits(ApiSettings settings) : IDisposable
{
    /// <summary>
    /// Far more than a phone keeps through days with no signal. After that a crew gets one more each second.
    /// </summary>
    public const int CrewEventsAtOnce = 1000;

    private readonly PartitionedRateLimiter<string> streams = PartitionedRateLimiter.Create<string, string>(holder =>
        RateLimitPartition.GetConcurrencyLimiter(holder, _ => new ConcurrencyLimiterOptions
        {
            PermitLimit = settings.StreamsPerHolder,
        })
    );

    private readonly PartitionedRateLimiter<string> crewEvents = PartitionedRateLimiter.Create<string, string>(holder =>
        RateLimitPartition.GetTokenBucketLimiter(holder, _ => new TokenBucketRateLimiterOptions
        {
            TokenLimit = CrewEventsAtOnce,
            TokensPerPeriod = 1,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        })
    );

    /// <summary>To be disposed when the stream ends. Null where there are no tokens, and so no holders.</summary>
    public RateLimitLease? TryOpenStream(Caller caller) =>
        caller.Holder is { } holder ? streams.AttemptAcquire(holder) : null;

    /// <summary>Each event's id is remembered for good, so a crew may not send them without end.</summary>
    /// <param name="count">At most <see cref="CrewEventsAtOnce"/> for a crew.</param>
    public bool TrySend(Caller caller, int count)
    {
        using var lease = caller is { Role: Role.Crew, Holder: { } holder }
            ? crewEvents.AttemptAcquire(holder, count)
            : null;
        return lease?.IsAcquired ?? true;
    }

    public void Dispose()
    {
        streams.Dispose();
        crewEvents.Dispose();
    }
}
