using System.Text.Json;
using Recovery.Rollout;

namespace Recovery.Tests;

public sealed class FairWhatIfTests : IDisposable
{
    private const string Header = "time,type,component,customers,crew,x_km,y_km\n";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_second_repair_keeps_its_hours_when_the_first_is_not_done_yet()
    {
        // Two crews did A twice and B. One does B until 4, and then owes A its 1 and 5 hours.
        folder.With(
            "log.csv",
            Header
                + """
                2027-03-04T00:00Z,outage.reported,A,1,,,
                2027-03-04T00:00Z,outage.reported,B,1000,,,
                2027-03-04T00:00Z,repair.started,A,,,,
                2027-03-04T00:00Z,repair.started,B,,,,
                2027-03-04T01:00Z,repair.completed,A,,,,
                2027-03-04T02:00Z,outage.reported,A,1,,,
                2027-03-04T02:00Z,repair.started,A,,,,
                2027-03-04T04:00Z,repair.completed,B,,,,
                2027-03-04T07:00Z,repair.completed,A,,,,
                """
        );

        var again = await WhatIfAsync("--crews", "1", "--policy", "ratio");

        Assert.Equal((10, 4010), (again.Number("hours_to_full"), again.Number("customer_hours")));
    }

    /// <summary>
    /// Crews follow the rule, but sleep, take breaks and drive at their own pace, and the log has only starts and ends.
    /// </summary>
    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    [InlineData(3, true)]
    public async Task The_logs_own_policy_gains_nothing_from_rest_that_the_log_does_not_show(int seed, bool namesCrews)
    {
        var dice = new Dice(seed);
        var rows = new List<string>();
        void Add(double hour, string cells) =>
            rows.Add($"{Words.Time(Story.Start.AddSeconds(Math.Round(3600 * hour)))},{cells}");
        var free = new Dictionary<string, double>
        {
            ["C1"] = 0,
            ["C2"] = 0.1,
            ["C3"] = 0.2,
        };
        foreach (var crew in namesCrews ? free.Keys.ToList() : [])
        {
            Add(0, $"crew.available,,,{crew},,");
        }

        for (var ticket = 0; ticket < 40; ticket++)
        {
            var (crew, hour) = free.MinBy(each => each.Value);
            var start = hour + (0.2 * dice.NextShare());
            var end = start + 1 + (3 * dice.NextShare());
            Add(0, $"outage.reported,T{ticket},{400 - (10 * ticket)},,,");
            Add(start, $"repair.started,T{ticket},,{crew},,");
            Add(end, $"repair.completed,T{ticket},,{crew},,");
            free[crew] = end % 24 > 12 ? end + 10 : end;
        }

        folder.With("log.csv", Header + string.Join('\n', rows) + "\n");

        var again = await WhatIfAsync("--policy", "most-customers");
        var tireless = await WhatIfAsync("--policy", "most-customers", "--crews", "3");

        var real = again.GetProperty("history").Number("customer_hours");
        Assert.Equal(1, again.Number("customer_hours") / real, 0.02);
        Assert.InRange(again.Number("rest_hours_inferred"), 30, 120);
        Assert.InRange(tireless.Number("customer_hours") / real, 0.5, 0.85);
        Assert.False(tireless.GetProperty("comparable_with_history").GetBoolean());
    }

    [Fact]
    public async Task A_crew_that_sleeps_on_its_assignment_does_so_in_the_what_if_too()
    {
        var entries = new List<Entry>();
        var state = default(RecoveryState);
        void Take(Entry entry)
        {
            entries.Add(entry);
            state = Evolution.Evolve(state, entry);
        }

        void Send(Report report) => Take(Assert.IsType<Accepted>(Decision.Decide(state, report, default)).Entry);
        var policy = new Policy(new PolicyOptions { Name = "ratio" });
        Send(Report.Opening(Story.Id, Story.CaseOf("A C")) with { Time = WrittenTime.Of(Story.Start) });
        foreach (var (component, start, end) in new[] { ("A", 1, 5), ("C", 15, 18) })
        {
            Take(Decision.Issue(state!, new PlanIssued(Fitting.Fit(state!, policy.Rank(state!, Cancel))), default));
            Send(Story.ReportOf($"{component} began", start, "repair.started", new { component, crew = "C1" }));
            Send(Story.ReportOf($"{component} ended", end, "repair.completed", new { component, crew = "C1" }));
        }

        await File.WriteAllLinesAsync(
            folder["log.csv"],
            entries.Select(entry => System.Text.Encoding.UTF8.GetString(CloudEventJson.Write(entry))),
            Cancel
        );

        var again = await WhatIfAsync("--policy", "ratio");

        Assert.Equal((150 * 5) + (10 * 18), again.GetProperty("history").Number("customer_hours"));
        Assert.Equal((150 * 5) + (10 * 18), again.Number("customer_hours"), 0.1);
    }

    [Theory]
    [InlineData("01:54Z,repair.started,A,,C1\n01:54Z,repair.started,A,,C2\n06:00Z,repair.completed,A,,C1", 600)]
    [InlineData(
        "00:00Z,outage.reported,B,1,\n00:00Z,repair.started,A,,C1\n20:00Z,job.cancelled,A,,\n"
            + "20:00Z,repair.started,B,,C1\n22:00Z,repair.completed,B,,C1",
        22
    )]
    public async Task Shared_and_cancelled_jobs_keep_their_time(string events, double customerHours)
    {
        string[] rows = ["00:00Z,crew.available,,,C1", "00:00Z,outage.reported,A,100,", .. events.Split('\n')];
        var second = events.Contains("cancelled", StringComparison.Ordinal)
            ? []
            : new[] { "00:00Z,crew.available,,,C2" };
        folder.With("log.csv", Header + string.Concat(rows.Concat(second).Select(row => $"2027-03-04T{row},,\n")));

        var again = await WhatIfAsync("--policy", "most-customers");

        Assert.Equal(customerHours, again.GetProperty("history").Number("customer_hours"));
        Assert.Equal(customerHours, again.Number("customer_hours"), 0.1);
    }

    [Fact]
    public async Task A_log_without_starts_is_not_compared()
    {
        folder.With(
            "log.csv",
            Header
                + """
                2027-03-04T00:00Z,crew.available,,,C1,,
                2027-03-04T00:00Z,outage.reported,A,1,,,
                2027-03-05T00:00Z,repair.completed,A,,C1,,
                """
        );

        var again = await WhatIfAsync();

        Assert.Equal(JsonValueKind.Null, again.GetProperty("history").ValueKind);
        Assert.Contains("when crews began", again.Text("note"), StringComparison.Ordinal);
    }

    private async Task<JsonElement> WhatIfAsync(params string[] args) =>
        (await Cli.RunAsync(["replay", folder["log.csv"], "--what-if", "--json", .. args])).Json;
}
