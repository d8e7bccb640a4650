using System.Xml.Linq;
using Microsoft.AspNetCore.Http;
using Recovery.Domain;
using Recovery.Ingest;

namespace Recovery.Api;

/// <summary>Marks a route that takes tokens where SOAP clients put them, and gives errors as faults.</summary>
internal sealed class SpeaksSoap
{
    public static bool IsRouteOf(HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetMetadata<SpeaksSoap>() is not null;
}

/// <summary>Answers to MultiSpeak requests, in the versions of SOAP and MultiSpeak that each came in.</summary>
internal static class SoapAnswers
{
    private const string Soap12Type = "application/soap+xml";

    /// <param name="result">The content of the method's result; null for a method that has none.</param>
    public static IResult Of(SoapMessage request, IEnumerable<XObject?>? result)
    {
        XNamespace names = request.Namespace;
        var method = request.Method.Name.LocalName;
        var header = new XElement(
            names + SoapMessage.HeaderName,
            request.IsVersion3 ? [new XAttribute("Version", "3.0")] : Version41(),
            new XAttribute("AppName", "Recovery"),
            new XAttribute("TimeStamp", Words.Time(DateTimeOffset.UtcNow))
        );
        var answer = new XElement(
            names + $"{method}Response",
            result is null ? null : new XElement(names + $"{method}Result", result)
        );
        return Envelope(request.EnvelopeNamespace, header, answer, StatusCodes.Status200OK);
    }

    /// <param name="isSenders">Would the same request fail again?</param>
    public static IResult Fault(HttpRequest request, int status, string cause, bool isSenders)
    {
        var text = XmlOutput.Text(cause);
        if (request.ContentType?.StartsWith(Soap12Type, StringComparison.OrdinalIgnoreCase) != true)
        {
            var fault = new XElement(
                XName.Get("Fault", SoapMessage.Soap11),
                new XElement("faultcode", isSenders ? "soap:Client" : "soap:Server"),
                new XElement("faultstring", text)
            );
            return Envelope(SoapMessage.Soap11, header: null, fault, status);
        }

        XNamespace soap = SoapMessage.Soap12;
        var code = new XElement(soap + "Value", isSenders ? "soap:Sender" : "soap:Receiver");
        var reason = new XElement(soap + "Text", new XAttribute(XNamespace.Xml + "lang", "en"), text);
        XElement[] parts = [new(soap + "Code", code), new(soap + "Reason", reason)];
        return Envelope(soap, header: null, new XElement(soap + "Fault", parts), status);
    }

    public static XElement ErrorObject(SoapMessage request, NotifiedItem item) =>
        new(
            XName.Get("errorObject", request.Namespace),
            item.ObjectId is null ? null : new XAttribute("objectID", XmlOutput.Text(item.ObjectId)),
            new XAttribute("errorString", XmlOutput.Text(item.Error!)),
            new XAttribute("nounType", item.Noun),
            new XAttribute("eventTime", Words.Time(DateTimeOffset.UtcNow))
        );

    private static XAttribute[] Version41() =>
        [new("MajorVersion", 4), new("MinorVersion", 1), new("BuildString", "Release")];

    private static IResult Envelope(XNamespace soap, XElement? header, XElement content, int status)
    {
        var envelope = new XElement(
            soap + "Envelope",
            new XAttribute(XNamespace.Xmlns + "soap", soap),
            header is null ? null : new XElement(soap + "Header", header),
            new XElement(soap + "Body", content)
        );
        return XmlOutput.Result(envelope, soap == SoapMessage.Soap12 ? Soap12Type : "text/xml", status);
    }
}

/// <summary>Gives a SOAP client every error as a fault, where other clients get problem details.</summary>
internal sealed class SoapFaultWriter : IProblemDetailsWriter
{
    public bool CanWrite(ProblemDetailsContext context) =>
        SpeaksSoap.IsRouteOf(context.HttpContext) || context.AdditionalMetadata?.GetMetadata<SpeaksSoap>() is not null;

    public async ValueTask WriteAsync(ProblemDetailsContext context)
    {
        var http = context.HttpContext;
        var status = http.Response.StatusCode;
        var cause = context.ProblemDetails.Detail ?? "The request failed. The service's log says why.";
        var isSenders = status is < 500 and not StatusCodes.Status429TooManyRequests;
        await SoapAnswers.Fault(http.Request, status, cause, isSenders).ExecuteAsync(http);
    }
}
