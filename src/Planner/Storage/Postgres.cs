using System.Data.Common;
using System.Web;
using LinqToDB;
using Npgsql;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>A journal in PostgreSQL, which any number of nodes may share.</summary>
public sealed class Postgres : JournalDatabase
{
    /// <summary>Any number will do that other programs in the database do not lock.</summary>
    private const long TablesLock = 7301_0001;

    /// <param name="connection">As Npgsql writes it, or a <c>postgresql://</c> URL.</param>
    /// <exception cref="InvalidInputException">It is neither.</exception>
    public Postgres(string connection)
    {
        var settings = Parse(connection);

        // Npgsql would look for Kerberos at every start, and complain where there is none.
        settings.GssEncryptionMode = settings.ShouldSerialize("GSS Encryption Mode")
            ? settings.GssEncryptionMode
            : GssEncryptionMode.Disable;
        settings.MaxPoolSize = settings.ShouldSerialize("Maximum Pool Size") ? settings.MaxPoolSize : 20;
        settings.Timeout = settings.ShouldSerialize("Timeout") ? settings.Timeout : 5;
        (ConnectionString, Name) = (settings.ToString(), $"PostgreSQL at {settings.Host}:{settings.Port}/{settings.Database}");
    }

    public override string Name { get; }

    internal override string ConnectionString { get; }

    internal override string Provider => ProviderName.PostgreSQL95;

    private protected override string CountOfJournalTables => "SELECT count(to_regclass('journal'))";

    public override async Task<IAsyncDisposable?> TakeTurnAsync(CancellationToken cancel)
    {
        // The lock lasts as long as its session, so the connection must not go back to a pool.
        var connection = await OpenAsync(cancel);
        try
        {
            await using var command = new NpgsqlCommand($"SELECT pg_advisory_lock({TablesLock})", (NpgsqlConnection)connection);
            await command.ExecuteNonQueryAsync(cancel);
            return connection;
        }
        catch
        {
            await connection.DisposeAsync();
            throw;
        }
    }

    private protected override async Task<DbConnection> OpenAsync(CancellationToken cancel)
    {
        var connection = new NpgsqlConnection($"{ConnectionString};Pooling=false");
        await connection.OpenAsync(cancel);
        return connection;
    }

    /// <summary>A wrong login, a missing database or missing rights.</summary>
    private protected override bool IsLasting(Exception error) =>
        error
            is PostgresException { SqlState: ['2', '8', ..] or ['3', 'D', ..] or ['4', '2', ..] }
                or NpgsqlException { InnerException: null, IsTransient: false }
                and not PostgresException { SqlState: ['5', ..] };

    private protected override void Release()
    {
        using var connection = new NpgsqlConnection(ConnectionString);
        NpgsqlConnection.ClearPool(connection);
    }

    private static NpgsqlConnectionStringBuilder Parse(string connection)
    {
        try
        {
            var settings =
                connection.Contains("://", StringComparison.Ordinal) && connection.StartsWith("postgres", StringComparison.Ordinal)
                    ? FromUrl(new Uri(connection))
                    : new NpgsqlConnectionStringBuilder(connection);
            return string.IsNullOrEmpty(settings.Host) || settings.Host.Contains('=', StringComparison.Ordinal)
                ? throw new FormatException()
                : settings;
        }
        // Neither the text nor the library's account of it is repeated, since both may hold the password.
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new InvalidInputException(
                "--postgres",
                "This is not a connection. Write Host=db;Database=recovery;Username=recovery;Password=... or postgresql://recovery@db/recovery"
            );
        }
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        var login = Array.ConvertAll(url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = url.DnsSafeHost,
            Port = url.Port > 0 ? url.Port : NpgsqlConnection.DefaultPort,
            Database = Uri.UnescapeDataString(url.AbsolutePath.TrimStart('/')),
            Username = login[0],
            Password = login.ElementAtOrDefault(1),
        };
        var query = HttpUtility.ParseQueryString(url.Query);
        foreach (var key in query.AllKeys.OfType<string>())
        {
            settings[key] = key == "sslmode" ? query[key]!.Replace("-", "", StringComparison.Ordinal) : query[key];
        }

        return settings;
    }
}
