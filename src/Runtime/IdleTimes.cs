using Recovery.Domain;

namespace Recovery.Runtime;

/// <summary>How long a recovery that nobody uses stays in a service's memory.</summary>
internal sealed record IdleTimes(TimeSpan Open)
{
    /// <summary>Long enough that a lull in the night seldom costs the next event a reading of the snapshot.</summary>
    public static IdleTimes Default { get; } = new(TimeSpan.FromMinutes(30));

    /// <summary>Long enough to page through a closed recovery without reading its journal for each request.</summary>
    private static readonly TimeSpan Closed = TimeSpan.FromSeconds(30);

    /// <param name="state">Null for a recovery that has not been opened.</param>
    public TimeSpan Of(RecoveryState? state) => state is { IsClosed: false } || Open < Closed ? Open : Closed;
}
