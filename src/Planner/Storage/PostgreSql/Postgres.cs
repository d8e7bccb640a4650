using System.Data.Common;
using LinqToDB;
using Npgsql;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>A journal in PostgreSQL, which any number of nodes may share.</summary>
public sealed class Postgres : JournalDatabase
{
    /// <summary>Any number will do that other programs in the database do not lock.</summary>
    private const long TablesLock = 7301_0001;

    private const string RunTheScripts =
        "have the database's owner run tables.sql and least-rights.sql from infra/postgres.";

    /// <summary>Those that infra/postgres/least-rights.sql grants on the tables.</summary>
    private static readonly string[] Rights =
    [
        "SELECT on journal",
        "INSERT on journal",
        "SELECT on tags",
        .. "SELECT INSERT UPDATE DELETE".Split(' ').Select(right => $"{right} on snapshot"),
        .. "SELECT INSERT UPDATE DELETE".Split(' ').Select(right => $"{right} on dead_letters"),
        .. "SELECT INSERT UPDATE".Split(' ').Select(right => $"{right} on withdrawn_tokens"),
        .. "SELECT INSERT UPDATE DELETE".Split(' ').Select(right => $"{right} on push_subscriptions"),
    ];

    private readonly string connectionString;

    /// <param name="connection">As Npgsql writes it, or as libpq does, such as a <c>postgresql://</c> URL.</param>
    /// <exception cref="InvalidInputException">It is neither.</exception>
    public Postgres(string connection)
    {
        var parsed = PostgresConnectionString.Parse(connection);
        var settings = parsed.Settings;
        Warnings = parsed.Warnings;

        // Npgsql would look for Kerberos at every start, and complain where there is none.
        settings.GssEncryptionMode = settings.ShouldSerialize("GSS Encryption Mode")
            ? settings.GssEncryptionMode
            : GssEncryptionMode.Disable;
        settings.MaxPoolSize = settings.ShouldSerialize("Maximum Pool Size") ? settings.MaxPoolSize : 20;
        settings.Timeout = settings.ShouldSerialize("Timeout") ? settings.Timeout : 5;
        connectionString = settings.ToString();
        var hasSeveralHosts = settings.Host!.Contains(',', StringComparison.Ordinal);
        Name =
            "PostgreSQL at "
            + $"{(hasSeveralHosts ? settings.Host : $"{settings.Host}:{settings.Port}")}/{settings.Database}";
    }

    public override string Name { get; }

    internal override IReadOnlyList<string> Warnings { get; }

    internal override DataOptions Options =>
        new DataOptions().UseConnectionString(ProviderName.PostgreSQL95, connectionString);

    private protected override string CountOfJournalTables => "SELECT count(to_regclass('journal'))";

    public override async Task<IAsyncDisposable?> TakeTurnAsync(CancellationToken cancel)
    {
        // The lock lasts as long as its session, so the connection must not go back to a pool.
        var connection = await OpenAsync(isPooled: false, cancel);
        try
        {
            await using var command = new NpgsqlCommand(
                $"SELECT pg_advisory_lock({TablesLock})",
                (NpgsqlConnection)connection
            );
            await command.ExecuteNonQueryAsync(cancel);
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    /// <summary>It looks before it creates, since even CREATE TABLE IF NOT EXISTS takes the right to create.</summary>
    internal override async Task CreateTablesAsync(CancellationToken cancel)
    {
        await using var connection = await OpenAsync(isPooled: false, cancel);
        string[] tables = [.. Rights.Select(right => right.Split(" on ")[1]).Distinct()];
        if (await MissingAsync(connection, "to_regclass(name) IS NULL", tables, cancel) is [_, ..] missing)
        {
            await CreateAsync(connection, missing, cancel);
        }

        const string IsLacking = "NOT has_table_privilege(split_part(name, ' on ', 2), split_part(name, ' on ', 1))";
        if (await MissingAsync(connection, IsLacking, Rights, cancel) is [_, ..] lacking)
        {
            throw new InvalidInputException(
                Name,
                $"This user lacks {string.Join(", ", lacking)}. Grant them, or {RunTheScripts}"
            );
        }
    }

    internal override async Task<bool> IsReadOnlyAsync(CancellationToken cancel)
    {
        try
        {
            await using var connection = await OpenAsync(isPooled: false, cancel);
            await using var command = CommandOf(connection, "SHOW transaction_read_only", []);
            return await command.ExecuteScalarAsync(cancel) is "on";
        }
        catch (Exception error) when (IsDatabaseError(error))
        {
            return false;
        }
    }

    internal override void RenewConnections() => Release();

    private protected override async Task<DbConnection> OpenAsync(bool isPooled, CancellationToken cancel)
    {
        var connection = new NpgsqlConnection(isPooled ? connectionString : $"{connectionString};Pooling=false");
        await connection.OpenAsync(cancel);
        return connection;
    }

    /// <summary>A wrong login, a missing database or missing rights.</summary>
    private protected override bool IsPermanent(Exception error) =>
        error
            is PostgresException { SqlState: ['2', '8', ..] or ['3', 'D', ..] or ['4', '2', ..] }
                or NpgsqlException { InnerException: null, IsTransient: false }
                and not PostgresException { SqlState: ['5', ..] };

    private protected override string RemedyFor(Exception error) =>
        (error as PostgresException)?.SqlState switch
        {
            PostgresErrorCodes.ReadOnlySqlTransaction =>
                " It is read-only: connect to the primary, or make it writable.",
            PostgresErrorCodes.InsufficientPrivilege => $" Grant the right, or {RunTheScripts}",
            _ => "",
        };

    private protected override void Release()
    {
        using var connection = new NpgsqlConnection(connectionString);
        NpgsqlConnection.ClearPool(connection);
    }

    private static async Task<List<string>> MissingAsync(
        DbConnection connection,
        string sql,
        string[] names,
        CancellationToken cancel
    )
    {
        await using var command = CommandOf(
            connection,
            $"SELECT array(SELECT name FROM unnest(@p0) AS name WHERE {sql})",
            [names]
        );
        return [.. (string[])(await command.ExecuteScalarAsync(cancel))!];
    }

    private async Task CreateAsync(DbConnection connection, List<string> missing, CancellationToken cancel)
    {
        using var script = new StreamReader(typeof(Postgres).Assembly.GetManifestResourceStream("tables.sql")!);
        await using var command = CommandOf(connection, await script.ReadToEndAsync(cancel), []);
        try
        {
            await command.ExecuteNonQueryAsync(cancel);
        }
        catch (PostgresException error)
            when (error.SqlState is PostgresErrorCodes.InsufficientPrivilege or PostgresErrorCodes.InvalidSchemaName)
        {
            throw new InvalidInputException(
                Name,
                $"This user may not make the tables {string.Join(", ", missing)} ({error.MessageText}). "
                    + $"Grant it CREATE on the schema, or {RunTheScripts}"
            );
        }
    }
}
