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

    public static int StepOf(double value) => (int)Math.Round(Math.Log(value) / StepSize);

    public static double LogarithmAt(int step) => step * StepSize;

    public FieldTimings WithRepair(WorkTiming? timing, int change)
    {
        if (timing is not { } key)
        {
            return this;
        }

        var count = Repairs.GetValueOrDefault(key) + change;
        return this with { Repairs = count > 0 ? Repairs.SetItem(key, count) : Repairs.Remove(key) };
    }

    public FieldTimings WithDrive(double realOverModelled)
    {
        var step = StepOf(realOverModelled);
        var drives = Drives.SetItem(step, Drives.GetValueOrDefault(step) + 1);
        return this with { Drives = drives, DriveFactor = DriveLearning.FactorOf(drives) };
    }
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
internal sealed record CountedRepair(WorkTiming Timing, DateTimeOffset EndedAt);
