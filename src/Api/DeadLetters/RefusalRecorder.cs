using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Planner;
using Recovery.Projections;

namespace Recovery.Api;

/// <summary>Keeps, counts and shows the events that the journal has not taken.</summary>
internal sealed partial class RefusalRecorder(
    DeadLetterTable table,
    Notices notices,
    ClusterNotifications notifications,
    ServiceMetrics meters,
    ILogger<RefusalRecorder> logger
)
{
    /// <summary>Of one request or batch. The board shows fewer, and an HTTP sender is told of all.</summary>
    private const int MaxAtOnce = 100;

    /// <summary>Larger than any event but an opening, which its sender still has.</summary>
    private const int LargestKeptFromHttp = 64 << 10;

    private readonly ConcurrentQueue<DeadLetter> unsavedLosses = new();
    private readonly ConcurrentDictionary<RemovedOffsets, bool> losses = new();

    /// <summary>There is a dead letter to publish.</summary>
    public event Action? Kept;

    /// <summary>The latest loss of messages that nobody has discarded; null if there is none.</summary>
    public string? Loss { get; private set; }

    /// <summary>Brings those from before the start back to the board.</summary>
    public async Task LoadAsync(CancellationToken cancel)
    {
        var latest = await table.LatestRefusedAsync(Notices.MaxRefusals, cancel);
        foreach (var letter in latest.AsEnumerable().Reverse())
        {
            notices.Refused(NoticeOf(letter));
        }
    }

    /// <summary>
    /// For events whose sender is told in the answer. So that answer does not depend on the database.
    /// </summary>
    /// <param name="refusals">
    /// Each with its report, unless that could not be read or its sender may not make it.
    /// </param>
    public async Task AddFromHttpAsync(
        RecoveryId id,
        string? by,
        IReadOnlyList<(Report? Report, string? Type, string Cause)> refusals
    )
    {
        if (refusals.Count == 0)
        {
            return;
        }

        List<DeadLetter> letters =
        [
            .. refusals
                .Take(MaxAtOnce)
                .Select(refusal => new DeadLetter(
                    id,
                    DeadLetterState.Refused,
                    DateTimeOffset.UtcNow,
                    Short(refusal.Cause)
                )
                {
                    Type = refusal.Type,
                    By = by,
                    Message = refusal.Report is { Event: not RecoveryOpened } report ? MessageOf(report) : null,
                }),
        ];
        meters.Refused(refusals.Count);
        letters.ForEach(Show);
        try
        {
            await table.AddAsync(letters, CancellationToken.None);
        }
        catch (JournalUnavailableException error)
        {
            LogNotKept(logger, id.Value, error.Message);
        }
    }

    /// <summary>For messages from Kafka that the table now has as refused.</summary>
    public void Announce(IReadOnlyList<DeadLetter> letters)
    {
        if (letters.Count == 0)
        {
            return;
        }

        meters.Refused(letters.Count);
        meters.DeadLetters(letters.Count);
        foreach (var letter in letters.TakeLast(MaxAtOnce))
        {
            Show(letter);
        }

        Kept?.Invoke();
    }

    /// <summary>It does not wait: <see cref="RefreshLossAsync"/> stores it.</summary>
    public void NoteLoss(RemovedOffsets removed)
    {
        if (losses.TryAdd(removed, true))
        {
            meters.Lost(removed.Count);
            unsavedLosses.Enqueue(
                new DeadLetter(KafkaMessage.NoRecovery, DeadLetterState.Lost, DateTimeOffset.UtcNow, removed.ToString())
                {
                    Place = $"{removed.Topic}-{removed.Partition}-{removed.From}-to-{removed.To - 1}",
                }
            );
            Loss = removed.ToString();
        }
    }

    public async Task RefreshLossAsync(CancellationToken cancel)
    {
        while (unsavedLosses.TryPeek(out var loss))
        {
            await table.AddAsync([loss], cancel);
            unsavedLosses.TryDequeue(out _);
        }

        var latest = await table.LatestLossAsync(cancel);
        if (unsavedLosses.IsEmpty)
        {
            Loss = latest is null ? null : $"{latest.Cause} Then discard dead letter {latest.Number}.";
        }
    }

    private static string Short(string cause) => Words.Cut(cause, TextLimits.Reason);

    private static byte[]? MessageOf(Report report) =>
        CloudEventJson.Write(report) is { Length: <= LargestKeptFromHttp } message ? message : null;

    private static RefusedEvent NoticeOf(DeadLetter letter) =>
        new(letter.Recovery, letter.Received, letter.Type, letter.By, Short(letter.Cause));

    private void Show(DeadLetter letter)
    {
        var notice = NoticeOf(letter);
        notices.Refused(notice);
        notifications.PublishRefused(notice);
    }

    [LoggerMessage(LogLevel.Warning, "{Recovery}: a refusal was answered, but is not among the dead letters. {Cause}")]
    private static partial void LogNotKept(ILogger logger, string recovery, string cause);
}
