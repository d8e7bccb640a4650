using System.Data.Common;
using LinqToDB;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>The database that holds the journal, the snapshots and the service's own tables.</summary>
public abstract class JournalDatabase : IDisposable
{
    /// <summary>
    /// A later release would have written the latest entries, and reading every row's format would slow each start.
    /// </summary>
    private const string LatestFormats =
        "SELECT DISTINCT manifest FROM (SELECT manifest FROM journal ORDER BY ordering DESC LIMIT 1000) AS latest";

    /// <summary>
    /// No recovery has this id. The sequence differs each time, so that nodes do not wait for each other.
    /// </summary>
    private const string TrialWrite =
        "INSERT INTO journal (created, deleted, persistence_id, sequence_number, message) VALUES (0, false, '/', "
        + "@p0, @p1)";

    private protected JournalDatabase() { }

    /// <summary>Where it is, for people. It holds no password.</summary>
    public abstract string Name { get; }

    /// <summary>The parts of its settings that have no effect.</summary>
    internal virtual IReadOnlyList<string> Warnings => [];

    /// <summary>How Akka.Persistence.Sql connects to it.</summary>
    internal abstract DataOptions Options { get; }

    private protected abstract string CountOfJournalTables { get; }

    /// <summary>Why the database cannot be used yet; null if it can.</summary>
    /// <exception cref="InvalidInputException">
    /// Waiting will not help: the journal is of a later format, or the login is refused.
    /// </exception>
    public async Task<string?> TroubleAsync(CancellationToken cancel)
    {
        try
        {
            await using var connection = await OpenAsync(isPooled: false, cancel);
            await using var command = connection.CreateCommand();
            command.CommandText = CountOfJournalTables;
            command.CommandText = await command.ExecuteScalarAsync(cancel) is 0L
                ? "SELECT '' WHERE 1 = 0"
                : LatestFormats;
            await using var formats = await command.ExecuteReaderAsync(cancel);
            while (await formats.ReadAsync(cancel))
            {
                var format = formats[0] as string ?? "";
                if (!JournalSerializer.IsEntry(format))
                {
                    throw new InvalidInputException(
                        Name,
                        $"{JournalSerializer.Later(format)} Nothing has been changed."
                    );
                }
            }

            return null;
        }
        catch (Exception error) when (IsDatabaseError(error))
        {
            return IsPermanent(error)
                ? throw new InvalidInputException(
                    Name,
                    $"The journal cannot be opened: {MessageOf(error)}{RemedyFor(error)}"
                )
                : $"{Name} does not answer: {MessageOf(error)}";
        }
    }

    /// <summary>Keeps other nodes waiting until it is disposed, so that only one at a time makes the tables.</summary>
    public virtual Task<IAsyncDisposable?> TakeTurnAsync(CancellationToken cancel) =>
        Task.FromResult<IAsyncDisposable?>(null);

    public void Dispose()
    {
        Release();
        GC.SuppressFinalize(this);
    }

    /// <summary>
    /// Makes the tables that are missing, other than those that Akka.Persistence.Sql is left to make.
    /// </summary>
    /// <exception cref="InvalidInputException">The user lacks a right that the service needs.</exception>
    internal abstract Task CreateTablesAsync(CancellationToken cancel);

    /// <summary>Is it a standby, or set to refuse writes? False if that cannot be found out.</summary>
    internal virtual Task<bool> IsReadOnlyAsync(CancellationToken cancel) => Task.FromResult(false);

    /// <summary>Why an entry could not be stored now; null if it could. It writes one and takes it back.</summary>
    internal async Task<string?> TryWriteAsync(CancellationToken cancel)
    {
        try
        {
            await using var connection = await OpenAsync(isPooled: false, cancel);
            await using var transaction = await connection.BeginTransactionAsync(cancel);
            await using var command = CommandOf(
                transaction,
                TrialWrite,
                [Random.Shared.NextInt64(), Array.Empty<byte>()]
            );
            await command.ExecuteNonQueryAsync(cancel);
            await transaction.RollbackAsync(cancel);
            return null;
        }
        catch (Exception error) when (IsDatabaseError(error))
        {
            return $"{Name} takes no writes: {MessageOf(error)}{RemedyFor(error)}";
        }
    }

    /// <summary>Runs the statements in one transaction. Each names its values @p0, @p1 and so on.</summary>
    /// <returns>The rows that they changed.</returns>
    /// <exception cref="JournalUnavailableException">The database failed.</exception>
    internal Task<int> ExecuteAsync(IEnumerable<(string Sql, object?[] Values)> statements, CancellationToken cancel) =>
        UseAsync(
            async connection =>
            {
                var changed = 0;
                await using var transaction = await connection.BeginTransactionAsync(cancel);
                foreach (var (sql, values) in statements)
                {
                    await using var command = CommandOf(transaction, sql, values);
                    changed += await command.ExecuteNonQueryAsync(cancel);
                }

                await transaction.CommitAsync(cancel);
                return changed;
            },
            cancel
        );

    /// <exception cref="JournalUnavailableException">The database failed.</exception>
    internal Task<List<T>> QueryAsync<T>(
        string sql,
        object?[] values,
        Func<DbDataReader, T> read,
        CancellationToken cancel
    ) =>
        UseAsync(
            async connection =>
            {
                var rows = new List<T>();
                await using var command = CommandOf(connection, sql, values);
                await using var reader = await command.ExecuteReaderAsync(cancel);
                while (await reader.ReadAsync(cancel))
                {
                    rows.Add(read(reader));
                }

                return rows;
            },
            cancel
        );

    /// <summary>For after a failure: a session that began while the database was read-only stays so.</summary>
    internal virtual void RenewConnections() { }

    private protected static bool IsDatabaseError(Exception error) =>
        error is DbException or TimeoutException or System.Net.Sockets.SocketException;

    private protected static DbCommand CommandOf(DbConnection connection, string sql, object?[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        foreach (var (index, value) in values.Index())
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = $"@p{index}";
            parameter.Value = value ?? DBNull.Value;
            command.Parameters.Add(parameter);
        }

        return command;
    }

    private protected abstract Task<DbConnection> OpenAsync(bool isPooled, CancellationToken cancel);

    private protected abstract bool IsPermanent(Exception error);

    /// <summary>
    /// A sentence to follow the database's own message, with its leading space; empty if there is none.
    /// </summary>
    private protected virtual string RemedyFor(Exception error) => "";

    private protected abstract void Release();

    private static DbCommand CommandOf(DbTransaction transaction, string sql, object?[] values)
    {
        var command = CommandOf(transaction.Connection!, sql, values);
        command.Transaction = transaction;
        return command;
    }

    /// <summary>The first lines alone, since later ones may quote a row.</summary>
    private static string MessageOf(Exception error)
    {
        var messages = new[] { error, error.GetBaseException() }.Select(cause =>
            cause.Message.Split('\n')[0].TrimEnd('.', '\r')
        );
        return $"{string.Join(": ", messages.Distinct())}.";
    }

    private async Task<T> UseAsync<T>(Func<DbConnection, Task<T>> use, CancellationToken cancel)
    {
        try
        {
            await using var connection = await OpenAsync(isPooled: true, cancel);
            return await use(connection);
        }
        catch (Exception error) when (IsDatabaseError(error))
        {
            RenewConnections();
            throw new JournalUnavailableException($"{Name} failed: {MessageOf(error)}", error);
        }
    }
}
