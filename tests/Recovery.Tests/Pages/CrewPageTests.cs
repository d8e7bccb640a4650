using Microsoft.Playwright;

namespace Recovery.Tests;

public sealed class CrewPageTests
{
    [Fact]
    public async Task A_crew_sees_its_orders_and_reports_each_stage_and_done_is_confirmed_and_can_be_undone()
    {
        await using var office = await Office.OpenAsync(null, withTokens: true);
        using var form = new MultipartFormDataContent
        {
            { new StringContent("{\"time_zone\": \"Asia/Tokyo\"}"), "case" },
            { new StringContent("id,name,lat,lon\nC1,,1,10\nC2,Bucket truck,1,10"), "crews" },
            { new StringContent(Streets.Valley), "roads", "roads.osm" },
        };
        await office.Api.PutAsync("storm", form);
        await office.ReportAsync(
            "outage.reported 'component': 'T', 'customers': 9, 'lat': 1.026980, 'lon': 10.035973, 'crews_needed': 2, "
                + "'address': '12 Elm Street', 'hazard': 'Wire down', 'note': 'Gate code 7'"
        );
        var phone = await office.PhoneAsync();

        await phone.ShowsAsync("#changed", "Hazard: Wire down");
        await phone.ReloadAsync();
        await phone.PressAsync("Got it");
        foreach (
            var text in (string[])
                ["12 Elm Street", "Gate code 7", "C2 · Bucket truck (coming)", "7.0 km · to the north-east"]
        )
        {
            await phone.ShowsAsync("#job", text);
        }

        await Assertions.Expect(phone.Locator("#way .way")).ToBeVisibleAsync();
        var sides = await phone
            .Locator("main :is(button, a)")
            .EvaluateAllAsync<double[]>("all => all.map(each => each.offsetHeight)");
        Assert.True(sides.Min() >= 60);

        await phone.PressAsync("On my way");
        await phone.PressAsync("On site");
        await phone.DoAsync("Time left", ("remaining_hours", "1.5"));
        var estimate = await phone.RunAndWaitForRequestAsync(
            phone.PassUndoTimeAsync,
            request => request.PostData?.Contains("repair.estimated", StringComparison.Ordinal) ?? false
        );
        Assert.DoesNotContain("\"crew\"", estimate.PostData);
        await phone.ShowsAsync("#job", "GMT+9");
        await office.ReportAsync("job.amended 'component': 'T', 'hazard': 'Gas leak'");
        await phone.ShowsAsync("#changed", "Changed: T⚠ Hazard: Gas leak");
        await phone.PressAsync("Got it");
        await phone.PressAsync("Done");
        await phone.AtOnceAsync(async () =>
        {
            await phone.AnswerAsync();
            await phone.PressAsync("Undo");
        });
        await phone.PressAsync("Blocked");
        await phone.PressAsync("No parts");
        await phone.ShowsAsync("#held", "Blocked: T (No parts)");
        await phone.PassUndoTimeAsync();

        await phone.ShowsAsync("#job", "blocked");
        await phone.HidesAsync("#changed");
        var reports = (await office.Api.LogAsync("storm")).Where(entry => entry.Key.Source == "crew-page");
        Assert.Equal(
            ["assignment.accepted", "repair.started", "repair.estimated", "repair.blocked"],
            reports.Select(entry => EventTypes.NameOf(entry.Event))
        );
    }

    [Fact]
    public async Task A_crew_reports_damage_where_it_stands_and_confirms_that_it_is_clear()
    {
        await using var office = await Office.OpenAsync(withTokens: true);
        var phone = await office.PhoneAsync();
        await phone.Context.GrantPermissionsAsync(["geolocation"]);
        await phone.Context.SetGeolocationAsync(new() { Latitude = 37.5f, Longitude = -121.25f, Accuracy = 8 });
        await phone.PressAsync("Got it");

        await phone.PressAsync("New damage");
        await phone.ShowsAsync("dialog.ask", "Here, within 8 m.");
        await phone.PressAsync("Broken pole");
        await phone.AnswerAsync();
        await phone.PassUndoTimeAsync();

        var log = await Until(
            () => office.Api.LogAsync("storm"),
            all => all.Exists(entry => entry.Event is OutageReported)
        );
        var ticket = log.Select(entry => entry.Event).OfType<OutageReported>().Single().Ticket;
        Assert.Equal((Place.OnGlobe(37.5, -121.25), "Broken pole"), (ticket.Place, ticket.Details.Note));

        await office.ReportAsync(
            "crew.available 'crew': 'C2'",
            "repair.started 'component': 'A', 'crew': 'C1'",
            "repair.started 'component': 'A', 'crew': 'C2'",
            "repair.completed 'component': 'A', 'crew': 'C2'"
        );
        await phone.ShowsAsync("#changed h2", "The line may be live");
        await phone.PressAsync("Got it");
        await phone.DoAsync("We are clear");
        await phone.PassUndoTimeAsync();
        await phone.ShowsAsync("#changed h2", "New job");
        await Until(() => office.Api.GetAsync("storm"), status => status.Json.Number("alerts_total") == 0);
    }

    [Fact]
    public async Task New_damage_is_where_the_crew_says_and_its_send_button_stays_on_a_small_screen()
    {
        await using var office = await Office.OpenAsync();
        await office.ReportAsync("repair.started 'component': 'A', 'crew': 'C1'");
        var phone = await office.PhoneAsync();
        await phone.SetViewportSizeAsync(360, 640);
        await phone.Context.GrantPermissionsAsync(["geolocation"]);
        await phone.PressAsync("Got it");
        async Task BeginAsync(float accuracy, string status)
        {
            await phone.Context.SetGeolocationAsync(new() { Latitude = 37.5f, Longitude = -121, Accuracy = accuracy });
            await phone.PressAsync("New damage");
            await phone.ShowsAsync("dialog.ask", status);
            await Assertions.Expect(phone.Locator("dialog.ask .primary")).ToBeInViewportAsync(new() { Ratio = 1 });
            await phone.PressAsync("Broken pole");
        }

        await BeginAsync(8, "Here, within 8 m.");
        await phone.AnswerAsync(("address", "9 Far Road"));
        await BeginAsync(25_000, "too rough to use: within 25 km");
        await phone.SubmitAsync();
        await Assertions.Expect(phone.GetByText("Say where it is")).ToBeInViewportAsync();
        await phone.AnswerAsync(("address", "The mill"));
        await phone.Clock.FastForwardAsync("10:00");
        await BeginAsync(8, "too rough to use: within 8 m, 10 min ago");
        await phone.CheckAsync("dialog input[value=job]");

        // As an iPhone's keyboard does, which leaves the page its size.
        await phone.EvaluateAsync(
            "Object.defineProperty(visualViewport, 'height', { value: 300 }).dispatchEvent(new Event('resize'))"
        );
        var send = (await phone.Locator("dialog.ask .primary").BoundingBoxAsync())!;
        Assert.InRange(send.Y, 0, 300 - send.Height);
        await phone.AnswerAsync();
        await phone.PassUndoTimeAsync();

        var reports = await Until(office.EventsAsync<OutageReported>, all => all.Count == 3);
        var tickets = reports.ConvertAll(report => report.Ticket);
        Assert.All(tickets, ticket => Assert.Null(ticket.Place));
        Assert.Equal([null, null, "A"], tickets.Select(ticket => ticket.Details.At?.Value));
        Assert.Contains("No exact place", tickets[1].Details.Note);
        Assert.Contains("37.5, -121 (within 25 km)", tickets[1].Details.Note);
    }

    [Fact]
    public async Task A_report_made_offline_outlives_a_reload_and_a_lost_answer_and_arrives_once()
    {
        await using var office = await Office.OpenAsync();
        var phone = await office.PhoneAsync();
        await phone.PressAsync("Got it");
        await phone.EvaluateAsync("navigator.serviceWorker.ready.then(() => true)");

        await phone.Context.SetOfflineAsync(true);
        await phone.DoAsync("Done");
        await phone.ReloadAsync();
        await phone.PassUndoTimeAsync();
        await phone.ShowsAsync("#trouble", "1 report will be sent");
        var tapped = DateTimeOffset.UtcNow;
        var attempts = 0;
        await phone.Context.RouteAsync("**/events", async route =>
        {
            await office.Api.PostAsync("storm", new StringContent(route.Request.PostData!));
            await (++attempts == 1 ? route.AbortAsync() : route.ContinueAsync());
        });
        await phone.Context.SetOfflineAsync(false);

        await phone.ShowsAsync("#changed", "New job: B");
        await Until(() => attempts, count => count >= 2);
        await phone.HidesAsync("#kept");
        var completion = Assert.Single(await office.Api.LogAsync("storm"), entry => entry.Event is RepairCompleted);
        Assert.True(completion.Time < tapped);
    }

    [Theory]
    [InlineData("'clock': 'wall'")]
    [InlineData("'clock': 'event', 'start': '2027-03-04T00:00:00Z'")]
    public async Task An_old_offline_tap_does_not_cancel_a_newer_pin(string settings)
    {
        await using var office = await Office.OpenAsync($"{Office.Feeder}, 'settings': {{{settings}}}");
        var phone = await office.PhoneAsync();
        await phone.PressAsync("Got it");
        await phone.Context.SetOfflineAsync(true);
        await phone.DoAsync("Off duty");

        await office.ReportAsync("assignment.pinned 'crew': 'C1', 'component': 'C'");
        await phone.PassUndoTimeAsync();
        await phone.Context.SetOfflineAsync(false);

        await phone.ShowsAsync("#outbox", "It came too late: dispatch has newer word, so you are still on duty.");
        await phone.ShowsAsync("#job h2", "C");
        await phone.ShowsAsync("#changed", "New job: C");
        Assert.Equal("C", (await office.AssignmentsAsync())["C1"]);
    }

    [Fact]
    public async Task A_crew_and_the_operator_work_through_the_steps_one_by_one()
    {
        await using var office = await Office.OpenAsync(
            $"{TwoFeeders.Parts("B:8", "remote", "S2 'switch': 'manual'")}, 'crews': [{{'id': 'C1'}}, {{'id': 'C2'}}]",
            withTokens: true
        );
        var board = await office.BoardAsync();
        var phone = await office.PhoneAsync();
        await board.ShowsAsync("#steps", "1. Open S1");
        await phone.ShowsAsync("#changed", "It is step 2");
        await phone.PressAsync("Got it");

        await board.DoAsync("Confirm: S1");
        await phone.ShowsAsync("#changed", "It is the next step");
        await phone.PressAsync("Got it");
        await phone.ShowsAsync("#job h2", "Open switch S2");
        await phone.DoAsync("Opened");
        await phone.PassUndoTimeAsync();
        await board.ShowsAsync("#steps", "1. Close T");
        await board.DoAsync("Block: T", ("reason", "<i>Tagged</i>"));
        await board.ShowsAsync("#steps", "<i>Tagged</i>");
        await board.DoAsync("Unblock: T");
        await board.DoAsync("Confirm: T");

        await board.ShowsOutAsync(50);
    }

    [Fact]
    public void The_service_worker_keeps_every_file_that_the_page_loads()
    {
        var web = Path.Combine(Needs.Root, "src", "Api", "Web");
        var kept = File.ReadAllText(Path.Combine(web, "offline.js")).Split(' ', '"');
        var scripts = Directory
            .GetFiles(Path.Combine(web, "phone"), "*.js")
            .Concat(Directory.GetFiles(Path.Combine(web, "shared")));

        Assert.Equal(["types"], scripts.Select(Path.GetFileNameWithoutExtension).Except(kept));
    }
}
