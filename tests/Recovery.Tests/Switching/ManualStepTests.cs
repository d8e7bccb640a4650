using Recovery.Projections;

namespace Recovery.Tests;

/// <summary>Manual steps as crew work, on <see cref="TwoFeeders"/>.</summary>
public class ManualStepTests
{
    [Fact]
    public void One_crew_drives_from_switch_to_switch_and_then_repairs()
    {
        var room = Room("B:8", ["C1"]);

        Assert.Equal("open S1:C1 open S2:C1 close T:C1", room.Steps);
        Assert.Equal(
            [2 + 20, 4 + 40, 8 + 60],
            room.State.Plan!.Switching!.Select(step => Math.Round((step.ExpectedAt - Story.Start).TotalMinutes))
        );
        Assert.Equal(
            ("S1", true, 1),
            room.State.Plan.Assignments.Select(row => (row.Component.Value, row.Open!.Value, row.Step!.Value)).Single()
        );
        Assert.Equal("", room.Sent);
        Assert.Equal("C1:B", room.DoSteps().Sent);
        Assert.Equal(Place.OnPlane(8, 0), room.State.Crews[new CrewId("C1")].Place);
    }

    [Fact]
    public void Crews_go_side_by_side_and_each_hears_when_its_turn_comes()
    {
        var room = Room("B:8", ["C1", "C2", "C3", "C4"]);
        var first = room.State.Plan!;
        Assert.Equal(("open S1:C1 open S2:C2 close T:C3", "C4:B"), (room.Steps, room.Sent));

        room.Send(0.37, "switch.operated", "S1", "'open': true");

        Assert.Equal("open S2:C2 close T:C3", room.Steps);
        Assert.Equal(1, room.State.Plan!.ChangesSince(first).Single(change => change.Crew.Value == "C2").Step);
        Assert.Equal(
            (CrewStatus.Assigned, true, 1),
            CrewView.Of(room.State, new CrewId("C2")) is { } view ? (view.Status, view.Open, view.Step) : default
        );
    }

    [Fact]
    public void A_step_that_its_crew_does_not_accept_raises_an_alert()
    {
        var room = Room("B:8", ["C1", "C2"]);

        room.Send(0.01, "assignment.accepted", "S1", "'crew': 'C1'");

        Assert.Equal(
            ["C2"],
            TimedAlerts
                .Of(room.State)
                .Where(alert => alert.Kind == AlertKind.NotAccepted)
                .Select(alert => alert.Crew!.Value.Value)
        );
    }

    [Fact]
    public void Steps_that_take_longer_than_the_repair_are_not_proposed()
    {
        var room = Room("B:0.3", ["C1"]);

        Assert.Equal(("", "C1:B"), (room.Steps, room.Sent));
    }

    [Fact]
    public void Where_the_manual_steps_do_not_pay_the_remote_ones_are_still_taken() =>
        Assert.Equal(
            "open S1:remote",
            new StormRoom(["C1"], TwoFeeders.Parts("B:0.3", "manual", "S1 'switch': 'remote'")).Steps
        );

    [Fact]
    public void A_crew_that_declines_drops_out_or_is_pinned_is_replaced()
    {
        var room = Room("B:8", ["C1", "C2", "C3"]);

        Assert.DoesNotContain(
            "S1:C1",
            room.Send(0.01, "assignment.declined", "S1", "'crew': 'C1'").Steps,
            StringComparison.Ordinal
        );
        Assert.DoesNotContain(
            "C2",
            room.Send(0.02, "crew.unavailable", null, "'crew': 'C2'").Steps,
            StringComparison.Ordinal
        );
        Assert.Equal("C1:B", room.Send(0.03, "assignment.pinned", "B", "'crew': 'C1'").Sent);
        Assert.Equal(50, room.DoSteps().CustomersOut);
    }

    [Fact]
    public void An_old_refusal_of_a_damaged_switch_does_not_outlast_a_newer_pin()
    {
        var room = Room("S2:8", ["C1"]).Send(1, "assignment.pinned", "S2", "'crew': 'C1'");

        room.Send(0.5, "assignment.declined", "S2", "'crew': 'C1'");

        Assert.Equal("C1:S2", room.Sent);
        Assert.Empty(room.State.Crews[new CrewId("C1")].Declined);
    }

    [Fact]
    public void Urgent_work_goes_before_switching()
    {
        var room = Room("B:8", ["C1"]).Ticket(0.1, "wire", 1, more: "'urgent': true");

        Assert.Equal("C1:wire", room.Sent);
        Assert.Null(room.State.Plan!.Assignments.Single().Open);
        Assert.True(room.State.Plan.Switching![0].ExpectedAt > Story.Start.AddHours(1.1));
    }

    [Fact]
    public void A_switch_needs_the_skill_of_its_kind_and_a_crew_on_shift_comes_first()
    {
        string[] crews = ["Tree 'skills': 'tree'", $"Night {StormRoom.Night}", $"Day {StormRoom.Day}"];

        var room = new StormRoom(crews, TwoFeeders.Parts("B:8", "manual"), "'skills': {'distribution': 'line'}");

        Assert.Equal("open S1:Day open S2:Day close T:Day", room.Steps);
    }

    [Fact]
    public void A_crew_on_overtime_whose_shift_is_taken_away_is_planned_on()
    {
        var room = new StormRoom([
            $"A {StormRoom.Day}, 'overtime_hours': 3",
            $"B {StormRoom.Night}, 'skills': 'tree'",
        ]).Ticket(11, "T", 100, 2, "'skill': 'line'");

        room.Until(12.5)
            .Send(12.6, "recovery.amended", null, "'crews': [{'id': 'A'}]")
            .Ticket(12.7, "U", 10, 1, "'skill': 'line'");

        Assert.Equal((100 * 0.3) + (10 * 1.3), room.Forecast, 0.1);
    }

    private static StormRoom Room(string damage, string[] crews) => new(crews, TwoFeeders.Parts(damage, "manual"));
}
