using System.Data.Common;
using LinqToDB;
using Microsoft.Data.Sqlite;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>The folder of the embedded journal. One process may write to it, and any number may read.</summary>
public sealed class DataFolder : JournalDatabase
{
    private const string Database = "journal.db";

    private readonly FileStream? ownership;

    private DataFolder(string folder, FileStream? ownership)
    {
        (this.ownership, Name) = (ownership, folder);
        ConnectionString = new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(Path.Combine(folder, Database)) }.ToString();
    }

    public override string Name { get; }

    internal override string ConnectionString { get; }

    internal override string Provider => ProviderName.SQLiteMS;

    private protected override string CountOfJournalTables => "SELECT count(*) FROM sqlite_master WHERE name = 'journal'";

    /// <summary>Makes the folder if need be, and holds it until disposed or until the process ends, however it ends.</summary>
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
                $"{Database} cannot be opened ({error.Message.TrimEnd('.')}). Restore it from a backup, or use another --data."
            );
        }
    }

    /// <exception cref="InvalidInputException">The folder holds no journal.</exception>
    public static DataFolder Visit(string folder) =>
        File.Exists(Path.Combine(folder, Database))
            ? new DataFolder(folder, null)
            : throw new InvalidInputException(folder, "There is no journal here. Set --data to the folder that serve was given.");

    /// <summary>Writes the journal as it is at one moment to another folder.</summary>
    /// <exception cref="InvalidInputException">That folder has a journal, or the copy cannot be written.</exception>
    public void CopyTo(string folder)
    {
        var (path, partial) = (Path.Combine(folder, Database), Path.Combine(folder, $"{Database}.partial"));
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
            throw new InvalidInputException(folder, $"The copy cannot be written ({error.Message.TrimEnd('.')}). Choose another folder.");
        }
    }

    private protected override async Task<DbConnection> OpenAsync(CancellationToken cancel)
    {
        var connection = new SqliteConnection(ConnectionString);
        await connection.OpenAsync(cancel);
        return connection;
    }

    private protected override bool IsLasting(Exception error) => true;

    private protected override void Release()
    {
        using var connection = new SqliteConnection(ConnectionString);
        SqliteConnection.ClearPool(connection);
        ownership?.Dispose();
    }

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
