using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;
using Recovery.Api;
using Recovery.Host;

namespace Recovery.Tests;

public sealed class AccessTests : IDisposable
{
    private static readonly object Opening = new
    {
        components = Story.Feeder,
        damage = new[] { new { component = "A", state = "minor" } },
        crews = new[] { new { id = "C1" }, new { id = "C2" } },
    };

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Each_route_answers_each_caller_as_its_role_allows()
    {
        string[] crew = ["--role", "crew", "--crew", "C1", "--recovery"];
        string?[] tokens =
        [
            null,
            await TokenAsync("--role", "dispatcher", "--hours", "0"),
            await TokenAsync("--role", "viewer"),
            await TokenAsync([.. crew, "storm"]),
            await TokenAsync([.. crew, "other"]),
            await TokenAsync("--role", "dispatcher"),
        ];
        await using var served = await StartAsync(tokens[^1]!);

        // No token, an expired one, a viewer, a crew, a crew of another recovery, a dispatcher.
        const string Open = "200 200 200 200 200 200",
            Known = "401 401 200 200 200 200",
            Read = "401 401 200 200 403 200";
        Dictionary<string, string> expected = new()
        {
            ["get /"] = Open,
            ["get /crew"] = Open,
            ["get /customers"] = Open,
            ["get /api/customers"] = "404 404 404 404 404 404",
            ["get /api/customers/areas"] = "404 404 404 404 404 404",
            ["get /health"] = Open,
            ["get /health/live"] = Open,
            ["get /health/ready"] = Open,
            ["get /openapi/v1.json"] = Open,
            ["get /asyncapi.json"] = Open,
            ["get /api/me"] = Known,
            ["get /api/features"] = Known,
            ["get /api/recoveries"] = Known,
            ["get /api/drill"] = "401 401 404 403 403 404",
            ["post /api/drill"] = "401 401 403 403 403 404",
            ["get /metrics"] = "401 401 200 403 403 200",
            ["get /api/dead-letters"] = "401 401 200 403 403 200",
            ["post /api/dead-letters/resend"] = "401 401 403 403 403 400",
            ["post /api/dead-letters/{number}/resend"] = "401 401 403 403 403 404",
            ["delete /api/dead-letters/{number}"] = "401 401 403 403 403 404",
            ["get /api/withdrawals"] = "401 401 403 403 403 200",
            ["post /api/withdrawals"] = "401 401 403 403 403 400",
            ["put /api/recoveries/{id}"] = "401 401 403 403 403 200",
            ["post /api/recoveries/{id}/events"] = "401 401 403 200 403 200",
            ["post /api/recoveries/{id}/multispeak"] = "401 401 400 403 403 400",
            ["post /api/recoveries/{id}/preview"] = "401 401 403 403 403 200",
            ["post /api/recoveries/{id}/links"] = "401 401 403 403 403 200",
            ["post /api/recoveries/{id}/push-subscriptions"] = "401 401 403 404 403 404",
        };
        "search|callers|lookup|timeline|closed-roads|pin-options|staffing|jobs|crews|switches|odin"
            .Split('|')
            .ToList()
            .ForEach(path => expected[$"get /api/recoveries/{{id}}/{path}"] = "401 401 200 403 403 200");
        ("|/plan|/estimates|/predictions|/crews/{crew}|/jobs/{component}|/stream|/network|/streets|/switch-check"
            + "|/geojson|/log")
            .Split('|')
            .ToList()
            .ForEach(path => expected[$"get /api/recoveries/{{id}}{path}"] = Read);
        var described = (await served.Api.GetAsync("/openapi/v1.json"))
            .Json.GetProperty("paths")
            .EnumerateObject()
            .SelectMany(path => path.Value.EnumerateObject().Select(verb => $"{verb.Name} {path.Name}"));
        Assert.Equal(
            expected.Keys.Except(["get /openapi/v1.json", "get /asyncapi.json", "get /metrics"]).Order(),
            described.Order()
        );
        foreach (var (route, statuses) in expected)
        {
            var answers = await Task.WhenAll(
                tokens.Select(token =>
                    StatusAsync(
                        served,
                        token,
                        route,
                        route[1] == 'u' ? Opening
                            : route[1] == 'o' ? new { type = "crew.available", crew = "C1" }
                            : null
                    )
                )
            );
            Assert.Equal((route, statuses), (route, string.Join(' ', answers)));
        }

        var feed = await TokenAsync("--role", "feed");
        var openToFeed = new List<string>();
        foreach (var route in expected.Keys.Where(route => expected[route].StartsWith("401", StringComparison.Ordinal)))
        {
            openToFeed.AddRange(await StatusAsync(served, feed, route, null) == 403 ? [] : [route]);
        }

        string[] ofFeed = ["get /api/me", "post /api/recoveries/{id}/events", "post /api/recoveries/{id}/multispeak"];
        Assert.Equal(ofFeed, openToFeed);
        Assert.DoesNotContain(tokens.OfType<string>(), token =>
            served.Log.Contains(token.Split('.')[2], StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task A_crew_reports_only_as_itself_and_the_journal_says_who_did()
    {
        var crew = await TokenAsync("--role", "crew", "--crew", "C1", "--recovery", "storm", "--name", "van 7");
        await using var served = await StartAsync(await TokenAsync("--role", "dispatcher", "--name", "desk 1"));
        Task<int> ReportAsync(object events) => StatusAsync(served, crew, "post /api/recoveries/{id}/events", events);

        await served.Api.PostAsync(
            "storm",
            new
            {
                type = "assignment.pinned",
                crew = "C1",
                component = "A",
            }
        );
        Assert.Equal(
            403,
            await ReportAsync(
                new[] { new { type = "crew.unavailable", crew = "C1" }, new { type = "crew.unavailable", crew = "C2" } }
            )
        );
        Assert.Equal(403, await ReportAsync(new { type = "assignment.unpinned", crew = "C1" }));
        Assert.Equal(403, await ReportAsync(new { type = "recovery.closed" }));
        Assert.Equal(
            422,
            await ReportAsync(
                new
                {
                    type = "crew.available",
                    crew = "C1",
                    recovery = "other",
                }
            )
        );
        Assert.Equal(
            200,
            await ReportAsync(
                new
                {
                    type = "repair.completed",
                    component = "A",
                    authid = "desk 1",
                }
            )
        );

        var inputs = (await served.Api.LogAsync("storm")).Where(entry => entry.Key.Source != EventKey.Planner);
        Assert.Equal(
            [("desk 1", null), ("desk 1", "C1"), ("van 7", "C1")],
            inputs.Select(entry => (entry.By, entry.Event.CrewNamed?.Value))
        );
    }

    [Fact]
    public async Task An_authoritys_tokens_are_taken_and_local_ones_outlive_it()
    {
        using RSA own = RSA.Create(2048),
            foreign = RSA.Create(2048);
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRoutingCore();
        await using var provider = builder.Build();
        string Issuer() => provider.Urls.First();
        provider.MapGet("/.well-known/openid-configuration", () =>
            new { issuer = Issuer(), jwks_uri = $"{Issuer()}/keys" }
        );
        provider.MapGet("/keys", () => new
        {
            keys = new[]
                {
                    new
                    {
                        kty = "RSA",
                        kid = "k",
                        e = "AQAB",
                        n = Base64UrlEncoder.Encode(own.ExportParameters(false).Modulus),
                    },
                },
        });
        await provider.StartAsync(Cancel);
        string Signed(RSA key, string audience, string role) =>
            new JsonWebTokenHandler().CreateToken(
                new SecurityTokenDescriptor
                {
                    Issuer = Issuer(),
                    Audience = audience,
                    Claims = new Dictionary<string, object> { ["sub"] = "u1", ["roles"] = new[] { "staff", role } },
                    SigningCredentials = new(new RsaSecurityKey(key) { KeyId = "k" }, SecurityAlgorithms.RsaSha256),
                }
            );
        var local = await TokenAsync("--role", "viewer");
        var tokens = new TokenValidator(LocalKey.Read(folder["key"]), Issuer());

        Assert.Equal(Role.Dispatcher, (await tokens.CheckAsync(Signed(own, "recovery", "dispatcher"))).Caller?.Role);
        foreach (
            var bad in new[]
            {
                Signed(own, "mail", "dispatcher"),
                Signed(foreign, "recovery", "dispatcher"),
                Signed(own, "recovery", "crew"),
                $"eyJhbGciOiJub25lIn0.{local.Split('.')[1]}.",
                "x",
            }
        )
        {
            Assert.Null((await tokens.CheckAsync(bad)).Caller);
        }

        var address = Issuer();
        await provider.StopAsync(Cancel);
        Assert.NotNull((await new TokenValidator(LocalKey.Read(folder["key"]), address).CheckAsync(local)).Caller);
    }

    [Fact]
    public async Task Too_much_is_413_and_too_often_is_429()
    {
        await using var served = await Served.StartAsync(folder, change: settings =>
            settings with
            {
                RequestsPerSecond = 5,
            }
        );
        await served.Api.PutAsync("storm", Opening);
        served.Api.Http.DefaultRequestHeaders.ExpectContinue = true;

        Assert.Equal(413, (await served.Api.PostAsync("storm", new ByteArrayContent(new byte[17 << 20]))).Status);
        Assert.Equal(
            413,
            (await served.Api.PostAsync("storm", Enumerable.Repeat(new { type = "clock.advanced" }, 50_001))).Status
        );
        Assert.Contains(
            await Task.WhenAll(Enumerable.Range(0, 300).Select(_ => served.Api.GetAsync("/api/me"))),
            reply => reply is { Status: 429, MediaType: "application/problem+json" }
        );
        Assert.Equal(200, (await served.Api.GetAsync("/health/live")).Status);
    }

    [Fact]
    public async Task Https_is_served_with_the_given_certificate()
    {
        using var certificate = Certificates.WritePem(folder["tls.pem"]);
        await using var served = await Served.StartAsync(folder, change: settings =>
            settings with
            {
                Urls = "https://127.0.0.1:0",
                Certificate = AccessFlags.ReadCertificate(folder["tls.pem"]),
            }
        );
        var trust = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            CustomTrustStore = { certificate },
            RevocationMode = X509RevocationMode.NoCheck,
        };
        using var client = new HttpClient(
            new SocketsHttpHandler { UseProxy = false, SslOptions = { CertificateChainPolicy = trust } }
        );

        Assert.Equal(HttpStatusCode.OK, (await client.GetAsync(served.Url, Cancel)).StatusCode);
    }

    private static async Task<int> StatusAsync(Served served, string? token, string route, object? body)
    {
        var path = route
            .Split(' ')[1]
            .Replace("{id}", "storm", StringComparison.Ordinal)
            .Replace("{number}", "99", StringComparison.Ordinal)
            .Replace("{crew}", "C1", StringComparison.Ordinal)
            .Replace("{component}", "A", StringComparison.Ordinal);
        path += path.Split('/')[^1] switch
        {
            "search" or "areas" or "callers" => "?q=A",
            "streets" => "?west=0&south=0&east=1&north=1",
            "closed-roads" => "?crew=C1",
            "switch-check" => "?component=A&open=true",
            "lookup" or "pin-options" => "?component=A",
            _ => "",
        };
        using var api = new Api(served.Url);
        using var request = new HttpRequestMessage(new HttpMethod(route.Split(' ')[0].ToUpperInvariant()), path)
        {
            Content = body is null ? null : JsonContent.Create(body),
        };
        request.Headers.Authorization = token is null ? null : new AuthenticationHeaderValue("Bearer", token);
        using var response = await api.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, Cancel);
        return (int)response.StatusCode;
    }

    private async Task<string> TokenAsync(params string[] args) =>
        (await Cli.RunAsync(["token", "--token-key", folder["key"], .. args])).Out.Trim();

    private async Task<Served> StartAsync(string dispatcher)
    {
        var served = await Served.StartAsync(folder, change: settings =>
            settings with
            {
                Tokens = new TokenValidator(LocalKey.Read(folder["key"])),
                LogLevel = Serilog.Events.LogEventLevel.Verbose,
            }
        );
        served.Api.Http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", dispatcher);
        await served.Api.PutAsync("storm", Opening);
        return served;
    }
}
