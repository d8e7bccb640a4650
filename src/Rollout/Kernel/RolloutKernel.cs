using System.Runtime.Intrinsics;

namespace Recovery.Rollout;

internal enum VectorWidth
{
    Scalar = 32,
    Bits128 = 128,
    Bits256 = 256,
    Bits512 = 512,
}

/// <summary>The mean over one block of futures.</summary>
/// <param name="Cost">In the objective's unit; lower is better.</param>
/// <param name="CustomerHours">Not weighted.</param>
internal readonly record struct BlockOutcome(double Cost, double CustomerHours);

/// <summary>
/// Simulates whole recoveries, a block of futures at a time. One thread owns a kernel, and nothing here allocates.
/// </summary>
internal abstract class RolloutKernel(KernelModel model, KernelMemory memory)
{
    /// <summary>Beyond this, naming the crew in a time's lowest bits leaves too few for the time.</summary>
    public const int MaxCrews = 4096;

    public static VectorWidth Widest
    {
        get
        {
            if (Vector512.IsHardwareAccelerated)
            {
                return VectorWidth.Bits512;
            }

            if (Vector256.IsHardwareAccelerated)
            {
                return VectorWidth.Bits256;
            }

            if (Vector128.IsHardwareAccelerated)
            {
                return VectorWidth.Bits128;
            }

            return VectorWidth.Scalar;
        }
    }

    public KernelMemory Memory => memory;

    /// <summary>Room for an order that is drawn block by block.</summary>
    public int[] Order { get; } = new int[model.Jobs];

    public static RolloutKernel Create(KernelModel model, KernelMemory memory, VectorWidth width) =>
        width switch
        {
            VectorWidth.Bits512 => new VectorKernel<FloatVector512>(model, memory),
            VectorWidth.Bits256 => new VectorKernel<FloatVector256>(model, memory),
            VectorWidth.Bits128 => new VectorKernel<FloatVector128>(model, memory),
            _ => new VectorKernel<FloatScalar>(model, memory),
        };

    /// <summary>Loads the futures of block number <paramref name="index"/>, for all runs until the next call.</summary>
    public abstract void SampleDurations(int index);

    /// <summary>Crews take the jobs in order until all are done.</summary>
    public abstract BlockOutcome Run(ReadOnlySpan<int> order);

    /// <summary>As <see cref="Run"/>, and adds what an hour of work on each job saves to the running sums.</summary>
    public abstract BlockOutcome RunForSavings(ReadOnlySpan<int> order);

    /// <summary>
    /// The cost by the paper's SimQ: a first epoch of <paramref name="firstHours"/> ends with one job done, a job for
    /// each future.
    /// </summary>
    public abstract double RunAfterFirstEpoch(
        float firstHours,
        ReadOnlySpan<int> firstDone,
        ReadOnlySpan<int> order,
        Horizon horizon
    );

    /// <summary>
    /// The outcome of jobs that finish at the given times. Both tables have a row of futures for each job or section.
    /// </summary>
    /// <param name="poweredAt">Gets the time at which each section has power, unless it is empty.</param>
    public abstract BlockOutcome ScoreFinishTimes(ReadOnlySpan<float> finishes, Span<float> poweredAt);

    /// <summary>This thread's simulator of the field model.</summary>
    public abstract Simulator SimulatorFor(ProblemData data);

    /// <summary>Gives the mean savings over the last <paramref name="blocks"/> runs, and clears the sums.</summary>
    public abstract void TakeSavings(Span<double> means, int blocks);
}
