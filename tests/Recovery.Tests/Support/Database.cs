using System.Diagnostics;
using Npgsql;

namespace Recovery.Tests;

/// <summary>A PostgreSQL server of the test's own, on loopback, which it may stop and start.</summary>
public sealed class Database : IDisposable
{
    public const string Password = "hunter2-secret";

    private readonly string folder = Path.Combine(Path.GetTempPath(), $"recovery-pg-{Guid.NewGuid():N}");
    private readonly int port = Ports.Free();
    private bool isMade;

    public static object? Sql(string connection, string statement)
    {
        using var source = NpgsqlDataSource.Create($"{connection};Pooling=false;GSS Encryption Mode=Disable");
        using var command = source.CreateCommand(statement);
        return command.ExecuteScalar();
    }

    /// <summary>The connection to a new, empty database. The server starts with the first.</summary>
    public string Create()
    {
        if (!isMade)
        {
            PathOf("initdb");
            File.WriteAllText($"{folder}.password", Password);
            Run(
                "initdb",
                "-D",
                folder,
                "-U",
                "recovery",
                "--no-sync",
                "-E",
                "UTF8",
                "-A",
                "scram-sha-256",
                $"--pwfile={folder}.password"
            );
            File.Delete($"{folder}.password");
            isMade = true;
            Start();
        }

        var name = $"journal_{Guid.NewGuid():N}";
        Sql(ConnectionTo("postgres"), $"CREATE DATABASE {name}");
        return ConnectionTo(name);
    }

    public void Start() =>
        Run(
            "pg_ctl",
            "start",
            "-w",
            "-D",
            folder,
            "-l",
            Path.Combine(folder, "log"),
            "-o",
            $"-h 127.0.0.1 -p {port} -k ''"
        );

    /// <summary>As a power cut would: with no checkpoint and no word to its clients.</summary>
    public void Crash() => Run("pg_ctl", "stop", "-w", "-D", folder, "-m", "immediate");

    public string UrlOf(string connection, string user = "recovery") =>
        $"postgresql://{user}:{Password}@127.0.0.1:{port}/{new NpgsqlConnectionStringBuilder(connection).Database}";

    /// <summary>Runs scripts of the checkout with psql, as the database's owner.</summary>
    public void Psql(string connection, string variable, params string[] scripts)
    {
        // The server's user may not be able to read the checkout.
        var copy = Path.Combine(folder, "script.sql");
        File.WriteAllLines(copy, scripts.Select(script => File.ReadAllText(Path.Combine(Needs.Root, script))));
        Run("psql", UrlOf(connection), "--set=ON_ERROR_STOP=1", $"--set={variable}", $"--file={copy}");
    }

    /// <summary>As after a failover to a standby, or back. It is so for every database of the server.</summary>
    public void SetReadOnly(bool isReadOnly)
    {
        var session = $"{ConnectionTo("postgres")};Options=-c default_transaction_read_only=off";
        Sql(session, $"ALTER SYSTEM SET default_transaction_read_only = {isReadOnly}");
        Sql(session, "SELECT pg_reload_conf()");
    }

    /// <summary>Starts the server again with a certificate and its key, which are in one PEM file.</summary>
    public void UseTls(string pem)
    {
        var own = Path.Combine(folder, "tls.pem");
        var readable = Path.Combine(folder, "tls.copy");
        File.WriteAllText(readable, File.ReadAllText(pem));

        // The server takes only a key that its own user alone can read.
        Run("install", "--mode=600", readable, own);
        File.AppendAllText(
            Path.Combine(folder, "postgresql.conf"),
            $"ssl = on\nssl_cert_file = '{own}'\nssl_key_file = '{own}'\n"
        );
        Crash();
        Start();
    }

    /// <summary>By the commands of the operations page.</summary>
    public void DumpAndRestore(string from, string to)
    {
        Run("pg_dump", "--format=custom", $"--file={folder}/backup", UrlOf(from));
        Run("pg_restore", $"--dbname={UrlOf(to)}", $"{folder}/backup");
    }

    public void Dispose()
    {
        if (File.Exists(Path.Combine(folder, "postmaster.pid")))
        {
            Crash();
        }

        if (isMade)
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private string ConnectionTo(string name) =>
        $"Host=127.0.0.1;Port={port};Database={name};Username=recovery;Password={Password}";

    /// <summary>Debian keeps the server's programs off the path.</summary>
    private static string PathOf(string program) =>
        (Directory.Exists("/usr/lib/postgresql") ? Directory.GetDirectories("/usr/lib/postgresql") : [])
            .Select(version => Path.Combine(version, "bin", program))
            .Where(File.Exists)
            .Max()
        ?? Needs.Program(program);

    /// <summary>They refuse to run as root.</summary>
    private static void Run(string program, params string[] args)
    {
        var path = PathOf(program);
        var start =
            Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows()
                ? new ProcessStartInfo("runuser", ["-u", "postgres", "--", path, .. args])
                : new ProcessStartInfo(path, args);
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        start.WorkingDirectory = Path.GetTempPath();
        using var process = Process.Start(start)!;
        process.WaitForExit();
        Assert.True(
            process.ExitCode == 0,
            process.ExitCode == 0 ? "" : $"{program}: {process.StandardError.ReadToEnd()}"
        );
    }
}
