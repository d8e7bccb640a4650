namespace Recovery.Domain;

internal static class Medians
{
    /// <summary>
    /// The middle item, or the later of two. LINQ's own selection takes quadratic time on values in a regular pattern,
    /// such as the places of a grid, so all are sorted.
    /// </summary>
    public static T? MedianBy<T>(this IEnumerable<T> items, Func<T, double?> valueOf)
    {
        var sorted = items.OrderBy(valueOf).ToList();
        return sorted.ElementAtOrDefault(sorted.Count / 2);
    }
}
