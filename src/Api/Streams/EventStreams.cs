using System.Buffers;
using System.Diagnostics;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;
using Recovery.Domain;
using Recovery.Projections;

namespace Recovery.Api;

/// <summary>
/// Server-sent events, and the log. Each reader pulls from the journal at its own pace and nothing is queued for it, so
/// a slow one holds up nobody.
/// </summary>
/// <remarks>
/// The framework's formatter writes the events. TypedResults.ServerSentEvents cannot write the comments that keep a
/// quiet stream open through proxies.
/// </remarks>
internal sealed class EventStreams(
    ReadModel model,
    LiveBoardCache boards,
    Journal journal,
    BacklogReadLimiter turns,
    Notices notices,
    HolderLimits limits,
    Withdrawals withdrawals,
    IHostApplicationLifetime lifetime
)
{
    public const int MaxReaders = 5000;

    /// <summary>The entry after the opening, which holds the whole case.</summary>
    private const long AfterOpening = 2;

    /// <summary>
    /// How often a quiet stream says that it is alive, and looks for a change of which no notice came.
    /// </summary>
    private static readonly TimeSpan KeepAliveInterval = TimeSpan.FromSeconds(5);

    private int readers;

    /// <param name="view">
    /// Null for the journal's entries; <c>desk</c>, <c>board</c> or <c>crew</c> for that view, whenever it changes.
    /// </param>
    public async Task<IResult> ServeAsync(RecoveryId id, string? view, string? crew, Caller caller, HttpContext context)
    {
        if (await model.StateAsync(id) is not { } state)
        {
            return ProblemResults.Of(Refused.UnknownRecovery(id));
        }

        IStreamFeed feed = (view, crew) switch
        {
            (null, _) => new JournalFeed(journal, turns, state, await FirstToSendAsync(context.Request, state)),
            ("board", _) => new ViewFeed(view, async () => await model.BoardAsync(id, notices)),
            ("desk", _) => new LiveBoardFeed(() => boards.OfAsync(id)),
            ("crew", not null) => new CrewFeed(() => model.StateAsync(id), new CrewId(crew), caller),
            _ => throw new InvalidInputException("Ask for view=desk, view=board, view=crew&crew=ID, or no view."),
        };
        using var lease = limits.TryOpenStream(caller);
        if (lease is { IsAcquired: false })
        {
            return ProblemResults.TooManyRequests(
                context,
                "This token's holder has as many streams open as --stream-limit allows. Close one."
            );
        }

        try
        {
            if (Interlocked.Increment(ref readers) > MaxReaders)
            {
                return ProblemResults.TooManyRequests(
                    context,
                    $"There are {Words.Count(MaxReaders, "stream")} open already. Try again, or read from Kafka."
                );
            }

            await WriteUntilEndAsync(feed, id, caller, context);
            return Results.Empty;
        }
        finally
        {
            Interlocked.Decrement(ref readers);
        }
    }

    public IResult LogOf(RecoveryState state, CancellationToken cancel)
    {
        var feed = new JournalFeed(journal, turns, state, from: 1);
        return Results.Stream(body => feed.WriteLogAsync(body, cancel), "application/x-ndjson");
    }

    /// <summary>A new reader begins with the plan in force.</summary>
    private async Task<long> FirstToSendAsync(HttpRequest request, RecoveryState state)
    {
        var text = request.Headers["Last-Event-ID"].ToString();
        if (text.Length == 0)
        {
            return Math.Max(AfterOpening, await model.PlanSequenceAsync(state.Id));
        }

        if (long.TryParse(text, out var last) && last >= 0 && last <= state.Position)
        {
            return last + 1;
        }

        throw new InvalidInputException(
            $"Last-Event-ID {Words.Quote(text)} is not a sequence of this journal, which ends at {state.Position}. "
                + "Connect without it."
        );
    }

    private async Task WriteUntilEndAsync(IStreamFeed feed, RecoveryId id, Caller caller, HttpContext context)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(
            context.RequestAborted,
            lifetime.ApplicationStopping
        );
        var cancel = ending.Token;
        var response = context.Response;
        response.ContentType = "text/event-stream";
        response.Headers["X-Accel-Buffering"] = "no";
        try
        {
            await response.WriteAsync("retry: 1000\n\n", cancel);
            var silence = Stopwatch.StartNew();
            while (!(DateTimeOffset.UtcNow > caller.Expires) && !withdrawals.Covers(caller))
            {
                var change = notices.NextAsync(id);
                var events = WithIdsFirstAsync(feed.ReadAsync(cancel), response, cancel);
                await SseFormatter.WriteAsync(events, response.Body, WriteData, cancel);
                if (!feed.HasMore)
                {
                    await change
                        .WaitAsync(KeepAliveInterval, cancel)
                        .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                }

                // In a busy recovery changes come all the time, and few of them give this reader anything.
                if ((!change.IsCompleted && !feed.HasMore) || silence.Elapsed >= KeepAliveInterval)
                {
                    await response.WriteAsync(": alive\n\n", cancel);
                    silence.Restart();
                }
            }
        }
        catch (Exception error)
            when (error is OperationCanceledException or JournalReadException && !ViewFailures.IsViewFailure(error))
        {
            // The reader has left, or will come back with its Last-Event-ID.
        }
    }

    /// <summary>
    /// The formatter would put an event's id last, and scripts that read line by line expect it first.
    /// </summary>
    private static async IAsyncEnumerable<SseItem<byte[]>> WithIdsFirstAsync(
        IAsyncEnumerable<SseItem<byte[]>> events,
        HttpResponse response,
        [EnumeratorCancellation] CancellationToken cancel
    )
    {
        await foreach (var item in events.WithCancellation(cancel))
        {
            if (item.EventId is { } id)
            {
                await response.WriteAsync($"id: {id}\n", cancel);
            }

            yield return item with
            {
                EventId = null,
            };
        }
    }

    private static void WriteData(SseItem<byte[]> item, IBufferWriter<byte> writer) => writer.Write(item.Data);
}
