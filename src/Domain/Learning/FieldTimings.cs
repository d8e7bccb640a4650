using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>
/// How long finished repairs and drives took, as counts on a logarithmic scale. So learning costs the same after ten
/// thousand repairs as after a few hundred.
/// </summary>
/// <param name="Drives">By the step of the real over the modelled time.</param>
internal sealed record FieldTimings(
    ImmutableSortedDictionary<WorkTiming, int> Repairs,
    ImmutableSortedDictionary<int, int> Drives
)
{
    /// <summary>A time is kept to within 1%. Snapshots hold steps, so this never changes.</summary>
    private const double StepSize = 0.02;

    public static FieldTimings None { get; } =
        new(ImmutableSortedDictionary<WorkTiming, int>.Empty, ImmutableSortedDictionary<int, int>.Empty);

    /// <summary>Real over modelled drives. It is asked for with every drive, and so is worked out once.</summary>
    public double DriveFactor { get; private init; } = DriveLearning.FactorOf(Drives);

    /// <summary>By the step of the work that was left over the crew's last estimate of it.</summary>
    public ImmutableSortedDictionary<int, int> Estimates { get; init; } = ImmutableSortedDictionary<int, int>.Empty;

    public static int StepOf(double value) => (int)Math.Round(Math.Log(value) / StepSize);

    public static double LogarithmAt(int step) => step * StepSize;

    public FieldTimings WithRepair(CountedRepair? repair, int change) =>
        repair is null
            ? this
            : this with
            {
                Repairs = Counted(Repairs, repair.Timing, change),
                Estimates = repair.EstimateStep is { } step ? Counted(Estimates, step, change) : Estimates,
            };

    public FieldTimings WithDrive(double realOverModelled)
    {
        var step = StepOf(realOverModelled);
        var drives = Drives.SetItem(step, Drives.GetValueOrDefault(step) + 1);
        return this with { Drives = drives, DriveFactor = DriveLearning.FactorOf(drives) };
    }

    private static ImmutableSortedDictionary<T, int> Counted<T>(ImmutableSortedDictionary<T, int> all, T key, int more)
        where T : notnull =>
        all.GetValueOrDefault(key) + more is > 0 and var count ? all.SetItem(key, count) : all.Remove(key);
}

/// <summary>How long a finished repair took.</summary>
/// <param name="Step">
/// Of its hours, so that an amended table is held against the same facts. For a job with <c>repair_hours</c> of its
/// own, of the multiple of those.
/// </param>
internal readonly record struct WorkTiming(WorkGroup Group, bool HasOwnHours, int Step) : IComparable<WorkTiming>
{
    public int CompareTo(WorkTiming other) =>
        (Group, HasOwnHours, Step).CompareTo((other.Group, other.HasOwnHours, other.Step));
}

/// <summary>What one job has added to <see cref="FieldTimings"/>, so that a correction can take it back.</summary>
/// <param name="EstimateStep">As in <see cref="FieldTimings.Estimates"/>; null if its crew gave none.</param>
internal sealed record CountedRepair(WorkTiming Timing, DateTimeOffset EndedAt, int? EstimateStep = null);
