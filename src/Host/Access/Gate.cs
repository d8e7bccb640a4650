using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Recovery.Domain;

namespace Recovery.Host;

/// <summary>The roles that may use a route. One that names none, and is not open to all, is for dispatchers.</summary>
internal sealed record Roles(params Role[] Allowed)
{
    public static Roles All { get; } = new(Role.Viewer, Role.Crew, Role.Dispatcher);

    public static Roles Office { get; } = new(Role.Viewer, Role.Dispatcher);

    public static Roles Reporters { get; } = new(Role.Crew, Role.Dispatcher);

    public static Roles Dispatchers { get; } = new(Role.Dispatcher);
}

/// <summary>Every request passes here: who it is from, whether it is one too many, and whether it may go on.</summary>
internal sealed class Gate(ServiceSettings settings) : IDisposable
{
    private const int BurstSeconds = 4;

    private readonly PartitionedRateLimiter<string> rates = PartitionedRateLimiter.Create<string, string>(client =>
        RateLimitPartition.GetTokenBucketLimiter(client, _ => new TokenBucketRateLimiterOptions
        {
            TokenLimit = BurstSeconds * settings.RequestsPerSecond,
            TokensPerPeriod = settings.RequestsPerSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        })
    );

    public async Task PassAsync(HttpContext context, RequestDelegate next)
    {
        var metadata = context.GetEndpoint()?.Metadata;
        var isOpen = metadata?.GetMetadata<IAllowAnonymous>() is not null;
        var (caller, isValid, cause) =
            settings.Tokens is null ? (Caller.Local, true, "")
            : !isOpen
            && context.Request.Headers.Authorization is [{ } header]
            && header.StartsWith("Bearer ", StringComparison.OrdinalIgnoreCase)
                ? await settings.Tokens.CheckAsync(header["Bearer ".Length..].Trim())
            : (null, false, "This service asks for a token. Send it as: Authorization: Bearer TOKEN");

        // Pages and probes are counted apart, so that they are answered however busy the API is from the same address.
        using var lease = rates.AttemptAcquire(
            caller?.Name is { } name ? $"{name}/{caller.Crew}" : $"{isOpen} {context.Connection.RemoteIpAddress}"
        );
        var problem =
            !lease.IsAcquired
                ? Problems.TooMany(
                    context,
                    $"More than {Words.Count(settings.RequestsPerSecond, "request")} a second. Wait a second, and send events in batches."
                )
            : isOpen ? null
            : caller is null ? Problems.Of(isValid ? StatusCodes.Status403Forbidden : StatusCodes.Status401Unauthorized, cause)
            : Objection(caller, metadata?.GetMetadata<Roles>() ?? Roles.Dispatchers, context.Request.RouteValues["id"] as string)
                is { } objection
                ? Problems.Of(StatusCodes.Status403Forbidden, objection)
            : null;
        if (problem is not null && !isValid)
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
        }

        context.Features.Set(caller);
        await (problem?.ExecuteAsync(context) ?? next(context));
    }

    public void Dispose() => rates.Dispose();

    private static string? Objection(Caller caller, Roles roles, string? recovery) =>
        !roles.Allowed.Contains(caller.Role)
            ? $"A {Words.Keyword(caller.Role)} may not do this. It takes the role {string.Join(" or ", roles.Allowed.Select(Words.Keyword))}."
        : recovery is not null && !caller.MaySee(RecoveryId.From(recovery))
            ? $"The token is for recovery {Words.Quote(caller.Recovery!.Value.Value)} alone."
        : null;
}
