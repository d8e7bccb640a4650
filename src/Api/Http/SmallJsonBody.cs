using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Recovery.Domain;

namespace Recovery.Api;

/// <summary>The body of a request that is one small JSON object.</summary>
internal static class SmallJsonBody
{
    private const int MaxBytes = 64 << 10;

    public static async Task<JsonRow> ReadAsync(HttpRequest request)
    {
        request.HttpContext.Features.Get<IHttpMaxRequestBodySizeFeature>()!.MaxRequestBodySize = MaxBytes;
        var bytes = await WriteRoutes.BytesOfAsync(request.Body, request.HttpContext.RequestAborted);
        return new JsonRow(Json.Parse(bytes), "", new Faults());
    }
}
