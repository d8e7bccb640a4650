using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.StaticFiles;

namespace Recovery.Api;

/// <summary>The board, the crew page and the topics' contracts, which are compiled into the program.</summary>
internal static class Pages
{
    private const string Prefix = "served/";

    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self'; "
        + "worker-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public static Task SecureAsync(HttpContext context, RequestDelegate next)
    {
        // Set last, since an error clears the headers.
        context.Response.OnStarting(() =>
        {
            var headers = context.Response.Headers;
            headers.ContentSecurityPolicy = Policy;
            headers.XContentTypeOptions = "nosniff";
            headers["Referrer-Policy"] = "no-referrer";
            headers.CacheControl = "no-store";
            return Task.CompletedTask;
        });
        return next(context);
    }

    public static void MapPages(this WebApplication app)
    {
        var program = typeof(Pages).Assembly;
        var types = new FileExtensionContentTypeProvider();
        IResult File(string resource) =>
            Results.Stream(
                program.GetManifestResourceStream(resource)!,
                types.TryGetContentType(resource, out var type) ? $"{type}; charset=utf-8" : null
            );

        var pages = app.MapGroup("").AllowAnonymous();
        pages
            .MapGet("/", (HttpRequest request) => request.Headers.Accept is ["application/json"]
                    ? ReadRoutes.Ok(
                        new
                        {
                            Service = "Recovery",
                            ReadRoutes.Recoveries,
                            Health = "/health/ready",
                        }
                    )
                    : File($"{Prefix}board.html"))
            .WithSummary("The dispatch board");
        pages.MapGet("/crew", () => File($"{Prefix}crew.html")).WithSummary("The crew page");
        foreach (
            var resource in program
                .GetManifestResourceNames()
                .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        )
        {
            pages.MapGet(resource[Prefix.Length..].Replace('\\', '/'), () => File(resource)).ExcludeFromDescription();
        }
    }
}
