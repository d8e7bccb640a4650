using System.Data.Common;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>The database that holds the journal and the snapshots.</summary>
public abstract class JournalDatabase : IDisposable
{
    /// <summary>A later release would have written the latest entries, and reading every row's format would slow each start.</summary>
    private const string LatestFormats =
        "SELECT DISTINCT manifest FROM (SELECT manifest FROM journal ORDER BY ordering DESC LIMIT 1000) AS latest";

    private protected JournalDatabase() { }

    /// <summary>Where it is, for people. It holds no password.</summary>
    public abstract string Name { get; }

    internal abstract string ConnectionString { get; }

    internal abstract string Provider { get; }

    private protected abstract string CountOfJournalTables { get; }

    /// <summary>Why the database cannot be used yet; null if it can.</summary>
    /// <exception cref="InvalidInputException">Waiting will not help: the journal is of a later format, or the login is refused.</exception>
    public async Task<string?> TroubleAsync(CancellationToken cancel)
    {
        try
        {
            await using var connection = await OpenAsync(cancel);
            await using var command = connection.CreateCommand();
            command.CommandText = CountOfJournalTables;
            command.CommandText = await command.ExecuteScalarAsync(cancel) is 0L ? "SELECT '' WHERE 1 = 0" : LatestFormats;
            await using var formats = await command.ExecuteReaderAsync(cancel);
            while (await formats.ReadAsync(cancel))
            {
                if (formats[0] as string is not JournalSerializer.EntryV1 and var format)
                {
                    throw new InvalidInputException(Name, $"{JournalSerializer.Later(format ?? "")} Nothing has been changed.");
                }
            }

            return null;
        }
        catch (Exception error) when (error is DbException or TimeoutException or System.Net.Sockets.SocketException)
        {
            return IsLasting(error)
                ? throw new InvalidInputException(Name, $"The journal cannot be opened: {error.Message}")
                : $"{Name} does not answer: {error.Message}";
        }
    }

    /// <summary>Keeps other nodes waiting until it is disposed, so that only one at a time makes the tables.</summary>
    public virtual Task<IAsyncDisposable?> TakeTurnAsync(CancellationToken cancel) => Task.FromResult<IAsyncDisposable?>(null);

    public void Dispose()
    {
        Release();
        GC.SuppressFinalize(this);
    }

    private protected abstract Task<DbConnection> OpenAsync(CancellationToken cancel);

    private protected abstract bool IsLasting(Exception error);

    private protected abstract void Release();
}
