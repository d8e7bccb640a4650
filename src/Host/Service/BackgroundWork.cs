using Microsoft.Extensions.Logging;
using Recovery.Planner;
using Recovery.Runtime;

namespace Recovery.Host;

/// <summary>The service's own loops, which run until it stops.</summary>
internal sealed partial class BackgroundWork(ILogger<BackgroundWork> logger) : IDisposable
{
    private readonly CancellationTokenSource stopping = new();
    private readonly List<Task> running = [];
    private readonly PartHealth loops = new();

    public void Start(Func<CancellationToken, Task> run)
    {
        lock (running)
        {
            running.Add(Task.Run(() => run(stopping.Token)));
        }
    }

    /// <summary>Does the work now, and again after each pause. A failure does not end it.</summary>
    public void Repeat(string name, TimeSpan pause, Func<CancellationToken, Task> work) =>
        Start(async stop =>
        {
            while (!stop.IsCancellationRequested)
            {
                await TryAsync(name, work, stop);
                await Task.Delay(pause, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        });

    public async Task StopAsync()
    {
        await stopping.CancelAsync();
        Task all;
        lock (running)
        {
            all = Task.WhenAll(running);
        }

        await all;
    }

    public void Dispose() => stopping.Dispose();

    private async Task TryAsync(string name, Func<CancellationToken, Task> work, CancellationToken stop)
    {
        try
        {
            await work(stop).WaitAsync(stop);
            loops.Clear(name);
        }
        catch (Exception error)
        {
            // The journal's own health tells of a database that is down.
            var isExpected = stop.IsCancellationRequested || error is JournalUnavailableException;
            if (!isExpected && loops.Report(name, Trouble.Down(error.Message)))
            {
                LogFailure(logger, name, error);
            }
        }
    }

    [LoggerMessage(LogLevel.Error, "{Work} failed, and is tried again")]
    private static partial void LogFailure(ILogger logger, string work, Exception error);
}
