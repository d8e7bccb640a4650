using System.Collections.Concurrent;
using Recovery.Domain;
using Recovery.Planner;

namespace Recovery.Api;

/// <summary>
/// The withdrawn tokens. Every node keeps a copy of the table, so a request needs no query and an outage lets none back
/// in.
/// </summary>
internal sealed class Withdrawals
{
    private readonly WithdrawnTokenTable table;
    private readonly ClusterNotifications notifications;
    private readonly ConcurrentDictionary<string, DateTimeOffset> withdrawnAt = new();

    public Withdrawals(WithdrawnTokenTable table, ClusterNotifications notifications)
    {
        this.table = table;
        this.notifications = notifications;
        notifications.TokensWithdrawn += () => _ = RefreshAsync(CancellationToken.None);
    }

    /// <summary>
    /// The time between two calls of <see cref="RefreshAsync"/>, for a node that has not heard the news.
    /// </summary>
    public static TimeSpan RefreshInterval { get; } = TimeSpan.FromSeconds(5);

    public static string OfCrew(RecoveryId recovery, CrewId crew) => $"crew/{recovery.InKey}/{crew}";

    public static string OfName(string name) => $"name/{name}";

    public static string OfToken(string id) => $"token/{id}";

    public bool Covers(Caller caller)
    {
        bool WasIssuedBefore(string subject) =>
            withdrawnAt.TryGetValue(subject, out var time) && caller.IssuedAt <= time;

        return caller is { TokenId: { } id, Name: { } name }
            && (
                withdrawnAt.ContainsKey(OfToken(id))
                || WasIssuedBefore(OfName(name))
                || (caller is { Recovery: { } recovery, Crew: { } crew } && WasIssuedBefore(OfCrew(recovery, crew)))
            );
    }

    /// <exception cref="JournalUnavailableException">The database failed.</exception>
    public async Task<Withdrawal> AddAsync(string subject, string? by, CancellationToken cancel)
    {
        // The table keeps milliseconds.
        var withdrawal = new Withdrawal(
            subject,
            DateTimeOffset.FromUnixTimeMilliseconds(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()),
            by
        );
        await table.AddAsync(withdrawal, cancel);
        Note(withdrawal);
        notifications.PublishWithdrawn();
        return withdrawal;
    }

    /// <exception cref="JournalUnavailableException">The database failed.</exception>
    public async Task RefreshAsync(CancellationToken cancel) => (await table.ListAsync(cancel)).ForEach(Note);

    private void Note(Withdrawal withdrawal) =>
        withdrawnAt.AddOrUpdate(withdrawal.Subject, withdrawal.Time, (_, known) =>
            known > withdrawal.Time ? known : withdrawal.Time
        );
}
