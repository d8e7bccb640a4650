using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Infrastructure;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Recovery.Domain;
using Recovery.Planner;

namespace Recovery.Api;

/// <summary>
/// Who may use a route: a caller with one of some roles, whose token opens the recovery that the route names. A token
/// for a crew's own work must also pass <see cref="OwnWork"/>.
/// </summary>
internal static class AccessPolicies
{
    public static AuthorizationPolicy AnyRole { get; } = For(Enum.GetValues<Role>());

    /// <summary>Every person, and so no feed.</summary>
    public static AuthorizationPolicy Everyone { get; } = For(Role.Viewer, Role.Crew, Role.Dispatcher);

    public static AuthorizationPolicy Office { get; } = For(Role.Viewer, Role.Dispatcher);

    public static AuthorizationPolicy OfficeAndFeeds { get; } = For(Role.Feed, Role.Viewer, Role.Dispatcher);

    public static AuthorizationPolicy Reporters { get; } = For(Role.Crew, Role.Dispatcher);

    public static AuthorizationPolicy ReportersAndFeeds { get; } = For(Role.Feed, Role.Crew, Role.Dispatcher);

    /// <summary>Also for any route that names no policy.</summary>
    public static AuthorizationPolicy Dispatchers { get; } = For(Role.Dispatcher);

    public static IServiceCollection AddAccessControl(this IServiceCollection services) =>
        services
            // The whole of AddAuthentication would also set up data protection, which writes keys that nothing here
            // uses.
            .AddAuthenticationCore(options =>
            {
                options.AddScheme<BearerAuthentication>(BearerAuthentication.Scheme, displayName: null);
                options.DefaultScheme = BearerAuthentication.Scheme;
            })
            .AddAuthorization(options => options.FallbackPolicy = Dispatchers)
            .AddSingleton<IAuthorizationMiddlewareResultHandler, AccessDeniedResponses>()
            .AddSingleton<WithdrawnTokenTable>()
            .AddSingleton<Withdrawals>()
            .AddSingleton<HolderLimits>();

    public static IEnumerable<string> Roles(this AuthorizationPolicy policy) =>
        policy.Requirements.OfType<RolesAuthorizationRequirement>().Single().AllowedRoles;

    private static AuthorizationPolicy For(params Role[] roles) =>
        new AuthorizationPolicyBuilder()
            .RequireRole(roles.Select(Words.Keyword))
            .RequireAssertion(IsWithinToken)
            .Build();

    private static bool IsWithinToken(AuthorizationHandlerContext authorization)
    {
        // A caller without the role hears of that first, and not of a bad id.
        if (authorization.PendingRequirements.OfType<RolesAuthorizationRequirement>().Any())
        {
            return false;
        }

        var context = (HttpContext)authorization.Resource!;
        var caller = Caller.Of(context)!;
        return caller.MayAsk(context)
            && (context.Request.RouteValues["id"] is not string id || caller.MaySee(RecoveryId.From(id)));
    }
}
