using System.Runtime.InteropServices;

namespace Recovery.Rollout;

/// <summary>One <see cref="Section"/> in as many futures as a vector holds.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct SectionLanes<T>
    where T : unmanaged, IFloatVector<T>
{
    /// <summary>When its customers have power: the latest finish on the path to the source.</summary>
    public T PoweredAt;

    /// <summary>The second latest finish on that path.</summary>
    public T SecondLatestFinish;

    /// <summary>The start of the job that finishes last on that path.</summary>
    public T LastJobStart;

    /// <summary>What an hour's delay of <see cref="PoweredAt"/> costs.</summary>
    public T DelayCost;

    /// <summary>What it costs that the last job waits for a crew when all else on the path is done.</summary>
    public T WaitCost;

    /// <summary>In a mesh, the number of the job that finishes last on the best path.</summary>
    public T LastJob;
}
