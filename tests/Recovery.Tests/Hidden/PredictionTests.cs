using Recovery.Projections;
using Recovery.Rollout;

namespace Recovery.Tests;

public sealed class PredictionTests
{
    private const string Broken = "'state': 'minor', 'repair_hours': 2";

    [Theory]
    [InlineData("adaptive")]
    [InlineData("ratio")]
    [InlineData("roll-up")]
    public void A_thousand_meters_give_one_outage_and_one_patrol_and_end_with_the_repair(string policy)
    {
        var centre = new CallCentre(policy, customers: 334).Lost(0.1, 1, 334).Lost(0.1, 2, 333).Lost(0.1, 3, 333);

        var outage = Assert.Single(centre.Predictions.Outages);
        Assert.Equal(("CB", 1002, 1000), (outage.Device.Value, outage.Customers, outage.Reports));
        Assert.Equal(("CB", "", 1002), (centre.Patrols, centre.Room.Alerts, StatusOf(centre).CustomersOut));
        Assert.Empty(centre.State.Jobs);

        centre.Send(0.5, "damage.reported", "T2", Broken).Send(0.5, "patrol.completed", "CB");
        Assert.Equal(("", "", 1002), (centre.Outages, centre.Patrols, StatusOf(centre).CustomersOut));

        centre.Send(2.5, "repair.completed", "T2");
        Assert.Equal(("", "", 0), (centre.Outages, centre.Patrols, StatusOf(centre).CustomersOut));

        // Back to the first report, and not to when the damage was found.
        Assert.Equal(2.4 * 1002, centre.Room.CustomerHours, 1e-6);
    }

    [Fact]
    public void Outages_merge_and_split_and_the_oldest_id_stays()
    {
        var centre = new CallCentre().Lost(0.2, 1, 8);
        var first = Assert.Single(centre.Predictions.Outages);
        Assert.Equal("F1", first.Device.Value);

        centre.Lost(0.25, 2, 8).Lost(0.25, 3, 8);
        Assert.Equal([(first.Id, "CB")], centre.Predictions.Outages.Select(each => (each.Id, each.Device.Value)));

        centre.Send(0.6, "patrol.completed", "CB");
        Assert.Equal("F1 F2 F3", centre.Outages);
        Assert.Equal(first.Id, centre.Predictions.Outages[0].Id);
    }

    [Fact]
    public void Known_damage_explains_the_reports_behind_it_and_later_ones_point_further_down()
    {
        var centre = new CallCentre().Lost(0.2, 1, 10).Lost(0.2, 2, 10).Lost(0.2, 3, 10);
        centre.Send(0.5, "damage.reported", "T1", Broken).Send(0.5, "patrol.completed", "CB");
        Assert.Equal(1 - Math.Exp(-0.05), centre.ChanceAt("F2"), 1e-4);

        centre.Send(2.5, "repair.completed", "T1").Lost(2.7, 2, 9).Send(3, "clock.advanced");

        Assert.Equal("F2", centre.Outages);
        Assert.Contains("F2", centre.Patrols, StringComparison.Ordinal);
        Assert.InRange(centre.ChanceAt("F1"), 0, 0.001);
    }

    [Fact]
    public void A_blink_makes_no_outage_in_either_order()
    {
        var inOrder = new CallCentre().Lost(0.2, 1, 20).Confirmed(0.25, 1, 20);
        var reversed = new CallCentre().Confirmed(0.25, 1, 20).Lost(0.2, 1, 20);

        Assert.All([inOrder, reversed], centre =>
        {
            Assert.Equal(("", "", 0), (centre.Outages, centre.Patrols, centre.Room.CustomerHours));
            Assert.Empty(LoneReports.TicketsDue(centre.Send(1, "clock.advanced").State));
        });
    }

    [Fact]
    public void Power_at_one_load_clears_its_whole_path()
    {
        var centre = new CallCentre().Lost(0.2, 1, 8).Lost(0.2, 2, 8).Lost(0.2, 3, 8).Confirmed(0.3, 3, 1);

        Assert.Equal("F1 F2", centre.Outages);
        Assert.InRange(centre.ChanceAt("CB"), 0, 0.001);
    }

    [Fact]
    public void The_silence_of_a_monitored_breaker_counts_and_its_trip_is_certain()
    {
        var centre = new CallCentre(breaker: "'monitored': true").Lost(0.2, 1, 8).Lost(0.2, 2, 8).Lost(0.2, 3, 8);
        Assert.Equal("F1 F2 F3", centre.Outages);

        centre.Send(0.1, "device.tripped", "CB");

        Assert.Equal(("CB", 1), (centre.Outages, centre.ChanceAt("CB")));
        Assert.True(centre.Predictions.Outages[0].Tripped);
    }

    [Fact]
    public void A_burst_of_reports_shows_new_damage_in_a_patrolled_zone()
    {
        var centre = new CallCentre().Send(0.5, "patrol.completed", "F1");
        Assert.Equal(0, centre.ChanceAt("F1"));

        centre.Lost(3, 1, 10);

        Assert.Equal("F1", centre.Outages);
        Assert.Contains("F1", centre.Patrols, StringComparison.Ordinal);
    }

    [Fact]
    public void An_unknown_meter_is_kept_and_applies_once_the_case_has_it()
    {
        var centre = new CallCentre().Send(0.2, "power.lost", more: "'meter': 'X9'");
        Assert.Contains("X9", centre.Room.Warnings, StringComparison.Ordinal);
        Assert.Equal(["X9"], centre.Predictions.UnknownMeters);
        Assert.Equal(1, StatusOf(centre).Hidden!.UnknownMeters);

        centre.Send(0.3, "recovery.amended", more: "'meters': [{'meter': 'X9', 'component': 'L2'}]");

        Assert.Empty(centre.Predictions.UnknownMeters);
        Assert.Equal("F2", Assert.Single(centre.Predictions.Zones, zone => zone.Reports == 1).Component.Value);
    }

    [Fact]
    public void One_customer_whose_transformer_has_power_gets_a_ticket()
    {
        var centre = new CallCentre().Send(0.2, "power.lost", more: "'meter': 'M1-7'").Send(0.5, "clock.advanced");
        Assert.Empty(LoneReports.TicketsDue(centre.State));

        centre.Confirmed(0.6, 1, 1);

        var ticket = Assert.IsType<OutageReported>(Assert.Single(LoneReports.TicketsDue(centre.State)).Event).Ticket;
        Assert.Equal(("meter-M1-7", 1, "L1"), (ticket.Component.Value, ticket.Customers, ticket.Details.At?.Value));
    }

    [Fact]
    public void Estimates_count_the_patrol_and_the_repair_that_nobody_has_reported()
    {
        var centre = new CallCentre().Lost(0.2, 1, 10);

        var estimates = new Policy(new PolicyOptions { Threads = 1 }).Estimate(centre.State);

        var group = Assert.Single(estimates.Groups, group => group.Loads.Contains(new ComponentId("L1")));
        Assert.Equal(0.2 + 2, group.Hours!.P50, 0.05);
        Assert.Equal(1, StatusOf(centre).Hidden!.Jobs.P50);
    }

    [Fact]
    public void Damage_that_is_not_found_is_expected_to_take_about_as_long_as_that_which_is()
    {
        var centre = new CallCentre().Lost(0.2, 1, 10);
        centre.Send(0.2, "damage.reported", "P2", "'state': 'minor', 'repair_hours': 10");

        var estimates = new Policy(new PolicyOptions { Threads = 1 }).Estimate(centre.State);

        var group = Assert.Single(estimates.Groups, group => group.Loads.Contains(new ComponentId("L1")));
        Assert.Equal(0.2 + ((10 + 2) / 2), group.Hours!.P50, 0.05);
    }

    [Fact]
    public void A_crew_that_only_patrols_is_never_sent_to_a_repair()
    {
        var room = new StormRoom(["Scout 'skills': 'patrol'"], new CallCentre().Parts, CallCentre.Settings);

        room.Send(0.1, "damage.reported", "P1", Broken);

        Assert.Equal("", room.Sent);
    }

    [Fact]
    public void A_closing_that_may_meet_hidden_damage_waits_for_a_patrol()
    {
        var control = new ControlRoom();
        control.Send(0.06, "recovery.amended", more: "'settings': {'hidden_damage': {'per_km': 0.5}}");
        control.Send(0.1, "device.tripped", "CB1").Damage(0.2, "N1").Send(0.2, "patrol.completed", "CB1");
        Assert.Equal("", control.Fed);
        Assert.Contains(control.State.Plan!.Assignments, each => each is { Task: "patrol", Component.Value: "REC" });

        control.Send(1, "patrol.completed", "REC");

        Assert.Contains("N3", control.Fed, StringComparison.Ordinal);
        Assert.All(control.State.Plan!.Switching!.Where(step => !step.Open), step => Assert.True(step.Risk <= 0.1));
    }

    private static StatusView StatusOf(CallCentre centre) => new(centre.State, centre.Room.Measures);
}
