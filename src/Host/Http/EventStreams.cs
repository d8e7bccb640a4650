using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;
using Recovery.Domain;
using Recovery.Projections;

namespace Recovery.Host;

/// <summary>
/// Server-sent events. Each reader pulls from the journal at its own pace and nothing is queued for it, so a slow one holds up nobody.
/// </summary>
internal sealed class EventStreams(
    ReadModel model,
    Journal journal,
    Notices notices,
    HolderLimits limits,
    Withdrawals withdrawals,
    IHostApplicationLifetime lifetime
)
{
    public const int MaxReaders = 5000;

    private const int EntriesAtOnce = 200;
    private const int MaxBytesASecond = 1 << 20;

    /// <summary>How often a quiet stream says that it is alive, and looks for a change of which no notice came.</summary>
    private static readonly TimeSpan Pulse = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan BetweenViews = TimeSpan.FromMilliseconds(200);

    private int readers;

    /// <summary>Writes what is new.</summary>
    /// <returns>Is there more at once?</returns>
    private delegate Task<bool> Pump(CancellationToken cancel);

    /// <param name="view">Null for the journal's entries; <c>board</c> or <c>crew</c> for that view, whenever it changes.</param>
    public async Task<IResult> ServeAsync(RecoveryId id, string? view, string? crew, Caller caller, HttpContext context)
    {
        if (await model.StateAsync(id) is not { } state)
        {
            return ProblemResults.Of(Refused.UnknownRecovery(id));
        }

        var pump = (view, crew) switch
        {
            (null, _) => Entries(context.Response, id, await FirstToSendAsync(context.Request, state)),
            ("board", _) => Views(context.Response, view, async () => await model.BoardAsync(id, notices)),
            ("crew", not null) => Views(context.Response, view, async () =>
                CrewView.Of((await model.StateAsync(id))!, new CrewId(crew)) is { } orders
                    ? orders with
                    {
                        Epoch = 0,
                        At = null,
                    }
                    : null
            ),
            _ => throw new InvalidInputException("Ask for view=board, for view=crew&crew=ID, or for no view."),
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
            return Interlocked.Increment(ref readers) > MaxReaders
                ? ProblemResults.TooManyRequests(
                    context,
                    $"There are {Words.Count(MaxReaders, "stream")} open already. Try again, or read from Kafka."
                )
                : await PumpAsync(pump, id, caller, context);
        }
        finally
        {
            Interlocked.Decrement(ref readers);
        }
    }

    /// <summary>A new reader begins with the plan in force.</summary>
    private async Task<long> FirstToSendAsync(HttpRequest request, RecoveryState state)
    {
        if (request.Headers["Last-Event-ID"].ToString() is not { Length: > 0 } text)
        {
            return await model.PlanSequenceAsync(state.Id) is > 0 and var plan ? plan : 2;
        }

        if (long.TryParse(text, out var last) && last >= 0 && last <= state.Position)
        {
            return last + 1;
        }

        throw new InvalidInputException(
            $"Last-Event-ID {Words.Quote(text)} is not a sequence of this journal, which ends at {state.Position}. Connect without it."
        );
    }

    private async Task<IResult> PumpAsync(Pump pump, RecoveryId id, Caller caller, HttpContext context)
    {
        using var over = CancellationTokenSource.CreateLinkedTokenSource(
            context.RequestAborted,
            lifetime.ApplicationStopping
        );
        var response = context.Response;
        response.ContentType = "text/event-stream";
        response.Headers["X-Accel-Buffering"] = "no";
        try
        {
            await response.WriteAsync("retry: 1000\n\n", over.Token);
            while (!(DateTimeOffset.UtcNow > caller.Expires) && !withdrawals.Covers(caller))
            {
                var change = notices.NextAsync(id);
                if (!await pump(over.Token))
                {
                    await change.WaitAsync(Pulse, over.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                    await response.WriteAsync(change.IsCompleted ? "" : ": alive\n\n", over.Token);
                }
            }
        }
        catch (Exception error)
            when (error is OperationCanceledException or JournalReadException && !ViewFailures.IsViewFailure(error))
        {
            // The reader has left, or will come back with its Last-Event-ID.
        }

        return Results.Empty;
    }

    private Pump Entries(HttpResponse response, RecoveryId id, long from) =>
        async cancel =>
        {
            var entries = await journal.ReadAsync(id, from, EntriesAtOnce);

            foreach (var entry in entries)
            {
                await WriteAsync(
                    response,
                    $"id: {entry.Sequence}\nevent: {EventTypes.NameOf(entry.Event)}",
                    CloudEventJson.Write(entry),
                    cancel
                );
                from = entry.Sequence + 1;
            }

            return entries.Count == EntriesAtOnce;
        };

    private static Pump Views(HttpResponse response, string name, Func<Task<object?>> read)
    {
        byte[] sent = [];
        return async cancel =>
        {
            if (
                JsonSerializer.SerializeToUtf8Bytes(await read(), Json.Options) is var view
                && !view.AsSpan().SequenceEqual(sent)
            )
            {
                // A phone's own clock may be wrong, and its reports must be dated after what it was shown.
                await WriteAsync(
                    response,
                    "event: now",
                    JsonSerializer.SerializeToUtf8Bytes(DateTimeOffset.UtcNow, Json.Options),
                    cancel
                );
                await WriteAsync(response, $"event: {name}", sent = view, cancel);
            }

            await Task.Delay(BetweenViews + TimeSpan.FromSeconds((double)view.Length / MaxBytesASecond), cancel);
            return false;
        };
    }

    private static async Task WriteAsync(HttpResponse response, string head, byte[] json, CancellationToken cancel) =>
        await response.Body.WriteAsync(
            (byte[])[.. System.Text.Encoding.UTF8.GetBytes($"{head}\ndata: "), .. json, .. "\n\n"u8],
            cancel
        );
}
