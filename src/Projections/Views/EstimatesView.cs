using System.Text.Json.Serialization;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>
/// Percentiles of a time, and the same as hours from the estimate. All are null where there is no estimate.
/// </summary>
public record TimeBand(
    DateTimeOffset? P10,
    DateTimeOffset? P50,
    DateTimeOffset? P90,
    double? P10Hours,
    double? P50Hours,
    double? P90Hours
)
{
    /// <summary>Further off than this, a date would say nothing.</summary>
    private const double MaxHours = 1e6;

    internal static TimeBand Of(Band? hours, DateTimeOffset from)
    {
        DateTimeOffset? At(double? offset) =>
            offset < MaxHours ? from.AddSeconds(Math.Round(offset.Value * 3600)) : null;
        return new TimeBand(At(hours?.P10), At(hours?.P50), At(hours?.P90), hours?.P10, hours?.P50, hours?.P90);
    }
}

public sealed record LoadEstimate : TimeBand
{
    internal LoadEstimate(ComponentId component, double customers, string? waitsFor, TimeBand band)
        : base(band)
    {
        Component = component;
        Customers = customers;
        WaitsFor = waitsFor;
    }

    public ComponentId Component { get; }

    public double Customers { get; }

    public string? WaitsFor { get; }

    /// <inheritdoc cref="JobEstimate.TellCustomers"/>
    public DateTimeOffset? TellCustomers { get; init; }

    /// <inheritdoc cref="JobEstimate.IsSet"/>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal bool IsSet { get; init; }

    /// <inheritdoc cref="JobEstimate.Assessing"/>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal bool Assessing { get; init; }

    /// <summary>Null for power.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal string? Network { get; init; }
}

/// <summary>Restoration times for the whole recovery, and for each load that is still out.</summary>
/// <param name="Epoch">The epoch that was estimated, which may lag the recovery's by a few seconds.</param>
public sealed record EstimatesView(
    long Epoch,
    DateTimeOffset Time,
    int Futures,
    TimeBand Threshold,
    TimeBand Full,
    IReadOnlyList<LoadEstimate> Loads
)
{
    /// <summary>Are customers told that damage is being assessed, wherever no time is set?</summary>
    [JsonInclude]
    internal bool Withheld { get; init; }

    [JsonInclude]
    internal IReadOnlyList<SetTimeRow> SetTimes { get; init; } = [];

    /// <inheritdoc cref="NetworkBands.AllOf"/>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal IReadOnlyDictionary<string, NetworkBands>? Networks { get; init; }

    public static EstimatesView Of(RecoveryState state, Estimates estimates)
    {
        var groups = LoadOut.GroupsIn(estimates);
        var loads =
            from load in LoadOut.AllIn(state)
            let estimated = groups.GetValueOrDefault(load.Id)
            let told = state.ToldTo(load.Id, estimated?.TellCustomers)
            where estimated is not null || told != default
            let band = TimeBand.Of(estimated?.Hours, estimates.Time)
            orderby load.Id
            select new LoadEstimate(load.Id, load.Customers, estimated?.WaitsFor, band)
            {
                TellCustomers = told.Time,
                IsSet = told.Promise is not null,
                Assessing = told.IsAssessing,
                Network = state.Case.Network.NameBesidePower(load.Id),
            };
        return new EstimatesView(
            estimates.Epoch,
            estimates.Time,
            estimates.Futures,
            TimeBand.Of(estimates.Threshold, estimates.Time),
            TimeBand.Of(estimates.Full, estimates.Time),
            [.. loads]
        )
        {
            Withheld = state.Promises.IsWithheld,
            SetTimes = SetTimeRow.AllOf(state),
            Networks = NetworkBands.AllOf(estimates),
        };
    }
}
