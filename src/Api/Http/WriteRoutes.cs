using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Planner;
using Recovery.Projections;

namespace Recovery.Api;

/// <summary>The routes that store. Each answers after the journal has.</summary>
internal static class WriteRoutes
{
    public const long MaxCaseBytes = 100L << 20;
    public const int MaxInWrite = 1000;

    private const long MaxEventBytes = 16L << 20;
    private const int BodyBytesInMemory = 4 << 20;

    public static void MapWrites(this WebApplication app)
    {
        app.MapPut($"{ReadRoutes.Recoveries}/{{id}}", OpenAsync)
            .RequireAuthorization(AccessPolicies.Dispatchers)
            .WithMetadata(
                new ApiDocument.Body(
                    "The data of recovery.opened, or case files as a form",
                    """{"components": [{"id": "S", "source": true, "customers": 5}]}""",
                    "application/json",
                    "multipart/form-data"
                )
            )
            .Gives<Opened>("Opens a recovery: 201, or 200 if it is open with the same case")
            .Produces<Opened>(StatusCodes.Status201Created);
        app.MapPost($"{ReadRoutes.Recoveries}/{{id}}/events", ReportAsync)
            .RequireAuthorization(AccessPolicies.ReportersAndFeeds)
            .AllowOwnWork()
            .WithMetadata(MappedRequests.Parameters)
            .WithMetadata(
                new ApiDocument.Body(
                    "One event or many, as /schemas/field-event.json describes them",
                    """{"id": "e1", "type": "repair.completed", "component": "L17", "crew": "C1"}""",
                    "application/json",
                    CloudEventJson.MediaType,
                    "application/x-ndjson",
                    "text/csv"
                )
            )
            .Gives<EventReceiver.Stored>("Reports events, and answers once they are stored");
        app.MapPost($"{ReadRoutes.Recoveries}/{{id}}/preview", PreviewAsync)
            .RequireAuthorization(AccessPolicies.Dispatchers)
            .WithMetadata(
                new ApiDocument.Body(
                    "Events, as the route for events takes them",
                    """{"type": "assignment.pinned", "component": "L17", "crew": "C1"}""",
                    "application/json"
                )
            )
            .Gives<PreviewView>("What events would do. It stores nothing");
    }

    public static Origin OriginOf(RecoveryId recovery) => new(recovery.Value, Guid.NewGuid().ToString("N"));

    /// <summary>It holds if it is called before any of the body is read.</summary>
    public static void LimitToEvents(HttpRequest request)
    {
        if (request.HttpContext.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } limit)
        {
            limit.MaxRequestBodySize = MaxEventBytes;
        }
    }

    public static Task<byte[]> EventBytesAsync(HttpRequest request)
    {
        LimitToEvents(request);
        return BytesOfAsync(request.Body, request.HttpContext.RequestAborted);
    }

    private static async Task<IResult> OpenAsync(
        string id,
        HttpRequest request,
        Caller caller,
        SubmissionService submissions,
        RefusalRecorder refusals,
        CancellationToken cancel
    )
    {
        var recovery = RecoveryId.From(id);
        var files =
            request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) ?? false
                ? await CaseInFormAsync(request, cancel)
                : await CaseInBodyAsync(request, cancel);
        CheckSize(files.Case);
        var opening = Report.Opening(recovery, files.Case) with { By = caller.Name };
        var answer = await submissions.SubmitAsync(recovery, [opening], cancel);
        if (answer.Verdicts[0] is Refused refused)
        {
            await refusals.AddFromHttpAsync(
                recovery,
                caller.Name,
                [(null, EventTypes.NameOf(opening.Event), refused.Cause)]
            );
            return ProblemResults.Of(refused);
        }

        return ReadRoutes.Ok(
            new Opened(recovery, answer.Epoch, files.Warnings),
            answer.Verdicts[0] is Accepted ? StatusCodes.Status201Created : StatusCodes.Status200OK
        );
    }

    private static async Task<IResult> ReportAsync(
        string id,
        HttpRequest request,
        Caller caller,
        EventReceiver receiver,
        MappedRequests mapped
    )
    {
        var recovery = RecoveryId.From(id);
        if (MappedRequests.IsAskedFor(request))
        {
            return await mapped.ReceiveAsync(recovery, request, caller);
        }

        var events = new ReadEvents([.. await ArrivalsAsync(recovery, request)], Warnings: []);
        if (MappedRequests.IsDryRun(request))
        {
            return ReadRoutes.Ok(DryRun.Of(events));
        }

        foreach (var opened in events.Arrivals.Select(arrival => arrival.Report?.Event).OfType<RecoveryOpened>())
        {
            CheckSize(opened.Case);
        }

        return await receiver.ReceiveAsync(recovery, events, caller, request.HttpContext);
    }

    private static async Task<IResult> PreviewAsync(
        string id,
        HttpRequest request,
        ReadModel model,
        ApiSettings settings
    )
    {
        var arrivals = await ArrivalsAsync(RecoveryId.From(id), request);
        var reports =
            from arrival in arrivals
            where arrival.Report is not null
            select arrival.Report! with { FollowsPrevious = true };
        return await ReadRoutes.WithAsync(id, model, state =>
        {
            var wall = new WallClock(DateTimeOffset.UtcNow, settings.AllowedSkew);
            var trial = new ReportBatchVerdicts(state, reports, wall);
            var decided = new Queue<Verdict>(trial.Answer.Verdicts);
            var verdicts = arrivals.Select(each => each.Report is null ? each.Refusal : decided.Dequeue()).ToList();
            var refused = RefusedRow.AllOf(arrivals.Select(arrival => arrival.Report).Zip(verdicts));
            return ReadRoutes.Ok(PreviewView.Of(state, trial.State!, [.. verdicts.OfType<Accepted>()], refused));
        });
    }

    private static async Task<IReadOnlyList<Arrival>> ArrivalsAsync(RecoveryId recovery, HttpRequest request) =>
        Payload.Read(
            await EventBytesAsync(request),
            attribute => CloudEventHeader.Read(request.Headers, attribute),
            OriginOf(recovery),
            ImportQuery.SpellingOf(request),
            EventReceiver.MaxInRequest
        );

    /// <exception cref="InvalidInputException">It could be read, but would not fit once it is open.</exception>
    private static void CheckSize(Case opening) =>
        Limit.ServedRows.Check(opening.Network.Components.Length + opening.Damage.Length + opening.Crews.Length, "");

    private static async Task<CaseFiles> CaseInBodyAsync(HttpRequest request, CancellationToken cancel)
    {
        // A large body waits on disk, as a form's files do, until its length is known and there is room for it.
        request.EnableBuffering(BodyBytesInMemory);
        await request.Body.DrainAsync(cancel);
        request.Body.Position = 0;
        return MemoryGuard.ReadInService("", () => CaseFiles.ReadJson(BytesOf("", request.Body)));
    }

    /// <summary>A part counts as the case file that its field or its file is named for.</summary>
    private static async Task<CaseFiles> CaseInFormAsync(HttpRequest request, CancellationToken cancel)
    {
        IFormCollection form;
        try
        {
            form = await request.ReadFormAsync(cancel);
        }
        catch (Exception error)
            when (error
                    is InvalidDataException
                        or InvalidOperationException
                        or (IOException and not BadHttpRequestException)
            )
        {
            throw new InvalidInputException(
                $"The form cannot be read: {error.Message} Send the case's files as multipart/form-data."
            );
        }

        return MemoryGuard.ReadInService("The form", () => CaseIn(form, request));
    }

    private static CaseFiles CaseIn(IFormCollection form, HttpRequest request)
    {
        var parts = form.Where(field => CaseFiles.NameFor(field.Key) is not null)
            .Select(field =>
                (Name: CaseFiles.NameFor(field.Key)!, Bytes: System.Text.Encoding.UTF8.GetBytes(field.Value.ToString()))
            )
            .ToList();
        foreach (var file in form.Files)
        {
            using var content = file.OpenReadStream();
            parts.Add(
                (
                    CaseFiles.NameFor(file.FileName) ?? CaseFiles.NameFor(file.Name) ?? file.FileName,
                    BytesOf(Words.Plain(file.FileName), content)
                )
            );
        }

        var isNetworkExpected = request.Query["import"] == "true";
        var ofImport = SentNetwork.Import(parts, isNetworkExpected, () => ImportQuery.OptionsOf(request));
        var read = CaseFiles.Read(
            "The form",
            [.. parts.Select(part => (part.Name, (Func<byte[]>)(() => part.Bytes)))],
            ImportQuery.SpellingOf(request)
        );

        // A folder may hold anything, but each part of a form was meant to be read.
        var unread =
            from part in parts
            where CaseFiles.NameFor(part.Name) is null
            where !read.Warnings.Any(warning => warning.StartsWith(part.Name, StringComparison.Ordinal))
            select $"{part.Name} is not read, as it is none of a case's files.";
        return read with { Warnings = [.. ofImport.Union(read.Warnings), .. unread] };
    }

    /// <param name="buffered">All of it has arrived.</param>
    private static byte[] BytesOf(string name, Stream buffered) =>
        TextFile.ReadAll(name, buffered, buffered.Length, Limit.FileBytes);

    public static async Task<byte[]> BytesOfAsync(Stream stream, CancellationToken cancel)
    {
        using var bytes = new MemoryStream();
        await stream.CopyToAsync(bytes, cancel);
        return bytes.ToArray();
    }

    internal sealed record Opened(RecoveryId Id, long Epoch, IReadOnlyList<string> Warnings);
}
