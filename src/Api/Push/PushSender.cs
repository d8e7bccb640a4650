using System.Collections.Concurrent;
using System.Net;
using System.Text.Json;
using Lib.Net.Http.WebPush;
using Lib.Net.Http.WebPush.Authentication;
using Microsoft.Extensions.Logging;
using Recovery.Domain;
using Recovery.Planner;
using Recovery.Projections;

namespace Recovery.Api;

/// <summary>A subscription's keys, and the token that it came with. It ends when that token does.</summary>
internal sealed record PhoneDetails(
    string P256dh,
    string Auth,
    Caller Holder,
    string? TokenId,
    DateTimeOffset IssuedAt
);

/// <summary>
/// Pushes changed orders to the phones that have asked for them. The node that stores a recovery's entries does so.
/// What a phone was last told is in the database, so a push that fails is made again, also after a restart.
/// </summary>
internal sealed partial class PushSender(
    ApiSettings settings,
    PushSubscriptionTable table,
    ReadModel model,
    Withdrawals withdrawals,
    ServiceHealth health,
    ILogger<PushSender> logger
) : IDisposable
{
    /// <summary>Older orders are better not delivered.</summary>
    private const int SecondsToLive = 3600;

    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<RecoveryId, bool> changed = new();
    private readonly ConcurrentDictionary<string, DateTimeOffset> retryAt = new();

    // A redirect could lead past the list of push services.
    private readonly HttpClient http = new(new SocketsHttpHandler { AllowAutoRedirect = false })
    {
        Timeout = TimeSpan.FromSeconds(10),
    };

    /// <summary>The time between two calls of <see cref="SendAsync"/>.</summary>
    public static TimeSpan Interval { get; } = TimeSpan.FromMilliseconds(500);

    public void Wake(RecoveryId id) => changed[id] = true;

    public async Task SendAsync(CancellationToken cancel)
    {
        foreach (var id in changed.Keys)
        {
            changed.TryRemove(id, out _);
            var isDone = false;
            try
            {
                isDone = await TellAllAsync(id, cancel);
            }
            finally
            {
                if (!isDone)
                {
                    Wake(id);
                }
            }
        }
    }

    public void Dispose() => http.Dispose();

    private async Task<bool> TellAllAsync(RecoveryId id, CancellationToken cancel)
    {
        var phones = await table.ListAsync(id, cancel);
        if (phones.Count == 0 || await model.StateAsync(id) is not { } state)
        {
            return true;
        }

        // Between a completion and the next plan, a crew has no job for a moment.
        var news =
            from phone in phones
            let crew = state.Crews[phone.Crew]
            where crew.Holding is not null || !state.NeedsPlan
            let orders = PushedOrders.Of(state, crew)
            where orders.Summary != phone.Told
            select TellAsync(phone, orders, cancel);
        return Array.TrueForAll(await Task.WhenAll(news), isTold => isTold);
    }

    /// <returns>False if it must be tried again.</returns>
    private async Task<bool> TellAsync(StoredSubscription phone, PushedOrders orders, CancellationToken cancel)
    {
        if (retryAt.GetValueOrDefault(phone.Endpoint) > DateTimeOffset.UtcNow)
        {
            return false;
        }

        var service = new Uri(phone.Endpoint).Host;
        try
        {
            var isKept = await DeliverAsync(phone, orders, cancel);
            await (
                isKept
                    ? table.NoteToldAsync(phone.Endpoint, orders.Summary, cancel)
                    : table.RemoveAsync(phone.Endpoint, cancel)
            );
            retryAt.TryRemove(phone.Endpoint, out _);
            health.Push.Clear(service);
            return true;
        }
        catch (Exception error)
            when (error is PushServiceClientException or HttpRequestException or TaskCanceledException
                && !cancel.IsCancellationRequested
            )
        {
            retryAt[phone.Endpoint] = DateTimeOffset.UtcNow + RetryDelay;
            var cause = $"{service} did not take a push for crew {phone.Crew}: {error.Message}";
            if (health.Push.Report(service, Trouble.Degraded(cause)))
            {
                LogFailure(logger, cause);
            }

            return false;
        }
    }

    /// <returns>False if the subscription has ended.</returns>
    private async Task<bool> DeliverAsync(StoredSubscription phone, PushedOrders orders, CancellationToken cancel)
    {
        var push = settings.Push!;
        var details = JsonSerializer.Deserialize<PhoneDetails>(phone.Details, Json.Options)!;
        var holder = details.Holder with { TokenId = details.TokenId, IssuedAt = details.IssuedAt };
        if (holder.Expires < DateTimeOffset.UtcNow || withdrawals.Covers(holder) || !push.Allows(phone.Endpoint))
        {
            return false;
        }

        var subscription = new PushSubscription { Endpoint = phone.Endpoint };
        subscription.SetKey(PushEncryptionKeyName.P256DH, details.P256dh);
        subscription.SetKey(PushEncryptionKeyName.Auth, details.Auth);
        var message = new PushMessage(JsonSerializer.Serialize(orders, Json.Options))
        {
            Topic = "orders",
            TimeToLive = SecondsToLive,
            Urgency = PushMessageUrgency.High,
        };
        using var vapid = new VapidAuthentication(push.Key.Public, push.Key.Private) { Subject = push.Contact };
        try
        {
            var client = new PushServiceClient(http) { AutoRetryAfter = false };
            await client.RequestPushMessageDeliveryAsync(subscription, message, vapid, cancel);
            return true;
        }
        catch (PushServiceClientException error)
            when (error.StatusCode is HttpStatusCode.NotFound or HttpStatusCode.Gone)
        {
            return false;
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Cause} It is tried again")]
    private static partial void LogFailure(ILogger logger, string cause);
}
