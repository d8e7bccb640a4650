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
            Run("initdb", "-D", folder, "-U", "recovery", "--no-sync", "-E", "UTF8", "-A", "scram-sha-256", $"--pwfile={folder}.password");
            File.Delete($"{folder}.password");
            isMade = true;
            Start();
        }

        var name = $"journal_{Guid.NewGuid():N}";
        Sql(ConnectionTo("postgres"), $"CREATE DATABASE {name}");
        return ConnectionTo(name);
    }

    public void Start() =>
        Run("pg_ctl", "start", "-w", "-D", folder, "-l", Path.Combine(folder, "log"), "-o", $"-h 127.0.0.1 -p {port} -k ''");

    /// <summary>As a power cut would: with no checkpoint and no word to its clients.</summary>
    public void Crash() => Run("pg_ctl", "stop", "-w", "-D", folder, "-m", "immediate");

    /// <summary>By the commands of the operations page.</summary>
    public void DumpAndRestore(string from, string to)
    {
        string UrlOf(string connection) =>
            $"postgresql://recovery:{Password}@127.0.0.1:{port}/{new NpgsqlConnectionStringBuilder(connection).Database}";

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

    private string ConnectionTo(string name) => $"Host=127.0.0.1;Port={port};Database={name};Username=recovery;Password={Password}";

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
        (start.RedirectStandardOutput, start.RedirectStandardError, start.WorkingDirectory) = (true, true, Path.GetTempPath());
        using var process = Process.Start(start)!;
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, process.ExitCode == 0 ? "" : $"{program}: {process.StandardError.ReadToEnd()}");
    }
}
