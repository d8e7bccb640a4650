using Recovery.Api;
using Recovery.Projections;

namespace Recovery.Tests;

/// <summary>When crews are shown to rest, arrive and leave, and what a guard's phone is told.</summary>
public sealed class CrewHoursViewTests
{
    private const string Rest = "'rest': {'after_hours': 16, 'hours': 8}";

    [Fact]
    public void A_crew_with_no_shift_rests_as_its_work_calls_for()
    {
        var room = new StormRoom(["C"], settings: Rest, policy: "ratio");
        Assert.Equal(("", null), (RestsOf(room), ShiftChangeOf(room)));

        room.Ticket(2, "T", 10, hours: 40);
        Assert.Equal(("16 to 24", 18), (RestsOf(room), ShiftChangeOf(room)));

        room.Send(16, "repair.completed", "T").Until(19);
        Assert.Equal(("-3 to 5", 24), (RestsOf(room), ShiftChangeOf(room)));
    }

    [Fact]
    public void A_visiting_crew_is_off_duty_before_it_arrives_and_after_it_leaves()
    {
        const string Stay = "'available_from': '2027-03-04T03:00:00Z', 'available_until': '2027-03-04T20:00:00Z'";
        var room = new StormRoom([$"C {Stay}, {StormRoom.Night}"], policy: "ratio");
        Assert.Equal(("-24 to 12, 20 to 24", 12), (RestsOf(room), ShiftChangeOf(room)));

        room.Until(21);
        Assert.Equal(("-1 to 24", null), (RestsOf(room), ShiftChangeOf(room)));
    }

    [Fact]
    public void A_guard_is_pushed_its_wire_and_not_a_switch()
    {
        var room = new StormRoom(["C 'skills': 'guard'"], policy: "ratio")
            .Ticket(0, "W", 1, more: "'wire_down': true, 'address': 'Elm Street'");

        Assert.Equal(
            "Guard W\nWire down\nElm Street\nKeep people away from it, and do not touch it.",
            PushedOrders.Of(room.State, room.State.Crews[new("C")]).Summary
        );
    }

    private static double? ShiftChangeOf(StormRoom room) =>
        (CrewView.Of(room.State, new CrewId("C"))!.ShiftChange - Story.Start)?.TotalHours;

    private static string RestsOf(StormRoom room) =>
        string.Join(
            ", ",
            from bar in TimelineView.Of(room.State, new ActivityLog(), _ => true).Crews["C"]
            where bar.Activity == Activity.Rest
            select FormattableString.Invariant($"{bar.From} to {bar.To}")
        );
}
