using static Recovery.Tests.StormRoom;

namespace Recovery.Tests;

/// <summary>Crews that arrive, leave, rest and guard.</summary>
public class CrewTermsTests
{
    private const string Rests = "'rest': {'after_hours': 16, 'hours': 8}";

    [Fact]
    public void Help_that_arrives_tomorrow_counts_today_and_is_sent_nowhere_before()
    {
        var room = new StormRoom(["A"]).Ticket(0, "T", 10, hours: 40).Ticket(0, "U", 10, hours: 10).Estimated();
        Assert.Equal(50, room.EstimateOf("U").Hours!.P50);

        room.Send(0, "crew.available", null, $"'crew': 'Aid', 'available_from': {Hour(24)}").Estimated();

        Assert.Equal(("A:T", 34), (room.Sent, room.EstimateOf("U").Hours!.P50));
        Assert.Equal("Available from 2027-03-05 00:00 UTC.", room.State.Plan!.StandingBy[0].Reason);
        Assert.Equal("A:Wire", room.Ticket(23, "Wire", 0, hours: 2, more: "'urgent': true").Sent);
        Assert.Equal(2, room.Until(24).Sent.Split(' ').Length);
    }

    [Fact]
    public void A_crew_that_leaves_hands_its_job_on_and_with_nobody_left_there_is_no_estimate()
    {
        var room = new StormRoom([$"Aid 'available_until': {Hour(10)}"]).Ticket(0, "T", 10, hours: 15).Estimated();

        Assert.Null(room.EstimateOf("T").Hours);
        Assert.StartsWith("more crews", room.EstimateOf("T").WaitsFor, StringComparison.Ordinal);
        Assert.Null(room.State.Estimates!.Full);

        room.Send(0, "crew.available", null, "'crew': 'Own'").Estimated();
        Assert.Equal(15, room.EstimateOf("T").Hours!.P50);
        Assert.Equal("Own:T", room.Until(10).Sent);
    }

    [Fact]
    public void A_stay_that_cannot_be_is_refused()
    {
        var room = new StormRoom(["A"]);
        var backwards = $"'available_from': {Hour(9)}, 'available_until': {Hour(5)}";

        var cause = room.Refusal(1, "crew.available", $"'crew': 'B', {backwards}");
        var past = room.Refusal(7, "crew.available", $"'crew': 'B', 'available_until': {Hour(5)}");
        var inCase = Assert.Throws<InvalidInputException>(() => new StormRoom([$"B {backwards}"])).Message;

        Assert.All([cause, inCase], text => Assert.Contains("is not after", text, StringComparison.Ordinal));
        Assert.Contains("is in the past", past, StringComparison.Ordinal);
    }

    [Fact]
    public void Rest_is_planned_like_a_shift_that_begins_with_the_work()
    {
        var room = new StormRoom(["A"], settings: Rests).Ticket(5, "T", 10, hours: 30).Estimated();
        Assert.Equal(16 + 8 + 14, room.EstimateOf("T").Hours!.P50);

        room.Send(20, "job.cancelled", "T").Until(22).Ticket(22, "U", 10);

        Assert.Equal(("", Story.Start.AddHours(28)), (room.Sent, room.State.NextChangeByTime()));
        Assert.Equal("A:U", room.Until(28).Sent);
        Assert.DoesNotContain("long_hours", room.Until(60).Alerts, StringComparison.Ordinal);
    }

    [Fact]
    public void A_rested_crew_takes_over_from_one_that_must_rest()
    {
        var room = new StormRoom(["A", "B"], settings: Rests).Ticket(0, "T", 10, hours: 20).Estimated();

        Assert.Equal(("A:T", 20), (room.Sent, room.EstimateOf("T").Hours!.P50));
        Assert.Equal("B:T", room.Until(16).Sent);
    }

    [Fact]
    public void With_no_rule_and_no_shift_there_is_an_alert_at_sixteen_hours()
    {
        var room = new StormRoom(["A"]).Ticket(0, "T", 10, hours: 10);
        room.Send(10, "repair.completed", "T", "'crew': 'A'").Ticket(12, "U", 10, hours: 10);

        Assert.DoesNotContain("long_hours", room.Until(15.9).Alerts, StringComparison.Ordinal);
        Assert.Contains("long_hours:A", room.Until(16).Alerts, StringComparison.Ordinal);

        room.Send(22, "repair.completed", "U", "'crew': 'A'").Ticket(30, "V", 10);
        Assert.DoesNotContain("long_hours", room.Alerts, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("adaptive")]
    [InlineData("ratio")]
    public void A_guard_stands_by_a_wire_so_that_the_line_crew_can_go_on(string policy)
    {
        var room = new StormRoom(["A", "G 'skills': 'guard'"], policy: policy).Ticket(0, "Main", 500, hours: 3);
        string Posts() => string.Join(' ', room.State.Plan!.Assignments.Select(row => $"{row.Component}/{row.Task}"));
        Assert.Equal("Main/", Posts());

        room.Ticket(0.5, "Wire", 1, more: "'wire_down': true, 'x_km': 5");
        Assert.Equal("Main/ Wire/guard", Posts());
        var cause = room.Refusal(1, "repair.completed", "'component': 'Wire', 'crew': 'G'");
        Assert.Contains("repairs nothing", cause, StringComparison.Ordinal);

        room.Send(3, "repair.completed", "Main", "'crew': 'A'");
        Assert.Equal("Wire/ Wire/guard", Posts());
        room.Send(3.1, "repair.started", "Wire", "'crew': 'A'");
        Assert.Equal("Wire/", Posts());
    }

    [Fact]
    public void A_line_crew_goes_to_the_wire_when_its_guard_drops_out()
    {
        var room = new StormRoom(["A", "G 'skills': 'guard'"]).Ticket(0, "Main", 500, hours: 3);
        room.Ticket(0.5, "Wire", 1, more: "'wire_down': true");

        Assert.Equal("A:Wire", room.Send(1, "crew.unavailable", null, "'crew': 'G'").Sent);
    }

    [Fact]
    public void Records_of_reports_and_completions_are_kept()
    {
        var room = new StormRoom(["A 'company': 'Own', 'hourly_cost': 400"]);
        room.Ticket(0, "T", 10, more: "'cause': 'wind', 'equipment': 'pole', 'attributes': {'map': 'K7'}");

        room.Send(1, "repair.completed", "T", "'cause': 'tree', 'materials': [{'item': 'fuse', 'quantity': 2}]");

        var record = room.State.OrderOf(new ComponentId("T")).Fields.Details.Record!;
        Assert.Equal(("tree", "pole"), (record.Cause, record.Equipment));
        Assert.Equal(("fuse", 2), (record.Materials![0].Item, record.Materials[0].Quantity));
        Assert.Single(record.Attributes!);
        Assert.Equal([("Own", 400)], room.State.Crews.Values.Select(crew => (crew.Company, crew.HourlyCost)));
    }
}
