namespace Recovery.Tests;

/// <summary>What a dispatcher is told when a crew leaves a job, and what becomes of a crew that is removed.</summary>
public class CrewAlertTests
{
    [Theory]
    [InlineData("repair.started", "U", "'crew': 'A'", "it has reported that it is at work on U")]
    [InlineData("repair.started", "T", "'crew': 'B'", "B has reported that it is at work there")]
    [InlineData("assignment.declined", "T", "'crew': 'A'", "it has declined the job")]
    [InlineData("repair.blocked", "T", "'crew': 'A'", "T has been blocked")]
    [InlineData("crew.unavailable", null, "'crew': 'A'", "it has gone off duty")]
    [InlineData("job.amended", "T", "'skill': 'tree'", "a change to the job or the crew")]
    public void A_late_report_that_ends_a_pin_raises_an_alert_until_the_job_ends(
        string type,
        string? job,
        string fields,
        string cause
    )
    {
        var room = Pinned().Until(0.2).Send(0.15, type, job, fields);

        var alert = Assert.Single(Alerts.Of(room.State), alert => alert.Kind == AlertKind.PinEnded);
        Assert.StartsWith($"A is no longer pinned to T: {cause}", alert.Text);
        Assert.DoesNotContain("pin_ended", room.Send(1, "job.cancelled", "T").Alerts);
    }

    [Fact]
    public void A_pin_that_is_done_lifted_or_moved_raises_none_and_a_new_pin_ends_the_alert()
    {
        StormRoom[] rooms =
        [
            Pinned().Send(1, "repair.completed", "T", "'crew': 'A'"),
            Pinned().Send(0.2, "assignment.unpinned", null, "'crew': 'A'"),
            Pinned().Send(0.2, "assignment.pinned", "U", "'crew': 'A'"),
            Pinned().Send(0.05, "repair.started", "U", "'crew': 'A'"),
            Pinned().Send(0.2, "repair.started", "U", "'crew': 'A'").Send(0.3, "assignment.pinned", "T", "'crew': 'B'"),
        ];

        Assert.All(rooms, room => Assert.DoesNotContain("pin_ended", room.Alerts));
    }

    [Fact]
    public void Work_that_a_crew_leaves_by_standing_down_has_an_alert_until_another_starts_on_it()
    {
        var room = new StormRoom(["A"]).Ticket(0, "T", 10, hours: 8).Send(0.1, "repair.started", "T", "'crew': 'A'");

        room.Send(1, "crew.clear", null, "'crew': 'A'").Send(1.1, "crew.unavailable", null, "'crew': 'A'");
        Assert.StartsWith("A has stood down with T half done. No crew has the job now.", Unfinished(room));
        room.Send(2, "crew.available", null, "'crew': 'B'");
        Assert.Contains("B is sent to go on with it.", Unfinished(room));
        room.Send(3, "repair.started", "T", "'crew': 'B'");
        Assert.Null(Unfinished(room));
        room.Send(4, "assignment.declined", "T", "'crew': 'B'").Send(5, "crew.unavailable", null, "'crew': 'B'");
        Assert.Null(Unfinished(room));
    }

    [Theory]
    [InlineData(true, "A has ended its shift with T half done. B is sent to go on with it.")]
    [InlineData(false, "A has ended its shift with T half done. It keeps the job for its next shift.")]
    public void So_has_work_that_a_shift_ends_in(bool hasNightCrew, string text)
    {
        string[] crews = [$"A {StormRoom.Day}", .. hasNightCrew ? [$"B {StormRoom.Night}"] : Array.Empty<string>()];
        var room = new StormRoom(crews).Ticket(0, "T", 10, hours: 20).Send(0.1, "repair.started", "T", "'crew': 'A'");

        Assert.Null(Unfinished(room.Until(11.9)));
        Assert.StartsWith(text, Unfinished(room.Until(12.1)));
        Assert.Null(Unfinished(room.Send(13, "alert.dismissed", "T", "'kind': 'unfinished_work'")));
    }

    [Theory]
    [InlineData(60, 0.5, false)]
    [InlineData(0, 0.1, false)]
    [InlineData(0, 1, true)]
    public void Without_a_start_work_is_half_done_once_the_crew_has_been_due_for_a_while(int km, double at, bool isSo)
    {
        var room = new StormRoom(["A"]).Ticket(0, "T", 10, hours: 8, $"'x_km': {km}");

        Assert.Equal(isSo, Unfinished(room.Send(at, "crew.unavailable", null, "'crew': 'A'")) is not null);
    }

    [Fact]
    public void A_removed_crew_leaves_the_lists_once_it_is_clear_and_only_a_later_report_brings_it_back()
    {
        var room = new StormRoom(["A", "B"]).Ticket(0, "T", 10).Send(0.1, "repair.started", "T", "'crew': 'A'");
        string Listed() => string.Join(' ', room.State.ListedCrews.Select(crew => crew.Id));

        room.Send(0.1, "crew.unavailable", null, "'crew': 'B', 'removed': true");
        room.Send(0.2, "crew.unavailable", null, "'crew': 'A', 'removed': true");
        Assert.Equal("A", Listed());
        room.Send(0.3, "crew.clear", null, "'crew': 'A'").Send(0.05, "crew.available", null, "'crew': 'B'");
        Assert.Equal("", Listed());
        room.Send(0.4, "crew.available", null, "'crew': 'B'");
        Assert.Equal("B", Listed());
    }

    [Fact]
    public void A_merger_that_drops_customers_says_so()
    {
        var room = new StormRoom(["A"]).Ticket(0, "Small", 5).Ticket(0, "Large", 400).Ticket(0, "Tiny", 1);

        Assert.Equal("", room.Send(1, "job.merged", "Tiny", "'into': 'Small'").Warnings);
        Assert.StartsWith(
            "Large had 400 customers, but Small keeps its own count of 5.",
            room.Send(1, "job.merged", "Large", "'into': 'Small'").Warnings
        );
    }

    [Theory]
    [InlineData("T", "'wire_down': true", "danger_on_ended_job:T")]
    [InlineData("T", "'hazard': 'Gas'", "danger_on_ended_job:T")]
    [InlineData("T", "'note': 'Gate code 12'", "")]
    [InlineData("U", "'wire_down': true", "danger_on_ended_job:U")]
    [InlineData("U", "'note': 'Gate code 12'", "held_by_another:U")]
    public void A_done_from_a_dead_spot_that_ends_what_its_crew_never_heard_of_raises_an_alert(
        string stays,
        string news,
        string alerts
    )
    {
        var room = new StormRoom(["A 'skills': 'line'"])
            .Ticket(0, "T", 5, hours: 9)
            .Ticket(0, "U", 5, more: "'skill': 'cable', 'x_km': 9")
            .Send(0.1, "repair.started", "T", "'crew': 'A'");
        room = stays == "T" ? room : room.Send(1, "job.merged", "T", "'into': 'U'");

        room.Send(3, "job.amended", stays, news).Send(2, "repair.completed", "T", "'crew': 'A'");

        Assert.Equal(alerts, room.Alerts.Replace("no_crew:U", "", StringComparison.Ordinal).Trim());
        Assert.DoesNotMatch("danger|held", room.Send(4, "job.reopened", "T").Alerts);
    }

    [Fact]
    public void A_crews_block_keeps_the_reason_of_the_office_and_one_that_comes_too_late_is_named()
    {
        var room = new StormRoom(["A"]).Ticket(0, "T", 5).Send(1, "repair.blocked", "T", "'reason': 'Gas leak'");

        room.Send(2, "repair.blocked", "T", "'reason': 'No parts', 'crew': 'A'");
        Assert.Equal(("Gas leak / No parts", ""), (room.Job("T").BlockedBy, room.Alerts));
        room.Send(0.5, "repair.blocked", "T", "'reason': 'Unsafe', 'crew': 'A'");
        Assert.Equal("overruled:T", room.Alerts);
    }

    [Fact]
    public void A_count_that_is_corrected_within_minutes_is_no_peak()
    {
        var room = new StormRoom(["A"]).Ticket(0, "T", 10, hours: 9).Ticket(0, "U", 20, hours: 9);
        double Peak() => Projections.OutlookMilestone.PeakOf(room.Curve);

        room.Send(1, "job.amended", "T", "'customers': 1000");
        Assert.Equal(1020, Peak());
        room.Send(1.02, "job.amended", "T", "'customers': 10").Send(2, "repair.completed", "U");
        Assert.Equal(30, Peak());
    }

    private static StormRoom Pinned() =>
        new StormRoom(["A 'skills': 'line'", "B"])
            .Ticket(0, "U", 100, more: "'x_km': 30")
            .Ticket(0, "T", 1, more: "'x_km': 30, 'y_km': 5")
            .Send(0.1, "assignment.pinned", "T", "'crew': 'A'");

    private static string? Unfinished(StormRoom room) =>
        Alerts.Of(room.State).Find(alert => alert.Kind == AlertKind.UnfinishedWork)?.Text;
}
