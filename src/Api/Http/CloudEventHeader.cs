using System.Text.RegularExpressions;
using CloudNative.CloudEvents.Http;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;
using Recovery.Domain;

namespace Recovery.Api;

/// <summary>
/// An attribute of a binary-mode CloudEvent. By its HTTP binding a value may be quoted, and is percent-encoded UTF-8.
/// </summary>
/// <remarks>
/// The SDK decodes values, but not whole requests: it refuses an event that leaves out its id or source.
/// </remarks>
internal static partial class CloudEventHeader
{
    /// <summary>Null if the request has no such header.</summary>
    /// <exception cref="InvalidInputException">The header cannot be read.</exception>
    public static string? Read(IHeaderDictionary headers, string attribute)
    {
        var name = HttpUtilities.HttpHeaderPrefix + attribute;
        return headers[name] switch
        {
            [] => null,
            [{ } value] => Decode(name, value),
            _ => throw new InvalidInputException(
                $"The header {name} is sent more than once. Send one event's attributes."
            ),
        };
    }

    private static string Decode(string name, string value)
    {
        // Senders that encode nothing are many, and the SDK would refuse their "100%" or drop their quotes.
        var encoded = StrayPercent().Replace(value, "%25");
        encoded = HeaderUtilities.IsQuoted(encoded) ? encoded : encoded.Replace("\"", "%22", StringComparison.Ordinal);
        try
        {
            return HttpUtilities.DecodeHeaderValue(encoded);
        }
        catch (ArgumentException)
        {
            throw new InvalidInputException($"The header {name} is not percent-encoded UTF-8. Write % itself as %25.");
        }
    }

    [GeneratedRegex("%(?![0-9A-Fa-f]{2})")]
    private static partial Regex StrayPercent();
}
