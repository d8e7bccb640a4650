using Microsoft.Playwright;
using static Recovery.Tests.ThreeLaterals;

namespace Recovery.Tests;

/// <summary>A crew on patrol, on the board and on its phone.</summary>
public sealed class PatrolPageTests
{
    [Fact]
    public async Task The_board_shows_prints_and_ends_a_patrol_that_is_reported_by_radio()
    {
        await using var office = await Office.OpenAsync(Opening());
        await office.ReportAsync(Calls(1, 5));
        var board = await office.BoardAsync();
        await board.LookUpAsync("C1");
        await board.RowShowsAsync("C1", "SentPatrol from F1");
        await board.ShowsAsync("#details", "Its lineF1, L1, H1");

        await board.PressAsync("On its way");
        await board.ShowsAsync("#last-action", "C1 is on its way to the patrol from F1.");
        await board.PassUndoTimeAsync();
        await board.RowShowsAsync("C1", "On its way");
        await office.ReportAsync(Calls(1, 6, "00:48"));
        await board.RowShowsAsync("C1", "On patrol");
        await board.OpenTabAsync("timeline");
        await Assertions.Expect(board.GetByTitle("Patrol from F1").And(board.Locator(".bar"))).ToBeVisibleAsync();
        await board.PressAsync("Print work order");
        await board.ShowsAsync("#print h2", "Patrol from F1");
        await board.ShowsAsync("#print table", "The line to patrol: 1 km");
        await board.ShowsAsync("#print", "Patrol done at");

        await board.DoAsync("Patrol done");
        await board.PassUndoTimeAsync();
        var done = await Until(office.EventsAsync<PatrolCompleted>, events => events.Count > 0);
        Assert.Equal([new PatrolCompleted(new ComponentId("F1"), new CrewId("C1"))], done);

        // With the lateral sound, its calls point to the main line.
        await board.ShowsAsync("#details .history", "Patrol from BK");
        await board.ShowsAsync("#details .history", "Patrol from F1");
    }

    [Fact]
    public async Task Damage_is_reported_by_radio_and_a_declined_patrol_is_undone_before_it_is_sent()
    {
        await using var office = await Office.OpenAsync(Opening());
        await office.ReportAsync([.. Calls(1, 5), "power.lost 'meter': 'M1-6', 'time': '2027-03-04T00:45:00Z'"]);
        var board = await office.BoardAsync();
        await board.LookUpAsync("C1");

        await board.PressAsync("Declines");
        await board.ShowsAsync("dialog h2", "C1 declines the patrol from F1");
        await board.AtOnceAsync(async () =>
        {
            await board.AnswerAsync();
            await board.PressAsync("Undo");
        });
        await board.ShowsAsync("#last-action", "Undone: C1 declined the patrol from F1.");
        await board.DoAsync("Found damage", ("component", "L1"));

        await board.ShowsAsync("#job-count", "1");
        await board.ShowsAsync("#outage-count", "0");
        await board.LookUpAsync("L1");
        await board.ShowsAsync("#details", "out since Thu 00:40");
        Assert.Empty(await office.EventsAsync<AssignmentDeclined>());
    }

    [Fact]
    public async Task A_pin_says_that_its_crew_leaves_a_patrol_and_its_undo_frees_the_crew_for_it_again()
    {
        await using var office = await Office.OpenAsync(Opening());
        await office.ReportAsync(Calls(1, 5));
        await office.ReportAsync("outage.reported 'component': 'Shed', 'customers': 0, 'x_km': 9, 'y_km': 9");
        var board = await office.BoardAsync();
        await board.SelectAsync("Shed");

        await board.PressAsync("Pin a crew");
        await board.ShowsAsync("dialog .choice", "leaves the patrol from F1");
        await board.AnswerAsync();
        await board.RowShowsAsync("Shed", "C1 sent, pinned");
        await board.PressAsync("Undo");

        await board.ShowsAsync("#last-action", "Undone");
        await board.OpenTabAsync("crews");
        await board.RowShowsAsync("C1", "Patrol from F1");
    }

    [Fact]
    public async Task With_no_signal_a_crew_taps_a_span_and_ends_its_patrol_and_both_are_sent_later_in_order()
    {
        await using var office = await Office.OpenAsync(Opening(), withTokens: true);
        await office.ReportAsync(Calls(1, 5));
        var phone = await office.PhoneAsync();
        await phone.ShowsAsync("#changed h2", "New job: Patrol from F1");
        await phone.PressAsync("Got it");
        await phone.EvaluateAsync("navigator.serviceWorker.ready.then(() => true)");
        await phone.Context.SetOfflineAsync(true);
        await phone.PressAsync("On my way");
        await phone.ReloadAsync();
        await phone.ShowsAsync("#job", "On patrol");
        await Assertions.Expect(phone.Locator(".spans button")).ToContainTextAsync(["F1", "L1", "H1"]);

        await phone.ClickAsync("#patrol svg");
        await phone.ShowsAsync("dialog.ask h2", "Damage at L1");
        await phone.PressAsync("Wire down");
        await phone.ChooseAsync("state", "extensive");
        await phone.AnswerAsync();
        await phone.ShowsAsync(".spans .damaged", "L1 ⚠ damage reported");
        await phone.HasNoSeriousAxeFindingAsync();
        await phone.ClickAsync(".spans .damaged");
        await phone.ShowsAsync("dialog.ask h2", "L1 is reported already");
        await phone.PressAsync("Close");

        await phone.PressAsync("Patrol done");
        await phone.ShowsAsync("dialog.ask", "Damage is reported at L1.");
        await phone.AnswerAsync();
        await phone.HidesAsync("#patrol");
        await phone.ShowsAsync("#job", "Standing by");
        await phone.PassUndoTimeAsync();
        await phone.ShowsAsync("#outbox", "Damage: L1");
        await phone.Context.SetOfflineAsync(false);

        await Until(office.EventsAsync<PatrolCompleted>, events => events.Count > 0);
        var log = await office.Api.LogAsync("storm");
        var sent = log.Where(entry => entry.Key.Source == "crew-page").Select(entry => entry.Event).ToList();
        Assert.Equal(
            [typeof(AssignmentAccepted), typeof(DamageReported), typeof(PatrolCompleted)],
            sent.Select(happened => happened.GetType())
        );
        var damage = sent.OfType<DamageReported>().Single().Damage;
        Assert.Equal(("L1", DamageState.Extensive), (damage.Component.Value, damage.State));
        Assert.True(damage.Details.WireDown);
        await phone.ShowsAsync("#changed h2", "New job");
    }

    [Fact]
    public async Task A_long_patrol_with_no_places_lists_its_first_spans_and_finds_the_others()
    {
        var spans = Enumerable
            .Range(1, 30)
            .Select(n => $"{{'id': 'Span{n}', 'connects_to': 'Span{n - 1}', 'customers': 1}}");
        await using var office = await Office.OpenAsync(
            "'components': [{'id': 'S', 'source': true}, {'id': 'Span0', 'connects_to': 'S', 'protection': 'fuse'}, "
                + $"{string.Join(", ", spans)}], 'crews': [{{'id': 'C1'}}], 'settings': {{'hidden_damage': {{}}}}"
        );
        await office.ReportAsync("device.tripped 'component': 'Span0'");
        var phone = await office.PhoneAsync();
        await phone.PressAsync("Got it");
        var listed = phone.Locator(".spans button");
        await Assertions.Expect(listed).ToHaveCountAsync(6);
        await Assertions.Expect(phone.Locator("#patrol svg")).ToHaveCountAsync(0);

        await phone.PressAsync("Show all 31 spans");
        await Assertions.Expect(listed).ToHaveCountAsync(31);
        await phone.FillAsync("#patrol input", "n27");
        await listed.ClickAsync();

        // What it has seen is still sent after its orders have changed.
        await office.ReportAsync("crew.unavailable 'crew': 'C1'");
        await phone.PressAsync("Got it");
        await phone.AnswerAsync(("note", "Broken pole"));
        await phone.PassUndoTimeAsync();
        var found = await Until(office.EventsAsync<DamageReported>, events => events.Count > 0);
        Assert.Equal("Span27", Assert.Single(found).Damage.Component.Value);
    }
}
