using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Infrastructure;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.AspNetCore.Http;
using Recovery.Domain;

namespace Recovery.Api;

/// <summary>
/// Tells a caller who lacks a role which one it takes. <see cref="BearerAuthentication"/> answers other refusals.
/// </summary>
internal sealed class AccessDeniedResponses(CustomerFeed customers) : IAuthorizationMiddlewareResultHandler
{
    private readonly AuthorizationMiddlewareResultHandler standard = new();

    public Task HandleAsync(
        RequestDelegate next,
        HttpContext context,
        AuthorizationPolicy policy,
        PolicyAuthorizationResult result
    )
    {
        if (customers.IsOpenToAll(context))
        {
            return next(context);
        }

        var failed = result.AuthorizationFailure?.FailedRequirements ?? [];
        if (!result.Forbidden || !failed.OfType<RolesAuthorizationRequirement>().Any())
        {
            return standard.HandleAsync(next, context, policy, result);
        }

        var role = Words.Keyword(Caller.Of(context)!.Role);
        var cause = $"A {role} may not do this. It takes the role {string.Join(" or ", policy.Roles())}.";
        return ProblemResults.Of(StatusCodes.Status403Forbidden, cause).ExecuteAsync(context);
    }
}
