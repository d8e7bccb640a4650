using static Recovery.Tests.StormRoom;

namespace Recovery.Tests;

/// <summary>Blocks with an <c>until</c>, and jobs with a <c>not_before</c>.</summary>
public class TimedWaitTests
{
    [Theory]
    [InlineData("adaptive")]
    [InlineData("ratio")]
    [InlineData("nearest")]
    public void A_job_is_counted_on_from_its_time_and_given_out_then(string policy)
    {
        var room = new StormRoom(["A"], policy: policy).Ticket(0, "Pole", 100, more: $"'not_before': {Hour(6)}");
        room.Ticket(0, "Fuse", 1).Estimated();

        Assert.Equal(("A:Fuse", (100 * 7) + 1), (room.Sent, room.Forecast));
        Assert.Equal(new Band(7, 7, 7), room.EstimateOf("Pole").Hours);

        room.Send(1, "repair.completed", "Fuse", "'crew': 'A'");
        Assert.Equal(("", Story.Start.AddHours(6)), (room.Sent, room.State.NextChangeByTime()));
        Assert.Equal("Not before 2027-03-04 06:00 UTC.", room.State.Plan!.Waiting[0].Reason);
        Assert.Equal("A:Pole", room.Until(6).Sent);
    }

    [Fact]
    public void A_block_ends_by_itself_unless_another_has_no_end()
    {
        var room = new StormRoom(["A", "B"]).Ticket(0, "T", 10).Ticket(0, "U", 10);
        room.Send(0.1, "repair.blocked", "T", $"'reason': 'pole', 'until': {Hour(5)}");
        room.Send(0.1, "repair.blocked", "U", $"'reason': 'pole', 'until': {Hour(5)}");
        room.Send(0.2, "repair.blocked", "U", "'reason': 'gas'").Estimated();

        Assert.Equal(5.7, room.EstimateOf("T").Hours!.P50, 0.11);
        Assert.Null(room.EstimateOf("U").Hours);

        room.Until(5);
        Assert.Equal((null, "gas"), (room.Job("T").BlockedBy, room.Job("U").BlockedBy));
        Assert.Equal("A:T", room.Sent);
    }

    [Fact]
    public void A_wait_can_be_moved_or_lifted_early()
    {
        var room = new StormRoom(["A"]).Ticket(0, "T", 10, more: $"'not_before': {Hour(6)}");

        Assert.Equal("", room.Send(1, "job.amended", "T", $"'not_before': {Hour(9)}").Until(7).Sent);
        Assert.Equal("A:T", room.Send(8, "job.amended", "T", "'not_before': null").Sent);

        room.Send(8.1, "repair.blocked", "T", $"'reason': 'pole', 'until': {Hour(20)}");
        Assert.Equal("A:T", room.Send(9, "repair.unblocked", "T").Sent);
    }

    /// <summary>To refuse the report would lose a block, or an outage.</summary>
    [Fact]
    public void An_end_in_the_past_lifts_no_block_and_the_sender_is_told()
    {
        var room = new StormRoom(["A"]).Ticket(0, "T", 10);

        room.Send(2, "repair.blocked", "T", $"'reason': 'gas', 'until': {Hour(1)}");

        Assert.Contains("is in the past", room.Warnings, StringComparison.Ordinal);
        Assert.Equal("", room.Until(30).Sent);
        var cause = room.Refusal(31, "job.amended", $"'component': 'T', 'not_before': {Hour(1)}");
        Assert.Contains("is in the past", cause, StringComparison.Ordinal);
    }
}
