using System.Runtime.InteropServices;

namespace Recovery.Rollout;

/// <summary>One job in as many futures as a vector holds. Times are hours from now.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct JobLanes<T>
    where T : unmanaged, IFloatVector<T>
{
    public T Work;
    public T Start;

    /// <summary>
    /// The backward pass overwrites this with what an hour's delay of the finish costs, to stay within the cache.
    /// </summary>
    public T Finish;
}
