namespace Recovery.Tests;

/// <summary>What a crew's page shows and asks before a line is made live. Its link is for its own work.</summary>
public sealed class CrewSafetyTests
{
    /// <summary>Event time stands still, so only the phone's own dates put its reports in order.</summary>
    private const string Rest =
        "'crews': [{'id': 'C1'}, {'id': 'C2', 'skills': 'line|tree'}], "
        + "'settings': {'clock': 'event', 'start': '2027-03-04T00:00:00Z'}";

    [Fact]
    public async Task A_crew_is_asked_to_get_clear_and_a_live_line_stays_the_headline_until_it_has()
    {
        await using var office = await Office.OpenAsync(
            $"{TwoFeeders.Parts("", "remote", "BK 'switch': 'remote'")}, {Rest}",
            withTokens: true
        );
        await office.ReportAsync(
            "device.tripped 'component': 'BK'",
            "outage.reported 'component': 'Tree', 'customers': 0, 'at': 'A'",
            "repair.started 'component': 'Tree', 'crew': 'C1'",
            "patrol.completed 'component': 'BK'"
        );
        var phone = await office.PhoneAsync();
        await phone.ShowsAsync("#changed h2", "Get clear of the line");
        await phone.ShowsAsync("#changed", "customers");
        await phone.PressAsync("Got it");
        await phone.ShowsAsync("#changed h2", "New job: Tree");
        await phone.PressAsync("Got it");

        // Its answer is stuck on the phone while it goes back to work, and the breaker is closed.
        await phone.RouteAsync("**/events", route => route.AbortAsync());
        await phone.DoAsync("We are clear");
        await office.ReportAsync(
            "repair.started 'component': 'Tree', 'crew': 'C1', 'time': '2027-03-04T00:10:00Z'",
            "switch.operated 'component': 'BK', 'open': false, 'time': '2027-03-04T00:20:00Z'",
            "outage.reported 'component': 'Next', 'customers': 1, 'x_km': 50, 'y_km': 9",
            "assignment.pinned 'crew': 'C1', 'component': 'Next'"
        );
        await phone.ShowsAsync("#changed h2", "The line may be live");
        await phone.HasNoSeriousAxeFindingAsync();
        await phone.PressAsync("Got it");
        await phone.ShowsAsync("#not-clear h2", "The line may be live");
        await phone.UnrouteAsync("**/events");
        await phone.PassUndoTimeAsync();
        await phone.ShowsAsync("#outbox", "You still count as on the line");

        await phone.EvaluateAsync("navigator.serviceWorker.ready.then(() => true)");
        await phone.Context.SetOfflineAsync(true);
        await phone.PressAsync("On my way");
        await phone.ReloadAsync();
        await phone.ShowsAsync("#not-clear h2", "The line may be live");
        await phone.HidesAsync("#changed");
        await phone.HasNoSeriousAxeFindingAsync();

        await phone.DoAsync("We are clear");
        await phone.HidesAsync("#not-clear");
        await phone.PassUndoTimeAsync();
        await phone.Context.SetOfflineAsync(false);
        await phone.ShowsAsync("#changed h2", "New job: Next");
        await Until(() => office.Api.GetAsync("storm/crews/C1"), crew => crew.Json.Items("on_line").Count == 0);
    }

    [Fact]
    public async Task A_crew_reports_fuses_tags_a_patrol_and_a_wire_down_and_is_warned_before_what_is_unsafe()
    {
        await using var office = await Office.OpenAsync($"{TwoFeeders.Parts("B:8")}, {Rest}", withTokens: true);
        await office.ReportAsync(
            "outage.reported 'component': 'Tree', 'customers': 0, 'at': 'C'",
            "repair.started 'component': 'B', 'crew': 'C1'",
            "repair.started 'component': 'Tree', 'crew': 'C2'"
        );
        var phone = await office.PhoneAsync();
        async Task BeginAsync(string device, string what)
        {
            await phone.PressAsync("Switch or fuse");
            await phone.FillAsync("dialog input[name=component]", device);
            await phone.ChooseAsync("what", what);
        }

        await phone.PressAsync("Got it");
        await phone.ShowsAsync("#job", "Isolate atS1, S2");
        await phone.PressAsync("Done");
        await phone.ShowsAsync("dialog.ask h2", "All clear, and grounds removed?");
        await phone.ShowsAsync("dialog.ask .warnings", "Crew C2");
        await phone.PressAsync("Back");
        await BeginAsync("A", "We closed it");
        await phone.SubmitAsync();
        await phone.ShowsAsync("dialog .error", "A is no switch");
        await phone.SubmitAsync(("component", "T"));
        await phone.ShowsAsync("dialog .warnings", "C2");
        await phone.HasNoSeriousAxeFindingAsync();
        await phone.PressAsync("Back");

        await phone.Context.SetOfflineAsync(true);
        await BeginAsync("S1", "We tagged it");
        await phone.AnswerAsync();
        await phone.DoAsync("Lift tag: S1");
        await BeginAsync("F", "We closed it");
        await phone.AnswerDespiteAsync("not checked");
        await phone.DoAsync("Patrolled", ("component", "BK"));
        await phone.PressAsync("New damage");
        await phone.PressAsync("Wire down");
        await phone.CheckAsync("dialog input[value=job]");
        await phone.AnswerAsync(("skill", "Tree"));
        await phone.DoAsync("Clear of the line");
        await phone.DoAsync("Back on the line");
        await phone.PassUndoTimeAsync();
        await phone.Context.SetOfflineAsync(false);

        await Until(() => office.EventsAsync<RepairStarted>(), starts => starts.Count == 3);
        var reports = (await office.Api.LogAsync("storm")).Where(entry => entry.Key.Source == "crew-page");
        Assert.Equal(
            "switch.blocked switch.unblocked switch.operated patrol.completed outage.reported "
                + "crew.clear repair.started",
            string.Join(' ', reports.Select(entry => EventTypes.NameOf(entry.Event)))
        );
        var found = (await office.EventsAsync<OutageReported>())[^1].Ticket.Component;
        var job = (await office.Api.GetAsync($"storm/jobs/{found}")).Json;
        Assert.Equal((true, "tree"), (job.GetProperty("wire_down").GetBoolean(), job.Text("skill")));
        Assert.NotEmpty((await office.Api.GetAsync("storm/crews/C1")).Json.Items("on_line"));
    }
}
