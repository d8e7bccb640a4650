using System.Net;
using Microsoft.AspNetCore.Http;

namespace Recovery.Api;

/// <summary>
/// Without tokens the routes answer this machine alone, and no web page that a browser here has open.
/// </summary>
/// <remarks>
/// ASP.NET Core's host filtering takes a list of names, not every loopback address, and does not look at Origin.
/// </remarks>
internal static class LoopbackGuard
{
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
