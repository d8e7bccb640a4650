using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Tests;

public class FieldTests
{
    private static readonly Policy Ratio = new(new PolicyOptions { Name = "ratio" });

    [Theory]
    [InlineData("town")]
    [InlineData("rural")]
    public async Task Simulate_agrees_with_an_independent_program(string kind)
    {
        foreach (var row in Needs.SharedRows($"cases/{kind}/expected.csv"))
        {
            var folder = Needs.Shared($"cases/{kind}/{row["case"]}");

            var result = (
                await Cli.RunAsync(
                    "simulate",
                    folder,
                    "--truth",
                    Path.Combine(folder, "truth.csv"),
                    "--policy",
                    row["policy"],
                    "--json"
                )
            ).Json;

            // A rule's result depends a little on how it breaks ties.
            Assert.Equal(1, result.Number("customer_hours") / row.Number("customer_hours"), 0.03);
        }
    }

    [Fact]
    public void A_crew_drives_works_and_rests()
    {
        object[] line =
        [
            new { id = "S", source = true },
            new
            {
                id = "A",
                connects_to = "S",
                customers = 10,
                x_km = 60,
                y_km = 80,
            },
        ];
        var opening = Story.CaseOf(
            "A",
            "",
            new
            {
                repair_times = "fixed",
                travel_kmh = 50,
                detour = 1.5,
            },
            line
        ) with
        {
            Crews =
            [
                new CrewProfile(new CrewId("C1"))
                {
                    Place = Place.OnPlane(0, 0),
                    Shift = new Shift(new TimeOnly(6, 0), 12),
                },
            ],
        };

        // Three hours' drive and 24 of work take two shifts and three hours of a third.
        Assert.Equal(48 + 6 + 3, Run(opening).Measures.HoursToFull!.Value, 1e-6);
    }

    [Fact]
    public void Work_that_nobody_can_do_ends_the_simulation()
    {
        var opening = Story.CaseOf(settings: new { skills = new { distribution = "line" } }) with
        {
            Crews =
            [
                new CrewProfile(new CrewId("C1")) { Skills = ["tree"], Shift = new Shift(new TimeOnly(6, 0), 12) },
            ],
        };

        Assert.Equal((3, null), (Run(opening).Unrepaired, Run(opening).Measures.HoursToFull));
    }

    [Theory]
    [InlineData(RepairTimes.Exponential)]
    [InlineData(RepairTimes.Lognormal)]
    public void Drawn_work_has_the_expected_mean(RepairTimes times) =>
        Assert.Equal(
            10,
            Enumerable
                .Range(0, 40_000)
                .Average(seed =>
                    Truth.Draw(new Settings { RepairTimes = times }, seed).HoursOf(new Job(new ComponentId("A"), 10))
                ),
            0.2
        );

    [Fact]
    public void Two_different_truths_give_the_same_first_plan()
    {
        var opening = Gilroy.Draw(Gilroy.DefaultSeed);
        List<Entry> LogOf(long truth)
        {
            var log = new List<Entry>();
            ClosedLoop.Run(
                new Field(Story.Id, opening, Truth.Draw(opening.Settings, truth), log.Add),
                new Policy(new PolicyOptions { Budget = 512 }),
                cancel: Cancel
            );
            return log;
        }

        var one = LogOf(1);
        var other = LogOf(2);

        Assert.Equal(((PlanIssued)one[1].Event).Plan.Assignments, ((PlanIssued)other[1].Event).Plan.Assignments);
        Assert.NotEqual(one[2].Time, other[2].Time);
    }

    private static Recovery.Scenarios.Outcome Run(Case opening) =>
        ClosedLoop.Run(new Field(Story.Id, opening, Truth.Draw(opening.Settings, 1)), Ratio, cancel: Cancel);
}
