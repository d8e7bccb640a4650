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
internal sealed class Gate(ServiceSettings settings, Withdrawals withdrawals) : IDisposable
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
        var isOpen = context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null;
        var check = await IdentifyAsync(context.Request, isOpen);

        // Pages and probes are counted apart, so that they are answered however busy the API is from the same address.
        using var lease = rates.AttemptAcquire(
            check.Caller?.Holder ?? $"{isOpen} {context.Connection.RemoteIpAddress}"
        );
        context.Features.Set(check.Caller);
        if (!lease.IsAcquired)
        {
            var rate = Words.Count(settings.RequestsPerSecond, "request");
            await ProblemResults
                .TooManyRequests(context, $"More than {rate} a second. Wait a second, and send events in batches.")
                .ExecuteAsync(context);
        }
        else if (!isOpen && Objection(check, context) is { } problem)
        {
            await problem.ExecuteAsync(context);
        }
        else
        {
            await next(context);
        }
    }

    public void Dispose() => rates.Dispose();

    private static IResult? Objection(TokenCheck check, HttpContext context)
    {
        if (check.Caller is not { } caller)
        {
            if (check.Status == StatusCodes.Status401Unauthorized)
            {
                context.Response.Headers.WWWAuthenticate = "Bearer";
            }
            else if (check.Status == StatusCodes.Status503ServiceUnavailable)
            {
                context.Response.Headers.RetryAfter = "5";
            }

            return ProblemResults.Of(check.Status, check.Cause);
        }

        var allowed = (context.GetEndpoint()?.Metadata.GetMetadata<Roles>() ?? Roles.Dispatchers).Allowed;
        if (!allowed.Contains(caller.Role))
        {
            return ProblemResults.Of(
                StatusCodes.Status403Forbidden,
                $"A {Words.Keyword(caller.Role)} may not do this. It takes the role {string.Join(" or ", allowed.Select(Words.Keyword))}."
            );
        }

        return context.Request.RouteValues["id"] is string id && !caller.MaySee(RecoveryId.From(id))
            ? ProblemResults.WrongRecovery(caller)
            : null;
    }

    private async Task<TokenCheck> IdentifyAsync(HttpRequest request, bool isOpen)
    {
        const string Scheme = "Bearer ";
        if (settings.Tokens is null)
        {
            return new TokenCheck(Caller.Local);
        }

        if (
            isOpen
            || request.Headers.Authorization is not [{ } header]
            || !header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
        )
        {
            return TokenCheck.Unauthorized("This service asks for a token. Send it as: Authorization: Bearer TOKEN");
        }

        var check = await settings.Tokens.CheckAsync(header[Scheme.Length..].Trim());
        return check.Caller is { } caller && withdrawals.Covers(caller)
            ? TokenCheck.Unauthorized("The token has been withdrawn. Ask for a new one.")
            : check;
    }
}
