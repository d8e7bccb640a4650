using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Recovery.Domain;
using Recovery.Planner;
using Recovery.Runtime;

namespace Recovery.Api;

/// <summary>
/// Finds out whether the journal takes writes, by trying one. A database that only answers queries is not enough.
/// </summary>
internal sealed partial class JournalProbe
{
    private const string Subject = "writes";

    /// <summary>However many ask, the database is tried at most this often.</summary>
    private static readonly TimeSpan MinProbeInterval = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(6);

    /// <summary>
    /// A trial write is small, and may pass on a full disk. A planner that fails tries again within this time.
    /// </summary>
    private static readonly TimeSpan FailureLifetime = TimeSpan.FromSeconds(4);

    private readonly JournalDatabase database;
    private readonly ILogger logger;
    private readonly CoalescingRunner probes;
    private long probedAt;
    private long failedAt;

    public JournalProbe(JournalDatabase database, ILogger<JournalProbe> logger)
    {
        this.database = database;
        this.logger = logger;
        probes = new CoalescingRunner(ProbeIfStaleAsync);
    }

    public PartHealth Health { get; } = new();

    public Task RefreshAsync() => probes.RunAsync();

    /// <summary>For a real write that the journal did not take.</summary>
    public void WriteFailed(string cause)
    {
        Volatile.Write(ref failedAt, Stopwatch.GetTimestamp());
        database.RenewConnections();
        if (Health.Worst is null)
        {
            Report(cause.Split('\n')[0]);
        }
    }

    private static bool IsWithin(TimeSpan span, long timestamp) =>
        timestamp != 0 && Stopwatch.GetElapsedTime(timestamp) < span;

    private async Task ProbeIfStaleAsync()
    {
        if (IsWithin(MinProbeInterval, probedAt))
        {
            return;
        }

        if (await TryWriteAsync() is { } cause)
        {
            Report(cause);
        }
        else if (!IsWithin(FailureLifetime, Volatile.Read(ref failedAt)) && Health.Clear(Subject))
        {
            // Idle connections from before the trouble may be dead or read-only, and each would fail one more write.
            database.RenewConnections();
            LogResumed(logger);
        }

        probedAt = Stopwatch.GetTimestamp();
    }

    private async Task<string?> TryWriteAsync()
    {
        using var timeout = new CancellationTokenSource(TimeLimit);
        var token = timeout.Token;
        try
        {
            // SQLite blocks its caller while it waits for a lock.
            return await Task.Run(() => database.TryWriteAsync(token), token).WaitAsync(token);
        }
        catch (OperationCanceledException)
        {
            return $"{database.Name} has not taken a write in {Words.Count(TimeLimit.TotalSeconds, "second")}.";
        }
        catch (Exception error)
        {
            return $"{database.Name} takes no writes: {error.Message}";
        }
    }

    private void Report(string cause)
    {
        if (Health.Report(Subject, Trouble.Down(cause)))
        {
            LogDown(logger, cause);
        }
    }

    [LoggerMessage(LogLevel.Warning, "No event can be stored. {Cause}")]
    private static partial void LogDown(ILogger logger, string cause);

    [LoggerMessage(LogLevel.Information, "The journal takes writes again")]
    private static partial void LogResumed(ILogger logger);
}
