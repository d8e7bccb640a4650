using Microsoft.Data.Sqlite;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>The folder of the embedded journal. One process may write to it, and any number may read.</summary>
public sealed class DataFolder : IDisposable
{
    private const string Database = "journal.db";

    private readonly FileStream? ownership;

    private DataFolder(string folder, FileStream? ownership)
    {
        this.ownership = ownership;
        ConnectionString = new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(Path.Combine(folder, Database)) }.ToString();
    }

    internal string ConnectionString { get; }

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

    public void Dispose()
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
