namespace Recovery.Planner;

/// <summary>Tokens for <paramref name="Subject"/> that were issued up to <paramref name="Time"/> are refused.</summary>
internal sealed record Withdrawal(string Subject, DateTimeOffset Time, string? By);

/// <summary>
/// The withdrawn tokens, in the journal's database. Every method throws <see cref="JournalUnavailableException"/>.
/// </summary>
internal sealed class WithdrawnTokenTable(JournalDatabase database)
{
    private const string Upsert = """
        INSERT INTO withdrawn_tokens (subject, withdrawn, withdrawn_by) VALUES (@p0, @p1, @p2)
        ON CONFLICT (subject) DO UPDATE SET withdrawn = @p1, withdrawn_by = @p2 WHERE withdrawn_tokens.withdrawn < @p1
        """;

    public Task AddAsync(Withdrawal withdrawal, CancellationToken cancel) =>
        database.ExecuteAsync(
            [(Upsert, [withdrawal.Subject, withdrawal.Time.ToUnixTimeMilliseconds(), withdrawal.By])],
            cancel
        );

    public Task<List<Withdrawal>> ListAsync(CancellationToken cancel) =>
        database.QueryAsync(
            "SELECT subject, withdrawn, withdrawn_by FROM withdrawn_tokens ORDER BY withdrawn",
            [],
            row => new Withdrawal(
                row.GetString(0),
                DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(1)),
                row[2] as string
            ),
            cancel
        );
}
