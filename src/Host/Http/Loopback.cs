using System.Net;
using Microsoft.AspNetCore.Http;
using Recovery.Domain;

namespace Recovery.Host;

/// <summary>Without tokens the routes answer this machine alone, and no web page that a browser here has open.</summary>
internal static class Loopback
{
    /// <exception cref="InvalidInputException">An address is no HTTP URL, or needs what the settings lack.</exception>
    public static string[] Check(ServiceSettings settings) =>
        [
            .. settings
                .Urls.Split(';', StringSplitOptions.TrimEntries)
                .Select(url =>
                {
                    if (
                        !Uri.TryCreate(
                            url.Replace("//*", "//0.0.0.0", StringComparison.Ordinal)
                                .Replace("//+", "//0.0.0.0", StringComparison.Ordinal),
                            UriKind.Absolute,
                            out var uri
                        ) || uri is not { Scheme: "http" or "https", PathAndQuery: "/" }
                    )
                    {
                        throw new InvalidInputException(
                            $"--urls: {Words.Quote(url)} is not an HTTP address. Write it as in {ServiceSettings.DefaultUrl}"
                        );
                    }

                    if (uri.Scheme == "https" && settings.Certificate is null)
                    {
                        throw new InvalidInputException(
                            "--urls: https needs a certificate. Set --tls-certificate FILE."
                        );
                    }

                    if (!IsLoopback(uri.Host) && settings.Tokens is null)
                    {
                        throw new InvalidInputException(
                            $"--urls: {Words.Quote(url)} is not on loopback, and no tokens are asked for. "
                                + $"Set --token-key FILE (see: recovery token --help) or --oidc-authority URL, or use {ServiceSettings.DefaultUrl}"
                        );
                    }

                    // Kestrel can choose a free port only for an address, not for a name.
                    if (uri is { Host: "localhost", Port: 0 })
                    {
                        return $"{uri.Scheme}://127.0.0.1:0";
                    }

                    return $"{uri.Scheme}://{uri.Host}:{uri.Port}";
                }),
        ];

    /// <summary>A foreign Host is DNS rebinding, and a foreign Origin is another site's page.</summary>
    public static Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        var isOwnOrigin = request.Headers.Origin.All(origin => origin == $"{request.Scheme}://{request.Host}");
        return IsLoopback(request.Host.Host) && isOwnOrigin
            ? next(context)
            : ProblemResults
                .Of(
                    StatusCodes.Status403Forbidden,
                    "The Host header must name localhost, and Origin, if sent, this service."
                )
                .ExecuteAsync(context);
    }

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
}
