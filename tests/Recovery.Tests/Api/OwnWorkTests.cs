using System.Text.RegularExpressions;
using Recovery.Projections;

namespace Recovery.Tests;

/// <summary>What a link can see and report if it is for its crew's own work.</summary>
public sealed partial class OwnWorkTests : IDisposable
{
    private const string GateCode = "Gate code 4711";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Every_route_is_closed_but_those_of_the_crews_page_and_they_hold_nothing_of_another_crews_job()
    {
        await using var served = await StartAsync();
        using var crew = new Api(served.Url).SignedIn(await served.Api.OwnWorkTokenAsync("K/1"));
        var routes =
            from path in (await crew.GetAsync("/openapi/v1.json")).Json.GetProperty("paths").EnumerateObject()
            from verb in path.Value.EnumerateObject()
            where verb.Value.TryGetProperty("security", out _)
            let filled = path.Name.Replace("{id}", "storm", StringComparison.Ordinal)
            select $"{verb.Name} {Parameter().Replace(filled, found => found.Value == "{crew}" ? "C2" : "1")}";
        string[] others =
        [
            "/metrics",
            "storm/jobs",
            "storm/jobs/B",
            "storm/crews",
            "storm/crews/?crew=K%2F1",
            "storm/switches",
            "storm/stream?crew=K%2F1",
            "storm/stream?view=desk&crew=K%2F1",
            "storm/stream?view=board&crew=K%2F1",
            "storm/stream?view=crew&crew=C2",
            "storm/stream?view=crew&crew=K%2F1&crew=C2",
            "other/crews/K%2F1",
        ];
        List<string> open = [];
        foreach (var route in routes.Concat(others.Select(path => $"get {path}")).Select(route => route.Split(' ')))
        {
            using var request = new HttpRequestMessage(new HttpMethod(route[0].ToUpperInvariant()), route[1]);
            using var response = await crew.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, Cancel);
            open.AddRange((int)response.StatusCode == 403 ? [] : [route[1].Split('/')[^1]]);
        }

        Assert.Equal("events features me push-subscriptions streets switch-check", string.Join(' ', open.Order()));
        Assert.Contains("own work of crew K/1", (await crew.GetAsync("storm/log")).Body);

        await served.Api.ReportAsync("switch.blocked 'component': 'T', 'crew': 'C2'");
        await served.Api.SettledAsync("storm");
        var events = await crew.Http.GetStreamAsync("storm/stream?view=crew&crew=K%2F1", Cancel);
        using var stream = new StreamReader(events);
        var streamed = await Until(() => stream.ReadLineAsync(Cancel).AsTask(), line => line!.Contains("\"reason\""));
        var check = await crew.GetAsync("storm/switch-check?component=T&open=false");
        Assert.Contains("B (crew C2, due", (await served.Api.GetAsync("storm/crews/K%2F1")).Body);
        Assert.Contains("T is blocked by C2", check.Body);
        Assert.DoesNotContain(GateCode, check.Body);
        Assert.All([streamed!, (await crew.GetAsync("storm/crews/K%2F1")).Body], orders =>
        {
            Assert.Contains("Mind the dog", orders);
            Assert.Contains("B (under way)", orders);
            Assert.DoesNotContain(GateCode, orders);
        });
    }

    [Fact]
    public async Task Of_every_type_of_event_it_sends_only_what_is_about_itself_or_about_safety()
    {
        await using var served = await StartAsync();
        using var crew = new Api(served.Url).SignedIn(await served.Api.OwnWorkTokenAsync("K/1"));
        async Task<string> TakenAsync(string component, string named)
        {
            var fields =
                $"'component': '{component}', 'crew': '{named}', 'into': 'C', 'remaining_hours': 9, 'customers': 1, "
                + "'state': 'minor', 'open': true, 'kind': 'overrun', 'way': 1, 'note': 'Changed', 'reports': [], "
                + "'back_by': null, 'withheld': true";
            string FieldsOf(string type) => type == "crew.located" ? $"{fields}, 'x_km': 1, 'y_km': 1" : fields;
            List<string> taken = [];
            foreach (var type in EventTypes.Incoming.Order(StringComparer.Ordinal))
            {
                var isOfRecovery = type.StartsWith("recovery.", StringComparison.Ordinal);
                var reply = await crew.ReportAsync(isOfRecovery ? type : $"{type} {FieldsOf(type)}");
                Assert.True(reply.Status is 200 or 403 or 422, $"{type}: {reply}");
                Assert.DoesNotContain(GateCode, reply.Body);
                taken.AddRange(reply.Status == 200 ? [type] : []);
            }

            return string.Join(' ', taken);
        }

        const string OfCustomers = "power.confirmed power.lost";
        Assert.Equal(OfCustomers, await TakenAsync("B", "C2"));
        const string OfCrew = "crew.available crew.clear crew.located crew.unavailable";
        Assert.Equal($"{OfCrew} {OfCustomers}", await TakenAsync("B", "K/1"));
        Assert.Equal(
            $"{OfCrew} damage.reported device.tripped patrol.completed "
                + $"{OfCustomers} switch.blocked switch.operated switch.unblocked",
            await TakenAsync("F", "K/1")
        );
        Assert.Contains("Crew K/1 was never sent to 'B'", (await served.Api.GetAsync("/api/dead-letters")).Body);

        // A slip in one report loses none of the others.
        var mixed = await crew.ReportAsync(
            "repair.blocked 'component': 'B'",
            "outage.reported 'component': 'found-K/1-a', 'customers': 0, 'wire_down': true, 'at': 'E'"
        );
        Assert.Equal((403, 1), (mixed.Status, mixed.Json.Number("accepted")));
        Assert.Equal(0, Assert.Single(mixed.Json.Items("refused")).Number("index"));

        // It is then on that line, whether or not it was sent there.
        var start = await crew.ReportAsync("repair.started 'component': 'found-K/1-a', 'crew': 'K/1'");
        Assert.Equal(200, start.Status);
    }

    [Fact]
    public async Task It_reports_on_every_job_that_it_has_ever_held_also_after_a_restart()
    {
        string token;
        await using (var earlier = await Served.StartWithTokensAsync(folder))
        {
            await earlier.Api.PutAsync("storm", StormRoom.Parse(Office.Feeder));
            await earlier.Api.SettledAsync("storm");
            token = await earlier.Api.OwnWorkTokenAsync("C1");

            // A plan gave it A, which it never answered. It loses that, and two tickets that then end.
            await earlier.Api.ReportAsync(
                "crew.available 'crew': 'C2'",
                "outage.reported 'component': 'Twin', 'customers': 1",
                "outage.reported 'component': 'Stays', 'customers': 1",
                "outage.reported 'component': 'False', 'customers': 1",
                "assignment.pinned 'crew': 'C1', 'component': 'Twin'",
                "assignment.pinned 'crew': 'C1', 'component': 'False'",
                "assignment.pinned 'crew': 'C2', 'component': 'A'",
                "job.merged 'component': 'Twin', 'into': 'Stays'",
                "job.cancelled 'component': 'False'",
                "crew.unavailable 'crew': 'C1'"
            );
        }

        await using var served = await Served.StartWithTokensAsync(folder);
        using var crew = new Api(served.Url).SignedIn(token);
        string[] types = ["assignment.accepted", "repair.started", "repair.blocked", "crew.clear", "repair.completed"];

        Assert.Equal(403, (await crew.ReportAsync("repair.started 'component': 'B'")).Status);
        Assert.Equal(403, (await crew.ReportAsync("repair.blocked 'component': 'Unknown'")).Status);
        var late = await crew.ReportAsync(
            from job in (string[])["A", "Twin", "False"]
            from type in types
            select $"{type} 'component': '{job}', 'crew': 'C1'"
        );
        Assert.Equal((200, 15), (late.Status, late.Json.Number("accepted")));
    }

    [Fact]
    public void A_switch_that_a_crew_was_sent_to_is_remembered_as_a_job_is()
    {
        var room = new StormRoom(["C1"], TwoFeeders.Parts("B:8", "manual"));
        var before = room.State;
        var crew = before.Crews[new CrewId("C1")];
        var after = room.Send(0.1, "crew.unavailable", null, "'crew': 'C1'").State;
        var activity = new ActivityLog();

        activity.Add(before, Decision.Issue(before, new ClockAdvanced(), after.Now), after);

        Assert.True(activity.HasLeft(crew.Id, crew.DeviceTask!.Component));
    }

    [Fact]
    public async Task The_links_route_and_the_command_limit_a_token_only_when_asked()
    {
        await using var served = await StartAsync();
        string[] command = ["token", "--token-key", folder["key"], "--role=crew", "--recovery=storm", "--crew=C2"];
        var slip = (await served.Api.PostToAsync("storm/links", new { crew = "C2", ownwork = true })).Json;
        string[] tokens =
        [
            slip.Text("link")!.Split("#token=")[1],
            (await Cli.RunAsync(command)).Out.Trim(),
            (await Cli.RunAsync([.. command, "--own-work"])).Out.Trim(),
        ];

        var logs = await Task.WhenAll(
            tokens.Select(token => served.Api.SendAsync(HttpMethod.Get, "storm/log", null, token))
        );

        Assert.Equal([200, 200, 403], logs.Select(log => log.Status));
        Assert.False(slip.GetProperty("own_work").GetBoolean());
        Assert.Contains("'own_work'", slip.Text("warning"));
    }

    [GeneratedRegex(@"\{\w+\}")]
    private static partial Regex Parameter();

    /// <summary>C2 works at B. The crew K/1 is sent to C, which B feeds.</summary>
    private async Task<Served> StartAsync()
    {
        var served = await Served.StartWithTokensAsync(folder);
        var opening = StormRoom.Parse(TwoFeeders.Parts("B:8 C:8"), "'crews': [{'id': 'C2'}]");
        await served.Api.PutAsync("storm", opening);
        await served.Api.ReportAsync(
            $"job.amended 'component': 'B', 'note': '{GateCode}', 'address': '{GateCode}', 'hazard': '{GateCode}'",
            "job.amended 'component': 'C', 'note': 'Mind the dog'",
            "repair.started 'component': 'B', 'crew': 'C2'",
            "crew.available 'crew': 'K/1'"
        );
        await served.Api.SettledAsync("storm");
        return served;
    }
}
