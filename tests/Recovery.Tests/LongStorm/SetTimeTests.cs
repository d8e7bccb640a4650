using static Recovery.Tests.StormRoom;

namespace Recovery.Tests;

/// <summary>What customers are told: by crews' own figures, through a block, and once a time is set.</summary>
public class SetTimeTests
{
    private const string Uncertain = "'repair_times': 'lognormal', 'sigma': 1";

    private const string Towns =
        "'components': [{'id': 'S', 'source': true}, "
        + "{'id': 'L', 'connects_to': 'S', 'customers': 100, 'area': 'North'}, "
        + "{'id': 'M', 'connects_to': 'L', 'customers': 50, 'area': 'North'}, "
        + "{'id': 'N', 'connects_to': 'S', 'customers': 10}], "
        + "'damage': [{'component': 'L', 'state': 'minor', 'repair_hours': 4}, "
        + "{'component': 'N', 'state': 'minor', 'repair_hours': 4}]";

    [Fact]
    public void No_time_is_told_that_is_earlier_than_the_crews_own()
    {
        var room = new StormRoom(["A"], settings: Uncertain).Ticket(0, "T", 10, hours: 4).Estimated();
        room.Send(0.1, "repair.started", "T", "'crew': 'A'");
        Assert.InRange(HourOf(room.ToldTo("T").Time), 9, 12);

        room.Send(0.57, "repair.estimated", "T", "'remaining_hours': 12").Estimated();

        Assert.InRange(HourOf(room.ToldTo("T").Time), 12.57, 18);
        Assert.InRange(room.EstimateOf("T").Hours!.P10, 7, 9);
    }

    [Fact]
    public void The_spread_of_crews_figures_is_learned_apart_from_the_tables()
    {
        double SigmaAfter(Func<int, double> takes)
        {
            var room = new StormRoom(["A"], settings: Uncertain, policy: "ratio");
            for (var job = 0; job < 20; job++)
            {
                room.Ticket(10 * job, $"T{job}", 1).Send(10 * job, "repair.started", $"T{job}", "'crew': 'A'");
                room.Send((10 * job) + 1, "repair.estimated", $"T{job}", "'remaining_hours': 2");
                room.Send((10 * job) + 1 + takes(job), "repair.completed", $"T{job}", "'crew': 'A'");
            }

            return EstimateLearning.SigmaOfEstimates(room.State);
        }

        Assert.InRange(SigmaAfter(_ => 2), 0.1, 0.15);
        Assert.InRange(SigmaAfter(job => job % 2 == 0 ? 1 : 4), 0.6, 0.7);
    }

    [Fact]
    public void A_short_block_does_not_erase_the_time()
    {
        var room = new StormRoom(["A"], settings: Uncertain).Ticket(0, "T", 10, hours: 5).Estimated();
        var told = room.ToldTo("T").Time;

        room.Send(0.5, "repair.blocked", "T", "'reason': 'traffic'").Estimated();
        Assert.Equal((null, told), (room.EstimateOf("T").Hours, room.ToldTo("T").Time));

        room.Send(0.67, "repair.unblocked", "T").Estimated();
        Assert.Equal(told, room.ToldTo("T").Time);

        room.Send(1, "repair.blocked", "T", "'reason': 'flood'").Until(HourOf(told) - 0.25).Estimated();
        Assert.Null(room.ToldTo("T").Time);
    }

    [Fact]
    public void The_most_specific_set_time_is_told_until_it_is_withdrawn()
    {
        var room = new StormRoom(["A"], Towns).Estimated();
        string Told() => string.Join(' ', "L M N".Split(' ').Select(load => HourOf(room.ToldTo(load).Time)));
        Assert.Equal("4 4 8", Told());

        room.Send(0.1, "estimate.set", "M", $"'back_by': {Hour(10)}");
        room.Send(0.2, "estimate.set", null, $"'area': 'north', 'back_by': {Hour(20)}");
        room.Send(0.3, "estimate.set", null, $"'back_by': {Hour(30)}");
        Assert.Equal("20 10 30", Told());

        room.Send(0.4, "estimate.set", "M", "'back_by': null").Send(0.5, "estimate.set", null, "'back_by': null");
        Assert.Equal("20 20 8", Told());

        room.Send(0.6, "estimate.set", "L", $"'back_by': {Hour(15)}");
        room.Send(0.55, "estimate.set", "L", $"'back_by': {Hour(5)}");
        Assert.Equal("15 15 8", Told());
    }

    [Fact]
    public void Withholding_hides_the_models_times_and_no_set_one()
    {
        var room = new StormRoom(["A"], Towns).Estimated().Send(0.1, "estimate.set", "N", $"'back_by': {Hour(10)}");

        room.Send(0.2, "estimates.withheld", null, "'withheld': true");
        Assert.Equal((new TimeToldToCustomers(null, IsAssessing: true), 10), (room.ToldTo("L"), HourOf(room.ToldTo("N").Time)));

        room.Send(0.3, "estimates.withheld", null, "'withheld': false");
        Assert.Equal(4, HourOf(room.ToldTo("L").Time));
    }

    [Fact]
    public void An_alert_comes_as_soon_as_a_set_time_is_more_likely_missed_and_goes_with_more_crews()
    {
        var room = new StormRoom(["A"], Towns).Send(0.1, "estimate.set", null, $"'back_by': {Hour(9)}").Estimated();
        Assert.DoesNotContain("promise_at_risk", room.Alerts, StringComparison.Ordinal);

        room.Send(0.5, "repair.estimated", "L", "'remaining_hours': 6").Estimated();

        var alert = Assert.Single(Domain.Alerts.Of(room.State), each => each.Kind == AlertKind.PromiseAtRisk);
        Assert.Equal(0.5, HourOf(alert.Since));
        Assert.Contains("likely to be back by 2027-03-04 10:30 UTC", alert.Text, StringComparison.Ordinal);

        room.Send(1, "crew.available", null, "'crew': 'B'").Estimated();
        Assert.Equal(1, Assert.Single(room.State.Estimates!.Promises!).Chance);
        Assert.DoesNotContain("promise_at_risk", room.Alerts, StringComparison.Ordinal);
    }

    [Fact]
    public void A_time_that_has_passed_is_told_no_more_and_is_missed_only_for_those_who_waited_for_it()
    {
        var room = new StormRoom(["A"]).Ticket(0, "T", 10, hours: 5);
        room.Send(0.1, "estimate.set", null, $"'back_by': {Hour(2)}").Estimated().Until(3).Estimated();

        Assert.Equal(new TimeToldToCustomers(Story.Start.AddHours(5)), room.ToldTo("T"));
        Assert.Contains(Domain.Alerts.Of(room.State), alert => alert.Text.Contains("missed", StringComparison.Ordinal));

        room.Send(5, "repair.completed", "T", "'crew': 'A'").Estimated().Ticket(6, "U", 10).Estimated();
        Assert.Null(room.State.Estimates!.Promises);
    }

    [Theory]
    [InlineData(100, "A:Promised")]
    [InlineData(1000, "A:Other")]
    public void The_plan_keeps_a_set_time_where_that_costs_little(int others, string sent)
    {
        var room = new StormRoom([]).Ticket(0, "Other", others, hours: 3).Ticket(0, "Promised", 80, hours: 3);
        room.Send(0, "estimate.set", "Promised", $"'back_by': {Hour(4)}");

        room.Send(0, "crew.available", null, "'crew': 'A'");

        Assert.Equal(sent, room.Sent);
        var reason = room.State.Plan!.Assignments[0].Reason;
        Assert.Equal(others == 100, reason.Contains("keep the time set for Promised", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("'back_by': '2027-03-04T00:30Z'", "is in the past")]
    [InlineData("'back_by': '2027-03-05T00:30'", "needs Z or an offset")]
    [InlineData("'area': 'Nroth', 'back_by': '2027-03-05T00:30Z'", "Unknown area 'Nroth'")]
    [InlineData("'component': 'X', 'back_by': '2027-03-05T00:30Z'", "Unknown component 'X'")]
    public void A_time_that_cannot_be_meant_is_refused(string fields, string cause)
    {
        var room = new StormRoom(["A"], Towns);

        Assert.Contains(cause, room.Refusal(1, "estimate.set", fields), StringComparison.Ordinal);
    }

    private static double HourOf(DateTimeOffset? time) => (time!.Value - Story.Start).TotalHours;
}
