using System.Xml.Linq;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Projections;

namespace Recovery.Api;

/// <summary>The methods of MultiSpeak 3.0's outage server and 4.1's notification server that Recovery has.</summary>
internal sealed class MultiSpeakServer(ReadModel model, EventReceiver receiver, ApiSettings settings)
{
    private const string StatusOfOnePoint = "SCADAStatusChangedNotificationByPointID";

    private static readonly Dictionary<string, Func<SoapMessage, RecoveryState, List<NotifiedItem>>> Notifications =
        new()
        {
            ["ODEventNotification"] = OutageDetectionEvents.Read,
            ["SCADAStatusChangedNotification"] = (message, state) => new ScadaStatuses(message, state).Read(),
            [StatusOfOnePoint] = (message, state) => new ScadaStatuses(message, state).Read(),
            ["AVLChangedNotification"] = (message, state) => new VehicleLocations(message, state).Read(),
        };

    private static readonly string[] Questions = ["PingURL", "GetMethods"];
    private static readonly string[] QuestionsOfVersion3 = ["GetActiveOutages", "GetOutageEventStatusByOutageLocation"];

    public static void Map(WebApplication app) =>
        app.MapPost(
                $"{ReadRoutes.Recoveries}/{{id}}/multispeak",
                (string id, HttpRequest request, Caller caller, MultiSpeakServer server) =>
                    server.AnswerAsync(id, request, caller)
            )
            .RequireAuthorization(AccessPolicies.OfficeAndFeeds)
            .WithMetadata(new SpeaksSoap())
            .WithMetadata(new ApiDocument.Body("A SOAP envelope", "", "text/xml", "application/soap+xml"))
            .Gives<string>("MultiSpeak 3.0 and 4.1. A viewer may only ask", "text/xml");

    private static string[] MethodsFor(SoapMessage message) =>
        [.. Questions, .. Notifications.Keys, .. message.IsVersion3 ? QuestionsOfVersion3 : []];

    private static IResult Strings(SoapMessage message, IEnumerable<string> texts) =>
        SoapAnswers.Of(
            message,
            texts.Select(text => new XElement(XName.Get("string", message.Namespace), XmlOutput.Text(text)))
        );

    /// <summary>Generated clients look for a fault only under this status.</summary>
    private static IResult Fault(HttpRequest request, string cause) =>
        SoapAnswers.Fault(request, StatusCodes.Status500InternalServerError, cause, isSenders: true);

    private async Task<IResult> AnswerAsync(string id, HttpRequest request, Caller caller)
    {
        var body = await WriteRoutes.EventBytesAsync(request);
        var message = MemoryGuard.ReadInService("", () => SoapMessage.Read(body));
        var method = message.Method.Name.LocalName;
        if (!MethodsFor(message).Contains(method))
        {
            var known = string.Join(", ", MethodsFor(message));
            return Fault(request, $"Recovery has no method {Words.Quote(method)} in this version. It has {known}.");
        }

        if (await model.StateAsync(RecoveryId.From(id)) is not { } state)
        {
            return ReadRoutes.Unknown(id);
        }

        return method switch
        {
            "PingURL" => SoapAnswers.Of(message, []),
            "GetMethods" => Strings(message, MethodsFor(message)),
            "GetActiveOutages" => Strings(message, state.IsClosed ? [] : CustomerOutage.AllIds(state)),
            "GetOutageEventStatusByOutageLocation" => SoapAnswers.Of(message, StatusAt(message, state)),
            _ when caller.Role == Role.Viewer => ProblemResults.Of(
                StatusCodes.Status403Forbidden,
                "A viewer may only ask. A notification takes the role feed or dispatcher."
            ),
            _ => await StoreAsync(message, state, request, caller),
        };
    }

    private async Task<IResult> StoreAsync(SoapMessage message, RecoveryState state, HttpRequest request, Caller caller)
    {
        var items = Notifications[message.Method.Name.LocalName](message, state);
        if (EventReceiver.TooMany(items.Count, EventReceiver.MaxInRequest) is { } tooMany)
        {
            return tooMany;
        }

        var hasContent = message.Method.Elements().Any(list => list.HasElements);
        if (items.Count == 0 && hasContent)
        {
            return Fault(request, $"The {message.Method.Name} holds no item that its contract names.");
        }

        var errors = await ErrorsOnStoringAsync(items, state.Id, request, caller);

        // In version 3.0 this method has no result that could hold an error.
        if (message is { IsVersion3: true, Method.Name.LocalName: StatusOfOnePoint })
        {
            return errors is [var error, ..] ? Fault(request, error.Error!) : SoapAnswers.Of(message, result: null);
        }

        return SoapAnswers.Of(message, errors.Select(item => SoapAnswers.ErrorObject(message, item)));
    }

    private async Task<List<NotifiedItem>> ErrorsOnStoringAsync(
        List<NotifiedItem> items,
        RecoveryId recovery,
        HttpRequest request,
        Caller caller
    )
    {
        var reports = items.Select(item => item.Report).OfType<Report>().Distinct().ToList();
        var unread = items
            .Where(item => item.IsLost)
            .Select(item => new Refused(Refusal.Malformed, $"{item.Noun} {item.ObjectId}: {item.Error}"));
        List<Arrival> arrivals =
        [
            .. reports.Select(report => new Arrival(report, null)),
            .. unread.Select(refusal => new Arrival(null, refusal)),
        ];
        var verdicts = await receiver.StoreAsync(recovery, arrivals, caller, request.HttpContext);
        var refusals = reports.Zip(verdicts.Select(verdict => verdict as Refused)).ToDictionary();
        string? ErrorOf(NotifiedItem item) => (item.Report is null ? null : refusals[item.Report]?.Cause) ?? item.Error;
        return [.. items.Select(item => item with { Error = ErrorOf(item) }).Where(item => item.Error is not null)];
    }

    private XObject?[] StatusAt(SoapMessage message, RecoveryState state)
    {
        XElement Member(string name, object value) => new(XName.Get(name, message.Namespace), value);
        XObject[] NotFound(string cause) =>
            [
                new XAttribute("errorString", XmlOutput.Text(cause)),
                Member("outageStatus", OutageStatus.Unknown),
                Member("customerFound", false),
            ];

        CustomerLocation customer;
        try
        {
            customer = CustomerLocation.Of([.. message.Method.Elements("location")], device: null, state.Case);
        }
        catch (InvalidInputException error)
        {
            return NotFound(error.Message);
        }

        if (customer.Load is not { } load)
        {
            return NotFound($"Unknown meter {Words.Quote(customer.Meter!)}.");
        }

        var outage = state.IsClosed
            ? new CustomerOutage(OutageStatus.Unknown)
            : CustomerOutage.Of(state, settings.Policy, customer.Meter, load);
        return
        [
            outage.Outage is null ? null : new XAttribute("objectID", XmlOutput.Text(outage.Outage)),
            Member("outageStatus", outage.Status),
            Member("crewDispatched", outage.IsCrewSent),
            Member("crewOnSite", outage.IsCrewOnSite),
            outage.BackBy is { } time ? Member("ETOR", Words.Time(time)) : null,
            Member("customerFound", true),
        ];
    }
}
