using Recovery.Rollout;

namespace Recovery.Tests;

public class FittingTests
{
    private static readonly object BigTicket = new { component = "T", customers = 9000 };

    [Fact]
    public void Fit_an_overtaken_ranking_sends_nobody_to_finished_work()
    {
        var story = new Story(crews: "C1 C2 C3");
        var ranking = new Policy(new PolicyOptions()).Rank(story.State, Cancel);

        story.At(1, "repair.completed", new { component = "A" }).At(1, "outage.reported", BigTicket).Planned(ranking);

        Assert.Equal(["B", "C", "T"], story.State.Plan!.Assignments.Select(row => row.Component.Value).Order());
        Assert.True(story.State.NeedsPlan);
    }

    [Theory]
    [InlineData(true, "C1:A C2:T")]
    [InlineData(false, "C1:A C2:B")]
    public void Fit_only_preemption_moves_a_crew_and_then_the_one_on_the_least_job(bool preemption, string holdings) =>
        Assert.Equal(
            holdings,
            new Story(crews: "C1 C2", settings: new { preemption })
                .Planned()
                .At(1, "outage.reported", BigTicket)
                .Planned()
                .Holdings
        );

    [Fact]
    public void Fit_urgent_work_moves_a_crew_even_without_preemption() =>
        Assert.Equal(
            "C1:T",
            new Story()
                .Planned()
                .At(
                    1,
                    "outage.reported",
                    new
                    {
                        component = "T",
                        customers = 0,
                        urgent = true,
                    }
                )
                .Planned()
                .Holdings
        );

    [Fact]
    public void Fit_a_pin_stands_until_it_is_lifted()
    {
        var story = new Story(settings: Story.PaperModel)
            .Planned()
            .At(1, "assignment.pinned", new { crew = "C1", component = "C" });

        Assert.Equal("C1:C", story.Planned("adaptive").Holdings);
        Assert.Equal("C1:A", story.At(2, "assignment.unpinned", new { crew = "C1" }).Planned("adaptive").Holdings);
    }

    [Theory]
    [InlineData("repair.blocked", "Blocked: flood")]
    [InlineData("assignment.declined", "Every able crew on duty has declined it.")]
    public void Fit_blocked_or_declined_work_waits_and_says_why(string type, string reason)
    {
        var story = new Story()
            .Planned()
            .At(
                1,
                type,
                new
                {
                    component = "A",
                    crew = "C1",
                    reason = "flood",
                }
            )
            .Planned();

        Assert.NotEqual("C1:A", story.Holdings);
        Assert.Contains(new WaitingJob(new ComponentId("A"), reason), story.State.Plan!.Waiting);
    }

    [Fact]
    public void Fit_work_goes_only_to_a_crew_with_the_skill()
    {
        var story = new Story("B", "")
            .At(
                1,
                "damage.reported",
                new
                {
                    component = "A",
                    state = "minor",
                    skill = "Cable",
                }
            )
            .At(1, "crew.available", new { crew = "C1", skills = "line" })
            .Planned();
        Assert.Equal(
            ("C1:B", "No crew on duty has the skill cable."),
            (story.Holdings, story.State.Plan!.Waiting[0].Reason)
        );

        Assert.Equal(
            "C1:B C2:A",
            story.At(2, "crew.available", new { crew = "C2", skills = new[] { "cable" } }).Planned().Holdings
        );
    }

    [Fact]
    public void Fit_without_handover_a_crew_keeps_its_job_over_a_rest_and_gives_it_back_when_it_drops_out()
    {
        var opening = Story.CaseOf(settings: new { handover = false }) with
        {
            Crews = [new CrewProfile(new CrewId("C1")) { Shift = new Shift(new TimeOnly(22, 0), 8) }],
        };
        var story = new Story(opening).Planned();
        Assert.Equal(Story.Start.AddHours(6), story.State.NextShiftChange());

        story.At(6, "clock.advanced").At(6, "crew.available", new { crew = "C2" }).Planned();
        Assert.Equal(("C1:A C2:B", 2), (story.Holdings, story.State.Epoch));

        story
            .At(7, "crew.unavailable", new { crew = "C1" })
            .At(8, "repair.completed", new { component = "B" })
            .Planned();
        Assert.Equal("C2:A", story.Holdings);
    }

    [Fact]
    public void ChangesSince_names_only_crews_with_new_orders_and_a_second_visit_is_new()
    {
        var story = new Story("A B", "C1 C2 C3").Planned();
        var first = story.State.Plan!;
        Assert.Equal(
            ["C1 A", "C2 B", "C3 "],
            first.ChangesSince(null).Select(change => $"{change.Crew} {change.Component}")
        );

        story
            .At(1, "repair.completed", new { component = "A" })
            .At(2, "damage.reported", new { component = "A", state = "minor" })
            .Planned();

        Assert.Equal(
            ["C1 A"],
            story.State.Plan!.ChangesSince(first).Select(change => $"{change.Crew} {change.Component}")
        );
    }

    [Fact]
    public void Current_drops_finished_work_and_lists_the_whole_queue()
    {
        var story = new Story("A").Planned();
        foreach (var number in Enumerable.Range(1, Fitting.StoredWaiting + 5))
        {
            story.At(1, "outage.reported", new { component = $"T{number}", customers = 1 });
        }

        var current = Fitting.Current(story.Planned().At(2, "repair.completed", new { component = "A" }).State)!;

        Assert.Equal(Fitting.StoredWaiting, story.State.Plan!.Waiting.Length);
        Assert.Equal((0, Fitting.StoredWaiting + 5), (current.Assignments.Length, current.Waiting.Length));
    }
}
