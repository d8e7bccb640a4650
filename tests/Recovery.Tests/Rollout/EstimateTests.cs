using Recovery.Rollout;
using static Recovery.Tests.ByHand;

namespace Recovery.Tests;

public class EstimateTests
{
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
        var story = new Story(settings: Fixed)
            .At(0, "switch.operated", new { component = "C", open = true })
            .Planned("adaptive");

        var estimates = Named("adaptive").Estimate(story.State);

        Assert.Equal(
            ["A 24 ", "B 48 ", "C  switching"],
            estimates.Groups.Select(group => $"{group.Loads[0]} {group.Hours?.P50} {group.WaitsFor}")
        );
        Assert.Equal(new LikelyJob(new ComponentId("B"), 1), estimates.Next[new CrewId("C1")][0]);
        Assert.Equal(
            (48, null, 10),
            (estimates.Threshold!.P50, estimates.Full, story.State.CountCustomersSwitchedOff())
        );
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

        Assert.Equal(
            1,
            WorkTimes.MeanHoursLeft(new WorkSpread(settings.RepairTimes, settings.Sigma), 7, worked) / longer.Average(),
            0.005
        );
        Assert.Equal(
            1,
            WorkTimes.HoursLeftAt(new WorkSpread(settings.RepairTimes, settings.Sigma), 7, worked, 0.9)
                / longer[longer.Count * 9 / 10],
            0.005
        );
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
                    (crew, index) =>
                        crew with
                        {
                            Place = Place.OnPlane(0, 0),
                            Shift = new Shift(new TimeOnly(5 * index, 30), 10 + index),
                        }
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

        var ten = result.Json.Items("policies")[0];
        var twenty = result.Json.Items("policies")[1];
        Assert.Equal((10, 20), (ten.Number("crews"), twenty.Number("crews")));
        Assert.True(twenty.GetProperty("differences").GetProperty("customer_hours").Number("high") < 0);

        // The first bands allow for a wrong table, and this one is right.
        Assert.InRange(ten.GetProperty("band_held").Number("mean"), 0.88, 0.98);
    }

    [Theory]
    [InlineData(-50_000)]
    [InlineData(50_000)]
    public void The_first_events_time_sets_the_clock_and_the_jump_is_no_work(double hour)
    {
        var story = new Story("A", settings: new { start = (string?)null, repair_times = "fixed" }).Planned();

        Assert.Equal(24, Named("ratio").Estimate(story.At(hour, "clock.advanced").State).Full!.P50);
    }
}
