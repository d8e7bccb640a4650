using System.Collections.Concurrent;
using System.IO.Pipelines;
using Recovery.Api;
using Recovery.Host;
using Recovery.Rollout;

namespace Recovery.Tests;

/// <summary>The service in this process, on a free port.</summary>
internal sealed class Served(Uri url, ConcurrentQueue<string?> lines, Func<ValueTask> stop) : IAsyncDisposable
{
    public Api Api { get; } = new(url);

    public Uri Url => url;

    public string Log => string.Join('\n', lines);

    /// <summary>
    /// As <c>recovery serve</c> with these arguments. A <see cref="ServeProcess"/> spends five seconds on compiling, so
    /// it is for tests that need a process: to kill it, signal it, or give it an environment.
    /// </summary>
    public static async Task<Served> StartCommandAsync(params string[] args)
    {
        var lines = new ConcurrentQueue<string?>();
        var stopping = new CancellationTokenSource();
        var run = Task.Run(() => RunCommandAsync(args, lines, stopping.Token), Cancel);
        async ValueTask StopAsync()
        {
            await stopping.CancelAsync();
            Assert.True(await run.WaitAsync(Patience) == 0, string.Join('\n', lines));
            stopping.Dispose();
        }

        var url = await ServeProcess.ListeningAsync(() => string.Join('\n', lines), () => run.IsCompleted);
        return new Served(url, lines, StopAsync);
    }

    public static async Task<Served> StartAsync(
        Folder data,
        KafkaSettings? kafka = null,
        Func<ServiceSettings, ServiceSettings>? change = null
    )
    {
        var lines = new ConcurrentQueue<string?>();
        var settings = new ServiceSettings(new Policy(new PolicyOptions()))
        {
            Data = data.Path,
            Urls = "http://127.0.0.1:0",
            Kafka = kafka,
        };
        settings = change?.Invoke(settings) ?? settings;
        var service = await RecoveryService.StartAsync(settings, new LineWriter(lines), Cancel);
        return new Served(service.Url, lines, service.DisposeAsync);
    }

    /// <summary>With the key in the folder's file "key", and <see cref="Api"/> signed in as a dispatcher.</summary>
    public static async Task<Served> StartWithTokensAsync(
        Folder data,
        Func<ServiceSettings, ServiceSettings>? change = null
    )
    {
        if (!File.Exists(data["key"]))
        {
            LocalKey.Create(data["key"]);
        }

        var key = LocalKey.Read(data["key"]);
        var served = await StartAsync(data, change: settings =>
            (change?.Invoke(settings) ?? settings) with
            {
                Tokens = new TokenValidator(key),
            }
        );
        served.Api.SignedIn(key.Sign(new Caller("desk", Role.Dispatcher, Expires: DateTimeOffset.UtcNow.AddHours(1))));
        return served;
    }

    public Task ReadyAsync() =>
        Until(async () => (Reply: await Api.GetAsync("/health/ready"), Log), seen => seen.Reply.Status == 200);

    public async ValueTask DisposeAsync()
    {
        Api.Dispose();
        await stop();
    }

    private static async Task<int> RunCommandAsync(
        string[] args,
        ConcurrentQueue<string?> lines,
        CancellationToken stop
    )
    {
        var output = new Pipe();
        async Task ReadAsync()
        {
            using var reader = new StreamReader(output.Reader.AsStream());
            while (await reader.ReadLineAsync(CancellationToken.None) is { } line)
            {
                lines.Enqueue(line);
            }
        }

        var reading = ReadAsync();
        var terminal = new Terminal(output.Writer.AsStream(), new LineWriter(lines));
        var status = await CommandLine.RunAsync(["serve", "--urls", "http://127.0.0.1:0", .. args], terminal, stop);
        await output.Writer.CompleteAsync();
        await reading;
        return status;
    }

    private sealed class LineWriter(ConcurrentQueue<string?> lines) : StringWriter
    {
        public override void WriteLine(string? value) => lines.Enqueue(value);

        public override Task WriteLineAsync(string? value)
        {
            WriteLine(value);
            return Task.CompletedTask;
        }
    }
}
