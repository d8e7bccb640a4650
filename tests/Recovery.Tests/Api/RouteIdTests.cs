namespace Recovery.Tests;

public sealed class RouteIdTests
{
    private static readonly string[] Names = ["Storm 12/25", "100%25", "a?b#c+d", "v1.2/../x", "ñ %2F/"];

    [Fact]
    public async Task Any_name_of_a_recovery_crew_or_job_has_its_own_route_and_link()
    {
        using var folder = new Folder();
        await using var served = await Served.StartWithTokensAsync(folder, settings => settings);
        var api = served.Api;
        string[] ids = [.. Names, "Storm 12%2F25", ".", ".."];
        var opening = new
        {
            components = ids.Select(id => new { id, source = true }),
            damage = ids.Select(component => new { component, state = "minor" }),
            crews = ids.Select(id => new { id }),
        };

        foreach (var name in Names)
        {
            var route = Uri.EscapeDataString(name);
            Assert.Equal(name, (await api.PutAsync(route, opening)).Json.Text("id"));
            var next = (await api.GetAsync($"{route}/jobs?limit=1")).Json.Text("next")!;
            Assert.Equal(200, (await api.GetAsync(next)).Status);
            var link = await api.PostToAsync($"{route}/links", new { crew = Names[0], own_work = true });
            using var crew = new Api(served.Url).SignedIn(link.Json.Text("link")!.Split("#token=")[1]);
            Assert.Equal(200, (await crew.GetAsync($"{route}/crews/Storm%2012%2F25")).Status);
            Assert.Equal(403, (await crew.GetAsync($"{route}/crews/Storm%2012%252F25")).Status);
        }

        foreach (var id in ids)
        {
            var segment = Recovery.Api.RouteIds.Encode(id);
            Assert.Equal(id, (await api.GetAsync($"Storm%2012%2F25/crews/{segment}")).Json.Text("crew"));
            Assert.Equal(id, (await api.GetAsync($"Storm%2012%2F25/jobs/{segment}")).Json.Text("component"));
        }

        var listed = (await api.GetAsync("")).Json.EnumerateArray().Select(status => status.Text("id"));
        Assert.Equal(Names.Order(), listed.Order());
        Assert.Contains("cannot name a recovery", (await api.PutAsync("..%20", opening)).Body);
        Assert.Contains("cannot name a recovery", (await api.PutAsync("published%2Fplans%2Fx", opening)).Body);
    }

    [Fact]
    public async Task A_recovery_that_was_stored_with_an_escaped_slash_opens_by_both_addresses()
    {
        using var folder = new Folder();
        await using var served = await Served.StartAsync(folder);
        await served.Api.PutAsync("Storm%2012%252F25", new { });

        foreach (var route in (string[])["Storm%2012%252F25", "Storm%2012%2F25"])
        {
            Assert.Equal("Storm 12%2F25", (await served.Api.GetAsync(route)).Json.Text("id"));
            Assert.Equal(200, (await served.Api.PostAsync(route, new { type = "crew.available", crew = "C" })).Status);
        }
    }

    [Fact]
    public void No_two_crews_share_a_key() =>
        Assert.Distinct([
            $"{new RecoveryId("a").InKey}/b/c",
            $"{new RecoveryId("a/b").InKey}/c",
            $"{new RecoveryId("a%2Fb").InKey}/c",
        ]);
}
