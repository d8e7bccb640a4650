using Recovery.Api;

namespace Recovery.Tests;

/// <summary>Real nodes with a database, a broker and a sign-in provider, each of which can be made to fail.</summary>
internal sealed class Deployment : IAsyncDisposable
{
    private readonly Folder folder = new();
    private readonly LocalKey key;

    private Deployment(int nodes, IdentityProvider provider)
    {
        Provider = provider;
        Connection = Database.Create();
        Broker = new Broker(Mock.Address);
        LocalKey.Create(folder["key"]);
        key = LocalKey.Read(folder["key"]);
        Token = DispatcherToken();
        string[] journal = ["--postgres", Connection, "--idle-minutes", "0.1"];
        string[] access = ["--token-key", folder["key"], "--oidc-authority", provider.Url];
        string[] planning = ["--budget", "512", "--threads", "1"];
        Nodes = new Nodes(nodes, [.. journal, .. access, .. planning, .. Broker.ServeArguments]);
    }

    public Database Database { get; } = new();

    public string Connection { get; }

    public FaultyBroker Mock { get; } = new();

    public Broker Broker { get; }

    public IdentityProvider Provider { get; }

    public Nodes Nodes { get; }

    /// <summary>The provider's token that requests carry.</summary>
    public string Token { get; private set; }

    /// <summary>The nodes that ended by themselves, as one does that the others have given up.</summary>
    public int Expulsions { get; private set; }

    public static async Task<Deployment> StartAsync(int nodes) => new(nodes, await IdentityProvider.StartAsync());

    public void RotateKey()
    {
        Provider.RotateKey();
        Token = DispatcherToken();
    }

    public string LocalToken(string name) =>
        key.Sign(new Caller(name, Role.Viewer, Expires: DateTimeOffset.UtcNow.AddDays(1)));

    /// <summary>Starts again the nodes that have ended, as their supervisor would.</summary>
    public async Task SuperviseAsync()
    {
        if (Nodes.Running.Count(node => node.HasExited) is > 0 and var ended)
        {
            Expulsions += ended;
            await Nodes.StartAsync();
        }
    }

    /// <summary>Null if that node does not answer.</summary>
    /// <param name="turn">Picks one of the nodes that are running.</param>
    public async Task<Api.Reply?> AskAsync(
        int turn,
        HttpMethod method,
        string path,
        byte[]? body = null,
        string? token = null
    )
    {
        try
        {
            if (Nodes.Running.ToList() is not [_, ..] running)
            {
                return null;
            }

            var content = body is null ? null : new ByteArrayContent(body);
            return await running[turn % running.Count].Api.SendAsync(method, path, content, token ?? Token);
        }
        catch (Exception error)
            when (error is HttpRequestException or ObjectDisposedException or OperationCanceledException or IOException)
        {
            return null;
        }
    }

    /// <summary>Waits until the answers of all nodes are as they should be.</summary>
    public Task UntilAnswersAsync(string path, Func<Api.Reply[], bool> hold, string? token = null) =>
        Until(
            async () =>
            {
                await SuperviseAsync();
                var replies = await Task.WhenAll(
                    Enumerable.Range(0, Nodes.Count).Select(node => AskAsync(node, HttpMethod.Get, path, null, token))
                );
                var isMet = replies.All(reply => reply is not null) && hold(replies!);
                await Task.Delay(isMet ? 0 : 200, Cancel);
                return (IsMet: isMet, path, Replies: string.Join('\n', replies.AsEnumerable()));
            },
            seen => seen.IsMet
        );

    /// <summary>As a client must: again with the same id, on any node, until it is acknowledged.</summary>
    public Task PostAsync(string path, byte[] body, int turn = 0) =>
        Until(() => AskAsync(turn++, HttpMethod.Post, path, body), reply => reply?.Status == 200);

    /// <inheritdoc cref="PostAsync"/>
    public Task ProduceAsync(string recovery, object message) =>
        Until<Exception?>(
            async () => await Record.ExceptionAsync(() => Broker.SendAsync(recovery, message)),
            error => error is null
        );

    public async ValueTask DisposeAsync()
    {
        Nodes.Dispose();
        Broker.Dispose();
        Mock.Dispose();
        Database.Dispose();
        await Provider.DisposeAsync();
        folder.Dispose();
    }

    private string DispatcherToken() => Provider.Sign(""" "sub": "desk", "realm_access": {"roles": ["dispatcher"]} """);
}
