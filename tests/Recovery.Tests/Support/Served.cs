using System.Collections.Concurrent;
using Recovery.Host;
using Recovery.Rollout;

namespace Recovery.Tests;

/// <summary>The service in this process, on a free port.</summary>
internal sealed class Served(RecoveryService service, ConcurrentQueue<string?> lines) : IAsyncDisposable
{
    public Api Api { get; } = new(service.Url);

    public Uri Url { get; } = service.Url;

    public string Log => string.Join('\n', lines);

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
        return new Served(
            await RecoveryService.StartAsync(change?.Invoke(settings) ?? settings, new LineWriter(lines), Cancel),
            lines
        );
    }

    public async ValueTask DisposeAsync()
    {
        Api.Dispose();
        await service.DisposeAsync();
    }

    private sealed class LineWriter(ConcurrentQueue<string?> lines) : StringWriter
    {
        public override void WriteLine(string? value) => lines.Enqueue(value);
    }
}
