using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Tests;

/// <summary>The field model, with answers worked out by hand. Work is fixed, and a moderate repair takes 24 hours.</summary>
public class FieldModelTests
{
    private static readonly object Fixed = new
    {
        repair_times = "fixed",
        travel_kmh = 10,
        detour = 1,
    };

    public static TheoryData<string> Policies { get; } = ["adaptive", "ratio"];

    [Theory]
    [MemberData(nameof(Policies))]
    public void Everything_down_the_source_included(string policy) =>
        // S, A, B, C in turn: 100 customers wait 48 hours, 50 wait 72 and 10 wait 96.
        Assert.Equal(4800 + 3600 + 960, Run(Story.CaseOf("S A B C", settings: Fixed), policy).Measures.CustomerHours, 1e-3);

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
        var outcome = Run(Story.CaseOf("C island", "C1", Fixed, [.. Story.Feeder, new { id = "island", customers = 9000 }]), policy);

        Assert.Equal((240, 24, 0), (Math.Round(outcome.Measures.CustomerHours), outcome.Measures.HoursToFull, outcome.Unrepaired));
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
            Damage = [.. opening.Damage.Select(damage => damage with { Skill = damage.Component.Value == "B" ? "cable" : null })],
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
    public void With_preemption_a_crew_moves_only_if_that_pays_for_the_drive(string policy, int customers, string holdings)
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
            story.At(1, "assignment.accepted", new { crew = row.Crew.Value, component = row.Component.Value }).Planned(policy);
            story.At(1, "repair.started", new { crew = row.Crew.Value, component = row.Component.Value }).Planned(policy);
        }

        Assert.Equal((20, before), (story.State.Plan.Epoch, story.Holdings));
    }

    [Fact]
    public void A_crew_stands_by_when_its_shift_would_end_on_the_way()
    {
        var crew = new CrewProfile(new CrewId("C1")) { Place = Place.OnPlane(0, 0), Shift = new Shift(new TimeOnly(0, 0), 8) };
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

    [Fact]
    public void Estimates_follow_the_drive_the_work_done_the_fields_word_and_an_overdue_job()
    {
        var story = new Story("", "", Fixed)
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
                    component = "T",
                    customers = 5,
                    repair_hours = 10,
                    x_km = 20,
                    y_km = 0,
                }
            )
            .Planned();
        double HoursLeft() => Named("adaptive").Estimate(story.Planned().State).Full!.P50;
        Assert.Equal(12, HoursLeft());

        // The first crew works for four hours and drops out. The second has a drive of three hours.
        story
            .At(6, "crew.unavailable", new { crew = "C1" })
            .At(
                6,
                "crew.available",
                new
                {
                    crew = "C2",
                    x_km = 50,
                    y_km = 0,
                }
            );
        Assert.Equal(3 + 6, HoursLeft());

        story.At(7, "repair.started", new { component = "T", crew = "C2" });
        Assert.Equal(6, HoursLeft());

        story.At(8, "repair.estimated", new { component = "T", remaining_hours = 20 }).At(13, "clock.advanced");
        Assert.Equal(15, HoursLeft());

        story.At(100, "clock.advanced");
        Assert.Equal(2, HoursLeft());
    }

    [Fact]
    public void Estimates_name_each_crews_next_job_and_who_waits_for_switching()
    {
        var story = new Story(settings: Fixed).At(0, "switch.operated", new { component = "C", open = true }).Planned("adaptive");

        var estimates = Named("adaptive").Estimate(story.State);

        Assert.Equal(
            ["A 24 ", "B 48 ", "C  switching"],
            estimates.Groups.Select(group => $"{group.Loads[0]} {group.Hours?.P50} {group.WaitsFor}")
        );
        Assert.Equal(new LikelyJob(new ComponentId("B"), 1), estimates.Next[new CrewId("C1")][0]);
        Assert.Equal((48, null, 10), (estimates.Threshold!.P50, estimates.Full, story.State.CountCustomersSwitchedOff()));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(30)]
    public void Work_under_way_is_drawn_as_those_draws_are_that_last_so_long(double worked)
    {
        var settings = new Settings();
        var longer = Enumerable
            .Range(0, 400_000)
            .Select(draw => 7 * WorkTimes.Factor(RepairTimes.Lognormal, 1, (draw + 0.5) / 400_000))
            .Where(hours => hours > worked)
            .Select(hours => hours - worked)
            .ToList();

        Assert.Equal(1, WorkTimes.MeanLeft(settings, 7, worked) / longer.Average(), 0.005);
        Assert.Equal(1, WorkTimes.Left(settings, 7, worked, 0.9) / longer[longer.Count * 9 / 10], 0.005);
    }

    [Fact]
    public void A_rules_forecast_is_what_the_simulated_field_does_with_drives_and_shifts()
    {
        var town = Towns.Random(5, 60, 4);
        var opening = town with
        {
            Settings = town.Settings with { Preemption = false, RepairTimes = RepairTimes.Fixed, TravelKmh = 30 },
            Network = new Network(town.Network.Components.Select(part => part with { Priority = 1 })),
            Crews =
            [
                .. town.Crews.Select(
                    (crew, index) => crew with { Place = Place.OnPlane(0, 0), Shift = new Shift(new TimeOnly(5 * index, 30), 10 + index) }
                ),
            ],
        };

        Assert.Equal(
            1,
            new Story(opening).Planned("most-customers").State.Plan!.Forecast.CustomerHours!.Value
                / Run(opening, "most-customers").Measures.CustomerHours,
            0.01
        );
    }

    [Fact]
    public async Task Compare_shows_what_more_crews_buy_and_how_the_estimates_held()
    {
        var result = await Cli.RunAsync(
            "compare",
            Needs.Shared("cases/rural/01"),
            "--policies",
            "ratio",
            "--crews",
            "10,20",
            "--scenarios",
            "30",
            "--json"
        );

        var (ten, twenty) = (result.Json.Items("policies")[0], result.Json.Items("policies")[1]);
        Assert.Equal((10, 20), (ten.Number("crews"), twenty.Number("crews")));
        Assert.True(twenty.GetProperty("differences").GetProperty("customer_hours").Number("high") < 0);
        Assert.InRange(ten.GetProperty("band_held").Number("mean"), 0.75, 0.85);
    }

    private static Policy Named(string name) => new(new PolicyOptions { Name = name });

    private static Recovery.Scenarios.Outcome Run(Case opening, string policy) =>
        ClosedLoop.Run(new Field(Story.Id, opening, Truth.Draw(opening.Settings, 1)), Named(policy), cancel: Cancel);
}
