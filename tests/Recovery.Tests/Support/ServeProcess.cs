using System.Collections.Concurrent;
using System.Diagnostics;

namespace Recovery.Tests;

/// <summary>The real <c>recovery serve</c>, as a child process on a free port.</summary>
internal sealed class ServeProcess : IDisposable
{
    private const string Listening = "Listening on ";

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

    public static async Task<ServeProcess> StartAsync(string[] args, params (string Name, string Value)[] variables)
    {
        var start = new ProcessStartInfo(
            "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "recovery.dll"), "serve", "--urls", "http://127.0.0.1:0", .. args]
        )
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in variables)
        {
            start.Environment[name] = value;
        }

        var serve = new ServeProcess(start);
        try
        {
            var output = await Until(
                () => serve.Output,
                text => text.Contains(Listening, StringComparison.Ordinal) || serve.process.HasExited
            );
            Assert.Contains(Listening, output, StringComparison.Ordinal);
            serve.Api = new Api(new Uri(output.Split(Listening)[1].Split(' ')[0]));
            return serve;
        }
        catch
        {
            serve.Dispose();
            throw;
        }
    }

    public Task ReadyAsync() => Until(async () => (Reply: await Api.GetAsync("/health/ready"), Output), seen => seen.Reply.Status == 200);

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
}
