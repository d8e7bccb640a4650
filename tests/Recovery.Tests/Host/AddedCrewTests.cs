using System.Text.Json;

namespace Recovery.Tests;

/// <summary>Replays with other crews than those that did the work.</summary>
public sealed class AddedCrewTests : IDisposable
{
    private const string Header =
        "time,type,component,customers,crew,skills,available_from,available_until,not_before\n";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_drill_does_not_take_orders_that_nobody_follows_for_slow_work()
    {
        // Ten tickets of the table's 7 hours, for five crews that the log never mentions again.
        Write([
            .. Enumerable.Range(0, 5).Select(crew => $"04T00:00Z,crew.available,,,K{crew}"),
            .. Enumerable.Range(0, 10).Select(ticket => $"04T00:00Z,outage.reported,T{ticket},10"),
            "06T00:00Z,outage.reported,last,10",
        ]);
        await using var served = await Served.StartAsync(folder);

        var fed = await ReplayAsync("--speed", "100000", "--to", served.Url.ToString());

        var id = fed.Text("recovery")!;
        await served.Api.SettledAsync(id, 16);
        var entries = await served.Api.LogAsync(id);
        var state = entries.Aggregate(default(RecoveryState), Evolution.Evolve)!;
        Assert.Equal(5, state.Crews.Values.Count(crew => crew.Holding is not null));
        Assert.All(state.WithLearnedWork().Jobs.Values, job => Assert.Equal(7, job.ExpectedHours));
    }

    [Fact]
    public async Task Guards_do_not_count_among_the_crews_and_have_no_rest_inferred()
    {
        Write(
            "04T00:00Z,crew.available,,,C1,guard",
            "04T00:00Z,crew.available,,,K",
            "04T00:00Z,outage.reported,A,10",
            "04T00:00Z,outage.reported,B,1",
            "04T00:00Z,repair.started,A,,K",
            "04T04:00Z,repair.completed,A,,K",
            "04T04:00Z,repair.started,B,,K",
            "04T07:00Z,repair.completed,B,,K"
        );

        var same = await WhatIfAsync();
        var one = await WhatIfAsync("--crews", "1");
        var two = await WhatIfAsync("--crews", "2");
        var plan = (await ReplayAsync("--at", "2027-03-04T01:00Z", "--crews", "2")).GetProperty("at");

        Assert.Equal((0, 7), (same.Number("rest_hours_inferred"), same.Number("hours_to_full")));
        Assert.Equal((2, 7), (one.Number("crews"), one.Number("hours_to_full")));
        Assert.Equal((3, 4), (two.Number("crews"), two.Number("hours_to_full")));
        Assert.Equal(1, plan.Number("crews_made_up"));
    }

    [Fact]
    public async Task A_crew_keeps_its_stay_and_the_time_before_it_is_no_rest()
    {
        Write(
            "04T00:00Z,crew.available,,,K1",
            "04T00:00Z,crew.available,,,K2",
            "04T00:00Z,outage.reported,A,10",
            "04T00:00Z,repair.started,A,,K1",
            "04T00:01Z,crew.available,,,K2,,2027-03-04T05:00Z",
            "04T01:00Z,outage.reported,B,1",
            "04T05:00Z,repair.started,B,,K2",
            "04T07:00Z,repair.completed,B,,K2",
            "04T10:00Z,repair.completed,A,,K1"
        );

        var same = await WhatIfAsync();
        var two = await WhatIfAsync("--crews", "2");
        var three = await WhatIfAsync("--crews", "3");

        Assert.Equal(0, same.Number("rest_hours_inferred"));
        Assert.Equal([106, 106, 102], new[] { same, two, three }.Select(run => run.Number("customer_hours")));
    }

    [Fact]
    public async Task A_crew_that_has_left_does_not_come_back_from_a_rest()
    {
        Write(
            "04T00:00Z,crew.available,,,K1",
            "04T00:00Z,crew.available,,,K2,,,2027-03-04T03:00Z",
            "04T04:00Z,outage.reported,A,10",
            "04T04:00Z,outage.reported,B,1",
            "04T04:00Z,outage.reported,C,0.5",
            "04T04:00Z,repair.started,A,,K1",
            "04T05:00Z,repair.completed,A,,K1",
            "04T05:00Z,repair.started,B,,K1",
            "04T06:00Z,repair.completed,B,,K1",
            "04T06:00Z,repair.started,C,,K1",
            "04T07:00Z,repair.completed,C,,K1"
        );

        var same = await WhatIfAsync();

        Assert.Equal(4 + 3, same.Number("rest_hours_inferred"));
        Assert.Equal(13.5, same.Number("customer_hours"), 0.01);
    }

    [Fact]
    public async Task A_job_keeps_its_wait_which_is_not_counted_again_as_work()
    {
        Write(
            "04T00:00Z,crew.available,,,K1",
            "04T00:00Z,crew.available,,,K2",
            "04T00:00Z,outage.reported,A,1",
            "04T00:00Z,outage.reported,B,10,,,,,2027-03-04T01:30Z",
            "04T00:00Z,repair.started,A,,K1",
            "04T01:30Z,repair.started,B,,K2",
            "04T03:30Z,repair.completed,B,,K2",
            "04T05:00Z,repair.completed,A,,K1"
        );

        Assert.Equal(40, (await WhatIfAsync()).Number("customer_hours"), 0.01);
        Assert.Equal(40, (await WhatIfAsync("--crews", "5")).Number("customer_hours"), 0.01);
    }

    private void Write(params string[] rows)
    {
        static string Filled(string row) => row + new string(',', Header.Count(',') - row.Count(','));
        folder.With("log.csv", Header + string.Concat(rows.Select(row => $"2027-03-{Filled(row)}\n")));
    }

    private Task<JsonElement> WhatIfAsync(params string[] args) =>
        ReplayAsync(["--what-if", "--policy", "most-customers", .. args]);

    private async Task<JsonElement> ReplayAsync(params string[] args) =>
        (await Cli.RunAsync(["replay", folder["log.csv"], "--json", .. args])).Json;
}
