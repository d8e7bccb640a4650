namespace Recovery.Tests;

/// <summary>One service, or a cluster of three, as real processes.</summary>
internal sealed class Nodes(int count, params string[] args) : IDisposable
{
    private readonly string[] addresses = [.. Enumerable.Range(0, count).Select(_ => $"127.0.0.1:{Ports.Free()}")];
    private readonly ServeProcess?[] processes = new ServeProcess?[count];

    public int Count => count;

    public ServeProcess this[int index] => processes[index]!;

    public IEnumerable<ServeProcess> Running => processes.OfType<ServeProcess>();

    /// <summary>Starts those that are not running, and waits until all are ready.</summary>
    public async Task StartAsync()
    {
        await Task.WhenAll(
            Enumerable
                .Range(0, count)
                .Where(index => processes[index] is null or { HasExited: true })
                .Select(async index =>
                {
                    Kill(index);
                    processes[index] = await ServeProcess.StartAsync([
                        .. args,
                        .. count == 1
                            ? []
                            : new[]
                            {
                                "--cluster-seeds",
                                string.Join(',', addresses),
                                "--cluster-address",
                                addresses[index],
                            },
                    ]);
                })
        );
        await Task.WhenAll(Running.Select(node => node.ReadyAsync()));
    }

    public void Kill(int index) => Interlocked.Exchange(ref processes[index], null)?.Dispose();

    public void Dispose() => Enumerable.Range(0, count).ToList().ForEach(Kill);
}
