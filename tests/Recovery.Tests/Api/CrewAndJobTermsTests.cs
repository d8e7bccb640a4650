using System.Text.Json;
using Json.Schema;

namespace Recovery.Tests;

/// <summary>Guards, stays, costs, waits and records, as the routes and the contracts give them.</summary>
public sealed class CrewAndJobTermsTests : IDisposable
{
    /// <summary>The guard is next to the wire, and the line crew is far off.</summary>
    public const string GuardAndLineCrew = """
        'settings': {'clock': 'event', 'start': '2027-03-04T00:00:00Z'},
        'crews': [{'id': 'C1', 'x_km': 30, 'y_km': 0}, {'id': 'G', 'skills': 'guard', 'x_km': 0, 'y_km': 0}]
        """;

    public const string Wire =
        "outage.reported 'component': 'W', 'customers': 1, 'wire_down': true, 'x_km': 0, 'y_km': 0, "
        + "'address': '12 Elm Street'";

    private const string Tomorrow = "2027-03-05T00:00:00Z";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_guard_has_orders_of_its_own_and_is_no_crew_of_the_repair()
    {
        await using var served = await StartAsync(Wire);

        var guard = (await served.Api.GetAsync("storm/crews/G")).Json;
        var job = (await served.Api.GetAsync("storm/jobs/W")).Json;

        Assert.Equal(("guard", "W"), (guard.Text("task"), guard.Text("component")));
        Assert.Equal(("12 Elm Street", true), (guard.Text("address"), guard.GetProperty("wire_down").GetBoolean()));
        Assert.StartsWith("Keep people away", guard.Text("bare_reason"));
        Assert.Equal("G", job.Text("guard"));
        Assert.DoesNotContain("G", job.Items("crews").Select(crew => crew.GetString()));
        Assert.Contains("\"guards\":\"W\"", (await served.Api.GetAsync("storm/geojson")).Body);

        await SendAsync(served, "repair.started 'component': 'W', 'crew': 'C1', 'time': '2027-03-04T01:00:00Z'");
        var day = (await served.Api.GetAsync("storm/timeline?crew=G")).Json.GetProperty("crews").Items("G");
        Assert.Null((await served.Api.GetAsync("storm/crews/G")).Json.Text("component"));
        Assert.Equal([("guard", -1.0)], day.Select(bar => (bar.Text("activity"), bar.Number("from"))));
    }

    [Fact]
    public async Task A_crew_sees_its_stay_and_company_and_only_the_office_sees_its_cost()
    {
        await using var served = await StartAsync(
            $"crew.available 'crew': 'Aid', 'available_from': '{Tomorrow}', 'company': 'Acme', 'hourly_cost': 345.5"
        );
        using var crew = new Api(served.Url).SignedIn(await served.Api.OwnWorkTokenAsync("Aid"));

        var own = await crew.GetAsync("storm/crews/Aid");

        Assert.Equal((Tomorrow, "Acme"), (own.Json.Text("available_from"), own.Json.Text("company")));
        Assert.DoesNotContain("hourly_cost", own.Body);
        Assert.Equal(345.5, (await served.Api.GetAsync("storm/crews/Aid")).Json.Number("hourly_cost"));
        Assert.Equal(345.5, (await served.Api.GetAsync("storm/crews")).Json.Items("items")[0].Number("hourly_cost"));
    }

    [Fact]
    public async Task A_job_shows_its_waits_and_its_record_which_outlasts_it_and_conditions_can_name_them()
    {
        await using var served = await StartAsync(
            $"outage.reported 'component': 'T', 'customers': 1, 'not_before': '{Tomorrow}', 'area': 'North', "
                + "'cause': 'Tree', 'attributes': {'Tree Owner': 'city'}",
            "repair.blocked 'component': 'T', 'until': '2027-03-04T06:00:00Z'"
        );
        async Task<int> AmendAsync(string seen) =>
            (await served.Api.ReportAsync($"job.amended 'component': 'T', 'note': 'n', 'if_unchanged': {seen}")).Status;

        var job = (await served.Api.GetAsync("storm/jobs/T")).Json;

        Assert.Equal(
            (Tomorrow, "2027-03-04T06:00:00Z", "North"),
            (job.Text("not_before"), job.Text("blocked_until"), job.Text("area"))
        );
        Assert.Equal(409, await AmendAsync("{'jobs': {'T': {'not_before': null}}}"));
        Assert.Equal(200, await AmendAsync($"{{'jobs': {{'T': {{'not_before': '{Tomorrow}', 'cause': 'Tree'}}}}}}"));

        await SendAsync(served, "repair.completed 'component': 'T', 'materials': 'pole:2'");
        Assert.Equal(
            """{"cause":"Tree","equipment":null,"materials":[{"item":"pole","quantity":2}],"""
                + "\"attributes\":{\"Tree Owner\":\"city\"}}",
            (await served.Api.GetAsync("storm/lookup?component=T")).Json.GetProperty("record").GetRawText()
        );
    }

    [Fact]
    public async Task The_schemas_take_what_the_journal_holds_of_them_and_refuse_what_is_malformed()
    {
        await using var served = await StartAsync(
            $"{Wire}, 'area': 'North', 'materials': 'pole:1', 'attributes': {{'class': 3}}, 'not_before': '{Tomorrow}'",
            $"crew.available 'crew': 'C1', 'available_from': null, 'available_until': '{Tomorrow}', 'hourly_cost': 1",
            $"estimate.set 'area': 'North', 'back_by': '{Tomorrow}'",
            "estimate.set 'area': 'North', 'back_by': null",
            "estimates.withheld 'withheld': false"
        );
        static JsonSchema Schema(string name) =>
            JsonSchema.FromText(File.ReadAllText(Path.Combine(Needs.Root, "contracts", "schemas", $"{name}.json")));
        var (events, plans) = (Schema("field-event"), Schema("plan-issued"));

        var log = (await served.Api.GetAsync("storm/log")).Body.TrimEnd().Split('\n');

        var routes = (await served.Api.GetAsync("/openapi/v1.json")).Body;
        Assert.All(["set_times", "assessing", "hourly_cost", "materials"], name => Assert.Contains(name, routes));
        Assert.Contains(log, line => line.Contains("\"task\":\"guard\"", StringComparison.Ordinal));
        Assert.All(
            log.Select(line => JsonElement.Parse(line)).Where(entry => entry.Text("type") != "estimates.issued"),
            entry => Assert.True((entry.Text("type") == "plan.issued" ? plans : events).Evaluate(entry).IsValid)
        );
        Assert.All(
            [
                "'type': 'estimate.set'",
                "'type': 'estimates.withheld', 'withheld': 'soon'",
                "'type': 'repair.completed', 'component': 'W', 'materials': [{'quantity': 1}]",
            ],
            text => Assert.False(events.Evaluate(JsonSerializer.SerializeToElement(StormRoom.Parse(text))).IsValid)
        );
    }

    private static async Task SendAsync(Served served, params string[] events)
    {
        var reply = await served.Api.ReportAsync(events);
        Assert.True(reply.Status == 200, reply.Body);
        await served.Api.SettledAsync("storm");
    }

    private async Task<Served> StartAsync(params string[] events)
    {
        var served = await Served.StartWithTokensAsync(folder);
        Assert.Equal(201, (await served.Api.PutAsync("storm", StormRoom.Parse(GuardAndLineCrew))).Status);
        await SendAsync(served, events);
        return served;
    }
}
