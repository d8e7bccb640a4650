using Microsoft.Playwright;
using Recovery.Api;

namespace Recovery.Tests;

public sealed class PageTests : IDisposable
{
    private const string Out = "#figures .card:first-child strong";
    private const string CrewPage = "crew?recovery=storm&crew=C1";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_crew_taps_done_and_both_pages_move_on_and_a_pin_holds()
    {
        await using var browser = await Browser.StartAsync();
        await using var served = await StartAsync();
        var board = await browser.OpenAsync(served.Url, "");
        var phone = await browser.OpenAsync(served.Url, CrewPage);
        await board.ShowsAsync("#unaccepted", "C1 → A");
        await phone.PressAsync("Accept");
        await Assertions.Expect(board.Locator("#unaccepted li")).ToHaveCountAsync(0);

        await phone.PressAsync("Done");

        await Assertions.Expect(board.Locator(Out)).ToHaveTextAsync("60");
        await phone.ShowsAsync("#changed", "New job: B");

        await board.PressAsync("Pin: C1");
        await board.AnswerAsync(("component", "C"));
        await phone.ShowsAsync("#changed", "New job: C");
        await board.PressAsync("Urgent: B");
        await board.ShowsAsync("#queue", "! Urgent");
        await served.Api.SettledAsync("storm");
        Assert.Equal("C", (await served.Api.GetAsync("storm/plan")).Json.Assignments()["C1"]);

        await board.PressAsync("Unpin: C1");
        await phone.ShowsAsync("#job h2", "B");
    }

    [Fact]
    public async Task The_board_says_what_was_learned_and_what_to_tell_customers()
    {
        await using var browser = await Browser.StartAsync();
        await using var served = await StartAsync();
        var board = await browser.OpenAsync(served.Url, "");
        var began = DateTimeOffset.UtcNow.AddHours(-14);

        await served.Api.PostAsync(
            "storm",
            new object[]
            {
                new { type = "outage.reported", component = "T", customers = 5, time = began },
                new { type = "repair.started", component = "T", time = began },
                new { type = "repair.completed", component = "T" },
            }
        );

        await board.ShowsAsync("#learned", "times the table, from 1 repair.");
        await board.ShowsAsync("#queue", "Tell customers");
    }

    [Fact]
    public async Task A_dispatcher_amends_merges_cancels_and_reopens_and_a_second_crew_confirms_that_it_is_clear()
    {
        await using var browser = await Browser.StartAsync();
        await using var served = await StartAsync();
        var board = await browser.OpenAsync(served.Url, "");
        var phone = await browser.OpenAsync(served.Url, CrewPage);
        await served.Api.PostAsync(
            "storm",
            "T U"
                .Split(' ')
                .Select(component => new
                {
                    type = "outage.reported",
                    component,
                    customers = 5,
                    lat = 37,
                    lon = -121,
                })
        );
        await board.ShowsAsync("#alerts", "U has the place of T");

        await board.PressAsync("Merge: possible duplicate U");
        await board.AnswerAsync();
        await Assertions.Expect(board.Locator(Out)).ToHaveTextAsync("165");
        await board.PressAsync("Cancel: T");
        await board.AnswerAsync(("reason", "Their own fuse"));
        await Assertions.Expect(board.Locator(Out)).ToHaveTextAsync("160");
        await board.PressAsync("Reopen: T");
        await board.AnswerAsync();
        await Assertions.Expect(board.Locator(Out)).ToHaveTextAsync("165");
        await board.PressAsync("Job: C1");
        await board.PressAsync("Amend: A");
        await board.AnswerAsync(("hazard", "<b>Live wire</b>"));
        await phone.ShowsAsync("#job", "⚠ Hazard: <b>Live wire</b>");

        await served.Api.PostAsync(
            "storm",
            new object[]
            {
                new { type = "crew.available", crew = "C2" },
                new
                {
                    type = "repair.started",
                    component = "A",
                    crew = "C1",
                },
                new
                {
                    type = "repair.started",
                    component = "A",
                    crew = "C2",
                },
                new
                {
                    type = "repair.completed",
                    component = "A",
                    crew = "C2",
                },
            }
        );
        await board.ShowsAsync("#alerts", "C1 must get clear");
        await phone.PressAsync("We are clear");
        await Assertions.Expect(board.Locator("#alerts li")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_report_made_offline_outlives_a_reload_and_a_lost_answer_and_arrives_once()
    {
        await using var browser = await Browser.StartAsync();
        await using var served = await StartAsync();
        var phone = await browser.OpenAsync(served.Url, CrewPage);
        await phone.ShowsAsync("#job h2", "A");
        await phone.EvaluateAsync("navigator.serviceWorker.ready.then(() => true)");

        await phone.Context.SetOfflineAsync(true);
        await phone.PressAsync("Done");
        await phone.ReloadAsync();
        await phone.ShowsAsync("#trouble", "1 report will be sent");
        var tapped = DateTimeOffset.UtcNow;
        var attempts = 0;
        await phone.Context.RouteAsync("**/events", async route =>
        {
            await served.Api.PostAsync("storm", new StringContent(route.Request.PostData!));
            await (++attempts == 1 ? route.AbortAsync() : route.ContinueAsync());
        });
        await phone.Context.SetOfflineAsync(false);

        await phone.ShowsAsync("#job h2", "B");
        await Assertions.Expect(phone.Locator("#kept")).ToBeHiddenAsync();
        var completion = Assert.Single(await served.Api.LogAsync("storm"), entry => entry.Event is RepairCompleted);
        Assert.True(attempts >= 2 && completion.Time < tapped);
    }

    [Fact]
    public async Task The_board_says_that_it_is_disconnected_and_resumes_after_a_restart()
    {
        await using var browser = await Browser.StartAsync();
        var first = await StartAsync();
        var url = first.Url;
        var board = await browser.OpenAsync(first.Url, "");
        await board.ShowsAsync(Out, "160");

        await first.DisposeAsync();
        await board.ShowsAsync("#trouble", "Disconnected");
        await using var second = await Served.StartAsync(folder, change: settings =>
            settings with
            {
                Urls = url.ToString(),
            }
        );
        await second.Api.PostAsync("storm", new { type = "repair.completed", component = "C" });

        await board.ShowsAsync(Out, "150");
        await board.ShowsAsync("#link", "Live");
    }

    [Fact]
    public async Task A_dispatcher_signs_in_opens_a_case_and_works_it_and_markup_stays_text()
    {
        const string Name = "<img src=x onerror=alert(1)>";
        folder.With("case/components.csv", $"id,source,connects_to,customers\nS,1,,\n{Name},,S,7");
        LocalKey.Create(folder["key"]);
        var key = LocalKey.Read(folder["key"]);
        string TokenOf(Caller caller) => key.Sign(caller with { Expires = DateTimeOffset.UtcNow.AddHours(1) });
        await using var browser = await Browser.StartAsync();
        await using var served = await Served.StartAsync(folder, change: settings =>
            settings with
            {
                Tokens = new TokenValidator(key),
            }
        );
        var board = await browser.OpenAsync(served.Url, "");

        await board.PressAsync("Sign in");
        await board.AnswerAsync(("token", TokenOf(new Caller("desk 1", Role.Dispatcher))));
        await board.PressAsync("Open a recovery");
        await board.Locator("dialog input[type=file]").SetInputFilesAsync(folder["case/components.csv"]);
        await board.AnswerAsync(("id", "new case"));
        await board.PressAsync("Report damage");
        await board.AnswerAsync(("component", Name));
        await board.ShowsAsync("#queue", Name);
        await board.PressAsync("Add a crew");
        await board.AnswerAsync(("crew", "K/1"));
        var phone = await browser.OpenAsync(
            served.Url,
            $"crew#token={TokenOf(new Caller("K/1", Role.Crew, new("new case"), new("K/1")))}"
        );
        await phone.ShowsAsync("#job h2", Name);
        await phone.PressAsync("Blocked");
        await phone.AnswerAsync(("reason", Name));
        await board.ShowsAsync("#queue", $"Blocked: {Name}");
        await board.PressAsync($"Unblock: {Name}");
        await board.PressAsync("Report a ticket");
        await board.AnswerAsync(("component", "T1"), ("customers", "3"));
        await board.PressAsync("Complete: K/1");
        await board.AnswerAsync();
        await board.PressAsync("Stand down: K/1");
        await board.AnswerAsync();

        await Assertions.Expect(board.Locator(Out)).ToHaveTextAsync("3");
        await board.ShowsAsync("#recent", "desk 1");
        await phone.ShowsAsync("#job h2", "Off duty");
        Assert.Equal(0, await board.Locator("main img").CountAsync() + await phone.Locator("main img").CountAsync());
        Assert.DoesNotContain("token", phone.Url, StringComparison.Ordinal);
    }

    private async Task<Served> StartAsync()
    {
        var served = await Served.StartAsync(folder);
        await served.Api.PutAsync(
            "storm",
            new
            {
                components = Story.Feeder,
                damage = "ABC".Select(id => new { component = id, state = "minor" }),
                crews = new[] { new { id = "C1" } },
            }
        );
        return served;
    }
}
