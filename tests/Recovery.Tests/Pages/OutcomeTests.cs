using Microsoft.Playwright;
using Recovery.Api;

namespace Recovery.Tests;

/// <summary>The pages say truly what has come of a press, also where that is less than was asked for.</summary>
public sealed class OutcomeTests
{
    private const string OneCrew = "'crews': [{'id': 'C1'}], 'settings': {'travel_kmh': 0}";
    private const string Block = "repair.blocked 'component': 'T2', 'reason': 'Road closed'";
    private const string NotSentBack = "Undone. C1 was not sent back, because T2 is blocked.";

    [Fact]
    public async Task An_undo_stands_although_its_crew_cannot_go_back()
    {
        await using var office = await Office.OpenAsync(OneCrew);
        var board = await BoardWithCrewAtWorkAsync(office);
        await board.SelectAsync("T2", "T12");
        await board.PressAsync("Merge");
        await board.ShowsAsync("dialog .effects", "C1 is on site at T2.");
        await board.AnswerAsync();
        await office.ReportAsync(Block);
        await board.RowShowsAsync("T12", "Blocked");

        await board.PressAsync("Undo");
        await board.ShowsAsync("dialog .changes", "T12 is now blocked");
        await board.AnswerDespiteChangeAsync();

        await Assertions.Expect(board.Locator("#last-action")).ToHaveTextAsync(NotSentBack);
        await board.RowShowsAsync("T2", "Blocked: Road closed");
        await board.HidesAsync("#undo");
        await Assertions.Expect(board.Locator("#refused li")).ToHaveCountAsync(0);
        Assert.Single(await office.EventsAsync<RepairStarted>());
    }

    [Fact]
    public async Task A_crew_whose_pin_is_refused_at_the_last_moment_is_not_recorded_as_on_site()
    {
        await using var office = await Office.OpenAsync(OneCrew);
        var board = await BoardWithCrewAtWorkAsync(office);
        await board.SelectAsync("T12");
        await board.PressAsync("Pin a crew");
        await board.ShowsAsync("dialog .effects", "C1 is on site at T2.");
        await board.AnswerAsync();

        await ReportBeforeNextSendingAsync(office, board, Block);
        await board.PressAsync("Undo");

        await Assertions.Expect(board.Locator("#last-action")).ToHaveTextAsync(NotSentBack);
        await Assertions.Expect(board.Locator("dialog")).ToHaveCountAsync(0);
        Assert.Single(await office.EventsAsync<AssignmentUnpinned>());
        Assert.Single(await office.EventsAsync<RepairStarted>());
    }

    [Fact]
    public async Task What_is_stored_in_part_or_may_be_stored_is_not_called_not_stored()
    {
        await using var office = await Office.OpenAsync(
            "'crews': [{'id': 'C1'}, {'id': 'C2'}], 'settings': {'clock': 'event', 'start': '2027-03-04T00:00:00Z'}"
        );
        await office.ReportAsync(Ticket("T2", 5), "assignment.pinned 'crew': 'C1', 'component': 'T2'");
        await office.ReportAsync("assignment.unpinned 'crew': 'C1'");
        await office.ReportAsync("assignment.accepted 'crew': 'C2', 'component': 'Elsewhere'");
        await office.ReportAsync("clock.advanced 'time': '2027-03-04T00:20:00Z'");
        var board = await office.BoardAsync();
        await board.PressAsync("Send another: not accepted T2 C1");
        await board.ShowsAsync(".choice:has(:checked)", "C2");
        await ReportBeforeNextSendingAsync(office, board, Block);

        await board.SubmitAsync();

        await board.ShowsAsync("dialog[aria-label^='Stored in part']", "Cannot pin C2 to T2");
        await board.ShowsAsync("#last-action", "Only in part");
        await board.HidesAsync("#undo");
        await board.PressAsync("Close");
        Assert.Single(await office.EventsAsync<AssignmentDeclined>());

        await board.SelectAsync("T2");
        await board.DoAsync("Amend", ("note", "Gate code 12"));
        await board.RouteAsync("**/events", LoseReplyAsync, new() { Times = 1 });
        await board.PressAsync("Undo");
        await board.ShowsAsync("dialog h2", "Not known to be stored: Undo: Amended T2.");
        await board.AnswerAsync();
        await board.ShowsAsync("#last-action", "Undone: Amended T2.");
        Assert.Equal(2, (await office.EventsAsync<JobAmended>()).Count);
    }

    [Fact]
    public async Task An_alert_on_a_strangers_report_offers_only_what_takes_that_report_back()
    {
        await using var office = await Office.OpenAsync(OneCrew);
        var board = await BoardWithCrewAtWorkAsync(office);
        Task OffersAsync(string text, string action) =>
            Assertions
                .Expect(board.Locator("#alerts li", new() { HasText = text }).Locator(".buttons button"))
                .ToHaveTextAsync([action, "Dismiss"]);

        await office.ReportAsync($"{Block}, 'crew': 'C9'");
        await OffersAsync("C9 has blocked T2", "Unblock");
        await board.DoAsync("Unblock: held by another T2 C9");
        await OffersAsync("C9 has blocked T2", "History");
        await board.PressAsync("History: held by another T2 C9");
        await board.ShowsAsync("#note", "Details shows T2");
        await board.ShowsAsync("#details .history", "Road closed");
        await board.ShowsAsync("#last-action", "Unblocked T2.");

        await office.ReportAsync("repair.completed 'component': 'T2', 'crew': 'C1'");
        await office.ReportAsync("repair.completed 'component': 'T12', 'crew': 'C8'");
        await OffersAsync("C8 has completed T12", "Reopen");
        await OffersAsync("C9 has blocked T2", "History");
        await board.DoAsync("Reopen: held by another T12 C8");
        await board.ShowsOutAsync(50);
        await board.Keyboard.PressAsync("s");
        await board.ShowsAsync("#note", "No switching step is proposed.");
    }

    [Fact]
    public async Task Dismiss_all_leaves_the_alerts_that_came_after_its_dialog_opened()
    {
        static string Unskilled(string id) => $"{Ticket(id, 1)}, 'skill': 'tree'";
        await using var office = await Office.OpenAsync("'crews': [{'id': 'C1', 'skills': 'line'}]");
        await office.ReportAsync(Unskilled("A"), Unskilled("B"), $"{Unskilled("Fire")}, 'urgent': true");
        var board = await office.BoardAsync();
        await board.SelectOptionAsync("#alert-kind", "no_crew");
        await board.PressAsync("Dismiss all");
        await board.ShowsAsync("dialog", "Dismiss 3 no crew alerts?");

        await office.ReportAsync(Unskilled("WhileAsking"));
        await board.AtOnceAsync(async () =>
        {
            await board.AnswerAsync();
            await office.ReportAsync(Unskilled("WhileHeld"));
        });
        await board.PassUndoTimeAsync();

        await Assertions.Expect(board.Locator("#last-action")).ToHaveTextAsync("Dismissed 3 no crew alerts.");
        var left = (await office.Api.GetAsync("storm")).Json.Items("alerts");
        Assert.Equal(
            ["urgent_without_crew Fire", "no_crew WhileAsking", "no_crew WhileHeld"],
            left.Select(alert => $"{alert.Text("kind")} {alert.Text("component")}")
        );
    }

    [Fact]
    public async Task A_phone_says_that_the_recovery_is_closed_only_if_it_is()
    {
        await using var office = await Office.OpenAsync();
        var phone = await office.PhoneAsync();
        await phone.PressAsync("Got it");
        async Task UseItsIdAsync(IRoute route)
        {
            var id = route.Request.PostDataJSON()!.Value[0].Text("id");
            await office.ReportAsync($"crew.available 'crew': 'C2', 'id': '{id}', 'source': 'crew-page'");
            await route.ContinueAsync();
        }

        await phone.RouteAsync("**/events", UseItsIdAsync, new() { Times = 1 });
        await phone.PressAsync("On my way");
        await phone.PassUndoTimeAsync();
        await phone.ShowsAsync("#outbox", "was already used");
        await phone.PressAsync("Discard");

        await ReportBeforeNextSendingAsync(office, phone, "recovery.closed");
        await phone.PressAsync("On my way");
        await phone.PassUndoTimeAsync();
        await phone.ShowsAsync("#outbox", "The office has closed this recovery.");
    }

    [Fact]
    public async Task A_dialog_has_the_services_words_once()
    {
        await using var office = await Office.OpenAsync($"{TwoFeeders.Parts("", "remote")}, {OneCrew}");
        await office.ReportAsync($"{Ticket("Wire", 0)}, 'wire_down': true, 'at': 'B', 'hazard': 'Sparks.'");
        var board = await office.BoardAsync();

        await board.Locator("#steps .primary").ClickAsync();
        await board.ShowsAsync("dialog", "Interrupts");
        Assert.Equal(2, (await board.InnerTextAsync("dialog")).Split("nterrupts").Length);
        await board.PressAsync("Back");

        await board.SelectAsync("Wire");
        await board.PressAsync("Not urgent");
        await board.ShowsAsync("dialog .effects", "Wire has a wire down, and is urgent for as long as it has.");

        var orders = (await office.Api.GetAsync("storm/crews/C1")).Json;
        Assert.Equal($"Wire down. Hazard: Sparks. {orders.Text("bare_reason")}", orders.Text("reason"));
    }

    [Fact]
    public async Task A_removed_crew_has_no_buttons_and_a_board_whose_token_is_withdrawn_says_so()
    {
        await using var office = await Office.OpenAsync(OneCrew, withTokens: true);
        var night = new Caller("night", Role.Dispatcher, Expires: DateTimeOffset.UtcNow.AddHours(1));
        var token = LocalKey.Read(office.Folder["key"]).Sign(night);
        var board = await office.Browser.OpenAsync(office.Served.Url, $"#token={token}");
        await board.OpenTabAsync("crews");
        await board.SelectAsync("C1");

        await board.DoAsync("Remove");
        await board.ShowsAsync("#details", "This crew is not on the list.");
        await Assertions.Expect(board.Locator("#details-head button")).ToHaveCountAsync(0);

        await office.Api.PostToAsync("/api/withdrawals", new { name = "night" });
        await board.ShowsAsync("#link", "Signed out");
        await Assertions.Expect(board.Locator("#trouble")).Not.ToContainTextAsync("Trying again");
        await board.Keyboard.PressAsync("n");
        await Assertions.Expect(board.Locator("dialog")).ToHaveCountAsync(0);
    }

    private static string Ticket(string id, int customers) =>
        $"outage.reported 'component': '{id}', 'customers': {customers}";

    /// <summary>C1 is on site at T2, and T12 waits.</summary>
    private static async Task<IPage> BoardWithCrewAtWorkAsync(Office office)
    {
        await office.ReportAsync(Ticket("T2", 5));
        await office.ReportAsync("repair.started 'crew': 'C1', 'component': 'T2'", Ticket("T12", 50));
        return await office.BoardAsync();
    }

    /// <summary>The report arrives after any preview, and just before the page's next events.</summary>
    private static async Task ReportBeforeNextSendingAsync(Office office, IPage page, string report) =>
        await page.RouteAsync(
            "**/events",
            async route =>
            {
                await office.ReportAsync(report);
                await route.ContinueAsync();
            },
            new() { Times = 1 }
        );

    private static async Task LoseReplyAsync(IRoute route)
    {
        await route.FetchAsync();
        await route.AbortAsync();
    }
}
