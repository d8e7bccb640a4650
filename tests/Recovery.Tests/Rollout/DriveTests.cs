using static Recovery.Tests.ByHand;

namespace Recovery.Tests;

public class DriveTests
{
    public static TheoryData<string> Policies { get; } = ["adaptive", "ratio"];

    [Theory]
    [InlineData("adaptive", (90 * 1) + (100 * 12))]
    [InlineData("ratio", (100 * 11) + (90 * 22))]
    public void Adaptive_counts_the_drive_and_ratio_does_not(string policy, double customerHours)
    {
        object[] feeder =
        [
            new { id = "S", source = true },
            new
            {
                id = "near",
                connects_to = "S",
                customers = 90,
                x_km = 0,
                y_km = 0,
            },
            new
            {
                id = "far",
                connects_to = "S",
                customers = 100,
                x_km = 100,
                y_km = 0,
            },
        ];
        var opening = Story.CaseOf("near far", "", Fixed, feeder);
        opening = opening with
        {
            Damage = [.. opening.Damage.Select(damage => damage with { RepairHours = 1 })],
            Crews = [new CrewProfile(new CrewId("C1")) { Place = Place.OnPlane(0, 0) }],
        };

        Assert.Equal(customerHours, Run(opening, policy).Measures.CustomerHours, 1e-3);
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void The_specialist_goes_to_the_work_that_only_it_can_do(string policy)
    {
        var story = new Story("", "", Fixed)
            .At(
                0,
                "crew.available",
                new
                {
                    crew = "cable",
                    skills = "cable|line",
                    x_km = 0,
                    y_km = 0,
                }
            )
            .At(
                0,
                "crew.available",
                new
                {
                    crew = "line",
                    skills = "line",
                    x_km = 5,
                    y_km = 0,
                }
            )
            .At(
                0,
                "outage.reported",
                new
                {
                    component = "pole",
                    customers = 500,
                    skill = "line",
                    x_km = 0,
                    y_km = 0,
                }
            )
            .At(
                0,
                "outage.reported",
                new
                {
                    component = "joint",
                    customers = 200,
                    skill = "cable",
                    x_km = 5,
                    y_km = 0,
                }
            )
            .At(
                0,
                "outage.reported",
                new
                {
                    component = "drop",
                    customers = 20,
                    skill = "line",
                    x_km = 0,
                    y_km = 0,
                }
            );

        Assert.Equal("cable:joint line:pole", story.Planned(policy).Holdings);
    }

    [Theory]
    [InlineData("adaptive", 110, "C1:old")]
    [InlineData("ratio", 110, "C1:old")]
    [InlineData("adaptive", 5000, "C1:new")]
    [InlineData("ratio", 5000, "C1:new")]
    public void With_preemption_a_crew_moves_only_if_that_pays_for_the_drive(
        string policy,
        int customers,
        string holdings
    )
    {
        var story = new Story(
            "",
            "",
            new
            {
                preemption = true,
                repair_times = "exponential",
                travel_kmh = 10,
                detour = 1,
            }
        )
            .At(
                0,
                "crew.available",
                new
                {
                    crew = "C1",
                    x_km = 0,
                    y_km = 0,
                }
            )
            .At(
                0,
                "outage.reported",
                new
                {
                    component = "old",
                    customers = 100,
                    x_km = 0,
                    y_km = 0,
                }
            )
            .Planned(policy)
            .At(
                1,
                "outage.reported",
                new
                {
                    component = "new",
                    customers,
                    x_km = 30,
                    y_km = 0,
                }
            );

        Assert.Equal(holdings, story.Planned(policy).Holdings);
    }

    [Theory]
    [InlineData("adaptive")]
    [InlineData("random")]
    public void A_replan_with_nothing_new_changes_no_assignment(string policy)
    {
        var story = new Story(Towns.Random(1, 100, 10)).Planned(policy);
        var before = story.Holdings;

        foreach (var row in story.State.Plan!.Assignments)
        {
            story
                .At(1, "assignment.accepted", new { crew = row.Crew.Value, component = row.Component.Value })
                .Planned(policy);
            story
                .At(1, "repair.started", new { crew = row.Crew.Value, component = row.Component.Value })
                .Planned(policy);
        }

        Assert.Equal((10, before), (story.State.Plan.Epoch, story.Holdings));
    }

    [Fact]
    public void A_crew_stands_by_when_its_shift_would_end_on_the_way()
    {
        var crew = new CrewProfile(new CrewId("C1"))
        {
            Place = Place.OnPlane(0, 0),
            Shift = new Shift(new TimeOnly(0, 0), 8),
        };
        var story = new Story(Story.CaseOf("", "", Fixed) with { Crews = [crew] })
            .At(
                7,
                "outage.reported",
                new
                {
                    component = "T",
                    customers = 5,
                    x_km = 20,
                    y_km = 0,
                }
            )
            .Planned("adaptive");
        Assert.Contains("the shift ends before", Assert.Single(story.State.Plan!.StandingBy).Reason);

        Assert.Equal("C1:T", story.At(24, "clock.advanced").Planned("adaptive").Holdings);
    }

    [Theory]
    [InlineData(20, "No search ran")]
    [InlineData(100, "The budget left out the comparison of 1 of the 3 base policies, and the ")]
    public void With_too_small_a_budget_the_plan_says_what_was_left_out(int budget, string note)
    {
        var ranking = new Recovery.Rollout.Policy(new() { Budget = budget }).Rank(new Story().State, Cancel);

        Assert.Equal(budget == 20, ranking.Rollouts == 0);
        Assert.StartsWith(note, ranking.Note);
    }

    [Fact]
    public void The_specialist_is_not_spent_on_urgent_work_that_another_crew_can_do()
    {
        var sample = Recovery.Ingest.CaseFiles.ReadFolder(Path.Combine(Needs.Root, "samples", "feeder")).Case;

        Assert.DoesNotContain("Cable-1:Hill-1", new Story(sample).Planned("adaptive").Holdings);
    }
}
