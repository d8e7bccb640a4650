using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Recovery.Domain;
using Recovery.Runtime;

namespace Recovery.Api;

/// <summary>
/// An OpenID Connect provider's keys, and whether it answers. IdentityModel's ConfigurationManager hides a provider
/// that is down behind a token that fails, so it could give neither a 503 nor a state for <c>/health</c>.
/// </summary>
internal sealed partial class SignInProvider
{
    private const string Subject = "keys";

    private static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(5);

    /// <summary>
    /// How old the keys may get while the provider answers. It is also how long an outage goes unseen.
    /// </summary>
    private static readonly TimeSpan KeyLifetime = TimeSpan.FromSeconds(20);

    /// <summary>
    /// Anybody can send a token with an unknown key, and must not be able to flood the provider by that.
    /// </summary>
    private static readonly TimeSpan MinFetchInterval = TimeSpan.FromSeconds(2);

    private readonly string address;
    private readonly HttpDocumentRetriever retriever;
    private readonly CoalescingRunner fetches;
    private volatile OpenIdConnectConfiguration? configuration;
    private long fetchedAt;
    private bool isLoggedDown;

    /// <exception cref="InvalidInputException">The address is not one that keys can be trusted from.</exception>
    public SignInProvider(string authority)
    {
        if (
            !Uri.TryCreate(authority, UriKind.Absolute, out var url)
            || url is not ({ Scheme: "https" } or { Scheme: "http", IsLoopback: true })
        )
        {
            throw new InvalidInputException(
                "--oidc-authority",
                "This is not an https address. Write it as in https://login.example.org/realms/utility"
            );
        }

        var handler = new SocketsHttpHandler
        {
            UseProxy = !url.IsLoopback,
            PooledConnectionLifetime = TimeSpan.FromMinutes(5),
        };
        address = $"{authority.TrimEnd('/')}/.well-known/openid-configuration";
        retriever = new HttpDocumentRetriever(new HttpClient(handler) { Timeout = TimeLimit })
        {
            RequireHttps = !url.IsLoopback,
        };
        fetches = new CoalescingRunner(FetchAsync);
    }

    /// <summary>The time between two calls of <see cref="CheckAsync"/>.</summary>
    public static TimeSpan CheckInterval => MinFetchInterval;

    public PartHealth Health { get; } = new();

    /// <summary>The keys that were last fetched. They outlast an outage, so those who are signed in stay so.</summary>
    /// <param name="keyId">Of the token at hand. If it is not among them, they are fetched again first.</param>
    /// <returns>Null if the token cannot be checked, since the provider does not answer.</returns>
    public async Task<OpenIdConnectConfiguration?> ConfigurationForAsync(string? keyId)
    {
        bool HasKey() =>
            configuration?.SigningKeys.Any(key => string.IsNullOrEmpty(keyId) || key.KeyId == keyId) ?? false;

        if (!HasKey() && Health.Worst is null)
        {
            await fetches.RunAsync();
        }

        return HasKey() || Health.Worst is null ? configuration : null;
    }

    /// <summary>Fetches the keys if they are old or the provider was down, and logs each change of its state.</summary>
    public async Task CheckAsync(ILogger logger)
    {
        if (Health.Worst is not null || !WasFetchedWithin(KeyLifetime))
        {
            await fetches.RunAsync();
        }

        var trouble = Health.Worst;
        if (trouble is not null && !isLoggedDown)
        {
            LogDown(logger, trouble.Cause);
        }
        else if (trouble is null && isLoggedDown)
        {
            LogUp(logger);
        }

        isLoggedDown = trouble is not null;
    }

    private bool WasFetchedWithin(TimeSpan span) => fetchedAt != 0 && Stopwatch.GetElapsedTime(fetchedAt) < span;

    private async Task FetchAsync()
    {
        if (WasFetchedWithin(MinFetchInterval))
        {
            // A key that the provider has only just begun to use is worth the wait.
            await Task.Delay(MinFetchInterval);
        }

        try
        {
            var fetched = await OpenIdConnectConfigurationRetriever.GetAsync(
                address,
                retriever,
                CancellationToken.None
            );
            configuration =
                fetched.SigningKeys.Count > 0 ? fetched : throw new InvalidDataException("It names no signing key.");
            Health.Clear(Subject);
        }
        catch (Exception error)
        {
            var meanwhile = configuration is null
                ? "None of its tokens can be checked"
                : "Tokens signed with its known keys still work";
            var cause = error.GetBaseException().Message;
            Health.Report(
                Subject,
                Trouble.Down($"The sign-in provider does not answer at {address}. {meanwhile}. {cause}")
            );
        }

        fetchedAt = Stopwatch.GetTimestamp();
    }

    [LoggerMessage(LogLevel.Warning, "{Cause}")]
    private static partial void LogDown(ILogger logger, string cause);

    [LoggerMessage(LogLevel.Information, "The sign-in provider answers again")]
    private static partial void LogUp(ILogger logger);
}
