using Recovery.Domain;

namespace Recovery.Rollout;

internal static class PercentileBand
{
    /// <param name="hours">In each future.</param>
    public static Band Of(float[] hours)
    {
        float[] sorted = [.. hours];
        Array.Sort(sorted);
        double At(double share) => Math.Round(sorted[(int)(share * sorted.Length)], 3);
        return new Band(At(0.1), At(0.5), At(0.9));
    }
}
