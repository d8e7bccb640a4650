using System.Text.Json;
using Microsoft.Playwright;
using Recovery.Api;

namespace Recovery.Tests;

/// <summary>What users see of networks that need each other.</summary>
public sealed class LifelineViewTests
{
    /// <summary>Nothing else on this map is red.</summary>
    private const string ShowsFaultZone = """
        (map => map.getContext('2d').getImageData(0, 0, map.width, map.height).data.some((red, at, all) =>
          at % 4 === 0 && red > 150 && all[at + 1] < 70 && all[at + 3] === 255))(document.getElementById('map'))
        """;

    /// <summary>Power's L and K are damaged, and so is the water's Main. The pump Hill needs L.</summary>
    private static string Town(string ofPump = "", string ofSource = "") =>
        $$"""
        'settings': {'clock': 'event', 'start': '2027-03-04T00:00:00Z'},
        'components': [
          {'id': 'S', 'source': true, 'x_km': 0, 'y_km': 0 {{ofSource}} },
          {'id': 'F', 'connects_to': 'S', 'switch': 'manual', 'protection': true, 'x_km': 1, 'y_km': 0},
          {'id': 'L', 'connects_to': 'F', 'x_km': 2, 'y_km': 0},
          {'id': 'G', 'connects_to': 'S', 'protection': true, 'x_km': 0, 'y_km': 1},
          {'id': 'K', 'connects_to': 'G', 'customers': 500, 'area': 'North', 'x_km': 0, 'y_km': 2},
          {'id': 'Well', 'network': 'water', 'source': true, 'x_km': 3, 'y_km': 0},
          {'id': 'Hill', 'network': 'water', 'connects_to': 'Well', 'needs': 'L', 'x_km': 3, 'y_km': 1 {{ofPump}} },
          {'id': 'Main', 'network': 'water', 'connects_to': 'Hill', 'x_km': 3, 'y_km': 2},
          {'id': 'Homes', 'network': 'water', 'connects_to': 'Main', 'customers': 3200, 'area': 'South',
            'x_km': 2, 'y_km': 2}],
        'damage': [{'component': 'L', 'state': 'minor', 'repair_hours': 10},
          {'component': 'K', 'state': 'minor', 'repair_hours': 4},
          {'component': 'Main', 'state': 'minor', 'repair_hours': 2, 'skill': 'pipes'}],
        'crews': [{'id': 'C1', 'skills': 'lines'}, {'id': 'W1', 'skills': 'pipes'}]
        """;

    [Fact]
    public async Task The_routes_give_each_network_apart_and_those_of_power_leave_water_out()
    {
        await using var office = await Office.OpenAsync(Town(), (settings, _) =>
            settings with { Customers = new([Story.Id], CustomerAreas.Grid) }
        );
        await office.ReportAsync("switch.operated 'component': 'F', 'open': true");
        var api = office.Api;

        var status = (await api.GetAsync("storm")).Json;
        Assert.Equal((500, 3200), (Of(status, "power", "customers_out"), Of(status, "water", "customers_out")));
        Assert.Equal(3200, Of(status, "water", "customers_total"));
        Assert.Equal(0, status.Number("customers_waiting_for_switching"));
        Assert.Equal("water", (await api.GetAsync("storm/network")).Json.Items("networks")[^1].GetString());
        var networks = (await api.GetAsync("storm/estimates")).Json.GetProperty("networks");
        Assert.Equal(["power", "water"], networks.EnumerateObject().Select(network => network.Name));
        var odin = (await api.GetAsync("storm/odin")).Body;
        Assert.Contains(">500<", odin);
        Assert.DoesNotMatch(">3200<|>3700<|South", odin);
        var page = await office.Browser.OpenAsync(office.Served.Url, "customers");
        await Assertions.Expect(page.Locator("#areas strong")).ToHaveTextAsync(["North"]);
    }

    [Fact]
    public void A_phone_system_and_the_switching_view_know_of_no_water_outage()
    {
        var state = new Story(Story.CaseOf(StormRoom.Parse(Town()))).State;
        var policy = new Rollout.Policy(new());

        // In the order of ids: F, G, Hill, Homes, K, L, Main, S and Well.
        Assert.Equal("nn--ff-n-", Projections.SwitchingView.Of(state)!.Sections);
        Assert.Equal(5, Projections.FlowView.Of(state).Components.Count);
        Assert.Equal(["K", "L"], Projections.CustomerOutage.AllIds(state).Order(StringComparer.Ordinal));
        var outage = Projections.CustomerOutage.Of(state, policy, null, new ComponentId("Homes"));
        Assert.Equal(Projections.OutageStatus.Unknown, outage.Status);
    }

    [Fact]
    public async Task A_replay_gives_each_network_and_counts_power_alone_in_the_indices()
    {
        await using var office = await Office.OpenAsync(Town());
        await office.ReportAsync(Done("Main", 2), Done("K", 4), Done("L", 10));
        office.Folder.With("log.jsonl", (await office.Api.GetAsync("storm/log")).Body);
        var log = Path.Combine(office.Folder.Path, "log.jsonl");

        var json = (await Cli.RunAsync("replay", log, "--json")).Json;

        Assert.Equal((2000, 32000), (Of(json, "power", "customer_hours"), Of(json, "water", "customer_hours")));
        Assert.Equal((240, 1), (json.Number("saidi_minutes"), json.Number("saifi")));
        Assert.Equal((500, 34000), (json.Number("customers_interrupted"), json.Number("customer_hours")));
        var report = Path.Combine(office.Folder.Path, "report.html");
        await Cli.RunAsync("replay", log, "--report", report);
        var page = await File.ReadAllTextAsync(report, Cancel);
        Assert.Contains("Each network", page);
        Assert.DoesNotContain("1,920,000", page);
    }

    [Fact]
    public async Task A_plan_gives_each_networks_customers_and_estimates()
    {
        using var folder = new Folder();
        folder.With("components.csv", "id,network,source,needs,customers\nS,,true,,5\nW,water,true,S,30\n");
        folder.With("damage.csv", "component,state,repair_hours\nS,minor,2\n");
        folder.With("crews.csv", "id\nC1\n");

        var json = (await Cli.RunAsync("plan", folder.Path, "--json")).Json;

        Assert.Equal((5, 30), (Of(json, "power", "customers_out"), Of(json, "water", "customers_out")));
        var water = json.GetProperty("estimates").GetProperty("networks").GetProperty("water");
        Assert.True(water.GetProperty("full").Number("p50_hours") > 0);
    }

    [Fact]
    public async Task The_board_shows_one_network_and_what_a_load_waits_for_in_another()
    {
        await using var office = await Office.OpenAsync(Town());
        var board = await office.BoardAsync();
        await board.ShowsAsync("#figures", "power 500 · water 3,200");
        await board.WaitForFunctionAsync($"() => {ShowsFaultZone}");

        await board.Locator("#networks").SelectOptionAsync("water");
        await board.WaitForFunctionAsync($"() => !({ShowsFaultZone})");
        await board.ShowsAsync("#figures", "All have water");
        await Assertions.Expect(board.Locator("#job-count")).ToHaveTextAsync("1");
        await LookUpAsync(board, "Homes");

        await board.ShowsAsync(".answer", "This is about water, not power.");
        await Assertions.Expect(board.Locator("#details dd .reference")).ToContainTextAsync(["L", "Main"]);
        await board.ShowsAsync(".answer", "Tell customers: back by");
        await board.HasNoSeriousAxeFindingAsync();
    }

    [Fact]
    public async Task A_generator_is_reported_from_the_alert_and_removed_and_both_can_be_undone()
    {
        await using var office = await Office.OpenAsync(Town(", 'backup_hours': 1"));
        var board = await office.BoardAsync();
        await LookUpAsync(board, "Hill");
        await board.ShowsAsync("#details", "Not met");
        await board.ShowsAsync("#details", "01:00, unless a need is met");

        await board.Locator("#alerts button", new() { HasText = "Report a generator" }).ClickAsync();
        await board.AnswerAsync(("hours", "3"));
        await board.ShowsAsync("#details", "04:00, unless a need is met");
        await board.PressAsync("Undo");
        await board.ShowsAsync("#details", "01:00, unless a need is met");

        await board.DoAsync("Generator connected", ("hours", "5"));
        await board.DoAsync("Generator removed");
        await board.ShowsAsync("#details", "01:00, unless a need is met");
        await board.PressAsync("Undo");
        await board.ShowsAsync("#details", "06:00, unless a need is met");
    }

    [Fact]
    public async Task A_line_that_lacks_only_a_need_is_shown_as_live()
    {
        await using var office = await Office.OpenAsync(Town(ofSource: ", 'needs': 'Homes'"));
        await office.ReportAsync(Done("K", 1));
        var board = await office.BoardAsync();

        await LookUpAsync(board, "K");

        await board.ShowsAsync("#details", "Treat it as live");
        await Assertions.Expect(board.Locator("#details")).Not.ToContainTextAsync("No power");
    }

    [Fact]
    public async Task A_water_crew_is_asked_nothing_of_lines_and_grounds()
    {
        await using var office = await Office.OpenAsync(Town());
        await office.ReportAsync("repair.started 'component': 'Main', 'crew': 'W1'");
        var phone = await office.PhoneAsync("W1");

        await phone.PressAsync("Got it");
        await phone.PressAsync("Done");

        await phone.ShowsAsync("dialog.ask", "Is the work done?");
        Assert.DoesNotMatch(@"(?i)power|grounds|fuse|\bline\b", await phone.Locator("body").InnerTextAsync());
    }

    [Fact]
    public async Task A_crew_reports_a_generator_with_its_own_link()
    {
        using var folder = new Folder();
        await using var served = await Served.StartWithTokensAsync(folder);
        await served.Api.PutAsync("storm", StormRoom.Parse(Town()));
        await served.Api.SettledAsync("storm");
        using var crew = new Api(served.Url).SignedIn(await served.Api.OwnWorkTokenAsync("W1"));

        Assert.Equal(200, (await crew.ReportAsync("generator.connected 'component': 'Hill', 'hours': 2")).Status);
        Assert.Equal(200, (await crew.ReportAsync("generator.removed 'component': 'Hill'")).Status);
    }

    private static string Done(string job, int hour) =>
        $"repair.completed 'component': '{job}', 'time': '2027-03-04T{hour:00}:00:00Z'";

    private static double Of(JsonElement json, string network, string figure) =>
        json.GetProperty("networks").GetProperty(network).Number(figure);

    private static async Task LookUpAsync(IPage board, string id)
    {
        await board.Locator("#find input").FillAsync(id);
        await board.Locator("#find input").PressAsync("Enter");
    }
}
