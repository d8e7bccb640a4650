namespace Recovery.Tests;

public sealed class CrewWordingTests
{
    private const string FromPhone = "'source': 'crew-page'";

    [Theory]
    [InlineData("assignment.pinned", "U", "repair.started", "not down as working at T. Your job is U.")]
    [InlineData("repair.unblocked", "T", "repair.blocked", "so T does not count as blocked.")]
    [InlineData("job.cancelled", "T", "repair.started", "T has been cancelled, so treat its line as live.")]
    public void A_late_report_from_a_phone_is_told_what_holds_now(string newer, string job, string late, string words)
    {
        var room = new StormRoom(["C1"])
            .Ticket(0, "T", 50, hours: 9)
            .Ticket(0, "U", 1)
            .Send(2, newer, job, newer == "assignment.pinned" ? "'crew': 'C1'" : "");

        room.Send(1, late, "T", $"{FromPhone}, 'crew': 'C1'");

        Assert.Contains(words, room.Warnings);
        Assert.DoesNotMatch(@"\w\.\w|sender|stored|overrule", room.Warnings);
    }
}
