using System.Collections.Concurrent;

namespace Recovery.Rollout;

/// <summary>
/// A kernel for each thread of one decision. Tasks are numbered and each writes only its own result,
/// so it does not matter which thread runs which.
/// </summary>
internal sealed class KernelPool(KernelModel model, int threads, VectorWidth width) : IDisposable
{
    /// <summary>Below this many steps, waking another thread costs more than it saves.</summary>
    private const long StepsWorthSharing = 1_000_000;

    private static readonly ConcurrentBag<KernelMemory> SpareMemory = [];

    private readonly RolloutKernel?[] kernels = new RolloutKernel?[threads];

    public void Run(int tasks, long stepsEach, Action<RolloutKernel, int> run)
    {
        var next = -1;
        void Work(int thread)
        {
            for (var task = Interlocked.Increment(ref next); task < tasks; task = Interlocked.Increment(ref next))
            {
                run(KernelFor(thread), task);
            }
        }

        if (threads == 1 || tasks == 1 || tasks * stepsEach < StepsWorthSharing)
        {
            Work(0);
        }
        else
        {
            Parallel.For(0, Math.Min(threads, tasks), Work);
        }
    }

    public void Dispose()
    {
        foreach (var kernel in kernels.OfType<RolloutKernel>())
        {
            SpareMemory.Add(kernel.Memory);
        }

        Array.Clear(kernels);
    }

    private RolloutKernel KernelFor(int thread) =>
        kernels[thread] ??= RolloutKernel.Create(
            model,
            SpareMemory.TryTake(out var spare) ? spare : new KernelMemory(),
            width
        );
}
