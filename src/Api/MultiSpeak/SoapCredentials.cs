using System.Buffers;
using System.Buffers.Text;
using System.Text;
using Microsoft.AspNetCore.Http;
using Recovery.Ingest;

namespace Recovery.Api;

/// <summary>A SOAP client has fields for a name and a password, and none for a token. So it is the password.</summary>
internal static class SoapCredentials
{
    private const string Basic = "Basic ";

    /// <summary>A header comes first in its message, and is far shorter.</summary>
    private const int MaxHeaderBytes = 32 << 10;

    /// <summary>That of Basic authentication, or else that of the message's header; null if there is none.</summary>
    public static async Task<string?> TokenAsync(HttpRequest request)
    {
        if (BasicPassword(request) is { } password)
        {
            return password;
        }

        // What is looked at is not consumed, so the route reads the body from its start.
        WriteRoutes.LimitToEvents(request);
        var read = await request.BodyReader.ReadAtLeastAsync(MaxHeaderBytes, request.HttpContext.RequestAborted);
        var start = read.Buffer.Slice(0, Math.Min(read.Buffer.Length, MaxHeaderBytes)).ToArray();
        request.BodyReader.AdvanceTo(read.Buffer.Start);
        return SoapMessage.PasswordIn(start);
    }

    private static string? BasicPassword(HttpRequest request) =>
        request.Headers.Authorization is [{ } header]
        && header.StartsWith(Basic, StringComparison.OrdinalIgnoreCase)
        && Base64.IsValid(header.AsSpan(Basic.Length))
        && Encoding.UTF8.GetString(Convert.FromBase64String(header[Basic.Length..])).Split(':', 2) is [_, var password]
            ? password.Trim()
            : null;
}
