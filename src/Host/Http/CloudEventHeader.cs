using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;
using Recovery.Domain;

namespace Recovery.Host;

/// <summary>An attribute of a binary-mode CloudEvent. By its HTTP binding a value may be quoted, and is percent-encoded UTF-8.</summary>
internal static partial class CloudEventHeader
{
    /// <summary>Null if the request has no such header.</summary>
    /// <exception cref="InvalidInputException">The header cannot be read.</exception>
    public static string? Read(IHeaderDictionary headers, string attribute)
    {
        var name = $"ce-{attribute}";
        return headers[name] switch
        {
            [] => null,
            [{ } value] => Decode(
                name,
                HeaderUtilities.IsQuoted(value) ? HeaderUtilities.UnescapeAsQuotedString(value).ToString() : value
            ),
            _ => throw new InvalidInputException(
                $"The header {name} is sent more than once. Send one event's attributes."
            ),
        };
    }

    private static string Decode(string name, string value) =>
        Escapes()
            .Replace(value, escapes =>
            {
                var bytes = Convert.FromHexString(escapes.Value.Replace("%", "", StringComparison.Ordinal));
                return Utf8.IsValid(bytes)
                    ? Encoding.UTF8.GetString(bytes)
                    : throw new InvalidInputException(
                        $"The header {name} is not percent-encoded UTF-8. Write % itself as %25."
                    );
            });

    [GeneratedRegex("(%[0-9A-Fa-f]{2})+")]
    private static partial Regex Escapes();
}
