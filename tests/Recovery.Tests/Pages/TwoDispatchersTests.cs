using Microsoft.Playwright;
using Recovery.Api;

namespace Recovery.Tests;

/// <summary>Nobody overwrites anybody in silence, and an action does what its dialog says.</summary>
public sealed class TwoDispatchersTests
{
    private const string Town = """
        'settings': {'repair_times': 'fixed'},
        'crews': [{'id': 'C1', 'lat': 37.1, 'lon': -121, 'skills': 'line'}]
        """;

    private static string Ticket(string id, int customers, string more = "'lat': 37") =>
        $"outage.reported 'component': '{id}', 'customers': {customers}, 'lon': -121, {more}";

    [Fact]
    public async Task Each_form_and_undo_shows_the_other_persons_change_and_lets_the_dispatcher_choose()
    {
        await using var office = await Office.OpenAsync(Town, withTokens: true);
        await office.ReportAsync(Ticket("T", 5), Ticket("U", 400, "'lat': 37.3"), Ticket("V", 3, "'lat': 37.4"));
        var board = await office.BoardAsync();
        var other = await office.BoardAsync();
        Task ChooseAsync(string choice) => board.GetByLabel(choice, new() { Exact = true }).CheckAsync();

        await board.SelectAsync("T");
        await board.PressAsync("Amend");
        await other.SelectAsync("T");
        await other.DoAsync("Amend", ("hazard", "Live wire in the water"));
        await board.SubmitAsync(("hazard", "Dog in yard"));
        await board.ShowsAsync("dialog .changes", "T, hazard: now “Live wire in the water”. It was empty.");
        await board.ShowsAsync("dialog .changes", "by desk");
        await board.SubmitAsync();
        await board.ShowsAsync("dialog .error", "and choose");
        await board.HasNoSeriousAxeFindingAsync();
        await ChooseAsync("Keep both");
        await board.AnswerAsync();
        await other.ShowsAsync("#details", "Live wire in the water / Dog in yard");

        await other.PressAsync("Undo");
        await other.ShowsAsync("dialog .changes", "Dog in yard");
        await other.PressAsync("Back");
        await board.PressAsync("Undo");
        await Assertions.Expect(other.Locator("#details .alarm")).ToHaveTextAsync("⚠ Live wire in the water");

        await board.PressAsync("Amend");
        await office.ReportAsync("job.amended 'component': 'T', 'customers': 22");
        await board.AnswerAsync(("customers", "22"));
        await board.ShowsAsync("#last-action", "Their change stands.");
        await board.ShowsAsync("#details", "Undo: Amended");

        await board.PressAsync("Link");
        await office.ReportAsync("job.amended 'component': 'T', 'after': 'U'");
        await board.SubmitAsync(("after", "V"));
        await ChooseAsync("Keep theirs");
        await board.AnswerAsync();
        await board.ShowsAsync("#last-action", "Their change stands.");
        await board.RowShowsAsync("T", "Waits for U");

        await board.SelectAsync("V");
        await board.PressAsync("Pin a crew");
        await board.ShowsAsync(".choice", "C1");
        await office.ReportAsync("assignment.pinned 'crew': 'C1', 'component': 'U'");
        await board.ShowsAsync("dialog .changes", "C1 is now pinned to U.");
        await board.PressAsync("Back");

        await board.PressAsync("Cancel");
        await office.ReportAsync("job.merged 'component': 'V', 'into': 'U'");
        await board.ShowsAsync("dialog .changes", "V has been merged into U.");
        await board.SubmitAsync();
        await board.ShowsAsync("dialog .error", "no longer applies");
        await board.PressAsync("Back");
        Assert.Empty(await office.EventsAsync<JobCancelled>());

        await board.LookUpAsync("C1");
        await board.ShowsAsync("#details-head", "Crew C1");
        await board.PressAsync("Amend");
        await office.ReportAsync("crew.available 'crew': 'C1', 'skills': 'line|tree'");
        await board.AnswerAsync(("place", "37.2, -121"));
        await board.ShowsAsync("#last-action", "Amended C1.");
        Assert.Null((await office.EventsAsync<CrewAvailabilityChanged>())[^1].Skills);
    }

    [Fact]
    public async Task A_dialog_says_what_will_happen_and_an_undo_takes_all_of_it_back()
    {
        await using var office = await Office.OpenAsync(Town);
        await office.ReportAsync(Ticket("Large", 400));
        await office.ReportAsync("repair.started 'crew': 'C1', 'component': 'Large'");
        await office.ReportAsync(Ticket("Small", 5, "'lat': 37.3"));
        var board = await office.BoardAsync();
        async Task UndoAsync()
        {
            await board.PressAsync("Undo");
            await board.ShowsAsync("#last-action", "Sent back: C1 to Large.");
            await board.RowShowsAsync("Large", "C1 on site");
        }

        await board.SelectAsync("Small");
        await board.DoAsync("Urgent");
        await board.RowShowsAsync("Small", "C1");
        await UndoAsync();

        await board.PressAsync("Pin a crew");
        await board.ShowsAsync("dialog .effects", "C1 is on site at Large. This takes it off that job.");
        await board.AnswerAsync();
        await UndoAsync();

        await board.SelectAsync("Large");
        await board.PressAsync("Amend");
        await board.SubmitAsync(("skill", "tree"));
        await board.ShowsAsync("dialog .effects", "C1 is on site at Large.");
        await board.AnswerAsync();
        await board.RowShowsAsync("Small", "C1");
        await UndoAsync();

        await board.PressAsync("Merge");
        await board.FillAsync("dialog input[name=into]", "Small");
        await board.ShowsAsync("dialog", "Small stays, with 400 customers in place of its 5.");
        await board.ShowsAsync("dialog .effects", "C1 is on site at Large.");
        await board.AnswerAsync();
        await board.ShowsOutAsync(400);
        await UndoAsync();
        await board.ShowsOutAsync(405);

        // The first is still on its way when it is taken back. The second has no drive, and so may be on a line.
        await board.PressAsync("New");
        await board.DoAsync("Add crews", ("crews", "K1"), ("place", "37, -121"));
        await board.RowShowsAsync("Small", "K1");
        await board.PressAsync("Undo");
        await board.ShowsAsync("#last-action", "Undone: Added K1.");
        await board.PressAsync("New");
        await board.DoAsync("Add crews", ("crews", "K2"), ("place", "37.3, -121"));
        await board.RowShowsAsync("Small", "K2");
        await board.PressAsync("Undo");
        await board.AnswerDespiteAsync("K2 was sent to Small, and may be on that line.");
        await board.PassUndoTimeAsync();
        await board.OpenTabAsync("crews");
        await Assertions.Expect(board.Locator("#crews .body .id:first-child")).ToHaveTextAsync(["C1"]);
    }

    [Fact]
    public async Task An_undo_of_done_ends_its_alerts_and_an_order_that_is_not_accepted_goes_to_another_crew()
    {
        await using var office = await Office.OpenAsync(
            $"{TwoFeeders.Parts("B:8", "remote")}, 'crews': [{{'id': 'C1'}}], "
                + "'settings': {'clock': 'event', 'start': '2027-03-04T00:00:00Z'}"
        );
        await office.ReportAsync("repair.started 'crew': 'C1', 'component': 'B', 'time': '2027-03-04T00:10:00Z'");
        var board = await office.BoardAsync();

        await board.SelectAsync("B");
        await board.PressAsync("Done");
        await board.ChooseAsync("crew", "No crew: this clears nobody");
        await board.AnswerDespiteAsync("C1 may be on the line");
        await board.CloseWarningAsync("C1 may still be on the line");
        await board.ShowsAsync("#alerts", "C1 must get clear");
        await board.PressAsync("Undo");
        await board.RowShowsAsync("B", "C1 on site");
        await Assertions.Expect(board.Locator("#alerts")).Not.ToContainTextAsync("must get clear");

        await board.LookUpAsync("S2");
        await board.DoAsync("It was opened");
        await office.ReportAsync("switch.blocked 'component': 'S2', 'reason': 'Men working'");
        await board.PressAsync("Undo");
        await board.ShowsAsync("dialog .warnings", "Go on only if it was never opened.");
        Assert.True((await office.EventsAsync<SwitchOperated>())[^1].Open);
        await board.AnswerDespiteAsync("Men working");
        await board.ShowsAsync("#last-action", "Undone: Recorded S2 as open.");
        await Until(() => office.Api.GetAsync("storm"), status => !status.Body.Contains("closed_onto_fault"));
        await board.ReloadAsync();

        await office.ReportAsync(
            "assignment.accepted 'crew': 'C1', 'component': 'B'",
            "outage.reported 'component': 'Mill', 'customers': 9",
            "crew.available 'crew': 'C2'"
        );
        await office.ReportAsync("crew.available 'crew': 'C3', 'time': '2027-03-04T00:40:00Z'");
        await board.PressAsync("Send another: not accepted Mill C2");
        await board.ShowsAsync(".choice:has(:checked)", "C3");
        await board.CheckAsync("dialog input[name=stands_down]");
        await board.AnswerAsync();
        Assert.Equal(new Dictionary<string, string> { ["C1"] = "B", ["C3"] = "Mill" }, await office.AssignmentsAsync());
    }

    [Fact]
    public async Task A_token_that_ends_is_asked_for_again_over_the_form_and_a_wrong_one_is_called_wrong()
    {
        await using var office = await Office.OpenAsync(withTokens: true);
        var key = LocalKey.Read(office.Folder["key"]);
        string TokenOf(Role role, int hours) =>
            key.Sign(new Caller("night desk", role, Expires: DateTimeOffset.UtcNow.AddHours(hours)));
        var board = await office.Browser.OpenAsync(office.Served.Url, "#token=a.b.c");
        var phone = await office.PhoneAsync();
        async Task SignInAsync(IPage page, string token)
        {
            await page.FillAsync("dialog input[name=token]", token);
            await page.PressAsync("Use this token");
        }

        await board.ShowsAsync("#notice", "Your token is turned down. The token is not valid");
        await board.PressAsync("Sign in");
        await SignInAsync(board, TokenOf(Role.Dispatcher, 1));
        await board.SelectAsync("A");
        await board.PressAsync("Amend");
        var expired = TokenOf(Role.Dispatcher, -1);
        await board.EvaluateAsync("token => localStorage.setItem('recovery.token', token)", expired);
        await board.SubmitAsync(("note", "Gate code 4411"));
        await board.ShowsAsync("dialog[aria-label='Sign in']", "The token has expired.");
        await SignInAsync(board, "nonsense");
        await board.ShowsAsync("dialog[aria-label='Sign in'] .error", "That token is wrong.");
        await SignInAsync(board, TokenOf(Role.Viewer, 1));
        await board.ShowsAsync("dialog[aria-label='Sign in'] .error", "That token is for a viewer");
        await SignInAsync(board, TokenOf(Role.Dispatcher, 1));
        await Assertions.Expect(board.Locator("dialog.ask")).ToHaveCountAsync(1);
        await board.AnswerAsync();
        await board.ShowsAsync("#details", "Gate code 4411");

        await phone.PressAsync("Got it");
        await phone.PressAsync("New damage");
        await phone.FillAsync("dialog input[name=note]", "Broken pole");
        await phone.FillAsync("dialog input[name=address]", "Mill Lane");
        await office.Api.PostToAsync("/api/withdrawals", new { recovery = "storm", crew = "C1" });
        await phone.ShowsAsync("dialog[aria-label='Sign in']", "What you have typed is kept.");
        await SignInAsync(phone, await office.Api.OwnWorkTokenAsync("C1"));
        await Assertions.Expect(phone.Locator("dialog.ask")).ToHaveCountAsync(1);
        await phone.SubmitAsync();
        await board.ShowsAsync("#jobs", "Mill Lane");
    }
}
