using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;
using Recovery.Domain;

namespace Recovery.Api;

/// <summary>A token's holder, or the status and the cause with which its request is turned away.</summary>
internal sealed record TokenCheck(Caller? Caller, int Status = StatusCodes.Status200OK, string Cause = "")
{
    public static TokenCheck Unauthorized(string cause) => new(null, StatusCodes.Status401Unauthorized, cause);
}

/// <summary>
/// Checks bearer tokens. Those of the local key never wait for the authority, which a disaster may have cut off.
/// </summary>
/// <param name="paths">Where the authority's tokens have their claims; null for the usual places.</param>
internal sealed class TokenValidator(
    LocalKey? key,
    string? authority = null,
    string? audience = null,
    ClaimPaths? paths = null
)
{
    private static readonly TokenCheck Invalid = TokenCheck.Unauthorized(
        "The token is not valid for this service. Ask for a new one."
    );
    private static readonly TokenCheck Opaque = TokenCheck.Unauthorized(
        "The token is not valid for this service: it is no signed JWT. Have the provider issue one for this audience."
    );
    private static readonly ClaimPaths LocalPaths = ClaimPaths.Usual(LocalKey.Name);

    private readonly JsonWebTokenHandler handler = new();
    private readonly ClaimPaths providerPaths = paths ?? ClaimPaths.Usual(audience ?? LocalKey.Name);

    /// <summary>Null where only the provider's tokens are taken.</summary>
    public LocalKey? Key => key;

    /// <summary>Null where only the local key's tokens are taken.</summary>
    public SignInProvider? Provider { get; } = authority is null ? null : new SignInProvider(authority);

    /// <summary>Null if the text is no signed token.</summary>
    public static JsonWebToken? Parse(string text)
    {
        try
        {
            return new JsonWebToken(text) is { IsEncrypted: false, IsSigned: true } token ? token : null;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or SecurityTokenException)
        {
            return null;
        }
    }

    /// <summary>Of what is signed, since one signature can be written in several ways.</summary>
    public static string IdOf(JsonWebToken token) =>
        Convert.ToHexStringLower(
            SHA256.HashData(Encoding.UTF8.GetBytes($"{token.EncodedHeader}.{token.EncodedPayload}"))
        );

    public async Task<TokenCheck> CheckAsync(string text)
    {
        if (Parse(text) is not { } token)
        {
            return Provider is null ? Invalid : Opaque;
        }

        if (token.Issuer == LocalKey.Name || Provider is null)
        {
            return key is null ? Invalid : await ValidateAsync(token, LocalRules(key), LocalPaths);
        }

        if (await Provider.ConfigurationForAsync(token.Kid) is not { } configuration)
        {
            const string Cause =
                "The sign-in provider does not answer, so the token cannot be checked. Try again with the same token.";
            return new TokenCheck(null, StatusCodes.Status503ServiceUnavailable, Cause);
        }

        var rules = new TokenValidationParameters
        {
            ValidIssuer = configuration.Issuer,
            ValidAudience = audience ?? LocalKey.Name,
            IssuerSigningKeys = configuration.SigningKeys,
            ClockSkew = TimeSpan.FromSeconds(30),
        };
        return await ValidateAsync(token, rules, providerPaths);
    }

    private static TokenValidationParameters LocalRules(LocalKey local) =>
        new()
        {
            ValidIssuer = LocalKey.Name,
            ValidAudience = LocalKey.Name,
            IssuerSigningKey = local.Key,
            ValidAlgorithms = [SecurityAlgorithms.HmacSha256],
            ClockSkew = TimeSpan.Zero,
        };

    private static TokenCheck HolderOf(JsonWebToken token, ClaimPaths paths)
    {
        var claims = JsonElement.Parse(Base64UrlEncoder.DecodeBytes(token.EncodedPayload));
        string? First(string[] places) =>
            places.SelectMany(path => ClaimPaths.ValuesAt(claims, path)).Select(Words.Plain).FirstOrDefault();

        var crew = First(paths.Crew);
        var recovery = First(paths.Recovery);
        if (
            paths
                .Role.Select(path => HighestRole(ClaimPaths.ValuesAt(claims, path)))
                .FirstOrDefault(found => found is not null)
            is not { } role
        )
        {
            return Forbidden(
                "The token needs the role feed, viewer, crew or dispatcher, "
                    + $"in the claim {string.Join(" or ", paths.Role)}."
            );
        }

        if (role == Role.Crew && (crew is null or { Length: > TextLimits.Id } || recovery is null))
        {
            return Forbidden(
                $"A crew's token needs the claims {string.Join(" or ", paths.Crew)} "
                    + $"and {string.Join(" or ", paths.Recovery)}."
            );
        }

        var caller = new Caller(
            Words.Cut(First(paths.Name) ?? Words.Keyword(role), TextLimits.Id),
            role,
            recovery is null ? null : new RecoveryId(recovery),
            role == Role.Crew ? new CrewId(crew!) : null,
            new DateTimeOffset(token.ValidTo, TimeSpan.Zero)
        );
        var roles = paths.Role.SelectMany(path => ClaimPaths.ValuesAt(claims, path));
        return new TokenCheck(
            caller with
            {
                OwnWork = role == Role.Crew && roles.Contains(OwnWork.RoleName, StringComparer.OrdinalIgnoreCase),
                TokenId = IdOf(token),
                IssuedAt = IssueTimeIn(claims),
            }
        );
    }

    private static TokenCheck Forbidden(string cause) => new(null, StatusCodes.Status403Forbidden, cause);

    private static Role? HighestRole(List<string> named) =>
        Enum.GetValues<Role>()
            .Where(role => named.Contains(Words.Keyword(role), StringComparer.OrdinalIgnoreCase))
            .Max(role => (Role?)role);

    /// <summary>
    /// With its fraction of a second, which the library drops. A token that does not say is older than any withdrawal.
    /// </summary>
    private static DateTimeOffset IssueTimeIn(JsonElement claims) =>
        claims.TryGetProperty("iat", out var time)
        && time.ValueKind == JsonValueKind.Number
        && time.GetDouble() is > 0 and < 1e11 and var seconds
            ? DateTimeOffset.UnixEpoch.AddSeconds(seconds)
            : DateTimeOffset.MinValue;

    private async Task<TokenCheck> ValidateAsync(JsonWebToken token, TokenValidationParameters rules, ClaimPaths places)
    {
        // The library's own messages may quote the token.
        return await handler.ValidateTokenAsync(token, rules) switch
        {
            { IsValid: true } => HolderOf(token, places),
            { Exception: SecurityTokenExpiredException } => TokenCheck.Unauthorized(
                "The token has expired. Ask for a new one."
            ),
            _ => Invalid,
        };
    }
}
