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
);

/// <summary>The 10th, 50th and 90th percentile of the hours until something happens.</summary>
public sealed record Band(double P10, double P50, double P90);

/// <param name="WaitsFor">Why there is no estimate, when <paramref name="Hours"/> is null.</param>
public sealed record LoadGroup(
    ImmutableArray<ComponentId> Loads,
    Band? Hours,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? WaitsFor = null
);

/// <param name="Chance">The share of futures in which this job is the crew's next.</param>
public sealed record LikelyJob(ComponentId Component, double Chance);
