using static Recovery.Tests.ByHand;

namespace Recovery.Tests;

public class FieldModelTests
{
    public static TheoryData<string> Policies { get; } = ["adaptive", "ratio"];

    [Theory]
    [MemberData(nameof(Policies))]
    public void Everything_down_the_source_included(string policy) =>
        // S, A, B, C in turn: 100 customers wait 48 hours, 50 wait 72 and 10 wait 96.
        Assert.Equal(
            4800 + 3600 + 960,
            Run(Story.CaseOf("S A B C", settings: Fixed), policy).Measures.CustomerHours,
            1e-3
        );

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_chain_that_pays_only_when_whole_goes_before_a_quick_small_gain(string policy)
    {
        object[] feeder =
        [
            new { id = "S", source = true },
            new
            {
                id = "quick",
                connects_to = "S",
                customers = 100,
            },
            new { id = "K1", connects_to = "S" },
            new { id = "K2", connects_to = "K1" },
            new
            {
                id = "K3",
                connects_to = "K2",
                customers = 1000,
            },
        ];

        Assert.Equal(
            (1000 * 72) + (100 * 96),
            Run(Story.CaseOf("quick K1 K2 K3", "C1", Fixed, feeder), policy).Measures.CustomerHours,
            1e-3
        );
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void Either_of_two_parallel_lines_is_enough_and_the_other_is_repaired_last(string policy)
    {
        object[] feeder =
        [
            new { id = "S", source = true },
            new { id = "P1", connects_to = "S" },
            new { id = "P2", connects_to = "S" },
            new
            {
                id = "town",
                connects_to = "P1|P2",
                customers = 1000,
            },
            new
            {
                id = "farm",
                connects_to = "S",
                customers = 10,
            },
        ];

        var outcome = Run(Story.CaseOf("P1 P2 farm", "C1", Fixed, feeder), policy);

        Assert.Equal((1000 * 24) + (10 * 48), outcome.Measures.CustomerHours, 1e-3);
        Assert.Equal((3, 0), (outcome.Epochs, outcome.Unrepaired));
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void Customers_that_can_never_be_reached_are_in_no_measure_but_their_line_is_repaired(string policy)
    {
        var outcome = Run(
            Story.CaseOf("C island", "C1", Fixed, [.. Story.Feeder, new { id = "island", customers = 9000 }]),
            policy
        );

        Assert.Equal(
            (240, 24, 0),
            (Math.Round(outcome.Measures.CustomerHours), outcome.Measures.HoursToFull, outcome.Unrepaired)
        );
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void With_no_crews_all_work_waits_and_says_why(string policy)
    {
        var story = new Story(crews: "").Planned(policy);

        Assert.Equal(["No crew is on duty."], story.State.Plan!.Waiting.Select(row => row.Reason).Distinct());
        Assert.Equal("a crew", Assert.Single(Named(policy).Estimate(story.State).Groups).WaitsFor);
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_job_that_nobody_has_the_skill_for_waits_and_the_rest_is_done(string policy)
    {
        var opening = Story.CaseOf(settings: Fixed);
        opening = opening with
        {
            Damage =
            [
                .. opening.Damage.Select(damage =>
                    damage with
                    {
                        Skill = damage.Component.Value == "B" ? "cable" : null,
                    }
                ),
            ],
            Crews = [new CrewProfile(new CrewId("C1")) { Skills = ["line"] }],
        };

        var outcome = Run(opening, policy);

        Assert.Equal((100 * 24) + (60 * 48), outcome.Measures.CustomerHours, 1e-3);
        Assert.Equal((1, null), (outcome.Unrepaired, outcome.Measures.HoursToFull));
        Assert.Null(Named(policy).Estimate(new Story(opening).State).Full);
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_completion_by_a_crew_that_was_sent_elsewhere_frees_the_crew_that_was_sent_there(string policy)
    {
        var story = new Story(crews: "C1 C2", settings: Fixed).Planned(policy);
        var (sent, other) = story.Holdings == "C1:A C2:B" ? ("C1", "C2") : ("C2", "C1");

        story.At(5, "repair.completed", new { component = "A", crew = other }).Planned(policy);

        Assert.Equal(new[] { $"{sent}:C", $"{other}:B" }.Order(), story.Holdings.Split(' '));
        Assert.Equal(160 * 5, story.Measures.CustomerHours);
    }
}
