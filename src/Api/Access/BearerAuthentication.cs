using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.Primitives;
using Recovery.Domain;

namespace Recovery.Api;

/// <summary>
/// Finds out who sent a request, and leaves the <see cref="TokenCheck"/> among the request's features.
/// </summary>
/// <remarks>
/// The JwtBearer handler takes one issuer, knows nothing of withdrawn tokens, and gives 401 while its provider is down.
/// </remarks>
internal sealed class BearerAuthentication(ApiSettings settings, Withdrawals withdrawals) : IAuthenticationHandler
{
    public const string Scheme = "Bearer";

    private const string Prefix = $"{Scheme} ";

    private static readonly TokenCheck NoToken = TokenCheck.Unauthorized(
        "This service asks for a token. Send it as: Authorization: Bearer TOKEN"
    );

    private static readonly TokenCheck NoSoapToken = TokenCheck.Unauthorized(
        "This service asks for a token. Send it as Pwd in the MultiSpeakMsgHeader, or by HTTP as the password."
    );

    private HttpContext context = null!;

    public static bool IsAnonymousRoute(HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null;

    public Task InitializeAsync(AuthenticationScheme scheme, HttpContext context)
    {
        this.context = context;
        return Task.CompletedTask;
    }

    public async Task<AuthenticateResult> AuthenticateAsync()
    {
        var check = await CheckAsync();
        context.Features.Set(check);
        if (check.Caller is not { } caller)
        {
            return AuthenticateResult.Fail(check.Cause);
        }

        var identity = new ClaimsIdentity([new Claim(ClaimTypes.Role, Words.Keyword(caller.Role))], Scheme);
        return AuthenticateResult.Success(new AuthenticationTicket(new ClaimsPrincipal(identity), Scheme));
    }

    public Task ChallengeAsync(AuthenticationProperties? properties)
    {
        var check = context.Features.GetRequiredFeature<TokenCheck>();
        if (check.Status == StatusCodes.Status401Unauthorized)
        {
            context.Response.Headers.WWWAuthenticate = SpeaksSoap.IsRouteOf(context)
                ? new([Scheme, "Basic realm=\"Recovery\""])
                : new StringValues(Scheme);
        }
        else if (check.Status == StatusCodes.Status503ServiceUnavailable)
        {
            context.Response.Headers.RetryAfter = "5";
        }

        return ProblemResults.Of(check.Status, check.Cause).ExecuteAsync(context);
    }

    public Task ForbidAsync(AuthenticationProperties? properties)
    {
        var caller = Caller.Of(context)!;
        var problem = caller.MayAsk(context)
            ? ProblemResults.WrongRecovery(caller)
            : ProblemResults.Of(
                StatusCodes.Status403Forbidden,
                $"The token is for the own work of crew {caller.Crew}. Its orders are at "
                    + $"{RouteIds.PathOf(caller.Recovery!.Value)}/crews/{RouteIds.Encode(caller.Crew!.Value.Value)}"
            );
        return problem.ExecuteAsync(context);
    }

    private async Task<TokenCheck> CheckAsync()
    {
        if (settings.Tokens is not { } tokens)
        {
            return new TokenCheck(Caller.Local);
        }

        // A page or a probe never waits for the sign-in provider.
        if (IsAnonymousRoute(context))
        {
            return NoToken;
        }

        var isSoap = SpeaksSoap.IsRouteOf(context);
        if ((TokenInHeader() ?? (isSoap ? await SoapCredentials.TokenAsync(context.Request) : null)) is not { } token)
        {
            return isSoap ? NoSoapToken : NoToken;
        }

        var check = await tokens.CheckAsync(token);
        var isWithdrawn = check.Caller is { } caller && withdrawals.Covers(caller);
        return isWithdrawn ? TokenCheck.Unauthorized("The token has been withdrawn. Ask for a new one.") : check;
    }

    private string? TokenInHeader() =>
        context.Request.Headers.Authorization is [{ } header]
        && header.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase)
            ? header[Prefix.Length..].Trim()
            : null;
}
