using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Planner;
using Recovery.Projections;

namespace Recovery.Api;

/// <summary>
/// Takes the events of one request. Each stands alone: the good ones of an array are stored, and the answer names the
/// others. Only a condition that fails stops the events after it, which may build on it.
/// </summary>
internal sealed class EventReceiver(
    SubmissionService submissions,
    RefusalRecorder refusals,
    HolderLimits limits,
    ReadModel model
)
{
    public const int MaxInRequest = 50_000;

    /// <summary>Customers' reports and positions become one entry, so many more of them fit in a write.</summary>
    private const int MaxOfFloodInWrite = 10_000;

    public static IResult? TooMany(int count, int most) =>
        count > most
            ? ProblemResults.Of(
                StatusCodes.Status413PayloadTooLarge,
                $"A request holds at most {Words.Count(most, "event")}. None is stored: send them in parts."
            )
            : null;

    /// <inheritdoc cref="FeedRights.AsSent" path="/param"/>
    public async Task<IResult> ReceiveAsync(
        RecoveryId recovery,
        ReadEvents read,
        Caller caller,
        HttpContext context,
        RecoveryState? mappedIn = null
    )
    {
        if (OverLimit(read.Arrivals.Count, caller, context) is { } tooMany)
        {
            return tooMany;
        }

        var events = Signed(read.Arrivals, caller, mappedIn);
        if (events.Find(received => received is { Arrival.Report: not null, Signed: null }) is { Type: var type })
        {
            var rights = caller.Role == Role.Feed
                ? FeedRights.InWords
                : $"Crew {caller.Crew} may report only its own work and duty, and damage that it finds";
            var cause = $"{rights}, and so not this {type}. Nothing is stored.";
            await refusals.AddFromHttpAsync(recovery, caller.Name, [(null, type, cause)]);
            return ProblemResults.Of(StatusCodes.Status403Forbidden, cause);
        }

        var answer = await StoreAsync(recovery, events, caller, context);
        return AnswerTo(events, answer?.Epoch ?? mappedIn?.Epoch, answer?.Values, read.Warnings);
    }

    /// <summary>For a route with an answer of its own, whose events the caller may all send.</summary>
    public async Task<List<Verdict>> StoreAsync(
        RecoveryId recovery,
        List<Arrival> arrivals,
        Caller caller,
        HttpContext context
    )
    {
        var events = Signed(arrivals, caller, mappedIn: null);
        await StoreAsync(recovery, events, caller, context);
        return events.ConvertAll(received => received.Verdict!);
    }

    private static List<Received> Signed(List<Arrival> arrivals, Caller caller, RecoveryState? mappedIn) =>
        arrivals.ConvertAll(arrival =>
            new Received(arrival, arrival.Report is { } report ? caller.Authorize(report, mappedIn) : null)
        );

    /// <summary>Gives each event its verdict.</summary>
    /// <inheritdoc cref="SubmitAsync" path="/returns"/>
    private async Task<Answer?> StoreAsync(
        RecoveryId recovery,
        List<Received> events,
        Caller caller,
        HttpContext context
    )
    {
        events.ForEach(received =>
            received.Verdict = received.Arrival.Refusal ?? ForOtherRecovery(received.Signed!, recovery)
        );
        foreach (var received in events.Where(received => received.Verdict is null))
        {
            received.Verdict = await OwnWork.RefusalOfAsync(received.Signed!, caller, model);
            received.IsForbidden = received.Verdict is not null;
        }

        var answer = await SubmitAsync(recovery, events.FindAll(received => received.Verdict is null), context);

        // The sender of a failed condition has the newer values, and decides. A dead letter would only fail again.
        // A position is of no use later, and a refused one comes again every few seconds.
        var refused = events.FindAll(received =>
            received is { Verdict: Refused { Changed: null }, Signed: null or { Event: not CrewsLocated } }
        );
        await refusals.AddFromHttpAsync(
            recovery,
            caller.Name,
            refused.ConvertAll(received => (received.ToResendIn(recovery), received.Type, received.Cause!))
        );
        return answer;
    }

    /// <returns>The answer to the last batch; null if there was nothing to submit.</returns>
    private async Task<Answer?> SubmitAsync(RecoveryId recovery, List<Received> events, HttpContext context)
    {
        // Nobody else's event may come between a condition and the events that rely on it.
        var hasCondition = events.Exists(received => received.Signed!.Condition is not null);
        var isFlood = events.TrueForAll(received =>
            received.Signed!.Event is CrewsLocated || PowerEvents.MayBeBatched(received.Signed)
        );
        var maxInWrite = isFlood ? MaxOfFloodInWrite : WriteRoutes.MaxInWrite;
        Answer? answer = null;
        foreach (var batch in events.Chunk(hasCondition ? MaxInRequest : maxInWrite))
        {
            List<Report> reports = [.. batch.Select(received => received.Signed! with { FollowsPrevious = true })];
            answer = await submissions.SubmitAsync(recovery, reports, context.RequestAborted);
            foreach (var (received, verdict) in batch.Zip(answer.Verdicts))
            {
                received.Verdict = verdict;
            }
        }

        return answer;
    }

    private static Refused? ForOtherRecovery(Report report, RecoveryId route) =>
        report.Recovery == route
            ? null
            : new Refused(
                Refusal.Invalid,
                $"The event is for recovery {Words.Quote(report.Recovery.Value)}, not {Words.Quote(route.Value)}. "
                    + "Send it to its own route."
            );

    /// <param name="ofWhole">Warnings that belong to no one event.</param>
    private static IResult AnswerTo(List<Received> events, long? epoch, Condition? values, List<string> ofWhole)
    {
        var verdicts = events.ConvertAll(received => received.Verdict);
        List<WarnedRow> warned =
        [
            .. from entry in events.Index()
            let warning = entry.Item.Verdict is Accepted accepted ? accepted.Warning : entry.Item.Signed?.Warning
            where warning is not null
            select new WarnedRow(entry.Index, warning),
        ];
        List<string> warnings =
        [
            .. ofWhole,
            .. warned.Select(row => $"Event {Words.Quote(events[row.Index].Signed!.Key.Id)}: {row.Warning}"),
        ];
        var stored = new Stored(
            verdicts.OfType<Accepted>().Count(),
            verdicts.OfType<Duplicate>().Count(),
            epoch,
            warnings
        )
        {
            Warned = warned.Count > 0 ? warned : null,
            WithoutEffect = verdicts.Count(verdict => verdict is Accepted { IsWithoutEffect: true }),
            Values = values?.ToJson(),
        };
        if (events.Find(received => received.Verdict is Refused) is not { Verdict: Refused refusal } first)
        {
            return ReadRoutes.Ok(stored);
        }

        var refused = RefusedRow.AllOf(events.Select(received => (received.Arrival.Report, received.Verdict)));
        var more = new Dictionary<string, object?>
        {
            ["accepted"] = stored.Accepted,
            ["duplicates"] = stored.Duplicates,
            ["epoch"] = stored.Epoch,
            ["warnings"] = warnings,
            ["warned"] = JsonSerializer.SerializeToElement(warned, Json.Options),
            ["refused"] = JsonSerializer.SerializeToElement(refused, Json.Options),
        };
        return first.IsForbidden
            ? ProblemResults.Of(StatusCodes.Status403Forbidden, refusal.Cause, more)
            : ProblemResults.Of(refusal, more);
    }

    private IResult? OverLimit(int count, Caller caller, HttpContext context)
    {
        var most = caller.Role == Role.Crew ? HolderLimits.CrewEventsAtOnce : MaxInRequest;
        if (TooMany(count, most) is { } tooMany)
        {
            return tooMany;
        }

        return limits.TrySend(caller, count)
            ? null
            : ProblemResults.TooManyRequests(
                context,
                $"A crew may send {Words.Count(most, "event")} at once, and then one a second. None is stored."
            );
    }

    /// <param name="Warnings">For each event that will not do all that its sender meant.</param>
    internal sealed record Stored(int Accepted, int Duplicates, long? Epoch, IReadOnlyList<string> Warnings)
    {
        /// <summary>The same warnings without their events' ids, which tell a person nothing.</summary>
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public IReadOnlyList<WarnedRow>? Warned { get; init; }

        /// <summary>How many of the accepted events have done nothing of what they say.</summary>
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
        public int WithoutEffect { get; init; }

        /// <inheritdoc cref="Answer.Values"/>
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public JsonObject? Values { get; init; }
    }

    /// <param name="Index">Of the event in its request.</param>
    internal sealed record WarnedRow(int Index, string Warning);

    /// <param name="Signed">
    /// The report as the caller's; null if it could not be read, or the caller may not make it.
    /// </param>
    private sealed record Received(Arrival Arrival, Report? Signed)
    {
        public Verdict? Verdict { get; set; }

        /// <summary>Is it about a job that is not the caller's own?</summary>
        public bool IsForbidden { get; set; }

        public string? Type => Arrival.Report is { } report ? EventTypes.NameOf(report.Event) : null;

        public string? Cause => (Verdict as Refused)?.Cause;

        /// <summary>A dead letter is resent with a dispatcher's rights, so a forbidden report is not kept.</summary>
        public Report? ToResendIn(RecoveryId recovery) => Signed?.Recovery == recovery && !IsForbidden ? Signed : null;
    }
}
