using System.Collections.Concurrent;
using System.Diagnostics;

namespace Recovery.Tests;

/// <summary>The real <c>recovery serve</c>, as a child process on a free port.</summary>
internal sealed class ServeProcess : IDisposable
{
    private const string Listening = "Listening on ";

    /// <summary>RECOVERY_TEST_PROGRAM names another build's recovery.dll, to see a test fail without its fix.</summary>
    public static readonly string Program = Environment.GetEnvironmentVariable("RECOVERY_TEST_PROGRAM")
        ?? Path.Combine(AppContext.BaseDirectory, "recovery.dll");

    private readonly Process process;
    private readonly ConcurrentQueue<string> lines = new();

    private ServeProcess(ProcessStartInfo start)
    {
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public Api Api { get; private set; } = null!;

    public string Output => string.Join('\n', lines);

    public bool HasExited => process.HasExited;

    /// <summary>For a service that is meant not to start.</summary>
    public static async Task<(int Status, string Output)> RunAsync(params string[] args)
    {
        using var serve = Launch(args, []);
        return (await serve.ExitAsync(), serve.Output);
    }

    public static async Task<ServeProcess> StartAsync(string[] args, params (string Name, string Value)[] variables)
    {
        var serve = Launch(args, variables);
        try
        {
            serve.Api = new Api(await ListeningAsync(() => serve.Output, () => serve.HasExited));
            return serve;
        }
        catch
        {
            serve.Dispose();
            throw;
        }
    }

    /// <summary>The address that <c>serve</c> prints once it has started.</summary>
    public static async Task<Uri> ListeningAsync(Func<string> read, Func<bool> hasEnded)
    {
        var output = await Until(read, text => text.Contains(Listening, StringComparison.Ordinal) || hasEnded());
        Assert.True(output.Contains(Listening, StringComparison.Ordinal), output);
        return new Uri(output.Split(Listening)[1].Split(' ')[0]);
    }

    public Task ReadyAsync() =>
        Until(async () => (Reply: await Api.GetAsync("/health/ready"), Output), seen => seen.Reply.Status == 200);

    public void Signal(string name)
    {
        using var kill = Process.Start(Needs.Program("kill"), [$"-{name}", $"{process.Id}"]);
        kill.WaitForExit();
    }

    public async Task<int> ExitAsync()
    {
        await process.WaitForExitAsync(Cancel).WaitAsync(Patience, Cancel);
        return process.ExitCode;
    }

    /// <summary>SIGKILL: the process gets no chance to tidy up.</summary>
    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        if (Environment.GetEnvironmentVariable("RECOVERY_TEST_LOGS") is { } logs)
        {
            File.WriteAllText(Path.Combine(logs, $"{process.Id}.log"), Output);
        }

        process.Dispose();
        Api?.Dispose();
    }

    public static ServeProcess Launch(string[] args, params (string Name, string Value)[] variables)
    {
        var start = new ProcessStartInfo("dotnet", [Program, "serve", "--urls", "http://127.0.0.1:0", .. args])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,

            // It does not live long enough to gain from optimizing much code, and shares its cores with other tests.
            Environment =
            {
                ["DOTNET_TC_CallCountThreshold"] = "4000",
                ["DOTNET_ThreadPool_UnfairSemaphoreSpinLimit"] = "0",
            },
        };
        foreach (var (name, value) in variables)
        {
            start.Environment[name] = value;
        }

        return new ServeProcess(start);
    }
}
