using System.Collections.Immutable;
using System.Text.Json;
using Recovery.Api;
using Recovery.Projections;

namespace Recovery.Tests;

/// <summary>What each route tells customers, once times are set or the estimates are withheld.</summary>
public sealed class TimesToldTests : IDisposable
{
    /// <summary>One repair of A brings back all three loads, so the model has them in one group.</summary>
    public const string Towns = """
        'settings': {'clock': 'event', 'start': '2027-03-04T00:00:00Z', 'time_zone': 'Asia/Tokyo'},
        'components': [
          {'id': 'S', 'source': true}, {'id': 'A', 'connects_to': 'S'},
          {'id': 'N1', 'connects_to': 'A', 'customers': 100, 'area': 'North', 'lat': 37.123, 'lon': -121},
          {'id': 'N2', 'connects_to': 'A', 'customers': 20, 'area': 'north'},
          {'id': 'W', 'connects_to': 'A', 'customers': 50, 'area': '<b>West</b>'},
          {'id': 'E', 'connects_to': 'S', 'customers': 5, 'area': 'East'}],
        'damage': [{'component': 'A', 'state': 'minor'}],
        'crews': [{'id': 'C1'}]
        """;

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Each_load_is_told_its_most_specific_time_on_every_route_and_only_staff_see_who_set_it()
    {
        await using var served = await StartAsync(Towns);
        var api = served.Api;

        await SendAsync(api, Set(7), Set(6, "'area': 'NORTH'"), Set(5, "'component': 'N2'"));

        var estimates = (await api.GetAsync("storm/estimates")).Json;
        Assert.Equal(
            [$"N1 set {Day(6)}", $"N2 set {Day(5)}", $"W set {Day(7)}"],
            estimates.Items("loads").Select(load => $"{load.Text("component")} {Told(load)}")
        );
        Assert.Equal(
            [$"N2 {Day(5)} desk", $"NORTH {Day(6)} desk", $" {Day(7)} desk"],
            estimates
                .Items("set_times")
                .Select(set => $"{set.Text("component")}{set.Text("area")} {set.Text("back_by")} {set.Text("set_by")}")
        );
        Assert.Equal($"set {Day(7)}", await ToldAsync(api, "jobs/A"));
        Assert.Equal($"set {Day(5)}", await ToldAsync(api, "lookup?component=N2"));
        Assert.Contains("\"set_by\":\"desk\"", (await api.GetAsync("storm/lookup?component=N1")).Body);

        using var anybody = new Api(served.Url);
        var feed = await anybody.GetAsync("/api/customers");
        var north = feed.Json[0].Items("areas")[0];
        var odin = (await anybody.GetAsync("storm/odin")).Body;
        Assert.Equal(
            ("North", 120, Day(5), Day(6)),
            (north.Text("area"), north.Number("customers_out"), north.Text("first_back"), north.Text("all_back"))
        );
        Assert.True(north.GetProperty("is_set").GetBoolean());
        Assert.Matches($"(?s)>North<.*<ert>{Day(6)}</ert>.*<metersServed>120<.*<ert>{Day(7)}</ert>", odin);
        Assert.DoesNotMatch(@"desk|37\.123", feed.Body + odin);

        await SendAsync(api, "estimate.set 'component': 'N2', 'back_by': null");
        Assert.Equal($"set {Day(6)}", await ToldAsync(api, "lookup?component=N2"));
    }

    [Fact]
    public async Task Withheld_estimates_reach_no_customer_and_a_set_time_holds_where_the_model_has_none()
    {
        await using var served = await StartAsync(Towns);
        var api = served.Api;
        Assert.Contains("<ert>", (await api.GetAsync("storm/odin")).Body);

        await SendAsync(api, "estimates.withheld 'withheld': true");

        var estimates = (await api.GetAsync("storm/estimates")).Json;
        Assert.True(estimates.GetProperty("withheld").GetBoolean());
        Assert.Equal(["assessing", "assessing", "assessing"], estimates.Items("loads").Select(Told));
        Assert.NotNull(estimates.Items("loads")[0].Text("p50"));
        Assert.DoesNotContain("<ert>", (await api.GetAsync("storm/odin")).Body);
        var north = (await api.GetAsync("/api/customers")).Json[0].Items("areas")[0];
        Assert.Equal((true, null), (north.GetProperty("assessing").GetBoolean(), north.Text("all_back")));

        await SendAsync(
            api,
            "outage.reported 'component': 'T', 'customers': 3, 'area': 'Hills', 'skill': 'none has it'",
            "repair.blocked 'component': 'T'",
            Set(6, "'area': 'Hills'")
        );
        Assert.Equal($"set {Day(6)}", await ToldAsync(api, "jobs/T"));
        Assert.Equal("assessing", await ToldAsync(api, "jobs/A"));

        await SendAsync(api, "estimates.withheld 'withheld': false");
        Assert.StartsWith("model 2027", await ToldAsync(api, "jobs/A"));
    }

    [Fact]
    public async Task On_the_wall_clock_a_set_time_is_no_longer_told_once_it_has_passed_with_no_report()
    {
        await using var served = await StartAsync(Office.Feeder);

        await SendAsync(served.Api, $"estimate.set 'back_by': '{Words.Time(DateTimeOffset.UtcNow.AddSeconds(5))}'");

        var set = await Until(
            async () => (await served.Api.GetAsync("storm/estimates")).Json.Items("set_times")[0],
            row => row.GetProperty("passed").GetBoolean()
        );
        var area = (await served.Api.GetAsync("/api/customers")).Json[0].Items("areas")[0];
        Assert.False(area.GetProperty("is_set").GetBoolean());
        Assert.NotEqual(set.Text("back_by"), area.Text("all_back"));
    }

    [Fact]
    public async Task A_probable_outage_is_told_the_time_that_is_set_for_its_device()
    {
        await using var served = await StartAsync(ThreeLaterals.Opening());

        await SendAsync(served.Api, [.. ThreeLaterals.Calls(1, 5), Set(6, "'component': 'F1'")]);

        var outage = Assert.Single((await served.Api.GetAsync("storm/predictions")).Json.Items("outages"));
        Assert.Equal($"set {Day(6)}", Told(outage.GetProperty("etr")));
        Assert.Equal($"set {Day(6)}", await ToldAsync(served.Api, "lookup?component=L1"));
    }

    [Fact]
    public async Task An_area_of_the_case_is_clear_only_while_every_outage_has_another()
    {
        await using var served = await StartAsync(Towns);
        async Task<bool> IsClearAsync(string name) =>
            (await served.Api.GetAsync($"/api/customers/areas?q={name}")).Json[0].GetProperty("is_clear").GetBoolean();

        Assert.Equal((true, false), (await IsClearAsync("east"), await IsClearAsync("north")));
        await SendAsync(served.Api, "outage.reported 'component': 'T', 'customers': 1, 'lat': 30, 'lon': -121");
        Assert.False(await IsClearAsync("east"));
    }

    [Fact]
    public async Task A_crew_can_publish_no_area_and_make_no_job_wait()
    {
        await using var served = await StartAsync(Towns);
        using var crew = new Api(served.Url).SignedIn(await served.Api.OwnWorkTokenAsync("C1"));
        const string Finding = "outage.reported 'component': 'found-C1-1', 'customers': 1";

        Assert.Equal(403, (await crew.ReportAsync($"{Finding}, 'area': 'Any words'")).Status);
        Assert.Equal(403, (await crew.ReportAsync($"{Finding}, 'not_before': '{Day(6)}'")).Status);
        Assert.Equal(200, (await crew.ReportAsync($"{Finding}, 'cause': 'Tree'")).Status);
    }

    [Fact]
    public void A_set_time_is_told_before_any_estimate_and_has_the_outlook_that_was_made_for_it()
    {
        var room = new StormRoom(["C1"])
            .Ticket(0, "T", 10)
            .Send(1, "estimate.set", more: $"'back_by': '{Day(5)}'")
            .Send(1, "estimate.set", "T", $"'back_by': '{Day(6)}'");
        var (fifth, sixth) = (Story.Start.AddDays(1), Story.Start.AddDays(2));
        var next = ImmutableSortedDictionary<CrewId, ImmutableArray<LikelyJob>>.Empty;
        var estimates = new Estimates(1, room.State.Now, 16, null, null, [], next)
        {
            Promises = [new(null, null, fifth, 0.25, sixth, Story.Start), new(new("T"), null, fifth, 1, null, null)],
        };

        var view = EstimatesView.Of(room.State with { Estimates = estimates }, estimates);

        Assert.Equal(sixth, JobView.Of(room.State, new("T"))!.Etr!.TellCustomers);
        Assert.Equal(sixth, Assert.Single(view.Loads).TellCustomers);
        Assert.Equal(
            [(0.25, sixth, true), (null, null, false)],
            view.SetTimes.Select(set => (set.Chance, set.LikelyBy, set.AtRisk))
        );
    }

    private static string Day(int day) => $"2027-03-0{day}T00:00:00Z";

    private static string Set(int day, string? scope = null) =>
        $"estimate.set 'back_by': '{Day(day)}'{(scope is null ? "" : ", ")}{scope}";

    private static string Told(JsonElement estimate)
    {
        var source = estimate.TryGetProperty("is_set", out _) ? "set" : "model";
        var time = estimate.Text("tell_customers");
        return estimate.TryGetProperty("assessing", out _) ? $"assessing{time}" : $"{source} {time}";
    }

    private static async Task<string> ToldAsync(Api api, string path) =>
        Told((await api.GetAsync($"storm/{path}")).Json.GetProperty("etr"));

    /// <summary>It waits for no plan and no estimate.</summary>
    private static async Task SendAsync(Api api, params IEnumerable<string> events)
    {
        var reply = await api.ReportAsync(events);
        Assert.True(reply.Status == 200, reply.Body);
    }

    private async Task<Served> StartAsync(string opening)
    {
        var served = await Served.StartWithTokensAsync(folder, settings =>
            settings with { Customers = new([Story.Id], CustomerAreas.Grid) }
        );
        Assert.Equal(201, (await served.Api.PutAsync("storm", StormRoom.Parse(opening))).Status);
        await Until(() => served.Api.GetAsync("storm/estimates"), reply => reply.Status == 200);
        return served;
    }
}
