using Microsoft.Extensions.Diagnostics.HealthChecks;
using Recovery.Runtime;

namespace Recovery.Api;

/// <summary>One part of the service as an ASP.NET Core health check.</summary>
internal sealed class PartHealthCheck(string name, ServiceHealth health) : IHealthCheck
{
    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context,
        CancellationToken cancellationToken = default
    )
    {
        return await health.CheckPartAsync(name) switch
        {
            { IsUsed: false } or { Trouble: null } => HealthCheckResult.Healthy(),
            { Trouble: { State: HealthState.Degraded } trouble } => HealthCheckResult.Degraded(trouble.Cause),
            { Trouble: var trouble } => HealthCheckResult.Unhealthy(trouble.Cause),
        };
    }
}
