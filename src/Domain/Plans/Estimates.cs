using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace Recovery.Domain;

/// <summary>
/// When power is likely to be back, if crews go on as the policy would send them. Journals hold it as JSON.
/// </summary>
/// <param name="Time">The time from which the hours count.</param>
/// <param name="Threshold">
/// For the threshold share of customers. Null, like <paramref name="Full"/>, if the work that can be done now does not
/// get there.
/// </param>
/// <param name="Groups">Every load that is out. Loads that get power together share an entry.</param>
/// <param name="Next">For each crew, the jobs that it most often takes next.</param>
public sealed record Estimates(
    long Epoch,
    DateTimeOffset Time,
    int Futures,
    Band? Threshold,
    Band? Full,
    ImmutableArray<LoadGroup> Groups,
    ImmutableSortedDictionary<CrewId, ImmutableArray<LikelyJob>> Next
)
{
    /// <summary>
    /// When the customers out will have fallen to each count, from whole futures. Null in estimates that were stored
    /// without it, and so is <see cref="Jobs"/>.
    /// </summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal IReadOnlyList<CurvePoint>? Curve { get; init; }

    /// <summary>The open jobs that are not among the loads, since they have no customers of their own.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal IReadOnlyList<LoadGroup>? Jobs { get; init; }

    /// <summary>The set times that some customers still wait for; null if there is none.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal IReadOnlyList<PromiseOutlook>? Promises { get; init; }

    /// <summary>The components that run on a generator or a backup which will stop; null if there is none.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal IReadOnlyList<BackupOutlook>? Backups { get; init; }

    /// <summary>Null where there is only power.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal IReadOnlyList<NetworkEstimate>? Networks { get; init; }

    internal IEnumerable<LoadGroup> LoadsAndJobs => Groups.Concat(Jobs ?? []);
}

/// <summary>As <see cref="Estimates"/> has them for all customers.</summary>
internal sealed record NetworkEstimate(string Network, Band? Threshold, Band? Full);

internal sealed record CurvePoint(double CustomersOut, Band Hours);

/// <summary>The 10th, 50th and 90th percentile of the hours until something happens.</summary>
public sealed record Band(double P10, double P50, double P90);

/// <param name="WaitsFor">Why there is no estimate, when <paramref name="Hours"/> is null.</param>
public sealed record LoadGroup(
    ImmutableArray<ComponentId> Loads,
    Band? Hours,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? WaitsFor = null
)
{
    /// <summary>The one time to tell these customers. It changes far less often than the band.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? TellCustomers { get; init; }
}

/// <param name="Chance">The share of futures in which this job is the crew's next.</param>
public sealed record LikelyJob(ComponentId Component, double Chance);
