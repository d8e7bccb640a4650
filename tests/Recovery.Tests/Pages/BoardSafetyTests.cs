using Microsoft.Playwright;

namespace Recovery.Tests;

/// <summary>What the board shows and asks before a line is made live.</summary>
public sealed class BoardSafetyTests
{
    /// <summary>Event time stands still, which tries the dates that the board gives its held reports.</summary>
    private const string Rest =
        "'crews': [{'id': 'C1'}, {'id': 'C2'}], 'settings': {'clock': 'event', 'start': '2027-03-04T00:00:00Z'}";

    [Fact]
    public async Task A_row_that_changes_while_its_button_is_pressed_keeps_the_click_and_is_drawn_after_it()
    {
        await using var office = await Office.OpenAsync();
        var board = await office.BoardAsync();

        var seen = await board.EvaluateAsync<string>(
            """
            async () => {
              const { button, h, renderList } = await import(new URL("shared/dom.js", document.baseURI));
              const list = document.body.appendChild(h("div", {}));
              const seen = [];
              const draw = (label) => button(label, () => seen.push(`clicked ${label}`));
              renderList(list, ["old"], draw);
              const first = list.firstChild;
              first.dispatchEvent(new PointerEvent("pointerdown", { bubbles: true }));
              renderList(list, ["new"], draw);
              seen.push(list.textContent);
              first.click();
              return [...seen, list.textContent].join(", ");
            }
            """
        );

        Assert.Equal("old, clicked old, new", seen);
    }

    [Fact]
    public async Task Steps_are_in_sight_on_a_laptop_and_an_open_confirmation_says_why_its_step_is_withdrawn()
    {
        await using var office = await Office.OpenAsync($"{TwoFeeders.Parts("B:8")}, {Rest}");
        var board = await office.BoardAsync();
        await board.SetViewportSizeAsync(1366, 768);
        await board.ShowsAsync("#alerts", "switching steps to confirm");
        await Assertions.Expect(board.Locator("#steps li").Nth(2)).ToBeInViewportAsync(new() { Ratio = 1 });
        await board.DoAsync("Confirm: S2");

        await board.PressAsync("Confirm: T");
        await board.ShowsAsync("dialog", "Restores 235");
        await office.ReportAsync("damage.reported 'component': 'D', 'state': 'minor'");
        await board.ShowsAsync("dialog .warnings", "This step is withdrawn");
        await board.ShowsAsync("dialog .warnings", "Closing T puts power onto the damage at D");
        await Assertions.Expect(board.Locator("dialog")).Not.ToContainTextAsync("Restores");
        await board.HasNoSeriousAxeFindingAsync();
        await board.PressAsync("Back");

        await board.PressAsync("New");
        await board.PressAsync("Report a switch");
        await board.ChooseAsync("stands", "closed");
        await board.SubmitAsync(("component", "A"));
        await board.ShowsAsync("dialog .error", "A is no switch");
        await board.FillAsync("dialog input[name=component]", "T");
        await board.AnswerDespiteAsync("damage at D");
        await board.CloseWarningAsync("damage at D");
        await board.LookUpAsync("T");
        await board.ShowsAsync("#details .position strong", "Closed");
        var moves = (await office.EventsAsync<SwitchOperated>()).Select(move => move.Component.Value);
        Assert.Equal(["S2", "T"], moves);
    }

    [Fact]
    public async Task A_closing_is_held_until_the_trip_is_patrolled_the_crew_is_clear_and_each_tag_is_lifted()
    {
        await using var office = await Office.OpenAsync(
            $"{TwoFeeders.Parts("", "remote", "BK 'switch': 'remote'")}, {Rest}"
        );
        var board = await office.BoardAsync();
        var map = board.Locator("#map");
        await board.LookUpAsync("BK");
        await board.DoAsync("It tripped");
        await board.ShowsOutAsync(385);
        await board.PressAsync("Undo");
        await board.AnswerDespiteAsync("Closing BK");
        await board.ShowsOutAsync(0);
        await board.DoAsync("It tripped");
        await board.ShowsAsync("#details .position", "Open · tripped");
        await board.ShowsAsync("#steps .held:has-text('Close BK')", "Waits for BK");
        await Until(() => map.PixelsAsync(MapColours.Alarm), count => count > 40);

        await office.ReportAsync(
            "outage.reported 'component': 'Tree', 'customers': 0, 'at': 'A'",
            "repair.started 'component': 'Tree', 'crew': 'C1'",
            "repair.blocked 'component': 'Tree', 'crew': 'C1'"
        );
        await board.DoAsync("Patrolled, nothing found: unexplained trip BK");
        await board.PassUndoTimeAsync();
        await board.ShowsAsync("#steps .held:has-text('Close BK')", "Waits for C1");
        await board.HasNoSeriousAxeFindingAsync();
        await board.DoAsync("C1 is clear: BK");
        await board.PassUndoTimeAsync();
        await board.ShowsAsync("#steps", "1. Close BK");

        await board.DoAsync("Block switch", ("crew", "C1"), ("reason", "<i>Ours</i>"));
        await office.ReportAsync("switch.blocked 'component': 'BK', 'crew': 'C2', 'reason': 'Theirs'");
        await board.ShowsAsync("#details", "Crew C1: <i>Ours</i>");
        await Until(() => map.PixelsAsync(MapColours.Tag), count => count > 20);
        await board.PressAsync("Lift tag: BK C1");
        await board.SubmitAsync();
        await board.CloseWarningAsync("BK is blocked by C2");
        await Assertions.Expect(board.Locator("#steps")).Not.ToContainTextAsync("Ours");
        await board.PressAsync("Undo");
        await board.ShowsAsync("#steps", "Ours");
        await board.DoAsync("Block switch", ("reason", "Survey"));
        await board.PressAsync("Undo");
        await board.CloseWarningAsync("BK is blocked by C2");
        await Assertions.Expect(board.Locator("#steps")).Not.ToContainTextAsync("Survey");
        await board.PressAsync("Unblock: BK");
        await board.AnswerDespiteAsync("the tag of crew C2");
        await board.CloseWarningAsync("Tell that crew");
        await board.ShowsAsync("#steps", "1. Close BK");
    }

    [Fact]
    public async Task A_wire_down_is_placed_by_a_click_and_its_opening_is_urgent()
    {
        await using var office = await Office.OpenAsync($"{TwoFeeders.Parts("")}, {Rest}");
        var board = await office.BoardAsync();
        await board.ShowsOutAsync(0);

        // The 14 parts span the map but for a margin of 30 pixels. This is between the second and the third: BK and A.
        var box = (await board.Locator("#map").BoundingBoxAsync())!;
        await board.Keyboard.PressAsync("n");
        await board.PressAsync("Pick on the map");
        await board.Mouse.ClickAsync(box.X + 30 + (1.4f / 13 * (box.Width - 60)), box.Y + (box.Height / 2));
        await Assertions.Expect(board.Locator("dialog input[name=at]")).ToHaveValueAsync("A");
        await board.CheckAsync("dialog input[name=wire_down]");
        await board.SubmitAsync(("component", "Wire"), ("customers", "0"), ("skill", "line"));
        await board.CloseWarningAsync("Make it dead");

        await board.RowShowsAsync("Wire", "Wire down · line");
        await board.ShowsAsync("#steps .urgent", "1. Open BK");
        await board.SelectAsync("Wire");
        await board.ShowsAsync("#details dl", "Isolate atBK");
        await board.PressAsync("Print handover");
        await board.ShowsAsync("#print", "Wire down");
        await board.PressAsync("Amend");
        await board.UncheckAsync("dialog input[name=wire_down]");
        await board.AnswerAsync();
        await board.HidesAsync("#steps .urgent");
        await board.PressAsync("Undo");
        await board.ShowsAsync("#steps .urgent", "1. Open BK");
    }

    [Fact]
    public async Task Done_warns_of_the_crews_behind_and_clears_only_the_crew_that_reported_it()
    {
        await using var office = await Office.OpenAsync($"{TwoFeeders.Parts("B:8")}, {Rest}");
        await office.ReportAsync(
            "outage.reported 'component': 'Tree', 'customers': 0, 'at': 'C'",
            "repair.started 'component': 'B', 'crew': 'C1'",
            "repair.started 'component': 'Tree', 'crew': 'C2'"
        );
        var board = await office.BoardAsync();

        await board.SelectAsync("B");
        await board.ShowsAsync("#details dl", "Crews behindC2");
        await board.PressAsync("Done");
        await board.ChooseAsync("crew", "C1");
        await board.AnswerDespiteAsync("Crew C2 may be on the line");

        await board.ShowsAsync("#alerts li:first-child", "C2");
        Assert.Empty((await office.Api.GetAsync("storm/crews/C1")).Json.Items("on_line"));
        Assert.NotEmpty((await office.Api.GetAsync("storm/crews/C2")).Json.Items("on_line"));
    }
}
