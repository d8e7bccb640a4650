using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>
/// How much longer drives take than the case says, from the times at which crews report their starts.
/// </summary>
internal static class DriveLearning
{
    /// <summary>In a shorter drive, parking and reporting outweigh the driving.</summary>
    public const double ShortestHours = 5.0 / 60;

    /// <summary>The case's speeds count for as much as this many drives.</summary>
    private const int PriorDrives = 4;

    /// <summary>
    /// A drive counts as at most twice, and at least half, the median. Otherwise one start that is reported a day late
    /// would slow every crew.
    /// </summary>
    private static readonly double FurthestFromMedian = Math.Log(2);

    /// <param name="drives">As <see cref="FieldTimings.Drives"/>.</param>
    public static double FactorOf(ImmutableSortedDictionary<int, int> drives)
    {
        if (drives.IsEmpty)
        {
            return 1;
        }

        var sample = drives.Select(drive => new Observed(FieldTimings.LogarithmAt(drive.Key), drive.Value)).ToList();
        var median = Observed.MedianOf([.. sample, new Observed(0, PriorDrives)]);
        var sum = sample.Sum(drive =>
            drive.Count * Math.Clamp(drive.LogRatio, median - FurthestFromMedian, median + FurthestFromMedian)
        );
        var mean = sum / (PriorDrives + sample.Sum(drive => drive.Count));
        return Math.Round(Math.Clamp(Math.Exp(mean), 0.1, 10), 2);
    }
}
