namespace Recovery.Rollout;

/// <summary>For each future, how many customers have had their power back by when.</summary>
internal sealed class RestorationCurves
{
    /// <summary>For each future, the times in order and the customers restored by each.</summary>
    private readonly (float[] Hours, double[] Restored)[] curves;

    /// <param name="loads">The customers of each group, and the hours until they have power in each future.</param>
    public RestorationCurves(IReadOnlyList<(double Customers, float[] Hours)> loads, int futures)
    {
        Customers = loads.Sum(load => load.Customers);
        curves = new (float[], double[])[futures];
        for (var future = 0; future < futures; future++)
        {
            var hours = new float[loads.Count];
            var restored = new double[loads.Count];
            for (var load = 0; load < loads.Count; load++)
            {
                hours[load] = loads[load].Hours[future];
                restored[load] = loads[load].Customers;
            }

            Array.Sort(hours, restored);
            for (var load = 1; load < restored.Length; load++)
            {
                restored[load] += restored[load - 1];
            }

            curves[future] = (hours, restored);
        }
    }

    /// <summary>All who get power in these futures.</summary>
    public double Customers { get; }

    /// <param name="customers">More than none, and at most <see cref="Customers"/>.</param>
    public float[] HoursUntil(double customers) =>
        Array.ConvertAll(curves, curve => curve.Hours[FirstWith(customers, curve.Restored)]);

    /// <summary>The most customers who take no longer than so many, in every future.</summary>
    /// <inheritdoc cref="HoursUntil" path="/param"/>
    public double MostAsSoonAs(double customers) =>
        curves.Min(curve => curve.Restored[FirstWith(customers, curve.Restored)]);

    private static int FirstWith(double customers, double[] restored) =>
        Math.Min(~restored.AsSpan().BinarySearch(new AtLeast(customers)), restored.Length - 1);

    /// <summary>Equal to nothing, so that a search ends at the first of several equal counts.</summary>
    private readonly struct AtLeast(double customers) : IComparable<double>
    {
        public int CompareTo(double other) => customers <= other ? -1 : 1;
    }
}
