using CsCheck;

namespace Recovery.Tests;

public class EvolutionTests
{
    // Few ids and few times, so that events collide and tie.
    private static readonly Gen<(int Hour, string Type, object Fields)> FieldEvent =
        from hour in Gen.Int[1, 5]
        from kind in Gen.Int[0, 9]
        from part in OneOf("A", "B")
        from job in OneOf("A", "B", "T1", "T2")
        from crew in OneOf("C1", "C2")
        from size in Gen.Int[0, 2]
        let happened = kind switch
        {
            0 => (
                "damage.reported",
                (object)new { component = part, state = new[] { "none", "minor", "complete" }[size] }
            ),
            1 => ("outage.reported", new { component = $"T{(size % 2) + 1}", customers = 0.1 + size }),
            2 => ("repair.completed", new { component = job, crew }),
            3 => ("repair.started", new { component = job, crew }),
            4 => ("repair.estimated", new { component = job, remaining_hours = size }),
            5 => ("repair.blocked", new { component = job, reason = $"flood {size}" }),
            6 => ("repair.unblocked", new { component = job }),
            7 => ("crew.available", new { crew, skills = size == 0 ? null : $"skill{size}" }),
            8 => ("crew.unavailable", new { crew }),
            _ => ("switch.operated", new { component = part, open = size == 0 }),
        }
        select (hour, happened.Item1, happened.Item2);

    [Fact]
    public void Evolve_any_order_of_arrival_and_any_repeats_end_the_same()
    {
        static string EndOf(IEnumerable<Report> reports)
        {
            var story = new Story("A");
            foreach (var report in reports)
            {
                Assert.IsNotType<Refused>(story.Planned().When(report));
                _ = story.Measures;
            }

            var state = story.State;
            var crews = state.Crews.Values.Select(crew =>
                $"{crew.Id} {crew.IsAvailable} {string.Join('|', crew.Skills)}"
            );
            return $"{string.Join('\n', state.Jobs.Values)}\n{string.Join('\n', crews)}\n"
                + $"{state.CountCustomersOut()} of {state.CustomersTotal}, "
                + $"{story.Measures.CustomerHours:0.000000}, {string.Join(' ', state.Unmatched)}";
        }

        var dice = new PCG(1, 1);
        for (var trial = 0; trial < 200; trial++)
        {
            var reports = FieldEvent
                .Array[1, 25]
                .Generate(dice, null, out _)
                .Select((e, index) => Story.ReportOf($"e{index}", e.Hour, e.Type, e.Fields))
                .ToArray();

            Assert.Equal(
                EndOf(reports),
                EndOf(Gen.Shuffle((Report[])[.. reports, .. reports]).Generate(dice, null, out _))
            );
        }
    }

    [Fact]
    public void Evolve_on_a_tie_the_completion_wins() =>
        Assert.Equal(
            "",
            new Story("")
                .At(1, "repair.completed", new { component = "A" })
                .At(1, "damage.reported", new { component = "A", state = "minor" })
                .Jobs
        );

    [Fact]
    public void Evolve_an_aftershock_is_a_new_job_that_inherits_nothing()
    {
        var story = new Story("A")
            .At(1, "repair.started", new { component = "A" })
            .At(2, "repair.blocked", new { component = "A", reason = "flood" })
            .At(3, "repair.completed", new { component = "A" })
            .At(4, "damage.reported", new { component = "A", state = "slight" });

        Assert.Equal(
            new Job(new ComponentId("A"), 12) { State = DamageState.Minor },
            Assert.Single(story.State.Jobs.Values)
        );
    }

    [Fact]
    public void Evolve_a_report_that_changes_nothing_is_no_epoch()
    {
        var story = new Story("A")
            .At(5, "repair.completed", new { component = "A", crew = "C1" })
            .Planned()
            .At(2, "damage.reported", new { component = "A", state = "complete" })
            .At(3, "repair.started", new { component = "A", crew = "C1" })
            .At(6, "crew.available", new { crew = "C1" });

        Assert.Equal((1, false, ""), (story.State.Epoch, story.State.NeedsPlan, story.Jobs));
    }

    [Fact]
    public void Evolve_a_start_that_overtook_its_ticket_is_unmatched_and_then_applies()
    {
        var story = new Story("", "C1 C2").At(2, "repair.started", new { component = "T", crew = "C2" });
        Assert.Equal([new ComponentId("T")], story.State.Unmatched);

        story.At(1, "outage.reported", new { component = "T", customers = 5 });

        Assert.Empty(story.State.Unmatched);
        Assert.Equal("C2:T", story.Holdings);
    }

    [Fact]
    public void Evolve_a_completion_by_a_crew_that_was_sent_elsewhere_counts()
    {
        var story = new Story(crews: "C1 C2").Planned();
        Assert.Equal("C1:A C2:B", story.Holdings);

        story.At(1, "repair.completed", new { component = "A", crew = "C2" });

        Assert.Equal(("B C", "C2:B"), (story.Jobs, story.Holdings));
    }

    [Fact]
    public void Evolve_a_start_takes_the_job_from_the_crew_that_was_sent()
    {
        var story = new Story(crews: "C1 C2").Planned().At(1, "repair.started", new { component = "A", crew = "C2" });

        Assert.Equal("C2:A", story.Holdings);
        Assert.Equal(
            [CrewStatus.StandingBy, CrewStatus.Working],
            story.State.Crews.Values.Select(story.State.StatusOf)
        );
    }

    [Fact]
    public void CountCustomersOut_follows_every_path_and_every_switch()
    {
        object[] ring =
        [
            .. Story.Feeder,
            new
            {
                id = "tie",
                connects_to = "B|C",
                open = true,
            },
            new { id = "island", customers = 7 },
        ];
        var story = new Story("A", components: ring);
        Assert.Equal(
            (150, 160, 7),
            (story.State.CountCustomersOut(), story.State.CustomersTotal, story.State.Case.Network.UnreachableCustomers)
        );

        Assert.Equal(
            100,
            story.At(1, "switch.operated", new { component = "tie", open = false }).State.CountCustomersOut()
        );
        Assert.Equal(
            160,
            story.At(2, "switch.operated", new { component = "S", open = true }).State.CountCustomersOut()
        );
    }

    [Fact]
    public void Measure_integrates_the_outage_by_the_events_own_times()
    {
        var measures = new Story()
            .At(10, "repair.completed", new { component = "C" })
            .At(2, "repair.completed", new { component = "B" })
            .At(4, "repair.completed", new { component = "A" })
            .Measures;

        Assert.Equal((160 * 4) + (10 * 6), measures.CustomerHours);
        Assert.Equal((4, 10, 90), (measures.HoursToThreshold, measures.HoursToFull, measures.Benefit));
    }

    [Fact]
    public void Measure_what_was_never_reached_is_null()
    {
        var measures = new Story().At(3, "repair.completed", new { component = "A" }).Measures;

        Assert.Equal((480, null, null), (measures.CustomerHours, measures.HoursToThreshold, measures.HoursToFull));
    }

    [Fact]
    public void Ids_sort_as_people_count() =>
        Assert.Equal(
            ["007", "7", "L2", "L10", "L10a", "M1"],
            new[] { "L10a", "M1", "7", "L10", "007", "L2" }.Select(ComponentId.From).Order().Select(id => id.Value)
        );

    private static Gen<string> OneOf(params string[] ids) => Gen.Int[0, ids.Length - 1].Select(index => ids[index]);
}
