namespace Recovery.Tests;

public sealed class DrillTests
{
    [Fact]
    public async Task A_drill_waits_obeys_the_dispatcher_runs_at_the_speed_that_is_set_and_ends_when_it_is_closed()
    {
        await using var browser = await Browser.StartAsync();
        var url = new Uri($"http://127.0.0.1:{Ports.Free()}");
        using var api = new Api(url);
        var demo = Cli.RunAsync("demo", "storm", "--drill", "--urls", $"{url}", "--policy", "ratio", "--json");
        await Until(() => IsOpenAsync(api), isOpen => isOpen || demo.IsCompleted);
        var start = (await api.SettledAsync("storm")).Text("as_of");
        var board = await browser.OpenAsync(url, "");
        await board.ShowsAsync("#drill", "Start");
        Assert.Equal(start, (await api.GetAsync("storm")).Json.Text("as_of"));

        await api.PostAsync(
            "storm",
            new object[]
            {
                new { type = "outage.reported", component = "Shed", customers = 0, repair_hours = 0.1 },
                new { type = "crew.available", crew = "Aid" },
                new { type = "assignment.pinned", crew = "Aid", component = "Shed" },
                new { type = "repair.blocked", component = "B1" },
            }
        );
        await board.SelectOptionAsync("#drill select", "10000");
        await board.PressAsync("Start");
        await board.LookUpAsync("Shed");
        await board.ShowsAsync(".history", "Done crew Aid");
        await board.PressAsync("Pause");
        await board.ShowsAsync("#drill", "Start");
        var events = (await api.LogAsync("storm")).ConvertAll(entry => entry.Event);
        Assert.Contains(events, happened => happened is RepairStarted { Component.Value: "Shed" });
        Assert.DoesNotContain(events, happened =>
            happened is SwitchOperated or RepairCompleted { Component.Value: "B1" }
        );

        await board.UncheckAsync("#drill input");
        await board.PressAsync("Start");
        await Until(() => api.LogAsync("storm"), log => log.Exists(entry => entry.Event is SwitchOperated));
        await api.PostAsync("storm", new { type = "recovery.closed" });
        var result = (await demo.WaitAsync(Patience, Cancel)).Json;
        await board.ShowsAsync("#trouble", "when a drill ends");
        Assert.Equal(["drill", "ratio"], result.Items("policies").Take(2).Select(row => row.Text("policy")));
        Assert.True(result.Items("policies")[0].Number("customer_hours") > 0);
        Assert.True(result.Number("jobs_open") > 0);
    }

    private static async Task<bool> IsOpenAsync(Api api)
    {
        try
        {
            return (await api.GetAsync("storm")).Status == 200;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
