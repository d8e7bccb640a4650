using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>How a recovery went. Hours count from its start.</summary>
/// <param name="CustomerHours">Customers without power, integrated over time and not weighted.</param>
/// <param name="HoursToThreshold">When the threshold share of customers had power for good; null if it has not.</param>
/// <param name="HoursToFull">When all had power for good; null if they have not.</param>
/// <param name="Benefit">Customers with power, averaged over the time to full power (or the time so far).</param>
public sealed record Measures(
    double CustomerHours,
    double? HoursToThreshold,
    double? HoursToFull,
    double Benefit,
    ImmutableArray<OutagePoint> Curve
)
{
    /// <summary>The same for each network. Null where there is only power.</summary>
    internal ImmutableSortedDictionary<string, Measures>? Networks { get; init; }

    /// <summary>
    /// The most customers who may be out with the threshold met. The slack absorbs rounding, as in 0.8 of 1,000.
    /// </summary>
    public static double MostOutAt(double threshold, double customersTotal) => customersTotal * (1 - threshold + 1e-12);

    /// <summary>When this share of so many customers had power for good; null if it has not.</summary>
    public double? HoursTo(double share, double customers) =>
        LastFallTo(share < 1 ? MostOutAt(share, customers) : 0, Curve);

    internal double CustomersOutAt(double hours) => Curve.Last(point => point.Hours <= hours).CustomersOut;

    internal static Measures Of(
        ImmutableArray<OutagePoint> curve,
        double untilHours,
        double customersTotal,
        double threshold
    )
    {
        var end = Math.Max(untilHours, curve[^1].Hours);
        var customerHours = curve
            .Select(
                (point, i) => point.CustomersOut * ((i + 1 < curve.Length ? curve[i + 1].Hours : end) - point.Hours)
            )
            .Sum();
        var full = LastFallTo(0, curve);
        var span = full ?? end;
        return new Measures(
            customerHours,
            LastFallTo(MostOutAt(threshold, customersTotal), curve),
            full,
            customersTotal - (span > 0 ? customerHours / span : curve[^1].CustomersOut),
            curve
        );
    }

    /// <summary>The sum of two curves. Of <paramref name="more"/>'s points at one time, the last holds.</summary>
    internal static ImmutableArray<OutagePoint> Sum(ImmutableArray<OutagePoint> curve, IEnumerable<OutagePoint> more)
    {
        var sum = ImmutableArray.CreateBuilder<OutagePoint>();
        var passed = 0;
        var added = 0.0;
        void AddAt(double hours)
        {
            if (sum.Count > 0 && sum[^1].Hours == hours)
            {
                sum.RemoveAt(sum.Count - 1);
            }

            sum.Add(new OutagePoint(hours, curve[passed - 1].CustomersOut + added));
        }

        void PassUntil(double hours)
        {
            while (passed < curve.Length && curve[passed].Hours <= hours)
            {
                passed++;
                AddAt(curve[passed - 1].Hours);
            }
        }

        foreach (var point in more)
        {
            PassUntil(point.Hours);
            added = point.CustomersOut;
            AddAt(point.Hours);
        }

        PassUntil(double.PositiveInfinity);
        return sum.ToImmutable();
    }

    private static double? LastFallTo(double customersOut, ImmutableArray<OutagePoint> curve)
    {
        var first = curve.Length;
        while (first > 0 && curve[first - 1].CustomersOut <= customersOut)
        {
            first--;
        }

        return first < curve.Length ? curve[first].Hours : null;
    }
}
