using System.Collections.Immutable;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>When a share of the customers who were out at the peak has power again, for good.</summary>
internal sealed record OutlookMilestone(double Share)
{
    /// <summary>The estimates round their counts of customers to this.</summary>
    private const double Rounding = 0.001;

    private const double SlipHours = 5 / 60.0;

    private static readonly double[] Shares = [0.5, 0.8, 0.9, 1];

    public DateTimeOffset? ReachedAt { get; init; }

    /// <summary>Null once it is reached, and while it has no estimate.</summary>
    public TimeBand? Band { get; init; }

    /// <summary>Why it can have no estimate. Null if one is only still to be made.</summary>
    public IReadOnlyList<string>? WaitsFor { get; init; }

    /// <summary>
    /// The most customers who were out for longer than a moment, or are out now. A slip that is soon taken back is no
    /// peak, or its correction would seem to be a restoration.
    /// </summary>
    public static double PeakOf(ImmutableArray<OutagePoint> curve)
    {
        var peak = curve[^1].CustomersOut;
        for (var first = curve.Length - 2; first >= 0; first--)
        {
            var end = curve[first].Hours + SlipHours;
            var held = curve[first].CustomersOut;
            for (var next = first + 1; held > peak && next < curve.Length && curve[next].Hours <= end; next++)
            {
                held = Math.Min(held, curve[next].CustomersOut);
            }

            peak = Math.Max(peak, held);
        }

        return peak;
    }

    /// <summary>None while nobody has been out.</summary>
    public static List<OutlookMilestone> AllOf(RecoveryState state, Measures measures, double peak) =>
        peak > 0 ? [.. Shares.Select(share => Of(state, measures, peak, share))] : [];

    private static OutlookMilestone Of(RecoveryState state, Measures measures, double peak, double share)
    {
        if (measures.HoursTo(share, peak) is { } reached)
        {
            return new(share) { ReachedAt = state.Start.AddSeconds(Math.Round(reached * 3600)) };
        }

        if (state.Estimates is not { Curve: { } curve } estimates)
        {
            return new(share);
        }

        // The planner does not know the peak, so the count may lie between two points. The later one is never early.
        var mostOut = Measures.MostOutAt(share, peak) + Rounding;
        var hours = share < 1 ? curve.FirstOrDefault(point => point.CustomersOut <= mostOut)?.Hours : estimates.Full;
        if (hours is not null)
        {
            return new(share) { Band = TimeBand.Of(hours, estimates.Time) };
        }

        List<string> causes = [.. estimates.Groups.Select(group => group.WaitsFor).OfType<string>().Distinct()];
        return new(share) { WaitsFor = causes.Count > 0 ? causes : null };
    }
}
