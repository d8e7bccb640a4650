using Recovery.Rollout;

namespace Recovery.Tests;

public sealed class WireDownTests
{
    [Theory]
    [InlineData("'at': 'N2'", "SW", 540)]
    [InlineData("'x_km': 1.6, 'y_km': 0.15", "CB1", 640)]
    [InlineData("'at': 'SPUR'", "REC", 340)]
    public void The_quickest_opening_that_makes_it_dead_comes_first(string site, string opened, double customers)
    {
        var room = new ControlRoom()
            .Ticket(0, "W", $"{site}, 'wire_down': true")
            .Send(0, "job.amended", "W", "'customers': 0");

        var first = room.State.Plan!.Switching![0];

        Assert.Equal(
            (opened, true, true, customers),
            (first.Component.Value, first.Open, first.Urgent, first.Interrupts)
        );
        Assert.True(room.Room.Job("W").Urgent);
        room.Raises("live_wire_down:W");
    }

    [Theory]
    [InlineData("", "'address': '1 Elm'", "This recovery has no network")]
    [InlineData(StormRoom.Feeder, "'address': '1 Elm'", "is on no line that is known")]
    [InlineData(StormRoom.Feeder, "'at': 'L'", "is at L, which has power. Make it dead.")]
    public void It_is_an_alert_also_where_there_is_no_switch(string network, string site, string words)
    {
        var room = new StormRoom(["A"], network).Ticket(0, "W", 1, more: $"{site}, 'wire_down': true");

        Assert.Equal("live_wire_down:W", room.Alerts);
        Assert.Contains(words, room.Warnings);
        Assert.Equal("", room.Send(0.1, "alert.dismissed", "W", "'kind': 'live_wire_down'").Alerts);
    }

    [Fact]
    public void It_stays_dead_through_a_block_until_the_ticket_ends()
    {
        var room = new ControlRoom().Ticket(0, "W", "'at': 'N2', 'wire_down': true").Move(0.01, "SW", true);

        room.Send(0.02, "repair.blocked", "W");

        Assert.Equal(("N3 SPUR", "SW:W"), (room.Fed, room.Held));
        room.DoesNotRaise("live_wire_down");
        room.Send(1, "job.cancelled", "W").Warns("ends the wire down of W");
        Assert.Equal("N2 N3 SPUR", room.Fed);
    }

    [Theory]
    [InlineData("'urgent': true, 'note': 'wire down on a car'")]
    [InlineData("'hazard': 'gas leak'")]
    public void What_an_operator_has_made_dead_for_a_dangerous_ticket_is_not_closed_again(string danger)
    {
        var room = new ControlRoom(yardKm: 100).Ticket(0, "T", $"'at': 'N1', {danger}").Move(0.1, "CB1", true);

        Assert.Equal(("N3 SPUR", "CB1:T+CB1"), (room.Fed, room.Held));
        Assert.Equal("N1 N2 N3 SPUR", room.By("A", 9, "repair.completed", "T").Fed);
    }

    [Fact]
    public void The_customers_of_a_held_closing_wait_for_its_ticket()
    {
        var room = new ControlRoom(yardKm: 62).Ticket(0, "T", "'at': 'N1', 'hazard': 'gas'").Move(0, "CB1", true);

        var estimates = new Policy(new()).Estimate(room.State);

        Assert.Equal(6, estimates.Groups.Single(group => group.Loads.Contains(new ComponentId("N1"))).Hours!.P50, 0.01);
        Assert.Contains(
            "Restores 300 customers",
            room.State.Plan!.Assignments.Single().Reason,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Behind_a_fuse_it_holds_the_closing_until_the_fuse_is_reported_open()
    {
        var room = new ControlRoom(yardKm: 20)
            .Ticket(0, "W", "'at': 'SPUR', 'wire_down': true")
            .Move(0.01, "REC", true);

        Assert.Equal(("", "REC:W+FUSE FUSE:W"), (room.Fed, room.Held));
        Assert.StartsWith("open FUSE", room.Room.Steps, StringComparison.Ordinal);
        Assert.Equal("N3", room.Move(0.2, "FUSE", true).Fed);
    }

    [Fact]
    public void A_fuse_that_has_yet_to_be_opened_holds_up_no_other_closing()
    {
        var room = new ControlRoom(yardKm: 20).Move(0, "SW", true).Send(0.01, "patrol.completed", "SW");

        room.Ticket(0.02, "W", "'at': 'SPUR', 'wire_down': true");

        Assert.Equal("N2", room.Fed);
        Assert.Contains("open FUSE", room.Room.Steps, StringComparison.Ordinal);
    }

    [Fact]
    public void The_only_crew_opens_a_manual_switch_before_it_goes_to_the_wire()
    {
        var room = new StormRoom(["C1"], TwoFeeders.Parts("", "manual"));

        room.Send(0, "outage.reported", "W", "'customers': 0, 'at': 'A', 'wire_down': true");

        Assert.Equal(("open BK:C1", ""), (room.Steps.Split(' ')[0] + " " + room.Steps.Split(' ')[1], room.Sent));
    }

    [Fact]
    public void A_tagged_switch_is_passed_over_for_the_next() =>
        Assert.StartsWith(
            "open CB1",
            new ControlRoom()
                .Send(0, "switch.blocked", "SW")
                .Ticket(0, "W", "'at': 'N2', 'wire_down': true")
                .Room.Steps,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_merger_into_a_ticket_elsewhere_leaves_the_wire_where_it_is()
    {
        var room = new ControlRoom(yardKm: 100).Ticket(0, "W", "'at': 'N2', 'wire_down': true").Move(0.1, "SW", true);

        room.Ticket(0.2, "T", "'at': 'SPUR'").Send(0.3, "job.merged", "W", "'into': 'T'");

        Assert.DoesNotContain("N2", room.Fed, StringComparison.Ordinal);
    }

    [Fact]
    public void Nor_does_the_line_of_a_duplicate_move_a_wire_that_has_only_a_place()
    {
        var room = new ControlRoom(yardKm: 100).Ticket(0, "W", "'x_km': 4, 'y_km': 0, 'wire_down': true");

        room.Move(0.1, "SW", true).Ticket(0.2, "T", "'at': 'SPUR'").Send(0.3, "job.merged", "T", "'into': 'W'");

        Assert.Contains(new ComponentId("N2"), JobIsolation.In(room.State).Protects(new ComponentId("W")));
    }

    [Theory]
    [InlineData("'at': 'nowhere'")]
    [InlineData("'x_km': 3, 'y_km': 0.25")]
    public void One_that_lies_on_no_known_line_is_an_alert(string site)
    {
        var room = new ControlRoom().Ticket(0, "W", $"{site}, 'wire_down': true");

        room.Warns("on no line that is known");
        room.Raises("live_wire_down:W");
    }

    [Fact]
    public void A_value_that_cannot_be_read_counts_as_a_wire_down_and_false_takes_it_back()
    {
        var room = new ControlRoom().Ticket(0, "W", "'at': 'N2', 'wire_down': 'sparking'");
        room.Warns("taken as true");
        Assert.StartsWith("open SW", room.Room.Steps, StringComparison.Ordinal);

        Assert.Equal("", room.Send(0.01, "job.amended", "W", "'wire_down': false").Room.Steps);
    }

    [Fact]
    public void A_ticket_at_a_breaker_does_not_hide_the_damage_under_it()
    {
        var room = new ControlRoom();
        Array.ForEach(["TIE", "SW", "REC"], id => room.Send(0, "switch.blocked", id));
        Array.ForEach(["A", "B", "C"], crew => room.By(crew, 0, "crew.unavailable"));
        room.Send(0, "outage.reported", "T", "'customers': 640, 'at': 'CB1', 'repair_hours': 1")
            .Ticket(0, "house", "'x_km': 13, 'y_km': 0")
            .Send(0, "damage.reported", "N1", "'state': 'minor', 'repair_hours': 6");

        room.By("A", 0.1, "crew.available").By("B", 0.1, "crew.available");

        Assert.Equal(["N1", "T"], room.State.Plan!.Assignments.Select(row => row.Component.Value).Order());
        Assert.Equal(640 * (6 + (2 / 60.0)), room.Room.Forecast, 10.0);
    }

    [Fact]
    public void Nor_does_it_in_a_network_without_switches()
    {
        var room = new StormRoom(["A"], StormRoom.Feeder).Send(0, "crew.unavailable", more: "'crew': 'A'");
        room.Send(0, "outage.reported", "T", "'customers': 150, 'at': 'S', 'repair_hours': 1")
            .Send(0, "damage.reported", "M", "'state': 'minor', 'repair_hours': 2")
            .Ticket(0, "house", 1)
            .Send(0, "crew.available", more: "'crew': 'A'");

        Assert.Equal(["M", "house"], room.State.Plan!.Waiting.Select(row => row.Component.Value));
    }

    [Fact]
    public void After_a_back_feed_no_load_waits_for_a_lateral_of_another_feeder()
    {
        var opening = Scenarios.SyntheticStorm.Draw(Scenarios.SyntheticStorm.DefaultSeed);
        var field = new Scenarios.Field(Story.Id, opening, Scenarios.Truth.Draw(opening.Settings, 1));
        var policy = new Policy(new() { Budget = 64 });
        for (var moves = 0; moves < 6; moves += field.Advance().Count(report => report.Event is SwitchOperated))
        {
            field.Follow(Fitting.Fit(field.State, policy.Rank(field.State, Cancel)));
            var work = policy.WorkAsPlanned(field.State);
            var lateralsOfOthers =
                from load in opening.Network.Components.Where(part => part.Customers > 0)
                from job in SupplyChain.JobsBefore(work, load.Id)
                where
                    job.Value[0] != load.Id.Value[0]
                    && job.Value.Replace("-tree", "", StringComparison.Ordinal)[^1] is >= 'a' and <= 'c'
                select $"{load.Id} waits for {job}";
            Assert.Empty(lateralsOfOthers);
        }
    }

    [Fact]
    public void An_amendment_of_a_duplicate_puts_the_wire_at_the_site_of_the_duplicate_too()
    {
        var room = new ControlRoom(yardKm: 100).Damage(0, "N1").Ticket(0, "X", "'at': 'N3'");

        room.Send(0.1, "job.merged", "X", "'into': 'N1'").Send(0.2, "job.amended", "X", "'wire_down': true");

        Assert.DoesNotContain("N3", room.Fed, StringComparison.Ordinal);
    }

    [Fact]
    public void One_that_a_repair_will_make_live_is_an_alert_before_and_a_warning_then()
    {
        var room = new ControlRoom(yardKm: 100).Damage(0, "N1").Ticket(0, "W", "'at': 'N3', 'wire_down': true");
        room.Warns("dead only until other damage is repaired. Before that, isolate it at REC.");

        room.Move(0.1, "REC", true).DoesNotRaise("live_wire_down");
        Assert.DoesNotContain("close REC", room.Room.Steps, StringComparison.Ordinal);

        room.Move(0.2, "REC", false).By("A", 9, "repair.completed", "N1").Warns("puts power onto the wire down of W");
    }

    [Fact]
    public void Where_no_step_can_make_it_dead_the_alert_names_the_switches()
    {
        var room = new ControlRoom().Send(0, "switch.blocked", "SW").Send(0, "switch.blocked", "CB1");

        room.Ticket(0, "W", "'at': 'N2', 'wire_down': true");

        Assert.EndsWith("SW.", HazardAlerts.WiresDown(room.State).Single().Text, StringComparison.Ordinal);
    }
}
