using System.Data.Common;
using LinqToDB;
using Microsoft.Data.Sqlite;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>The folder of the embedded journal. One process may write to it, and any number may read.</summary>
public sealed class DataFolder : JournalDatabase
{
    private const string Database = "journal.db";

    /// <summary>As long as Microsoft.Data.Sqlite waits for a lock by itself.</summary>
    private const int LockTimeLimitMs = 30_000;

    /// <summary>As in infra/postgres/tables.sql.</summary>
    private const string OwnTables = """
        CREATE TABLE IF NOT EXISTS dead_letters (
          number INTEGER PRIMARY KEY AUTOINCREMENT,
          recovery TEXT NOT NULL,
          state TEXT NOT NULL,
          received INTEGER NOT NULL,
          type TEXT,
          sender TEXT,
          cause TEXT NOT NULL,
          place TEXT,
          message BLOB,
          publish_after INTEGER,
          UNIQUE (place, recovery)
        );
        CREATE INDEX IF NOT EXISTS dead_letters_held ON dead_letters (recovery, number) WHERE state = 'held';
        CREATE INDEX IF NOT EXISTS dead_letters_lost ON dead_letters (number) WHERE state = 'lost';
        CREATE INDEX IF NOT EXISTS dead_letters_unpublished ON dead_letters (number) WHERE publish_after IS NOT NULL;
        CREATE TABLE IF NOT EXISTS withdrawn_tokens (
          subject TEXT PRIMARY KEY,
          withdrawn INTEGER NOT NULL,
          withdrawn_by TEXT
        );
        CREATE TABLE IF NOT EXISTS push_subscriptions (
          endpoint TEXT PRIMARY KEY,
          recovery TEXT NOT NULL,
          crew TEXT NOT NULL,
          details TEXT NOT NULL,
          told TEXT NOT NULL,
          subscribed INTEGER NOT NULL
        );
        """;

    private readonly FileStream? ownership;

    private DataFolder(string folder, FileStream? ownership)
    {
        this.ownership = ownership;
        Name = folder;
        ConnectionString = new SqliteConnectionStringBuilder
        {
            DataSource = Path.GetFullPath(Path.Combine(folder, Database)),
        }.ToString();
    }

    public override string Name { get; }

    internal override DataOptions Options =>
        new DataOptions()
            .UseConnectionString(ProviderName.SQLiteMS, ConnectionString)
            .UseAfterConnectionOpened(WaitBrieflyForLocks);

    private string ConnectionString { get; }

    private protected override string CountOfJournalTables =>
        "SELECT count(*) FROM sqlite_master WHERE name = 'journal'";

    /// <summary>
    /// Makes the folder if need be, and holds it until disposed or until the process ends, however it ends.
    /// </summary>
    /// <exception cref="InvalidInputException">Another process holds it, or it cannot hold a journal.</exception>
    public static DataFolder Own(string folder)
    {
        var data = new DataFolder(folder, Lock(folder));
        try
        {
            // With a write-ahead log, reads do not wait for writes. Each commit is still flushed to the disk.
            using var connection = new SqliteConnection(data.ConnectionString);
            connection.Open();
            using var command = new SqliteCommand("PRAGMA journal_mode=WAL", connection);
            command.ExecuteNonQuery();
            return data;
        }
        catch (SqliteException error)
        {
            data.Dispose();
            throw new InvalidInputException(
                folder,
                $"{Database} cannot be opened ({error.Message.TrimEnd('.')}). "
                    + "Restore it from a backup, or use another --data."
            );
        }
    }

    /// <exception cref="InvalidInputException">The folder holds no journal.</exception>
    public static DataFolder Visit(string folder) =>
        File.Exists(Path.Combine(folder, Database))
            ? new DataFolder(folder, null)
            : throw new InvalidInputException(
                folder,
                "There is no journal here. Set --data to the folder that serve was given."
            );

    /// <summary>Writes the journal as it is at one moment to another folder.</summary>
    /// <exception cref="InvalidInputException">That folder has a journal, or the copy cannot be written.</exception>
    public void CopyTo(string folder)
    {
        var path = Path.Combine(folder, Database);
        var partial = Path.Combine(folder, $"{Database}.partial");
        if (File.Exists(path))
        {
            throw new InvalidInputException(folder, "There is a journal here already. Choose a new folder.");
        }

        try
        {
            // A copy that was cut short must never pass for a backup.
            File.Delete(Path.Combine(Directory.CreateDirectory(folder).FullName, Path.GetFileName(partial)));
            using var connection = new SqliteConnection(ConnectionString);
            using var command = new SqliteCommand("VACUUM INTO $path", connection)
            {
                Parameters = { new SqliteParameter("$path", Path.GetFullPath(partial)) },
            };
            connection.Open();
            command.ExecuteNonQuery();
            File.Move(partial, path);
        }
        catch (SqliteException error)
        {
            throw new InvalidInputException(
                folder,
                $"The copy cannot be written ({error.Message.TrimEnd('.')}). Choose another folder."
            );
        }
    }

    internal override Task CreateTablesAsync(CancellationToken cancel) => ExecuteAsync([(OwnTables, [])], cancel);

    private protected override async Task<DbConnection> OpenAsync(bool isPooled, CancellationToken cancel)
    {
        var connection = new SqliteConnection(ConnectionString);
        await connection.OpenAsync(cancel);
        WaitBrieflyForLocks(connection);
        return connection;
    }

    private protected override bool IsPermanent(Exception error) => true;

    private protected override void Release()
    {
        using var connection = new SqliteConnection(ConnectionString);
        SqliteConnection.ClearPool(connection);
        ownership?.Dispose();
    }

    /// <summary>
    /// Microsoft.Data.Sqlite sleeps 150 ms whenever another connection is writing, such as a checkpoint's beside an
    /// event's. SQLite's own handler tries again after a millisecond.
    /// </summary>
    private static void WaitBrieflyForLocks(DbConnection connection) =>
        SQLitePCL.raw.sqlite3_busy_timeout(((SqliteConnection)connection).Handle, LockTimeLimitMs);

    private static FileStream Lock(string folder)
    {
        var path = Path.Combine(folder, "lock");
        try
        {
            Directory.CreateDirectory(folder);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException(
                folder,
                error is IOException && File.Exists(path)
                    ? "Another Recovery service is using this folder. Stop it, or use another --data."
                    : $"The journal cannot be kept here ({error.Message.TrimEnd('.')}). Use another --data."
            );
        }
    }
}
