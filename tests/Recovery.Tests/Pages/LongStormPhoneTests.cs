using Microsoft.Playwright;

namespace Recovery.Tests;

/// <summary>The record at Done, a block with an end, and a guard's orders on a crew's page.</summary>
public sealed class LongStormPhoneTests
{
    [Fact]
    public async Task Done_takes_a_cause_and_a_material_in_two_taps_with_no_signal_and_needs_neither()
    {
        await using var office = await Office.OpenAsync(withTokens: true);
        var phone = await office.PhoneAsync();
        await phone.PressAsync("Got it");
        await phone.Context.SetOfflineAsync(true);

        await phone.PressAsync("Done");
        await phone.PressAsync("Tree");
        await phone.PressAsync("Fuse");
        await phone.HasNoSeriousAxeFindingAsync();
        await phone.AnswerAsync();
        await phone.PassUndoTimeAsync();
        await phone.ShowsAsync("#outbox", "Done: A");
        await phone.Context.SetOfflineAsync(false);

        await phone.ShowsAsync("#changed", "New job: B");
        await phone.PressAsync("Got it");
        await phone.SetViewportSizeAsync(360, 640);
        await phone.PressAsync("Done");
        await Assertions.Expect(phone.Locator("dialog.ask .primary")).ToBeInViewportAsync(new() { Ratio = 1 });
        await phone.AnswerAsync();
        await phone.PassUndoTimeAsync();

        var done = await Until(office.EventsAsync<RepairCompleted>, all => all.Count == 2);
        Assert.Equal(
            [new JobRecord { Cause = "Tree", Materials = new([new("Fuse", 1)]) }, JobRecord.None],
            done.Select(each => each.Record)
        );
    }

    [Fact]
    public async Task A_wrong_tap_can_be_taken_back_and_each_tap_on_a_material_adds_one()
    {
        await using var office = await Office.OpenAsync();
        var phone = await office.PhoneAsync();
        await phone.PressAsync("Got it");

        foreach (var tap in (string[])["Done", "Ice", "Ice", "Fuse", "Clear materials", "Pole", "Pole ×1"])
        {
            await phone.PressAsync(tap);
        }

        await phone.AnswerAsync();
        await phone.PassUndoTimeAsync();
        var done = await Until(office.EventsAsync<RepairCompleted>, all => all.Count == 1);
        Assert.Equal(new JobRecord { Materials = new([new("Pole", 2)]) }, done[0].Record);
    }

    [Fact]
    public async Task A_block_ends_when_the_crew_says_by_the_clock_of_the_recovery()
    {
        await using var office = await Office.OpenAsync(TimesToldTests.Towns);
        var phone = await office.PhoneAsync();
        await phone.PressAsync("Got it");

        await phone.PressAsync("Blocked");
        await phone.ChooseAsync("hours", "For 2 h");
        await phone.PressAsync("No parts");
        await phone.ShowsAsync("#held", "Blocked: A (No parts) until 11:00");
        await phone.PassUndoTimeAsync();

        var blocks = await Until(office.EventsAsync<RepairBlocked>, all => all.Count == 1);
        Assert.Equal(Story.Start.AddHours(2), blocks[0].Until!.Value.In(null));
    }

    [Fact]
    public async Task A_guard_can_report_no_repair_and_is_told_when_a_line_crew_takes_over()
    {
        await using var office = await Office.OpenAsync(CrewAndJobTermsTests.GuardAndLineCrew, withTokens: true);
        await office.ReportAsync(CrewAndJobTermsTests.Wire);
        var phone = await office.PhoneAsync("G");

        await phone.ShowsAsync("#changed", "New job: Guard W");
        await phone.ShowsAsync("#changed", "do not touch it");
        await phone.PressAsync("Got it");
        await phone.PressAsync("On my way");
        await phone.PassUndoTimeAsync();
        await Until(office.EventsAsync<AssignmentAccepted>, all => all.Count == 1);
        await phone.ShowsAsync("#job", "On guard");
        await phone.ShowsAsync("#job", "12 Elm Street");
        var buttons = phone.Locator("#buttons button");
        await Assertions.Expect(buttons).ToHaveTextAsync(["Decline", "New damage", "Off duty"]);

        await office.ReportAsync("repair.started 'component': 'W', 'crew': 'C1', 'time': '2027-03-04T01:00:00Z'");
        await phone.ShowsAsync("#changed", "You are no longer on W.");
    }
}
