using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Recovery.Domain;
using Recovery.Runtime;

namespace Recovery.Api;

/// <summary>The health checks and their routes.</summary>
/// <remarks>
/// MapHealthChecks would leave the routes out of the OpenAPI document, so they call the same service themselves.
/// </remarks>
internal static class HealthRoutes
{
    /// <summary>A node cannot store events while one of these is down.</summary>
    private static readonly string[] NeededToStore = ["journal", "cluster", "intake"];

    public static IServiceCollection AddServiceHealth(this IServiceCollection services)
    {
        var checks = services.AddHealthChecks();
        foreach (var name in ServiceHealth.PartNames)
        {
            IHealthCheck CheckIn(IServiceProvider provider) =>
                new PartHealthCheck(name, provider.GetRequiredService<ServiceHealth>());
            checks.Add(new HealthCheckRegistration(name, CheckIn, failureStatus: null, tags: null));
        }

        return services.AddSingleton<JournalProbe>().AddSingleton<ViewFailures>().AddSingleton<ServiceHealth>();
    }

    public static void MapHealth(this WebApplication app)
    {
        var health = app.MapGroup("/health").AllowAnonymous();
        health
            .MapGet("", ReportAsync)
            .Gives<HealthReport>("The state of each part, and its cause; 503 if any part is down");
        health.MapGet("live", () => ReadRoutes.Ok(new { Status = "live" })).WithSummary("The process answers");
        health.MapGet("ready", ReadyAsync).WithSummary("This node can store events; a 503 says why it cannot");
    }

    private static async Task<IResult> ReportAsync(
        HealthCheckService checks,
        ServiceHealth health,
        CancellationToken cancel
    )
    {
        var results = await checks.CheckHealthAsync(cancel);
        PartReport ReportOf(ServicePart part)
        {
            var result = results.Entries[part.Name];
            return part.IsUsed ? new(Words.Keyword(StateOf(result.Status)), result.Description) : PartReport.Unused;
        }

        var parts = health.Parts().ToDictionary(part => part.Name, ReportOf);
        var report = new HealthReport(StateOf(results.Status), parts, health.OtherNodes());
        var isDown = report.Status == HealthState.Down;
        return ReadRoutes.Ok(report, isDown ? StatusCodes.Status503ServiceUnavailable : StatusCodes.Status200OK);
    }

    private static async Task<IResult> ReadyAsync(HealthCheckService checks, CancellationToken cancel)
    {
        async Task<string?> FirstDownAsync(params string[] parts)
        {
            var results = await checks.CheckHealthAsync(check => parts.Contains(check.Name), cancel);
            return parts
                .Select(part => results.Entries[part])
                .Where(result => result.Status == HealthStatus.Unhealthy)
                .Select(result => result.Description)
                .FirstOrDefault();
        }

        // The start goes first and alone, since a trial write to a database that is down takes seconds.
        var cause = await FirstDownAsync("start") ?? await FirstDownAsync(NeededToStore);
        return cause is null
            ? ReadRoutes.Ok(new { Status = "ready" })
            : ProblemResults.Of(StatusCodes.Status503ServiceUnavailable, cause);
    }

    private static HealthState StateOf(HealthStatus status) =>
        status switch
        {
            HealthStatus.Healthy => HealthState.Up,
            HealthStatus.Degraded => HealthState.Degraded,
            _ => HealthState.Down,
        };
}
