namespace Recovery.Tests;

/// <summary>Work near the end of a shift.</summary>
public class ShiftTests
{
    public static TheoryData<string> Policies => ["adaptive", "ratio", "most-customers"];

    [Theory]
    [MemberData(nameof(Policies))]
    public void The_night_crew_takes_over_with_the_work_that_is_done(string policy)
    {
        var room = new StormRoom([$"DAY {StormRoom.Day}", $"NIGHT {StormRoom.Night}"], policy: policy).Ticket(
            10,
            "T",
            100,
            6
        );
        Assert.Equal(100 * 6, room.Forecast);

        room.Until(12);

        Assert.Equal(("NIGHT:T", 100 * 4), (room.Sent, room.Forecast));
    }

    [Fact]
    public void A_crew_keeps_its_job_if_nobody_would_be_sooner_or_handover_is_off_or_it_is_pinned()
    {
        string[] crews = [$"DAY {StormRoom.Day}", $"NIGHT {StormRoom.Night}"];
        var unable = new StormRoom([crews[0], crews[1] + ", 'skills': 'tree'"]).Ticket(
            10,
            "T",
            100,
            6,
            "'skill': 'line'"
        );
        var off = new StormRoom(crews, settings: "'handover': false").Ticket(10, "T", 100, 6);
        var pinned = new StormRoom(crews).Ticket(10, "T", 100, 6).Send(11, "assignment.pinned", "T", "'crew': 'DAY'");

        Assert.All([unable, off, pinned], room =>
            Assert.Equal(("DAY:T", 100 * 16), (room.Until(12).Sent, room.Forecast))
        );
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_crew_stays_past_its_shift_if_it_can_expect_to_finish(string policy)
    {
        var room = new StormRoom(
            [$"DAY {StormRoom.Day}, 'overtime_hours': 2", $"NIGHT {StormRoom.Night}"],
            policy: policy
        ).Ticket(10, "T", 100, 3.5);
        Assert.Equal(100 * 3.5, room.Forecast);

        room.Ticket(13, "U", 0);

        Assert.Equal(
            ("DAY:T NIGHT:U", 100 * 0.5, CrewStatus.Assigned),
            (room.Sent, room.Forecast, room.State.StatusOf(room.State.Crews[new CrewId("DAY")]))
        );
        Assert.Equal("NIGHT:T", room.Send(14, "repair.completed", "U").Sent);
    }

    [Fact]
    public void Overtime_covers_the_drive_too_and_is_not_taken_for_work_that_would_not_be_finished()
    {
        var near = new StormRoom([$"DAY {StormRoom.Day}"], settings: "'overtime_hours': 2").Ticket(
            11.75,
            "T",
            100,
            1,
            "'x_km': 30"
        );
        var tooLong = new StormRoom([$"DAY {StormRoom.Day}"], settings: "'overtime_hours': 2").Ticket(10, "T", 100, 5);

        Assert.Equal(("DAY:T", 100 * 1.5, 100 * 17), (near.Sent, near.Forecast, tooLong.Forecast));
        Assert.Equal(0.75, near.Until(13).State.WorkedHours()[new ComponentId("T")], 1e-6);
    }

    [Fact]
    public void A_crew_on_overtime_goes_home_when_urgent_work_takes_its_partner()
    {
        var room = new StormRoom([$"DAY {StormRoom.Day}, 'overtime_hours': 2", "ALWAYS"], policy: "ratio")
            .Ticket(11.5, "T", 100, 2, "'crews_needed': 2");

        Assert.Equal("ALWAYS:U", room.Ticket(12.5, "U", 1, 1, "'urgent': true").Sent);
    }

    [Fact]
    public void A_visiting_crew_brings_its_shift_and_its_name()
    {
        var room = new StormRoom([])
            .Send(0, "crew.available", more: $"'crew': 'GUEST', 'name': 'Valley Co-op', {StormRoom.Day}")
            .Ticket(13, "T", 100);

        Assert.Equal(("", "Valley Co-op"), (room.Sent, room.State.Crews[new CrewId("GUEST")].Name!.Value));
        Assert.Equal("GUEST:T", room.Until(24).Sent);
    }

    [Fact]
    public void The_nights_on_which_clocks_change_have_no_gap_and_no_overlap()
    {
        string[] crews =
        [
            "NIGHT 'shift_start': '18:00', 'shift_hours': 12",
            "DAY 'shift_start': '06:00', 'shift_hours': 12",
        ];
        var room = new StormRoom(crews, settings: "'time_zone': 'America/Chicago'");
        DateTimeOffset[] nights = [new(2027, 3, 14, 0, 0, 0, TimeSpan.Zero), new(2027, 11, 7, 0, 0, 0, TimeSpan.Zero)];

        var times = nights.SelectMany(night =>
            Enumerable.Range(0, 96).Select(quarter => room.State with { Now = night.AddMinutes(15 * quarter) })
        );

        Assert.All(times, state => Assert.Single(state.Crews.Values, state.IsOnDuty));
        room.Ticket((nights[1] - Story.Start).TotalHours + 11.25, "T", 100, 0.25);
        Assert.Equal(("NIGHT:T", 100 * 0.25), (room.Sent, room.Forecast));
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void Urgent_work_goes_to_the_crew_that_finishes_first_and_a_nearer_one_makes_it_safe(string policy)
    {
        var room = new StormRoom([$"NEAR {StormRoom.Day}", "FAR 'x_km': 30", "FARTHER 'x_km': 60"], policy: policy);

        room.Ticket(11.5, "WIRE", 10, 3, "'urgent': true");

        Assert.Equal(("FAR:WIRE NEAR:WIRE", 10 * 3), (room.Sent, room.Forecast));
        Assert.Equal("FAR:WIRE", room.Until(12).Sent);
    }

    [Fact]
    public void Urgent_work_takes_a_busy_crew_that_is_near_before_a_free_one_that_is_far()
    {
        var room = new StormRoom(["NEAR", "FAR 'x_km': 90"]).Ticket(0, "T", 100, 9);

        Assert.Equal("FAR:T NEAR:WIRE", room.Ticket(1, "WIRE", 1, 1, "'urgent': true").Sent);
    }

    [Fact]
    public void A_refusal_runs_out_after_twelve_hours_or_when_it_says_or_with_a_pin()
    {
        StormRoom Declined(string more = "") =>
            new StormRoom(["A"]).Ticket(0, "T", 100, 50).Send(1, "assignment.declined", "T", $"'crew': 'A'{more}");

        Assert.Equal(("", "no_crew:T"), (Declined().Until(12.9).Sent, Declined().Alerts));
        Assert.Equal(("A:T", ""), (Declined().Until(13).Sent, Declined().Until(13).Alerts));
        Assert.Equal("A:T", Declined(", 'until': '2027-03-04T03:00:00Z'").Until(3).Sent);
        Assert.Equal("A:T", Declined().Send(2, "assignment.pinned", "T", "'crew': 'A'").Sent);
    }
}
