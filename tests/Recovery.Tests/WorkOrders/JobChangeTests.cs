namespace Recovery.Tests;

/// <summary>Jobs are corrected, cancelled, merged and reopened.</summary>
public class JobChangeTests
{
    public static TheoryData<string> Policies => ["adaptive", "ratio", "most-customers"];

    [Fact]
    public void A_new_count_leaves_the_other_fields_as_they_were()
    {
        var room = new StormRoom(["A 'skills': 'line'"]).Ticket(
            0,
            "T",
            10,
            more: "'skill': 'cable', 'urgent': true, 'note': 'dog'"
        );

        room.Send(1, "outage.reported", "T", "'customers': 25");

        Assert.Equal(
            ("", 25, true, "dog", 0),
            (room.Sent, room.CustomersOut, room.Job("T").Urgent, room.Job("T").Details.Note, room.Job("T").Place!.XKm)
        );
    }

    [Fact]
    public void Null_and_false_clear_a_field()
    {
        var room = new StormRoom(["A"]).Ticket(
            0,
            "T",
            10,
            3,
            "'skill': 'cable', 'urgent': true, 'note': 'dog', 'priority': 5"
        );

        room.Send(
            1,
            "job.amended",
            "T",
            "'skill': null, 'urgent': false, 'note': false, 'repair_hours': null, 'priority': 1, 'x_km': null"
        );

        Assert.Equal(new Ticket(new ComponentId("T"), 10), room.Job("T").Ticket);
    }

    [Fact]
    public void Each_field_has_the_value_of_its_own_latest_report()
    {
        var room = new StormRoom([]).Ticket(1, "T", 10).Send(5, "job.amended", "T", "'customers': 30");

        room.Send(3, "job.amended", "T", "'customers': 20, 'urgent': true")
            .Send(0, "job.amended", "T", "'note': 'early'");

        Assert.Equal(
            (30, true, "early", (10 * 2) + (20 * 2)),
            (room.CustomersOut, room.Job("T").Urgent, room.Job("T").Details.Note, room.CustomerHours)
        );
    }

    [Fact]
    public void An_amendment_opens_nothing_and_a_later_outage_begins_afresh()
    {
        var room = new StormRoom(["A"]).Ticket(0, "T", 10, more: "'urgent': true").Send(1, "repair.completed", "T");

        Assert.Equal(0, room.Send(1.1, "job.amended", "T", "'customers': 12").CustomersOut);
        Assert.Contains("does not open it", room.Warnings, StringComparison.Ordinal);
        Assert.False(room.Send(9, "outage.reported", "T", "'customers': 4").Job("T").Urgent);
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_corrected_place_begins_the_drive_anew(string policy)
    {
        var room = new StormRoom(["A"], policy: policy).Ticket(0, "T", 10, more: "'x_km': 300");

        room.Send(1, "job.amended", "T", "'x_km': 30, 'y_km': 0");

        Assert.Equal(10 * 1.5, room.Forecast, 0.01);
    }

    [Fact]
    public void Time_at_the_wrong_place_was_no_work_but_a_crew_that_has_started_stays_at_work()
    {
        var room = new StormRoom(["A", "B"])
            .Ticket(0, "T", 10, 4)
            .Ticket(0, "U", 1, 4)
            .Send(0, "repair.started", "U", "'crew': 'B'");

        room.Send(2, "job.amended", "T", "'x_km': 60, 'y_km': 0").Send(2, "job.amended", "U", "'x_km': 60, 'y_km': 0");

        Assert.Equal((10 * 5) + (1 * 2), room.Forecast, 0.01);
    }

    [Fact]
    public void A_new_assessment_outdates_an_older_estimate_and_a_repeated_one_does_not()
    {
        var room = new StormRoom(["A"], StormRoom.Feeder)
            .Send(0, "damage.reported", "M", "'state': 'minor'")
            .Send(1, "repair.estimated", "M", "'remaining_hours': 2");

        Assert.Equal(2, room.Send(2, "damage.reported", "M", "'state': 'minor', 'note': 'again'").Job("M").WorkHours);
        Assert.Equal(24, room.Send(3, "damage.reported", "M", "'state': 'complete'").Job("M").WorkHours);
        Assert.Equal(24, room.Send(2.5, "repair.estimated", "M", "'remaining_hours': 1").Job("M").WorkHours);
        Assert.Equal("overruled:M", room.Alerts);
    }

    [Fact]
    public void A_false_alarm_frees_its_crew_and_was_never_an_outage()
    {
        var room = new StormRoom(["A"]).Ticket(0, "T", 10, 4).Until(1);
        Assert.Equal(10, room.CustomerHours);

        room.Send(2, "job.cancelled", "T", "'reason': 'their own fuse'");

        Assert.Equal(("", 0, 0), (room.Sent, room.CustomerHours, room.State.CustomersTotal));
    }

    [Fact]
    public void Damage_of_the_case_can_be_a_false_alarm_and_an_earlier_outage_of_the_same_id_stands()
    {
        var room = new StormRoom(["A"], StormRoom.Feeder + ", 'damage': [{'component': 'L', 'state': 'minor'}]");

        room.Ticket(0, "T", 10)
            .Send(1, "repair.completed", "T")
            .Ticket(5, "T", 10)
            .Send(7, "job.cancelled", "T")
            .Send(7, "job.cancelled", "L");

        Assert.Equal(10, room.CustomerHours);
    }

    [Fact]
    public void A_duplicate_was_never_a_second_outage_and_its_reports_go_to_the_original()
    {
        var room = new StormRoom(["A", "B"])
            .Ticket(0, "T", 40, 4, "'note': 'pole'")
            .Ticket(0, "U", 40, 4, "'urgent': true, 'note': 'wire down'");

        room.Send(1, "job.merged", "U", "'into': 'T'");
        Assert.Equal(
            ("A:T", 40, true, "pole / wire down"),
            (room.Sent, room.CustomersOut, room.Job("T").Urgent, room.Job("T").Details.Note)
        );

        room.Send(3, "repair.completed", "U");
        Assert.Equal((0, 40 * 3), (room.CustomersOut, room.CustomerHours));
    }

    [Fact]
    public void A_duplicate_that_was_reported_first_shows_when_the_outage_began()
    {
        var room = new StormRoom([]).Ticket(0, "U", 40).Ticket(1, "V", 40).Ticket(2, "T", 40);

        room.Send(3, "job.merged", "U", "'into': 'V'")
            .Send(4, "job.merged", "V", "'into': 'T'")
            .Send(5, "repair.completed", "U");

        Assert.Equal((0, 40 * 5), (room.CustomersOut, room.CustomerHours));
    }

    [Fact]
    public void A_merger_into_an_unknown_job_loses_nothing_and_applies_when_that_job_comes()
    {
        var room = new StormRoom(["A"]).Ticket(0, "U", 40, 9).Send(1, "job.merged", "U", "'into': 'T'");
        Assert.Equal(("A:U", "unknown_link:U"), (room.Sent, room.Alerts));

        room.Ticket(2, "T", 45, 9);

        Assert.Equal(("A:T", "", 45), (room.Sent, room.Alerts, room.CustomersOut));
    }

    [Fact]
    public void A_merger_into_itself_is_refused_and_one_that_closes_a_circle_is_an_alert()
    {
        var room = new StormRoom(["A"])
            .Ticket(0, "T", 40, 9)
            .Ticket(0, "U", 7, 9)
            .Send(1, "job.merged", "U", "'into': 'T'");

        Assert.Contains(
            "itself",
            room.Refusal(2, "job.merged", "'component': 'T', 'into': 'T'"),
            StringComparison.Ordinal
        );
        room.Send(2, "job.merged", "T", "'into': 'U'");
        Assert.Equal(("A:T", "circular_link:T", 40), (room.Sent, room.Alerts, room.CustomersOut));
    }

    [Fact]
    public void A_completion_that_is_taken_back_leaves_the_fields_the_work_done_and_the_outage_whole()
    {
        var room = new StormRoom(["A"])
            .Ticket(0, "T", 10, 5, "'urgent': true")
            .Send(1, "repair.completed", "T", "'crew': 'A'")
            .Send(1.5, "repair.completed", "T");

        room.Send(2, "job.reopened", "T");

        Assert.Equal(
            ("A:T", true, 10 * 2, 10 * 4),
            (room.Sent, room.Job("T").Urgent, room.CustomerHours, room.Forecast)
        );
    }

    [Fact]
    public void Reopening_takes_back_one_ending_at_a_time_and_never_reaches_an_earlier_outage()
    {
        var room = new StormRoom([])
            .Ticket(0, "T", 10)
            .Send(1, "repair.completed", "T")
            .Ticket(4, "T", 10)
            .Ticket(4, "U", 5);
        room.Send(5, "job.merged", "U", "'into': 'T'").Send(6, "job.cancelled", "U");

        Assert.Equal(10, room.Send(7, "job.reopened", "U").CustomersOut);
        Assert.Equal(15, room.Send(8, "job.reopened", "U").CustomersOut);
        Assert.Equal(10 + (15 * 5), room.Send(9, "job.reopened", "T").CustomerHours);
        Assert.Contains("nothing to take back", room.Warnings, StringComparison.Ordinal);
    }

    [Fact]
    public void A_corrected_model_holds_from_the_start()
    {
        var room = new StormRoom(["A"], StormRoom.Feeder + ", 'damage': [{'component': 'M', 'state': 'minor'}]");

        room.Send(
            2,
            "recovery.amended",
            more: "'components': [{'id': 'N', 'connects_to': 'M', 'customers': 7}], "
                + "'settings': {'repair_hours': {'distribution': {'minor': 3}}}"
        );

        Assert.Equal(
            (57, 57 * 2, 57, 60),
            (room.CustomersOut, room.CustomerHours, room.Forecast, room.State.Settings.TravelKmh)
        );
    }

    [Fact]
    public void An_amendment_of_the_case_is_checked_as_an_opening_is_and_a_late_one_undoes_no_newer()
    {
        var room = new StormRoom(["A"], StormRoom.Feeder).Ticket(0, "T", 1, more: "'skill': 'cable'");

        Assert.Contains(
            "'Q' is not a component",
            room.Refusal(1, "recovery.amended", "'components': [{'id': 'N', 'connects_to': 'Q'}]"),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "A ticket has this id",
            room.Refusal(1, "recovery.amended", "'components': [{'id': 'T'}]"),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "'sigma'",
            room.Refusal(1, "recovery.amended", "'settings': {'sigmas': 1}"),
            StringComparison.Ordinal
        );
        room.Send(3, "recovery.amended", more: "'settings': {'detour': 3}, 'crews': [{'id': 'A', 'skills': 'line'}]");
        room.Send(2, "recovery.amended", more: "'settings': {'detour': 2, 'travel_kmh': 9}, 'crews': [{'id': 'A'}]");
        Assert.Equal((3, 9, ""), (room.State.Settings.Detour, room.State.Settings.TravelKmh, room.Sent));
    }

    [Fact]
    public void A_recovery_that_was_closed_too_soon_goes_on()
    {
        var room = new StormRoom(["A"]).Ticket(0, "T", 5, 9).Send(1, "recovery.closed");

        Assert.Equal("A:T", room.Send(2, "recovery.reopened").Sent);
    }
}
