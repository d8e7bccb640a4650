using System.Text.Json;
using Recovery.Rollout;

namespace Recovery.Tests;

public class PolicyTests
{
    private static readonly string[] Searching = ["adaptive", "paper-uniform", "paper-linear", "paper-adaptive"];

    public static MatrixTheoryData<string, Objective> Searches { get; } = new(Searching, Enum.GetValues<Objective>());

    public static TheoryData<string> All { get; } = [.. Policy.Names];

    [Theory]
    [MemberData(nameof(Searches))]
    public void The_plan_is_the_same_for_every_width_thread_count_and_order_of_rows(string name, Objective objective)
    {
        var opening = Towns.Random(1, name == "paper-uniform" ? 30 : 120, name == "paper-uniform" ? 2 : 12, objective);
        var options = new PolicyOptions
        {
            Name = name,
            Budget = 8192,
            Threads = 1,
        };
        var reversed = opening with
        {
            Network = new Network(opening.Network.Components.Reverse()),
            Damage = [.. opening.Damage.Reverse()],
            Crews = [.. opening.Crews.Reverse()],
        };

        var plan = TextOf(PlanFor(opening, options));

        Assert.All(Enum.GetValues<VectorWidth>(), width =>
            Assert.Equal(plan, TextOf(PlanFor(opening, options with { Width = width, Threads = 3 })))
        );
        Assert.Equal(plan, TextOf(PlanFor(reversed, options)));
        Assert.NotEqual(
            plan,
            TextOf(PlanFor(opening, options with { Seed = 2 }))
                .Replace("\"seed\":2", "\"seed\":1", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_plan_and_estimates_are_the_same_for_every_width_on_a_mesh_and_in_the_field_model(bool inField)
    {
        var town = Towns.Random(1, 120, 5, ties: 8);
        var state = new Story(
            inField
                ? town with
                {
                    Settings = new Settings { TravelKmh = 2, Start = Story.Start },
                }
                : town
        ).State;
        string Result(VectorWidth width, int threads)
        {
            var policy = new Policy(
                new PolicyOptions
                {
                    Budget = 8192,
                    Width = width,
                    Threads = threads,
                }
            );
            return TextOf(Fitting.Fit(state, policy.Rank(state)))
                + JsonSerializer.Serialize(policy.Estimate(state), Domain.Json.Options);
        }

        Assert.Single(Enum.GetValues<VectorWidth>().Select((width, index) => Result(width, index + 1)).Distinct());
    }

    [Theory]
    [InlineData("adaptive")]
    [InlineData("paper-adaptive")]
    public void A_hurried_search_stops_between_rounds_and_can_be_repeated_from_its_record(string name)
    {
        var state = new Story(Towns.Random(1, 200, 20)).State;
        var options = new PolicyOptions { Name = name, Budget = 16_384 };

        var hurried = new Policy(options).Rank(state, new CancellationToken(canceled: true));

        Assert.True(hurried.Rollouts < new Policy(options).Rank(state, Cancel).Rollouts);
        Assert.Equal(
            hurried.Order.ToList(),
            new Policy(options with { Rounds = hurried.Basis.Rounds }).Rank(state, Cancel).Order.ToList()
        );
    }

    [Theory]
    [MemberData(nameof(Searches))]
    public void No_budget_is_overspent_and_one_too_small_for_a_search_says_so(string name, Objective objective) =>
        Assert.All(new[] { 0, 1, 16, 100, 1000, 5000 }, budget =>
        {
            var options = new PolicyOptions { Name = name, Budget = budget };
            var opening = Towns.Random(1, 14, 2, objective);
            if (name == "paper-uniform" && budget is 16 or 100)
            {
                Assert.Contains(
                    "Set --budget to at least",
                    Assert.Throws<InvalidInputException>(() => PlanFor(opening, options)).Message
                );
                return;
            }

            var plan = PlanFor(opening, options);

            Assert.Equal(2, plan.Assignments.Length);
            Assert.InRange(plan.Rollouts, budget >= 1000 ? 1 : 0, budget);
            Assert.Equal(plan.Rollouts == 0, plan.Note?.StartsWith("No search ran", StringComparison.Ordinal) ?? false);
        });

    [Theory]
    [MemberData(nameof(All))]
    public void Every_policy_plans_the_edge_cases(string name)
    {
        var town = Towns.Random(3, 12, 2);
        var options = new PolicyOptions
        {
            Name = name,
            Budget = 4096,
            Priorities = [new ComponentId("N3")],
        };
        var threshold = town.Settings with { Objective = Objective.Threshold };
        (Case Case, int Assigned)[] cases =
        [
            (town with { Damage = [] }, 0),
            (town.WithCrews(0), 0),
            (town.WithCrews(50), town.Damage.Length),
            (town with { Settings = threshold with { Threshold = 0 } }, 2),
            (town with { Settings = threshold with { Threshold = 1 } }, 2),
            (town with { Damage = [.. town.Damage.Select(damage => damage with { RepairHours = 0 })] }, 2),
            (
                town with
                {
                    Damage =
                    [
                        .. town.Damage.Select(
                            (damage, index) => damage with { RepairHours = index % 2 * 1e5, Urgent = index == 3 }
                        ),
                    ],
                },
                2
            ),
            (
                town with
                {
                    Network = new Network(town.Network.Components.Select(part => part with { Customers = 0 })),
                },
                2
            ),
            (
                town with
                {
                    Network = new Network(
                        town.Network.Components.Select(part => part with { Customers = 1e9, Priority = 1e9 })
                    ),
                },
                2
            ),
        ];

        Assert.All(cases, edge =>
        {
            var plan = PlanFor(edge.Case, options);
            Assert.Equal(edge.Assigned, plan.Assignments.Length);
            Assert.Equal(edge.Case.Crews.IsEmpty, plan.Forecast.CustomerHours is null);
            Assert.DoesNotMatch("NaN|Infinity", TextOf(plan));
        });
    }

    [Fact]
    public void A_threshold_that_cannot_be_met_is_named_and_the_plan_goes_on()
    {
        var story = new Story(
            "A B C S",
            settings: new
            {
                objective = "threshold",
                preemption = true,
                repair_times = "exponential",
            }
        ).At(1, "repair.blocked", new { component = "A", reason = "flood" }).Planned("adaptive");

        Assert.Contains("do not reach the threshold", story.State.Plan!.Note);
        Assert.Single(story.State.Plan.Assignments);
    }

    [Fact]
    public void Ratio_takes_the_head_of_the_best_group_and_not_the_job_with_most_behind_it()
    {
        object[] feeder =
        [
            new { id = "S", source = true },
            new { id = "A1", connects_to = "S" },
            new { id = "A2", connects_to = "A1" },
            new
            {
                id = "A3",
                connects_to = "A2",
                customers = 120,
            },
            new { id = "B1", connects_to = "S" },
            new
            {
                id = "B2",
                connects_to = "B1",
                customers = 100,
            },
            new
            {
                id = "C",
                connects_to = "S",
                customers = 15,
                priority = 3,
            },
        ];
        var state = new Story("A1 A2 A3 B1 B2 C", components: feeder).State;
        string OrderOf(string name) =>
            string.Join(' ', new Policy(new PolicyOptions { Name = name }).Rank(state).Order);

        Assert.Equal("B1 B2 C A1 A2 A3", OrderOf("ratio"));
        Assert.Equal("A1 A2 A3 B1 B2 C", OrderOf("most-customers"));
    }

    [Fact]
    public void Nearest_sends_each_crew_to_the_job_beside_it()
    {
        var story = new Story("", "")
            .At(
                1,
                "crew.available",
                new
                {
                    crew = "east",
                    x_km = 10,
                    y_km = 0,
                }
            )
            .At(
                1,
                "crew.available",
                new
                {
                    crew = "west",
                    x_km = -10,
                    y_km = 0,
                }
            );
        foreach (var x in new[] { -9, 0, 12 })
        {
            story.At(
                1,
                "outage.reported",
                new
                {
                    component = $"T{x}",
                    customers = x == 0 ? 1000 : 1,
                    x_km = x,
                    y_km = 0,
                }
            );
        }

        Assert.Equal("east:T12 west:T-9", story.Planned("nearest").Holdings);
    }

    [Fact]
    public void Random_is_drawn_afresh_each_epoch()
    {
        var state = new Story().State;

        var firsts = Enumerable
            .Range(0, 600)
            .CountBy(epoch =>
                new Policy(new PolicyOptions { Name = "random" }).Rank(state with { Epoch = epoch }).Order[0]
            )
            .ToList();

        Assert.Equal(3, firsts.Count);
        Assert.All(firsts, first => Assert.InRange(first.Value, 160, 240));
    }

    [Fact]
    public void The_papers_policies_name_the_settings_that_they_do_not_model() =>
        Assert.Contains(
            "preemption is false, and repair_times is lognormal",
            Assert
                .Throws<InvalidInputException>(() =>
                    PlanFor(Story.CaseOf(), new PolicyOptions { Name = "paper-linear" })
                )
                .Message
        );

    private static Plan PlanFor(Case opening, PolicyOptions options)
    {
        var state = new Story(opening).State;
        return Fitting.Fit(state, new Policy(options).Rank(state));
    }

    private static string TextOf(Plan plan) =>
        JsonSerializer.Serialize(plan with { ElapsedMs = 0 }, Domain.Json.Options);
}
