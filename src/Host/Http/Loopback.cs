using System.Net;
using Microsoft.AspNetCore.Http;
using Recovery.Domain;

namespace Recovery.Host;

/// <summary>The routes ask for no credentials, so they answer this machine alone, and no web page that a browser here has open.</summary>
internal static class Loopback
{
    /// <exception cref="InvalidInputException">An address is not an HTTP URL on loopback.</exception>
    public static string[] Check(string urls) =>
        [
            .. urls.Split(';', StringSplitOptions.TrimEntries)
                .Select(url =>
                    !Uri.TryCreate(
                        url.Replace("//*", "//0.0.0.0", StringComparison.Ordinal).Replace("//+", "//0.0.0.0", StringComparison.Ordinal),
                        UriKind.Absolute,
                        out var uri
                    ) || uri is not { Scheme: "http", PathAndQuery: "/" }
                        ? throw new InvalidInputException(
                            $"--urls: {Words.Quote(url)} is not an HTTP address. Write it as in {ServiceSettings.DefaultUrl}"
                        )
                    : !IsLoopback(uri.Host)
                        ? throw new InvalidInputException(
                            $"--urls: {Words.Quote(url)} is not on loopback, and the routes ask for no credentials. "
                                + $"Use {ServiceSettings.DefaultUrl}, and let other machines in through Kafka or a proxy that checks who they are."
                        )
                    // Kestrel can choose a free port only for an address, not for a name.
                    : uri is { Host: "localhost", Port: 0 } ? "http://127.0.0.1:0"
                    : $"http://{uri.Host}:{uri.Port}"
                ),
        ];

    /// <summary>A foreign Host is DNS rebinding, and a foreign Origin is another site's page.</summary>
    public static Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        var isOwnOrigin = request.Headers.Origin.All(origin => origin == $"{request.Scheme}://{request.Host}");
        return IsLoopback(request.Host.Host) && isOwnOrigin
            ? next(context)
            : Problems
                .Of(StatusCodes.Status403Forbidden, "The Host header must name localhost, and Origin, if sent, this service.")
                .ExecuteAsync(context);
    }

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
}
