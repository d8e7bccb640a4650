using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Recovery.Domain;
using Recovery.Planner;
using Recovery.Projections;
using Recovery.Runtime;

namespace Recovery.Api;

/// <summary>
/// Pushes changed orders to the phones that have asked for them. The node that stores a recovery's entries does so.
/// What a phone was last told is in the database, so a push that was not taken is made again after a restart.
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
    private readonly ConcurrentDictionary<RecoveryId, bool> changed = new();

    /// <summary>By endpoint, as the health of push is: one phone's success says nothing of another.</summary>
    private readonly ConcurrentDictionary<string, PushFailure> failures = new();

    /// <summary>By push service and outcome, so that an outage is one line in the log, and not one a phone.</summary>
    private readonly PartHealth logged = new();

    private readonly PushClient? client = settings.Push is { } push ? new PushClient(push) : null;

    /// <summary>The time between two calls of <see cref="SendAsync"/>.</summary>
    public static TimeSpan Interval { get; } = TimeSpan.FromMilliseconds(500);

    public void Wake(RecoveryId id) => changed[id] = true;

    public async Task SendAsync(CancellationToken cancel)
    {
        var due = failures.Values.Where(failure => failure.RetryAt <= DateTimeOffset.UtcNow);
        foreach (var id in changed.Keys.Union(due.Select(failure => failure.Recovery)))
        {
            changed.TryRemove(id, out _);
            try
            {
                await TellAllAsync(id, cancel);
            }
            catch
            {
                Wake(id);
                throw;
            }
        }
    }

    public void Dispose() => client?.Dispose();

    private async Task TellAllAsync(RecoveryId id, CancellationToken cancel)
    {
        var phones = await table.ListAsync(id, cancel);
        var failed = failures.Where(failure => failure.Value.Recovery == id).Select(failure => failure.Key);
        foreach (var removed in failed.Except(phones.Select(phone => phone.Endpoint)))
        {
            ForgetFailure(removed);
        }

        if (phones.Count == 0 || await model.StateAsync(id) is not { } state)
        {
            return;
        }

        // Between a completion and the next plan, a crew has no job for a moment.
        await Task.WhenAll(
            from phone in phones
            let crew = state.Crews[phone.Crew]
            where crew.Holding is not null || !state.NeedsPlan
            select TellAsync(phone, PushedOrders.Of(state, crew), cancel)
        );
    }

    private async Task TellAsync(StoredSubscription phone, PushedOrders orders, CancellationToken cancel)
    {
        var failure = failures.GetValueOrDefault(phone.Endpoint);
        if (failure is null && orders.Summary == phone.Told)
        {
            return;
        }

        var details = PhoneDetails.Of(phone);
        if (details.HasEnded(withdrawals) || !settings.Push!.Allows(phone.Endpoint))
        {
            await table.RemoveAsync(phone.Endpoint, cancel);
            ForgetFailure(phone.Endpoint);
            return;
        }

        if (failure?.HoldsBack(orders.Summary, DateTimeOffset.UtcNow) ?? false)
        {
            return;
        }

        if (details.IsGone || orders.Summary == phone.Told)
        {
            ForgetFailure(phone.Endpoint);
            return;
        }

        var answer = await client!.SendAsync(phone.Endpoint, details, orders.ToJson(), cancel);
        await NoteAsync(phone, orders, answer, cancel);
    }

    private async Task NoteAsync(
        StoredSubscription phone,
        PushedOrders orders,
        PushAnswer answer,
        CancellationToken cancel
    )
    {
        var service = new Uri(phone.Endpoint).Host;
        switch (answer.Outcome)
        {
            case PushOutcome.Taken:
                await table.NoteToldAsync(phone.Endpoint, orders.Summary, cancel);
                ForgetFailure(phone.Endpoint);
                break;
            case PushOutcome.Gone:
                var details = PhoneDetails.Of(phone) with { IsGone = true };
                await table.ChangeDetailsAsync(phone.Endpoint, details.ToJson(), cancel);
                ForgetFailure(phone.Endpoint);
                LogGone(logger, service, phone.Crew.Value, ReasonIn(answer, phone));
                break;
            default:
                NoteFailure(phone, orders, answer, service);
                break;
        }
    }

    private void NoteFailure(StoredSubscription phone, PushedOrders orders, PushAnswer answer, string service)
    {
        var earlier = failures.GetValueOrDefault(phone.Endpoint);
        failures[phone.Endpoint] = PushFailure.After(
            earlier,
            phone.Recovery,
            orders.Summary,
            answer,
            DateTimeOffset.UtcNow
        );
        var next = answer.Outcome == PushOutcome.Refused ? "These orders are not sent again" : "It is tried again";
        var trouble = Trouble.Degraded(
            $"{service} did not take a push for crew {phone.Crew} ({ReasonIn(answer, phone)}). {next}."
        );
        health.Push.Report(phone.Endpoint, trouble);
        if (logged.Report(LogSubject(service, answer.Outcome), trouble))
        {
            LogFailure(logger, trouble.Cause);
        }
    }

    private void ForgetFailure(string endpoint)
    {
        if (failures.TryRemove(endpoint, out var failure))
        {
            var outcome = failure.RetryAt is null ? PushOutcome.Refused : PushOutcome.Deferred;
            health.Push.Clear(endpoint);
            logged.Clear(LogSubject(new Uri(endpoint).Host, outcome));
        }
    }

    private static string LogSubject(string service, PushOutcome outcome) => $"{service} {outcome}";

    /// <summary>An error page may repeat the endpoint, which is a secret, and anybody may read the health.</summary>
    private static string ReasonIn(PushAnswer answer, StoredSubscription phone) =>
        new Uri(phone.Endpoint).PathAndQuery is { Length: > 1 } path
            ? answer.Reason.Replace(path, "/…", StringComparison.Ordinal)
            : answer.Reason;

    [LoggerMessage(LogLevel.Warning, "{Cause}")]
    private static partial void LogFailure(ILogger logger, string cause);

    [LoggerMessage(LogLevel.Information, "{Service} has ended a subscription of crew {Crew} ({Reason})")]
    private static partial void LogGone(ILogger logger, string service, string crew, string reason);
}
