using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Recovery.Tests;

/// <summary>
/// A stand-in for an OpenID Connect provider on loopback: its two documents, and tokens with any claims.
/// </summary>
internal sealed class IdentityProvider : IAsyncDisposable
{
    private readonly WebApplication app;
    private RsaSecurityKey key = NewKey();

    private IdentityProvider()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRoutingCore();
        app = builder.Build();
        app.MapGet("/.well-known/openid-configuration", () => Answer(new { issuer = Url, jwks_uri = $"{Url}/keys" }));
        app.MapGet("/keys", () => Answer(new { keys = new[] { PublicKey() } }));
    }

    public string Url => app.Urls.First();

    public bool IsUp { get; set; } = true;

    public static async Task<IdentityProvider> StartAsync()
    {
        var provider = new IdentityProvider();
        await provider.app.StartAsync(Cancel);
        return provider;
    }

    public void RotateKey() => key = NewKey();

    /// <param name="claims">JSON members, without their braces.</param>
    public string Sign(string claims, string audience = "recovery")
    {
        var now = DateTimeOffset.UtcNow.ToUnixTimeSeconds();
        var payload =
            $$"""{"iss": "{{Url}}", "aud": ["{{audience}}", "account"], "iat": {{now}}, "exp": {{now + 36_000}}, {{claims}}}""";
        return new JsonWebTokenHandler().CreateToken(
            payload,
            new SigningCredentials(key, SecurityAlgorithms.RsaSha256)
        );
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private static RsaSecurityKey NewKey() => new(RSA.Create(2048)) { KeyId = Guid.NewGuid().ToString("N") };

    private object PublicKey() =>
        new
        {
            kty = "RSA",
            kid = key.KeyId,
            e = "AQAB",
            n = Base64UrlEncoder.Encode(key.Rsa.ExportParameters(false).Modulus),
        };

    private IResult Answer(object document) =>
        IsUp ? Results.Text(JsonSerializer.Serialize(document)) : Results.StatusCode(502);
}
