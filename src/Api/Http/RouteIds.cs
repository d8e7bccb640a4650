using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Patterns;
using Microsoft.Extensions.DependencyInjection;
using Recovery.Domain;
using Recovery.Projections;

namespace Recovery.Api;

/// <summary>
/// The ids of recoveries, crews and jobs in a path. The server decodes all of a path but an escaped slash, so to the
/// router <c>%2F</c> and <c>%252F</c> look alike. This gives routes and access policies the id that was meant.
/// </summary>
internal static class RouteIds
{
    private const string RecoveryParameter = "id";
    private const string Slash = "%2F";

    /// <summary>A client drops a segment that is just one or two dots, so a space follows those.</summary>
    public static string Encode(string id) => Uri.EscapeDataString(id is "." or ".." ? $"{id} " : id);

    public static string PathOf(RecoveryId recovery) => $"{ReadRoutes.Recoveries}/{Encode(recovery.Value)}";

    public static async Task DecodeAsync(HttpContext context, RequestDelegate next)
    {
        var values = context.Request.RouteValues;
        var segments = (context.GetEndpoint() as RouteEndpoint)?.RoutePattern.PathSegments ?? [];
        foreach (var (index, segment) in segments.Index())
        {
            if (segment.Parts is [RoutePatternParameterPart parameter] && values[parameter.Name] is string routed)
            {
                var id = Decode(context, routed, index);
                var isEarlierName = parameter.Name == RecoveryParameter && await IsStoredAsAsync(context, routed, id);
                values[parameter.Name] = isEarlierName ? routed : id;
            }
        }

        await next(context);
    }

    /// <param name="index">Of the first segment of the path that the value stands in.</param>
    private static string Decode(HttpContext context, string routed, int index)
    {
        if (routed is ". " or ".. ")
        {
            return routed.TrimEnd();
        }

        if (!routed.Contains(Slash, StringComparison.OrdinalIgnoreCase))
        {
            return routed;
        }

        // The segments as they were sent can be used unless the server has dropped some, such as a host or a dot.
        var sent = context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0].Split('/');
        return sent.Length == context.Request.Path.Value!.Split('/').Length
            ? Uri.UnescapeDataString(string.Join('/', sent.Skip(index + 1).Take(routed.Split('/').Length)))
            : routed.Replace(Slash, "/", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Earlier releases kept an escaped slash in a recovery's name. Such a one keeps its address.</summary>
    private static async Task<bool> IsStoredAsAsync(HttpContext context, string routed, string decoded)
    {
        var services = context.RequestServices;
        if (routed == decoded || Caller.Of(context) is null)
        {
            return false;
        }

        var model = services.GetRequiredService<ReadModel>();
        return services.GetRequiredService<ServiceHealth>().Starting is null
            && await model.StateAsync(new RecoveryId(decoded.Trim())) is null
            && await model.StateAsync(new RecoveryId(routed.Trim())) is not null;
    }
}
