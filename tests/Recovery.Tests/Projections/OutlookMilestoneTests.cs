using Recovery.Projections;
using Recovery.Rollout;

namespace Recovery.Tests;

public sealed class OutlookMilestoneTests
{
    [Theory]
    [InlineData(null)]
    [InlineData(50_000)]
    public void Shares_are_of_the_peak_and_each_is_reached_estimated_or_waits_for_something(int? total)
    {
        var settings = new { repair_times = "fixed", learning = false, customers_total = total };
        var story = new Story("", "C1", settings, []);
        Assert.Empty(StatusOf(story.State, story).Milestones);
        foreach (var (component, customers) in new[] { ("A", 500), ("B", 300), ("C", 130), ("D", 70) })
        {
            story.At(0, "outage.reported", new { component, customers, repair_hours = 2 });
        }

        var unestimated = StatusOf(story.State, story).Milestones;
        Assert.All(unestimated, each => Assert.Equal(new OutlookMilestone(each.Share), each));
        Assert.Equal(["50% in 2", "80% in 4", "90% in 6", "100% in 8"], Estimated(story.Planned()));

        story.At(1, "repair.blocked", new { component = "D" }).At(3, "repair.completed", new { component = "A" });
        Assert.Equal(
            ["50% at 3", "80% in 2", "90% in 4", "100% waits for a job that is blocked, or that no crew can take"],
            Estimated(story.Planned())
        );
    }

    private static LiveBoardStatus StatusOf(RecoveryState state, Story story) => new(state, story.Measures);

    private static IEnumerable<string> Estimated(Story story)
    {
        var estimates = new Policy(new PolicyOptions { Name = "ratio" }).Estimate(story.State);
        string When(OutlookMilestone milestone) =>
            milestone switch
            {
                { ReachedAt: { } time } => $"at {(time - Story.Start).TotalHours}",
                { Band: { } band } => $"in {band.P50Hours}",
                _ => $"waits for {milestone.WaitsFor!.Single()}",
            };

        var status = StatusOf(story.State with { Estimates = estimates }, story);
        return status.Milestones.Select(milestone => $"{milestone.Share * 100}% {When(milestone)}");
    }
}
