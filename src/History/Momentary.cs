using Recovery.Domain;

namespace Recovery.History;

/// <summary>Interruptions of five minutes or less, which IEEE 1366 leaves out of SAIFI, SAIDI and CAIDI.</summary>
/// <remarks>Decimal, so that a sum is the same in any order.</remarks>
/// <param name="CustomerTicks">Of the time since the recovery's start, as its customer-hours are.</param>
internal readonly record struct Momentary(decimal Customers, decimal CustomerTicks)
{
    public static readonly TimeSpan Longest = TimeSpan.FromMinutes(5);

    public double CustomerMinutes => (double)(CustomerTicks / TimeSpan.TicksPerMinute);

    public static Momentary operator +(Momentary one, Momentary other) =>
        new(one.Customers + other.Customers, one.CustomerTicks + other.CustomerTicks);
}

/// <summary>Customers who lost power together.</summary>
internal sealed class Interruption(DateTimeOffset since, decimal customers)
{
    public DateTimeOffset Since => since;

    public decimal StillOut { get; set; } = customers;

    /// <summary>It comes of a revised job, whose states within one instant are no outages.</summary>
    public bool IsRevised { get; init; }
}

/// <summary>
/// Who is out behind one ticket or at one component. A count does not say which of them got power back, so it is taken
/// to be those who lost it last.
/// </summary>
internal sealed class OpenInterruptions : Stack<Interruption>
{
    /// <returns>Those of them that were momentary, and the customers who were not out here.</returns>
    public (Momentary Momentary, decimal Others) End(decimal customers, DateTimeOffset time, DateTimeOffset start)
    {
        var momentary = default(Momentary);
        while (customers > 0 && TryPeek(out var last))
        {
            var restored = Math.Min(customers, last.StillOut);
            if (time - last.Since <= Momentary.Longest && !(last.IsRevised && time == last.Since))
            {
                var counted = Progress.Later(time, start) - Progress.Later(last.Since, start);
                momentary += new Momentary(restored, restored * counted.Ticks);
            }

            customers -= restored;
            last.StillOut -= restored;
            if (last.StillOut == 0)
            {
                Pop();
            }
        }

        return (momentary, customers);
    }
}
