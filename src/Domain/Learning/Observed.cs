namespace Recovery.Domain;

/// <summary>So many repairs or drives of one length.</summary>
/// <param name="LogRatio">The logarithm of the real over the expected time.</param>
/// <param name="IsUnderWay">The work has not ended, so it takes at least this long.</param>
internal readonly record struct Observed(double LogRatio, int Count, bool IsUnderWay = false)
{
    /// <param name="sample">Not empty.</param>
    public static double MedianOf(IReadOnlyList<Observed> sample)
    {
        var ordered = sample.OrderBy(each => each.LogRatio).ToList();
        var toMiddle = ordered.Sum(each => each.Count) / 2.0;
        var index = 0;
        while (ordered[index].Count < toMiddle)
        {
            toMiddle -= ordered[index].Count;
            index++;
        }

        return ordered[index].LogRatio;
    }
}
