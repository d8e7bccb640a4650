using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Recovery.Domain;

namespace Recovery.Host;

internal static class HealthRoutes
{
    public static void MapHealth(this WebApplication app)
    {
        var health = app.MapGroup("/health").AllowAnonymous();
        health
            .MapGet("", ReportAsync)
            .Gives<HealthReport>("The state of each part, and its cause; 503 if any part is down");
        health.MapGet("live", () => ReadRoutes.Ok(new { Status = "live" })).WithSummary("The process answers");
        health.MapGet("ready", ReadyAsync).WithSummary("This node can store events; a 503 says why it cannot");
    }

    private static async Task<IResult> ReportAsync(ServiceHealth health)
    {
        var report = await health.ReportAsync();
        return ReadRoutes.Ok(
            report,
            report.Status == HealthState.Down ? StatusCodes.Status503ServiceUnavailable : StatusCodes.Status200OK
        );
    }

    private static async Task<IResult> ReadyAsync(ServiceHealth health) =>
        await health.WhyNotReadyAsync() is { } cause
            ? ProblemResults.Of(StatusCodes.Status503ServiceUnavailable, cause)
            : ReadRoutes.Ok(new { Status = "ready" });
}
