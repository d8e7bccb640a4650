using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Recovery.Domain;
using Recovery.Runtime;

namespace Recovery.Ingest;

/// <summary>
/// Gets a batch of messages into the journal, or among the unstored ones, however many tries that takes.
/// </summary>
internal sealed partial class BatchStore(Submit submit, IntakeSettings settings, ILogger logger)
{
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);

    /// <summary>A batch takes well under a second, and some seconds if its recovery must be read first.</summary>
    private static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(10);

    private readonly PartHealth writes = new();
    private volatile Stopwatch? batchTime;

    /// <summary>Why the current batch is not stored yet; null if nothing holds it up.</summary>
    public string? Trouble =>
        writes.Worst?.Cause
        ?? (
            batchTime?.Elapsed > TimeLimit
                ? $"Events from Kafka have waited over {TimeLimit.TotalSeconds} seconds to be stored."
                : null
        );

    public async Task StoreAsync(List<MessagePart> batch, IUnstoredMessages unstored, CancellationToken stop)
    {
        batchTime = Stopwatch.StartNew();
        try
        {
            await StoreAllAsync(batch, unstored, stop);
        }
        finally
        {
            batchTime = null;
        }
    }

    private async Task StoreAllAsync(List<MessagePart> batch, IUnstoredMessages unstored, CancellationToken stop)
    {
        var byRecovery = await Task.WhenAll(
            batch.GroupBy(part => part.Recovery).Select(parts => SubmitPartsAsync(parts, unstored, stop))
        );
        var left = byRecovery.SelectMany(messages => messages).ToList();
        if (left.Count == 0)
        {
            return;
        }

        await UntilDoneAsync(
            "Dead letters",
            KafkaMessage.PlaceOf(left[0].Message),
            () => unstored.KeepAsync(left, stop),
            stop
        );
        foreach (var letter in left.Where(letter => !letter.IsHeld || settings.Unstored is null))
        {
            var message = letter.Message;
            LogDeadLetter(logger, message.Topic, message.Partition.Value, message.Offset.Value, letter.Cause);
            settings.DeadLettered(KafkaMessage.KeyOf(message), letter.Type is null ? letter.Cause : null);
        }
    }

    /// <summary>
    /// Senders differ in their partitioners, so events may have overtaken the opening. It goes first, and then those
    /// that wait.
    /// </summary>
    private async Task<List<UnstoredMessage>> SubmitPartsAsync(
        IGrouping<RecoveryId, MessagePart> parts,
        IUnstoredMessages unstored,
        CancellationToken stop
    )
    {
        var recovery = parts.Key;
        var reports = parts.SelectMany(part => part.Reports).ToLookup(report => report.Event is RecoveryOpened);
        var verdicts = MessagePart.NewVerdicts();
        async Task SubmitAsync(List<Report> some)
        {
            foreach (var (report, verdict) in some.Zip(some.Count == 0 ? [] : await submit(recovery, some, stop)))
            {
                verdicts[report] = verdict;
            }
        }

        async Task<string?> SubmitOrExplainAsync()
        {
            try
            {
                await SubmitAsync([.. reports[true]]);
                if (await unstored.ReleaseAsync(recovery, stop) is { } whyHeld)
                {
                    return whyHeld;
                }

                await SubmitAsync([.. reports[false]]);
                return null;
            }
            catch (Exception error) when (!stop.IsCancellationRequested)
            {
                if (await unstored.WhyHeldAfterAsync(recovery, error) is { } whyHeld)
                {
                    return whyHeld;
                }

                throw;
            }
        }

        async Task SubmitAllAsync()
        {
            if (await SubmitOrExplainAsync() is { } whyHeld)
            {
                // A message with this kind of refusal is held.
                var wait = new Refused(Refusal.UnknownRecovery, whyHeld);
                foreach (var report in reports.SelectMany(some => some))
                {
                    verdicts.TryAdd(report, wait);
                }
            }
        }

        if (reports.Count > 0)
        {
            await UntilDoneAsync(recovery.Value, reports.First().First().Key.Id, SubmitAllAsync, stop);
        }

        return [.. parts.Select(part => part.Unstored(verdicts)).OfType<UnstoredMessage>()];
    }

    /// <summary>A write that timed out may have succeeded; the same ids then come back as duplicates.</summary>
    private async Task UntilDoneAsync(string subject, string eventId, Func<Task> write, CancellationToken stop)
    {
        try
        {
            while (true)
            {
                try
                {
                    await write();
                    return;
                }
                catch (Exception error) when (!stop.IsCancellationRequested)
                {
                    writes.Report(
                        subject,
                        Runtime.Trouble.Down($"Events from Kafka wait to be stored. {error.Message}")
                    );
                    LogRetry(logger, subject, eventId, error.Message);
                    await Task.Delay(RetryDelay, stop);
                }
            }
        }
        finally
        {
            writes.Clear(subject);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Dead letter from {Topic} partition {Partition} offset {Offset}: {Cause}")]
    private static partial void LogDeadLetter(ILogger logger, string topic, int partition, long offset, string cause);

    [LoggerMessage(LogLevel.Warning, "{Recovery} event {CloudEventId}: not stored yet, trying again. {Cause}")]
    private static partial void LogRetry(ILogger logger, string recovery, string cloudEventId, string cause);
}
