using Microsoft.Playwright;

namespace Recovery.Tests;

/// <summary>What a dispatcher reads on the board.</summary>
public sealed class BoardReadingTests
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    [Fact]
    public async Task Alerts_on_safety_come_first_and_the_rest_by_age_each_with_its_action()
    {
        await using var office = await Office.OpenAsync("'settings': {'clock': 'event', 'time_zone': 'Asia/Tokyo'}");
        await office.ReportAsync(
            "outage.reported 'component': 'T', 'customers': 5, 'lat': 37, 'lon': -121, 'time': '2027-03-04T00:00:00Z'",
            "outage.reported 'component': 'U', 'customers': 5, 'lat': 37, 'lon': -121",
            "outage.reported 'component': 'V', 'customers': 9",
            "repair.blocked 'component': 'V', 'reason': 'flood', 'time': '2027-03-04T01:00:00Z'",
            "crew.available 'crew': 'C1', 'skills': 'line'",
            "outage.reported 'component': 'W', 'customers': 1, 'skill': 'tree', 'time': '2027-03-04T02:00:00Z'",
            "outage.reported 'component': 'X', 'customers': 1, 'skill': 'dig', 'urgent': true, "
                + "'time': '2027-03-04T09:00:00Z'"
        );
        var board = await office.BoardAsync();

        await Assertions
            .Expect(board.Locator("#alerts li"))
            .ToContainTextAsync([
                "Pin a crew",
                "7 h",
                "blocked since Thu, Mar 4, 10:00 GMT+9: flood",
                "U has the place",
            ]);
        await board.ShowsAsync("#healthy", "Every part of the service is up");
        await board.DoAsync("Unblock: old block V");
        await board.DoAsync("Merge: possible duplicate U");
        await board.PressAsync("Dismiss: no crew W");
        await board.PassUndoTimeAsync();

        await board.ShowsOutAsync(16);
        await Until(
            () => office.Api.GetAsync("storm"),
            status => status.Json.Items("alerts").TrueForAll(alert => alert.Text("component") == "X")
        );
    }

    [Fact]
    public async Task Three_thousand_jobs_are_sorted_filtered_searched_and_selected_and_hold_still_under_the_pointer()
    {
        await using var office = await Office.OpenAsync("'settings': {'travel_kmh': 0}");
        await office.ReportAsync(
            Enumerable
                .Range(1, 3000)
                .Select(number => $"outage.reported 'component': 'T{number}', 'customers': {number}")
                .Append("job.amended 'component': 'T7', 'address': '12 Elm Street', 'note': 'gate code'")
                .Append("repair.blocked 'component': 'T8', 'reason': 'flood'")
        );
        var board = await office.BoardAsync();
        var ids = board.Locator("#jobs .body .id");
        Task BeginsWithAsync(string id) => Assertions.Expect(ids.First).ToHaveTextAsync(id);

        await board.RowShowsAsync("T8", "Blocked: flood");
        await Assertions.Expect(ids.Nth(30)).ToBeInViewportAsync(new() { Ratio = 1 });
        await board.SelectAsync("T2999");
        await office.ReportAsync(
            "repair.completed 'component': 'T3000'",
            "outage.reported 'component': 'Huge', 'customers': 9000"
        );
        await Assertions.Expect(board.Row("T3000")).ToHaveClassAsync("row gone");
        await Assertions.Expect(ids.Nth(2)).ToHaveTextAsync("T2999");
        await board.HoverAsync("#map");
        await Assertions.Expect(ids.Nth(1)).ToHaveTextAsync("Huge");

        // A row that grows for its status does not push the one under the pointer away.
        Task<double> EdgeAsync(string id, string edge) =>
            board.EvaluateAsync<double>(
                $"[...document.querySelectorAll('#jobs .id')].find((cell) => cell.textContent === '{id}')"
                    + $".parentElement.getBoundingClientRect().{edge}"
            );
        await board.Row("T2990").HoverAsync();
        var top = await EdgeAsync("T2990", "top");
        await office.ReportAsync($"repair.blocked 'component': 'T2991', 'reason': '{new string('w', 150)}'");
        await board.RowShowsAsync("T2991", "Blocked");
        Assert.True(await EdgeAsync("T2991", "height") > 2 * await EdgeAsync("T2990", "height"));
        Assert.Equal(top, await EdgeAsync("T2990", "top"), 1.0);

        await board.PressAsync("Job: sort");
        await Assertions.Expect(ids.Nth(2)).ToHaveTextAsync("T2");
        await board.Row("T2").ClickAsync();
        await board.Row("T5").ClickAsync(new() { Modifiers = [KeyboardModifier.Shift] });
        await board.ShowsAsync("#details", "4 open · 14 customers");
        await board.Keyboard.PressAsync("End");
        await Assertions.Expect(board.Row("T2999")).ToBeInViewportAsync();
        await board.SelectOptionAsync("#jobs select", "Blocked");
        await BeginsWithAsync("T8");
        await board.SelectOptionAsync("#jobs select", "All");
        await board.FillAsync("#jobs input", "ELM gate");
        await BeginsWithAsync("T7");
        await board.ShowsAsync("#jobs .count", "1 of 3,000");

        await office.ReportAsync(Enumerable.Range(1, 500).Select(number => $"crew.available 'crew': 'C{number}'"));
        await board.OpenTabAsync("crews");
        await Assertions.Expect(board.Row("C30")).ToBeInViewportAsync(new() { Ratio = 1 });
        await board.FillAsync("#crews input", "huge");
        await board.ShowsAsync("#crews .body", "Restores 9,000 customers");
    }

    [Fact]
    public async Task A_lookup_tells_when_power_is_back_what_it_waits_for_who_is_on_it_and_its_history()
    {
        await using var office = await Office.OpenAsync($"{Office.Feeder}, 'settings': {{'time_zone': 'Asia/Tokyo'}}");
        await office.ReportAsync(
            "outage.reported 'component': 'T1', 'customers': 1, 'at': 'B', 'address': '12 Elm Street'",
            "outage.reported 'component': 'T2', 'customers': 1, 'address': '14 Elm Street'",
            "repair.completed 'component': 'T2'",
            "repair.started 'component': 'A', 'crew': 'C1'"
        );
        var board = await office.BoardAsync();

        await board.LookUpAsync("elm");
        await board.ShowsAsync("#details-head", "2 found");
        await board.PressAsync("T1");
        await board.ShowsAsync(".answer", "Tell customers: back by");
        await board.ShowsAsync(".answer", "GMT+9");
        await board.ShowsAsync("#details", "B (no crew yet)");
        await board.GetByRole(AriaRole.Button, new() { Name = "A (crew C1, due" }).ClickAsync();
        await board.ShowsAsync("#details dl", "C1 On site");
        await Assertions.Expect(board.Locator(".history li")).ToContainTextAsync(["On site crew C1", "Sent crew C1"]);

        await board.LookUpAsync("14 elm");
        await board.ShowsAsync(".answer", "Has powerIt was completed on");
        await board.LookUpAsync("1 Elm St.");
        await board.ShowsAsync("#details", "No ticket has this address.Near: only the street matches");
        await board.LookUpAsync("house");
        await board.ShowsAsync("#details", "Customers0");
        await board.ShowsAsync("#details", "B (no crew yet)");
        await board.LookUpAsync("nowhere");
        await board.ShowsAsync("#details-head", "0 found");
        await office.Api.ReportAsync("recovery.closed");
        await board.LookUpAsync("12 elm st");
        await board.ShowsAsync(".answer", "No time can be givenThe recovery was closed");
    }

    [Fact]
    public async Task The_timeline_has_drives_work_rest_a_handover_and_the_jobs_to_come()
    {
        await using var office = await Office.OpenAsync(
            """
            'settings': {'clock': 'event', 'start': '2027-03-04T12:00:00Z', 'repair_times': 'fixed', 'detour': 1},
            'crews': [{'id': 'Day', 'shift_start': '06:00', 'shift_hours': 12, 'x_km': 0, 'y_km': 0},
              {'id': 'Night', 'shift_start': '18:00', 'shift_hours': 12, 'x_km': 0, 'y_km': 0}]
            """
        );
        await office.ReportAsync(
            "outage.reported 'component': 'T1', 'customers': 900, 'repair_hours': 1, 'x_km': 20, 'y_km': 0",
            "outage.reported 'component': 'T2', 'customers': 500, 'repair_hours': 8, 'x_km': 40, 'y_km': 0",
            "outage.reported 'component': 'T3', 'customers': 1, 'repair_hours': 2, 'x_km': 0, 'y_km': 20"
        );
        await office.ReportAsync("repair.completed 'component': 'T1', 'crew': 'Day', 'time': '2027-03-04T13:30:00Z'");
        var board = await office.BoardAsync();
        await board.OpenTabAsync("timeline");

        string[] day =
        [
            "Thu 12:00–12:30 Drive to T1",
            "Thu 12:30–13:30 Work on T1",
            "Thu 13:30–14:00 Drive to T2",
            "Thu 14:00–18:00 Work on T2",
            "Thu 18:00 Hand over T2",
            "Thu 18:00–06:00 Off duty",
        ];
        foreach (var title in day)
        {
            await Assertions.Expect(board.Row("Day").GetByTitle(title)).ToBeVisibleAsync();
        }

        await Assertions.Expect(board.GetByTitle("Work on T3 (likely)")).ToBeVisibleAsync();
        await board.SelectAsync("Day");
        await board.ShowsAsync("#details", "Hand over T2");
    }

    [Fact]
    public async Task The_outlook_has_its_times_and_values_and_no_text_is_cut_off_on_a_laptop()
    {
        await using var office = await Office.OpenAsync(
            $$"""
            {{TwoFeeders.Parts("B:8 G:1")}}, 'crews': [{'id': 'Mutual-aid-north-12', 'name': 'Overhead lines, north'}],
            'settings': {'clock': 'event', 'start': '2027-03-04T00:00:00Z', 'time_zone': 'Asia/Kolkata'}
            """
        );
        await office.ReportAsync(
            "outage.reported 'component': 'Town', 'customers': 120000, 'repair_hours': 90, 'urgent': true",
            "outage.reported 'component': 'Fixed', 'customers': 150000",
            "outage.reported 'component': 'Farm', 'customers': 1, 'skill': 'dig', 'after': 'Town|B', 'wire_down': true",
            "repair.blocked 'component': 'G', 'reason': 'The lane is under water from the bridge up to the church'",
            "repair.completed 'component': 'Fixed', 'time': '2027-03-04T02:00:00Z'"
        );
        var board = await office.BoardAsync();
        await board.OpenTabAsync("outlook");

        await board.ShowsAsync("#peak", "Of the 270,386 customers out at the peak");
        await Assertions
            .Expect(board.Locator("#milestones tr"))
            .ToContainTextAsync(["50% backReachedat Thu 07:30", "likely", "likely", "No estimatewaits for a job that"]);
        await board.HoverAsync("#curve");
        await board.ShowsAsync("#reading", "out, likely");
        await board.PressAsync("#curve", "Home");
        await board.ShowsAsync("#reading", "Thu 05:30 GMT+5:30: 270,386 out");

        await board.SelectAsync("Town");
        foreach (var width in new[] { 1280, 1600 })
        {
            await board.SetViewportSizeAsync(width, width * 9 / 16);
            foreach (var (list, side) in new[] { ("jobs", "outlook"), ("crews", "switching"), ("timeline", "events") })
            {
                await board.OpenTabAsync(side);
                await board.OpenTabAsync(list);
                await board.Locator($"#{list} .body :is(.status, .state, .work)").First.WaitForAsync();
                Assert.Equal("", await board.ClippedTextAsync());
            }
        }

        await board.EvaluateAsync("document.querySelector('#figures p').style = 'width: 2em; overflow: hidden'");
        Assert.StartsWith("of 270,", await board.ClippedTextAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_handover_sheet_and_a_work_order_are_printed_and_markup_stays_text_everywhere()
    {
        await using var office = await Office.OpenAsync("'crews': [{'id': '__proto__'}]");
        await office.ReportAsync(
            $"outage.reported 'component': '{Markup}', 'customers': 7, 'address': '{Markup}', 'hazard': '<b>Wire</b>'",
            $"outage.reported 'component': 'constructor', 'customers': 1, 'note': '{Markup}', 'after': '<i>x'",
            $"repair.blocked 'component': 'constructor', 'reason': '{Markup}'"
        );
        var board = await office.BoardAsync();
        var phone = await office.PhoneAsync("__proto__");
        await board.SelectAsync("constructor");
        await board.ShowsAsync(".history", Markup);
        await board.OpenTabAsync("events");
        await board.OpenTabAsync("timeline");
        await board.RowShowsAsync("__proto__", Markup);
        await board.SelectAsync("__proto__");

        await board.PressAsync("Print handover");
        await board.EmulateMediaAsync(new() { Media = Media.Print });
        await Assertions.Expect(board.Locator("#print")).ToBeVisibleAsync();
        await board.HidesAsync("#board");
        await board.ShowsAsync("#print", $"Blocked: {Markup}");
        await board.ShowsAsync("#print", "Taken over by");
        Assert.Equal(0, await board.Locator("#print :is(img, b, i)").CountAsync());
        await board.Keyboard.PressAsync("w");
        await board.ShowsAsync("#print", "Work order: crew __proto__");
        await board.ShowsAsync("#print", "Hazard: <b>Wire</b>");

        await phone.ShowsAsync("#changed", Markup);
        Assert.Equal(1, await board.Locator("img").CountAsync() + await phone.Locator("img, b").CountAsync());
    }

    [Fact]
    public async Task The_board_says_what_was_learned_and_that_it_is_disconnected_and_resumes_after_a_restart()
    {
        await using var browser = await Browser.StartAsync();
        using var folder = new Folder();
        var first = await Served.StartAsync(folder);
        await first.Api.PutAsync("storm", StormRoom.Parse(Office.Feeder));
        var began = DateTimeOffset.UtcNow.AddHours(-14);
        await first.Api.PostAsync(
            "storm",
            new object[]
            {
                new { type = "outage.reported", component = "T", customers = 5, time = began },
                new { type = "repair.started", component = "T", time = began },
                new { type = "repair.completed", component = "T" },
            }
        );
        var board = await browser.OpenAsync(first.Url, "");
        await board.ShowsAsync("#learned", "times the table, from 1 repair.");

        await first.DisposeAsync();
        await board.ShowsAsync("#trouble", "Disconnected");
        await using var second = await Served.StartAsync(folder, change: settings =>
            settings with
            {
                Urls = first.Url.ToString(),
            }
        );
        await second.Api.PostAsync("storm", new { type = "repair.completed", component = "C" });

        await board.ShowsOutAsync(150);
        await board.ShowsAsync("#link", "Live");
        await board.HidesAsync("#jobs .id:text-is('C')");
    }

    [Theory]
    [InlineData(1920, 1080, ColorScheme.Light)]
    [InlineData(390, 800, ColorScheme.Dark)]
    public async Task No_page_has_a_serious_axe_finding(int width, int height, ColorScheme scheme)
    {
        await using var office = await Office.OpenAsync(
            $"{TwoFeeders.Parts("B:8 G:1")}, 'crews': [{{'id': 'C1'}}, {{'id': 'C2'}}]",
            (settings, _) => settings with { Customers = new([Story.Id], Recovery.Api.CustomerAreas.Grid) }
        );
        await office.ReportAsync(
            "job.amended 'component': 'B', 'hazard': 'Wire down', 'urgent': true, 'address': 'Elm Street'",
            "repair.blocked 'component': 'G'",
            "outage.reported 'component': 'T1', 'customers': 1, 'skill': 'dig', 'after': 'X'",
            "assignment.pinned 'crew': 'C1', 'component': 'B'"
        );
        var board = await office.BoardAsync();
        var phone = await office.PhoneAsync();
        var customers = await office.Browser.OpenAsync(office.Served.Url, "customers");
        foreach (var page in new[] { board, phone, customers })
        {
            await page.SetViewportSizeAsync(width, height);
            await page.EmulateMediaAsync(new() { ColorScheme = scheme });
        }

        await board.SelectAsync("B");
        await board.ShowsAsync(".history", "Pinned");
        await board.HasNoSeriousAxeFindingAsync();
        await board.OpenTabAsync("events");
        await board.OpenTabAsync("timeline");
        await board.SelectAsync("C1");
        await board.ShowsAsync("#details", "Its day");
        await board.HasNoSeriousAxeFindingAsync();
        await board.Keyboard.PressAsync("g");
        await board.PressAsync("Pin a crew");
        await board.ShowsAsync(".choices", "customer-hours");
        await board.HasNoSeriousAxeFindingAsync();

        await phone.ShowsAsync("#changed", "New job: B");
        await phone.HasNoSeriousAxeFindingAsync();
        await phone.PressAsync("Got it");
        await phone.HasNoSeriousAxeFindingAsync();
        await phone.PressAsync("New damage");
        await phone.HasNoSeriousAxeFindingAsync();
        await customers.ShowsAsync("#areas", "customers out");
        await customers.HasNoSeriousAxeFindingAsync();
    }
}
