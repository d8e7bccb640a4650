using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Recovery.Api;
using static Recovery.Tests.ThreeLaterals;

namespace Recovery.Tests;

/// <summary>What the board and the customers' page show of damage that nobody has seen yet.</summary>
public sealed class ProbableOutageTests
{
    private const string Rows = "#outages .body .row";

    [Fact]
    public async Task Outages_merge_and_split_as_reports_come_and_the_first_keeps_its_id()
    {
        await using var office = await Office.OpenAsync(Opening());
        var board = await office.BoardAsync();
        await board.ShowsAsync("#outages", "No call, meter or trip points to damage");

        await office.ReportAsync(Calls(1, 5));
        await Assertions
            .Expect(board.Row("outage-1").GetByRole(AriaRole.Gridcell))
            .ToContainTextAsync(["outage-1", "F1", "20", "%", "5", "C1"]);
        await board.ShowsOutAsync(20);
        await board.ShowsAsync("#figures", "Jobs to find~1");
        await board.ShowsAsync("#patrol-progress", "cuts off about 20 customers");
        await board.SelectAsync("outage-1");
        await board.ShowsAsync("#details .answer", "Tell customers: back by");
        await board.ShowsAsync("#details", "Patrol from F1");
        await board.HasNoSeriousAxeFindingAsync();

        await office.ReportAsync(Calls(2, 5));
        await Assertions.Expect(board.Locator($"{Rows} .device")).ToHaveTextAsync(["F1", "F2"]);
        await board.SelectAsync("outage-6");
        await board.Mouse.MoveAsync(0, 0);
        await office.ReportAsync(Calls(3, 5));
        await Assertions.Expect(board.Locator(Rows)).ToHaveCountAsync(1);
        await board.RowShowsAsync("outage-1", "BK60");
        await board.ShowsAsync("#details", "no longer listed");

        // Power at one lateral clears the main line, so each of the others has a fault of its own.
        await office.ReportAsync(
            Enumerable
                .Range(1, 5)
                .Select(house => $"power.confirmed 'meter': 'M3-{house}', 'time': '2027-03-04T00:41:00Z'")
        );
        await board.RowShowsAsync("outage-1", "F1");
        await board.RowShowsAsync("outage-6", "F2");
        await board.ShowsAsync("#details", "DeviceF2");
    }

    [Fact]
    public async Task The_map_shades_a_likely_zone_marks_its_outage_and_then_shows_it_as_patrolled()
    {
        await using var office = await Office.OpenAsync(Opening());
        await office.ReportAsync(Calls(1, 5));
        var board = await office.BoardAsync();
        var map = board.Locator("#map");

        await Until(() => map.PixelsAsync(MapColours.HighChance, from: 0.5), pixels => pixels > 100);
        Assert.Equal(0, await map.PixelsAsync(MapColours.HighChance, to: 0.4));
        Assert.Equal(0, await map.PixelsAsync(MapColours.Patrolled));
        await Assertions.Expect(board.Locator(".legend").GetByText("Probably dark")).ToBeVisibleAsync();

        // Nothing but the outage's mark is red.
        var mark = await map.MiddleOfAsync(MapColours.Alarm);
        await map.ClickAsync(new() { Position = new() { X = mark[0], Y = mark[1] } });
        await board.ShowsAsync("#details-head h2", "outage-1");

        await board.LookUpAsync("F2");
        await board.ShowsAsync("#details", "1 km · not patrolled");
        await board.DoAsync("Patrol done");
        await board.PassUndoTimeAsync();
        await board.ShowsAsync("#details", "1 km · patrolled");
        await board.ShowsAsync("#patrol-progress", "1 km patrolled");
        await Until(() => map.PixelsAsync(MapColours.Patrolled, from: 0.5), pixels => pixels > 100);
    }

    [Fact]
    public async Task Unknown_meters_are_counted_listed_as_text_and_handed_over_with_the_outages()
    {
        await using var office = await Office.OpenAsync(Opening());
        await office.ReportAsync([.. Calls(1, 5), "power.lost 'meter': '<i>X</i>'", "power.lost 'meter': 'Y'"]);
        var board = await office.BoardAsync();

        await board.ShowsAsync("#outages-tab", "1 · 2 unknown meters");
        await board.ClickAsync("#unknown-meters summary");
        await Assertions.Expect(board.GetByText("<i>X</i>, Y")).ToBeVisibleAsync();

        await board.PressAsync("Print handover");
        foreach (var text in (string[])["outage-1F120", "<i>X</i>, Y", "Patrol from F1", "Jobs to find", "to go"])
        {
            await board.ShowsAsync("#print", text);
        }
    }

    [Fact]
    public async Task A_closing_shows_its_risk_in_the_list_and_in_its_confirmation()
    {
        await using var office = await Office.OpenAsync(
            $"{TwoFeeders.Parts("B:8")}, {OneCrew}, 'settings': {{'clock': 'event', 'start': '2027-03-04T00:00:00Z', "
                + "'learning': false, 'hidden_damage': {'per_km': 0.005}}"
        );
        var board = await office.BoardAsync();

        await board.DoAsync("Confirm: S2");
        var closing = board.Locator("#steps li", new() { HasText = "Close T" });
        await Assertions.Expect(closing).ToContainTextAsync(new Regex(@"Risk of unseen damage [1-9]%"));
        await board.PressAsync("Confirm: T");
        await board.ShowsAsync("dialog", "The chance that it puts power onto unseen damage is");
    }

    [Fact]
    public async Task None_of_it_shows_until_a_recovery_has_hidden_damage()
    {
        await using var office = await Office.OpenAsync($"{TwoFeeders.Parts("B:8")}, {OneCrew}");
        var board = await office.BoardAsync();
        await board.OpenTabAsync("timeline");
        await board.LookUpAsync("E");
        await board.ShowsAsync("#details .answer", "Has power");

        var shown = await board.InnerTextAsync("body");
        Assert.DoesNotMatch("(?i)outage|patrol|probably|to find|unseen|caller has", shown);

        await office.ReportAsync("power.lost 'component': 'E'");
        await Assertions.Expect(board.Locator("#outages-tab")).ToBeVisibleAsync();
        await board.ShowsAsync("#details-head", "Caller has no power");
    }

    [Fact]
    public async Task Customers_in_a_probable_outage_are_counted_and_told_a_time()
    {
        await using var office = await Office.OpenAsync(Opening(), (settings, _) =>
            settings with
            {
                Customers = new([Story.Id], CustomerAreas.Grid),
            }
        );
        await office.ReportAsync(Calls(1, 5));
        var feed = await Until(
            () => office.Api.GetAsync("/api/customers"),
            reply => reply.Body.Contains("\"customers_without_time\":0")
        );

        var page = await office.Browser.OpenAsync(office.Served.Url, "customers");

        await page.ShowsAsync("#total", "20 customers without power");
        await page.ShowsAsync("#areas", "ack by");
        Assert.DoesNotMatch("Oak|M1-|F1", feed.Body);
    }
}
