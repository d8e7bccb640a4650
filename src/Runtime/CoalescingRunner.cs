namespace Recovery.Runtime;

/// <summary>
/// Runs a piece of work whenever it is asked for, one run at a time. A run that is under way may have begun too early,
/// so all who ask meanwhile share the one after it.
/// </summary>
/// <param name="before">Waited for ahead of each run. Those who ask meanwhile share that run.</param>
internal sealed class CoalescingRunner(Func<Task> work, Func<Task>? before = null)
{
    private readonly Lock gate = new();
    private Task latest = Task.CompletedTask;
    private Task? next;

    /// <summary>Completes when every run that has been asked for has ended.</summary>
    public Task Latest => Volatile.Read(ref latest);

    /// <summary>Completes with a run that begins after this call.</summary>
    public Task RunAsync()
    {
        lock (gate)
        {
            next ??= RunAfterAsync(latest);
            latest = next;
            return next;
        }
    }

    private async Task RunAfterAsync(Task previous)
    {
        await previous.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        await (before?.Invoke() ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (gate)
        {
            next = null;
        }

        await work();
    }
}
