using Microsoft.Playwright;

namespace Recovery.Tests;

/// <summary>What happens between a click and its effect, or between an action and its undo.</summary>
public sealed class SecondThoughtTests
{
    [Fact]
    public async Task Neither_a_held_radio_report_nor_an_amendment_nor_an_undo_overwrites_what_came_since()
    {
        await using var office = await Office.OpenAsync();
        var board = await office.BoardAsync();
        await board.LookUpAsync("c1");
        await board.ShowsAsync("#details-head", "Crew C1");

        await board.PressAsync("On site");
        await office.ReportAsync("assignment.pinned 'crew': 'C1', 'component': 'C'");
        await board.ShowsAsync("dialog", "Stored, with a warning");
        await board.PressAsync("Close");
        Assert.Equal("C", (await office.AssignmentsAsync())["C1"]);

        await board.PressAsync("Pin to a job");
        await board.SubmitAsync(("component", "B"));
        await board.ShowsAsync("dialog .effects", "C1 is pinned to C.");
        await board.AnswerAsync();
        await board.OpenTabAsync("crews");
        await office.ReportAsync("repair.started 'crew': 'C1', 'component': 'B'");
        await board.RowShowsAsync("C1", "On site");
        await board.PressAsync("Undo");
        await board.ShowsAsync("dialog .changes", "C1 is now on site at B.");
        await board.AnswerDespiteChangeAsync();
        await board.ShowsAsync("#last-action", "Undone. C1 was not sent back, because it is on site at B.");
        Assert.Equal("B", (await office.AssignmentsAsync())["C1"]);

        await board.PressAsync("Amend");
        await office.ReportAsync("crew.unavailable 'crew': 'C1'");
        await board.RowShowsAsync("C1", "Off duty");
        await board.AnswerAsync(("name", "Bucket truck"));
        await board.PassUndoTimeAsync();
        await board.RowShowsAsync("C1", "Bucket truck");
        Assert.Empty(await office.AssignmentsAsync());
    }

    [Fact]
    public async Task Typing_stays_in_the_look_up_an_id_keeps_its_comma_and_a_failed_undo_is_still_on_offer()
    {
        await using var office = await Office.OpenAsync("'settings': {}");
        await office.ReportAsync(
            "outage.reported 'component': 'A,1', 'customers': 5, 'address': '3 Cedar Rd'",
            "outage.reported 'component': 'T', 'customers': 2"
        );
        var board = await office.BoardAsync();
        await board.ShowsAsync("#alerts", "There are no crews for 2 jobs.");

        await board.LookUpAsync("T");
        await board.ShowsAsync("#details-head h2", "T");
        await board.Keyboard.TypeAsync("3 cedar road\n");
        await board.ShowsAsync("#details-head h2", "A,1");
        await board.SelectAsync("T");
        await board.DoAsync("Link", ("after", "A,1"));
        await board.RowShowsAsync("T", "Waits for A,1");

        await board.RouteAsync("**/events", route => route.AbortAsync(), new() { Times = 1 });
        await board.PressAsync("Undo");
        await board.PressAsync("Back");
        await board.PressAsync("Undo");
        await Assertions.Expect(board.Row("T")).Not.ToContainTextAsync("Waits for");
    }

    [Fact]
    public async Task A_tap_by_a_wrong_clock_can_be_sent_again_and_a_question_ends_with_its_job()
    {
        await using var office = await Office.OpenAsync();
        var phone = await office.PhoneAsync();
        await phone.PressAsync("Got it");
        await phone.EvaluateAsync("navigator.serviceWorker.ready.then(() => true)");
        await phone.Context.SetOfflineAsync(true);
        await phone.ReloadAsync();
        await phone.Clock.SetSystemTimeAsync(DateTime.UtcNow.AddHours(1));
        await phone.PressAsync("On my way");
        await phone.PassUndoTimeAsync();
        await phone.Context.SetOfflineAsync(false);

        await phone.ShowsAsync("#link", "Live");
        await phone.ShowsAsync("#outbox", "ahead of the clock");
        await phone.PressAsync("Send again");
        await Until(() => office.Api.LogAsync("storm"), log => log.Exists(entry => entry.Event is AssignmentAccepted));

        await phone.PressAsync("Done");
        await office.ReportAsync("job.cancelled 'component': 'A'");
        await phone.ShowsAsync("#changed", "The line may be live");
        await Assertions.Expect(phone.Locator("dialog.ask")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_switching_step_that_nobody_confirms_raises_an_alert_with_its_action()
    {
        await using var office = await Office.OpenAsync(
            $"{TwoFeeders.Parts("B:8", "remote")}, 'crews': [{{'id': 'C1'}}], "
                + "'settings': {'clock': 'event', 'start': '2027-03-04T00:00:00Z'}"
        );
        var board = await office.BoardAsync();
        await board.ShowsAsync("#steps", "1. Open S2");
        await board.ShowsAsync("#alerts", "switching steps to confirm. Next: Open S2.");

        await office.ReportAsync("clock.advanced 'time': '2027-03-04T01:00:00Z'");

        await board.ShowsAsync("#alerts", "S2 was due to be opened");
        await board.DoAsync("Confirm: switching overdue S2");
        await Assertions.Expect(board.Locator("#steps")).Not.ToContainTextAsync("Open S2");
    }
}
