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

    /// <inheritdoc cref="LoadGroup.TellCustomers"/>
    public DateTimeOffset? TellCustomers { get; init; }
}

/// <summary>The estimated time of restoration of one job or ticket.</summary>
public sealed record JobEstimate : TimeBand
{
    internal JobEstimate(Estimates estimates, LoadGroup group)
        : base(Of(group.Hours, estimates.Time))
    {
        Epoch = estimates.Epoch;
        WaitsFor = group.WaitsFor;
        TellCustomers = group.TellCustomers;
    }

    /// <summary>The epoch that was estimated.</summary>
    public long Epoch { get; }

    /// <summary>Why there is no estimate; null if there is one.</summary>
    public string? WaitsFor { get; }

    /// <inheritdoc cref="LoadGroup.TellCustomers"/>
    public DateTimeOffset? TellCustomers { get; }

    /// <summary>Of a job or a load; null if the latest estimates do not have it.</summary>
    internal static JobEstimate? Of(RecoveryState state, ComponentId id) =>
        state.Estimates?.LoadsAndJobs.FirstOrDefault(group => group.Loads.Contains(id)) is { } group
            ? new JobEstimate(state.Estimates, group)
            : null;

    /// <summary>Of each job that was open when the latest estimates were made, and still is.</summary>
    internal static Dictionary<ComponentId, JobEstimate> AllOf(RecoveryState state)
    {
        var jobs =
            from loads in state.Estimates?.LoadsAndJobs ?? []
            from id in loads.Loads
            where state.Jobs.ContainsKey(id)
            select (id, new JobEstimate(state.Estimates!, loads));
        return jobs.DistinctBy(job => job.id).ToDictionary();
    }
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
    public static EstimatesView Of(RecoveryState state, Estimates estimates)
    {
        var network = state.Case.Network;
        var energized = state.LikelyEnergized();
        var nesting = TicketNesting.Of(state);
        double CustomersOutAt(ComponentId load)
        {
            if (network.Find(load) is not null)
            {
                return energized[network.IndexOf(load)] ? 0 : nesting.CustomersAt(network.IndexOf(load));
            }

            return state.Jobs.GetValueOrDefault(load)?.Ticket is { } ticket ? nesting.CustomersOf(ticket) : 0;
        }

        var loads = estimates
            .Groups.SelectMany(group =>
                group.Loads.Select(load => new LoadEstimate(
                    load,
                    CustomersOutAt(load),
                    group.WaitsFor,
                    TimeBand.Of(group.Hours, estimates.Time)
                )
                {
                    TellCustomers = group.TellCustomers,
                })
            )
            .Where(load => load.Customers > 0)
            .OrderBy(load => load.Component);
        return new EstimatesView(
            estimates.Epoch,
            estimates.Time,
            estimates.Futures,
            TimeBand.Of(estimates.Threshold, estimates.Time),
            TimeBand.Of(estimates.Full, estimates.Time),
            [.. loads]
        );
    }
}
