namespace Recovery.Tests;

/// <summary>A report that loses to a later one is an alert, and nothing else.</summary>
public sealed class OverruledReportTests
{
    private const string FromPhone = "'source': 'crew-page', 'crew': 'C1'";

    [Theory]
    [InlineData("repair.blocked")]
    [InlineData("repair.completed")]
    public void One_from_before_its_job_was_merged_leaves_the_crew_of_the_original_on_site(string type)
    {
        var room = Merged();
        var before = OnSite(room);

        room.Send(2, type, "T2", FromPhone);

        Assert.Equal((before, "overruled:T12"), (OnSite(room), room.Alerts));
        Assert.StartsWith("T2 has been merged into T12, so this applies to T12. It came too late", room.Warnings);
        Assert.DoesNotContain("not your job", room.Warnings);
    }

    [Theory]
    [InlineData("repair.unblocked", "", "repair.blocked", "'crew': 'C1'")]
    [InlineData("outage.reported", "'customers': 50", "repair.completed", "'crew': 'C1'")]
    [InlineData("outage.reported", "'customers': 50", "job.cancelled", "")]
    [InlineData("job.reopened", "", "job.merged", "'into': 'T2'")]
    public void One_on_the_job_itself_leaves_its_crew_on_site(string newer, string said, string late, string fields)
    {
        var room = AtWork().Send(3, newer, "T12", said);
        var before = OnSite(room);

        room.Send(2, late, "T12", fields);

        Assert.Equal(before, OnSite(room));
        Assert.Contains("overruled:T12", room.Alerts);
        Assert.DoesNotContain("held_by_another", room.Alerts);
    }

    [Fact]
    public void A_block_from_after_the_merger_takes_effect_and_only_the_office_hears_that_another_held_the_job()
    {
        var room = Merged().Send(4, "repair.blocked", "T2", FromPhone);

        Assert.Equal(("", "held_by_another:T12 pin_ended:T12"), (room.Sent, room.Alerts));
        Assert.Equal("T2 has been merged into T12, so this applies to T12.", room.Warnings);
    }

    [Fact]
    public void Its_alert_calls_it_what_a_dispatcher_would()
    {
        var room = Merged().Send(2, "repair.blocked", "T2");

        Assert.StartsWith("The block for T12 is dated", Assert.Single(Alerts.Of(room.State)).Text);
    }

    private static Holding OnSite(StormRoom room)
    {
        var holding = room.State.Crews[new CrewId("C3")].Holding;
        Assert.Equal(("T12", true), (holding?.Component.Value, holding?.IsStarted));
        return holding!;
    }

    private static StormRoom AtWork() =>
        new StormRoom(["C1", "C3"])
            .Ticket(0, "T12", 50, hours: 9)
            .Send(0.5, "assignment.pinned", "T12", "'crew': 'C3'")
            .Ticket(0.5, "T2", 1, hours: 9)
            .Send(1, "repair.started", "T12", "'crew': 'C3'");

    private static StormRoom Merged() => AtWork().Send(3, "job.merged", "T2", "'into': 'T12'");
}
