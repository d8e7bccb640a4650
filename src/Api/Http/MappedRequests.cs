using Microsoft.AspNetCore.Http;
using Microsoft.OpenApi;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Projections;

namespace Recovery.Api;

/// <summary>Takes a body in another system's form, by the mapping that the request names.</summary>
internal sealed class MappedRequests(ApiSettings settings, ReadModel model, EventReceiver receiver)
{
    private const string MappingName = "mapping";
    private const string DryRunName = "dry-run";
    private const string ConfirmName = "confirm-empty";

    public static object[] Parameters { get; } =
    [
        new ApiDocument.QueryParameter(MappingName, JsonSchemaType.String, "Read the body by this mapping"),
        new ApiDocument.QueryParameter(DryRunName, JsonSchemaType.Boolean, "Give the events, and store nothing"),
        new ApiDocument.QueryParameter(ConfirmName, JsonSchemaType.Boolean, "An empty list means that nobody is out"),
    ];

    public static bool IsAskedFor(HttpRequest request) => request.Query.ContainsKey(MappingName);

    public static bool IsDryRun(HttpRequest request) => IsSet(request, DryRunName);

    public async Task<IResult> ReceiveAsync(RecoveryId recovery, HttpRequest request, Caller caller)
    {
        if (caller.Role == Role.Crew)
        {
            return ProblemResults.Of(StatusCodes.Status403Forbidden, "A mapping takes the role feed or dispatcher.");
        }

        var mapping = MappingNamed(request.Query[MappingName].ToString());
        var body = await WriteRoutes.EventBytesAsync(request);
        var message = MappedMessage.Of(mapping, "The body", body, WriteRoutes.OriginOf(recovery));
        if (await model.StateAsync(recovery) is not { } state)
        {
            return ReadRoutes.Unknown(recovery.Value);
        }

        var events = message.Events(KnownTickets.Of(state, sentAt: null), IsSet(request, ConfirmName));
        return IsDryRun(request)
            ? ReadRoutes.Ok(DryRun.Of(events))
            : await receiver.ReceiveAsync(recovery, events, caller, request.HttpContext, mappedIn: state);
    }

    /// <summary>A slip in the name of a dry run would store its events, so the usual spellings all count.</summary>
    private static bool IsSet(HttpRequest request, string flag)
    {
        var given = request.Query.Where(each => Columns.LettersOf(each.Key) == Columns.LettersOf(flag));
        var row = new NamedValues("The query", given.Select(each => (flag, (string?)$"{each.Value}")), new Faults());
        var isSet = row.Flag(flag) ?? given.Any();
        row.Faults.ThrowIfAny();
        return isSet;
    }

    private Mapping MappingNamed(string name) =>
        settings.Mappings.FirstOrDefault(mapping => mapping.Name == name)
        ?? throw new InvalidInputException(
            $"There is no mapping {Words.Quote(name)}. "
                + (
                    settings.Mappings.Count == 0
                        ? "Start the service with --mapping FILE."
                        : Words.Suggest(name, [.. settings.Mappings.Select(mapping => mapping.Name)])
                )
        );
}
