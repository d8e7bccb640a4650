using System.Security.Claims;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;
using Recovery.Domain;

namespace Recovery.Host;

/// <summary>Checks bearer tokens. Those of the local key never wait for the authority, which a disaster may have cut off.</summary>
internal sealed class Tokens
{
    private readonly JsonWebTokenHandler handler = new();
    private readonly TokenValidationParameters? local;
    private readonly TokenValidationParameters? remote;

    /// <exception cref="InvalidInputException">The authority's address is not one that keys can be trusted from.</exception>
    public Tokens(LocalKey? key, string? authority = null, string? audience = null)
    {
        local = key is null
            ? null
            : new TokenValidationParameters
            {
                ValidIssuer = LocalKey.Name,
                ValidAudience = LocalKey.Name,
                IssuerSigningKey = key.Key,
                ValidAlgorithms = [SecurityAlgorithms.HmacSha256],
                ClockSkew = TimeSpan.Zero,
            };
        if (authority is null)
        {
            return;
        }

        if (
            !Uri.TryCreate(authority, UriKind.Absolute, out var address)
            || address is not ({ Scheme: "https" } or { Scheme: "http", IsLoopback: true })
        )
        {
            throw new InvalidInputException(
                "--oidc-authority",
                "This is not an https address. Write it as in https://login.example.org/realms/utility"
            );
        }

        var client = new HttpClient(new SocketsHttpHandler { UseProxy = !address.IsLoopback }) { Timeout = TimeSpan.FromSeconds(10) };
        remote = new TokenValidationParameters
        {
            ValidAudience = audience ?? LocalKey.Name,
            ClockSkew = TimeSpan.FromSeconds(30),
            ConfigurationManager = new ConfigurationManager<OpenIdConnectConfiguration>(
                $"{authority.TrimEnd('/')}/.well-known/openid-configuration",
                new OpenIdConnectConfigurationRetriever(),
                new HttpDocumentRetriever(client) { RequireHttps = !address.IsLoopback }
            ),
        };
    }

    /// <returns>The caller, or why there is none: a token may be valid and still have no usable role.</returns>
    public async Task<(Caller? Caller, bool IsValid, string Cause)> CheckAsync(string token)
    {
        var result = local is null ? null : await handler.ValidateTokenAsync(token, local);
        if (remote is not null && result is not ({ IsValid: true } or { Exception: SecurityTokenExpiredException }))
        {
            result = await handler.ValidateTokenAsync(token, remote);
        }

        // The library's own messages may quote the token.
        return result is not { IsValid: true }
            ? (
                null,
                false,
                result?.Exception is SecurityTokenExpiredException
                    ? "The token has expired. Ask for a new one."
                    : "The token is not valid for this service. Ask for a new one."
            )
            : (
                CallerOf(result.ClaimsIdentity, result.SecurityToken.ValidTo),
                true,
                "The token needs a 'role' of viewer, crew or dispatcher, and a crew's needs 'crew' and 'recovery' too."
            );
    }

    private static Caller? CallerOf(ClaimsIdentity claims, DateTime expires)
    {
        string? Claim(string name) => claims.FindFirst(name)?.Value.Trim() is { Length: > 0 } value ? Words.Plain(value) : null;

        var named = claims.FindAll(claim => claim.Type is "role" or "roles").Select(claim => claim.Value).ToList();
        var role = Enum.GetValues<Role>()
            .Where(known => named.Contains(Words.Keyword(known), StringComparer.OrdinalIgnoreCase))
            .Max(known => (Role?)known);
        return role is null || (role == Role.Crew && (Claim("crew") is null || Claim("recovery") is null))
            ? null
            : new Caller(
                Claim("preferred_username") ?? Claim("sub") ?? Words.Keyword(role.Value),
                role.Value,
                Claim("recovery") is { } recovery ? new RecoveryId(recovery) : null,
                role == Role.Crew ? new CrewId(Claim("crew")!) : null,
                new DateTimeOffset(expires, TimeSpan.Zero)
            );
    }
}
