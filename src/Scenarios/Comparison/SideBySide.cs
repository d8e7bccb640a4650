using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Recovery.Scenarios;

/// <summary>Whole recoveries share out the cores better than single decisions do.</summary>
internal static class SideBySide
{
    /// <summary>A run that fails throws its own error.</summary>
    public static void Run(int count, int threads, Action<int> run, CancellationToken cancel)
    {
        var limits = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancel };
        try
        {
            Parallel.ForEach(Partitioner.Create(0, count, 1), limits, range => run(range.Item1));
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }
    }
}
