using System.Text.Json;
using Recovery.Api;

namespace Recovery.Tests;

/// <summary>Other providers' tokens, withdrawal, and what one holder may take.</summary>
public sealed class TokenTests : IDisposable
{
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Keycloaks_roles_are_found_where_it_puts_them()
    {
        await using var provider = await IdentityProvider.StartAsync();
        await using var serve = await StartAsync("--oidc-authority", provider.Url);
        async Task<string?> RoleAsync(string claims) =>
            await serve.Api.SignedIn(provider.Sign(claims)).GetAsync("/api/me") is { Status: 200 } me
                ? me.Json.Text("role")
                : null;

        Assert.Equal(
            "dispatcher",
            await RoleAsync(""" "realm_access": {"roles": ["offline_access", "dispatcher"]} """)
        );
        Assert.Equal("viewer", await RoleAsync(""" "resource_access": {"recovery": {"roles": ["viewer"]}} """));
        Assert.Null(await RoleAsync(""" "resource_access": {"taxis": {"roles": ["dispatcher"]}} """));
        Assert.Equal("viewer", await RoleAsync(""" "role": "viewer", "realm_access": {"roles": ["dispatcher"]} """));
    }

    [Fact]
    public async Task Auth0s_namespaced_claims_are_found_by_their_paths()
    {
        await using var provider = await IdentityProvider.StartAsync();
        await using var serve = await StartAsync(
            $"--oidc-authority={provider.Url}",
            "--oidc-role-claim=https://utility.example/roles",
            "--oidc-crew-claim=https://utility.example/app.crew",
            "--oidc-recovery-claim=https://utility.example/app.storm",
            "--oidc-name-claim=email"
        );
        var token = provider.Sign(
            """ "email": "van7@utility.example", "https://utility.example/roles": ["crew"], "https://utility.example/app": {"crew": 7, "storm": "s"} """
        );

        var me = (await serve.Api.SignedIn(token).GetAsync("/api/me")).Json;

        Assert.Equal(
            ["van7@utility.example", "crew", "s", "7"],
            "name role recovery crew".Split(' ').Select(name => me.Text(name))
        );
        var stranger = await serve.Api.SignedIn(provider.Sign(""" "roles": ["dispatcher"] """)).GetAsync("/api/me");
        Assert.Equal(
            (403, true),
            (stranger.Status, stranger.Body.Contains("https://utility.example/roles", StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task A_provider_that_is_down_is_a_503_and_tokens_of_known_keys_go_on()
    {
        await using var provider = await IdentityProvider.StartAsync();
        provider.IsUp = false;
        await using var serve = await StartAsync("--oidc-authority", provider.Url);
        var early = provider.Sign(""" "role": "viewer" """);
        async Task<int> StatusAsync(string token) => (await serve.Api.SignedIn(token).GetAsync("/api/me")).Status;

        Assert.Equal(
            (503, 401, 200),
            (await StatusAsync(early), await StatusAsync("nonsense"), await StatusAsync(await TokenAsync("viewer")))
        );
        await serve.Api.PartIsAsync("sign_in", "down", "does not answer");
        provider.IsUp = true;
        await Until(() => StatusAsync(early), status => status == 200);

        provider.IsUp = false;
        provider.RotateKey();
        var late = provider.Sign(""" "role": "viewer" """);
        Assert.Equal((503, 200), (await StatusAsync(late), await StatusAsync(early)));
        provider.IsUp = true;
        await Until(() => StatusAsync(late), status => status == 200);
        await serve.Api.PartIsAsync("sign_in", "up");
        Assert.Equal(401, await StatusAsync(early));
    }

    [Fact]
    public async Task A_withdrawn_token_is_refused_by_every_service_on_the_database_and_its_stream_ends()
    {
        using var database = new Database();
        var desk = await TokenAsync("dispatcher");
        var lost = await CrewTokenAsync("C1");
        var other = await CrewTokenAsync("C2");
        string[] args = ["--postgres", database.Create(), "--token-key", folder["key"]];
        await using var one = await Served.StartCommandAsync(args);
        await using var another = await Served.StartCommandAsync(args);
        static async Task<int> StatusAsync(Served node, string token) =>
            (await node.Api.SignedIn(token).GetAsync("storm")).Status;
        await one.Api.SignedIn(desk).PostAsync("storm", Events.Opening);
        using var stream = await another
            .Api.SignedIn(lost)
            .Http.GetAsync("storm/stream", HttpCompletionOption.ResponseHeadersRead, Cancel);

        var answer = await one.Api.PostToAsync("/api/withdrawals", new { recovery = "storm", crew = "C1" });

        Assert.Equal((200, 401), (answer.Status, await StatusAsync(one, lost)));
        await Until(() => StatusAsync(another, lost), status => status == 401);
        await stream.Content.ReadAsStringAsync(Cancel).WaitAsync(Patience, Cancel);
        Assert.Equal(
            (200, 200),
            (await StatusAsync(another, other), await StatusAsync(another, await CrewTokenAsync("C1")))
        );
        await using var restarted = await Served.StartCommandAsync(args);
        Assert.Equal(401, await StatusAsync(restarted, lost));
    }

    [Fact]
    public async Task A_token_is_withdrawn_by_its_link_or_its_name_and_a_slip_is_told()
    {
        var desk = await TokenAsync("dispatcher");
        var night = await TokenAsync("dispatcher", "--name", "night desk");
        var first = await CrewTokenAsync("C1");
        var second = await CrewTokenAsync("C1");
        await using var serve = await StartAsync();
        async Task<int> StatusAsync(string token) => (await serve.Api.SignedIn(token).GetAsync("/api/me")).Status;
        Task<Api.Reply> WithdrawAsync(string by, object what) =>
            serve.Api.SignedIn(by).PostToAsync("/api/withdrawals", what);

        await WithdrawAsync(desk, new { token = $"https://host/crew#token={first}" });
        await WithdrawAsync(desk, new { name = "night desk" });

        Assert.Equal(
            (401, 200, 401, 200),
            (await StatusAsync(first), await StatusAsync(second), await StatusAsync(night), await StatusAsync(desk))
        );
        Assert.Contains("no crew 'c1'", (await WithdrawAsync(desk, new { recovery = "storm", crew = "c1" })).Body);
        Assert.Equal(400, (await WithdrawAsync(desk, new { crew = "C1" })).Status);
        var confined = await TokenAsync("dispatcher", "--recovery", "other");
        Assert.Equal(403, (await WithdrawAsync(confined, new { recovery = "storm", crew = "C1" })).Status);
        Assert.Equal(403, (await WithdrawAsync(confined, new { name = "dispatcher" })).Status);
    }

    [Fact]
    public async Task A_crew_stores_only_so_many_invented_ids()
    {
        var crew = await CrewTokenAsync("C1");
        await using var serve = await StartAsync();
        await serve.Api.SignedIn(await TokenAsync("dispatcher")).PostAsync("storm", Events.Opening);
        Task<Api.Reply> SendAsync(int count) =>
            serve
                .Api.SignedIn(crew)
                .PostAsync("storm", Enumerable.Range(0, count).Select(number => Events.Completed($"X{number}")));

        Assert.Equal(422, (await SendAsync(900)).Status);

        Assert.Equal(20, (await serve.Api.GetAsync("storm")).Json.Items("unmatched").Count);
        Assert.Equal((429, 413), ((await SendAsync(900)).Status, (await SendAsync(1001)).Status));
    }

    [Fact]
    public async Task One_holder_cannot_take_every_stream()
    {
        var greedy = await CrewTokenAsync("C1");
        var other = await CrewTokenAsync("C2");
        await using var serve = await StartAsync();
        await serve.Api.SignedIn(await TokenAsync("dispatcher")).PostAsync("storm", Events.Opening);
        Task<HttpResponseMessage> OpenAsync(string token) =>
            serve.Api.SignedIn(token).Http.GetAsync("storm/stream", HttpCompletionOption.ResponseHeadersRead, Cancel);

        var streams = await Task.WhenAll(Enumerable.Range(0, 60).Select(_ => OpenAsync(greedy)));

        Assert.Equal(
            [(200, 50), (429, 10)],
            streams.CountBy(stream => (int)stream.StatusCode).Select(count => (count.Key, count.Value)).Order()
        );
        Assert.True((await OpenAsync(other)).IsSuccessStatusCode);
        streams.First(stream => stream.IsSuccessStatusCode).Dispose();
        await Until(() => OpenAsync(greedy), stream => stream.IsSuccessStatusCode);
    }

    [Fact]
    public async Task An_entry_with_an_authid_has_an_authtype_and_a_refusal_outlives_a_restart()
    {
        var desk = await TokenAsync("dispatcher", "--name", "desk 1");
        using (var killed = await ServeProcess.StartAsync(["--data", folder["data"], "--token-key", folder["key"]]))
        {
            await killed
                .Api.SignedIn(desk)
                .PostAsync("storm", new[] { Events.Opening, Events.Pinned("C1", "T1"), Events.Ticket("T1") });
            var opened = JsonElement.Parse((await killed.Api.GetAsync("storm/log")).Body.Split('\n')[0]);
            Assert.Equal(("desk 1", "app_user"), (opened.Text("authid"), opened.Text("authtype")));
        }

        await using var second = await StartAsync();
        using var board = new StreamReader(
            await second.Api.SignedIn(desk).Http.GetStreamAsync("storm/stream?view=board", Cancel)
        );
        await Until(
            async () => await board.ReadLineAsync(Cancel),
            line => line!.Contains("nothing to repair", StringComparison.Ordinal)
        );
        Assert.Equal(200, (await second.Api.PostToAsync("/api/dead-letters/1/resend")).Status);
        Assert.Equal(
            "desk 1",
            Assert.Single(await second.Api.LogAsync("storm"), entry => entry.Event is AssignmentPinned).By
        );
    }

    private Task<Served> StartAsync(params string[] args)
    {
        if (!File.Exists(folder["key"]))
        {
            LocalKey.Create(folder["key"]);
        }

        return Served.StartCommandAsync(["--data", folder["data"], "--token-key", folder["key"], .. args]);
    }

    private Task<string> CrewTokenAsync(string crew) => TokenAsync("crew", "--recovery", "storm", "--crew", crew);

    private async Task<string> TokenAsync(string role, params string[] args) =>
        (await Cli.RunAsync(["token", "--token-key", folder["key"], "--role", role, .. args])).Out.Trim();
}
