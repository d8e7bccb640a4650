namespace Recovery.Tests;

/// <summary>Among pins, starts, refusals and changes of duty, the latest by its own time wins.</summary>
public class ClaimOrderTests
{
    private static readonly object StartAtA = new { component = "A", crew = "C1" };

    [Theory]
    [InlineData("assignment.pinned", "C1", "B", "C1:B")]
    [InlineData("assignment.pinned", "C2", "A", "C2:A")]
    [InlineData("assignment.declined", "C1", "A", "")]
    [InlineData("repair.started", "C1", "B", "C1:B")]
    [InlineData("repair.started", "C2", "A", "C1:A C2:A")]
    [InlineData("crew.unavailable", "C1", null, "")]
    public void An_old_start_undoes_nothing_newer(string type, string crew, string? component, string holdings) =>
        Assert.Equal(
            holdings,
            new Story(crews: "C1 C2").At(2, type, new { crew, component }).At(1, "repair.started", StartAtA).Holdings
        );

    [Fact]
    public void An_old_start_does_not_outlive_a_time_off_duty()
    {
        var story = new Story()
            .At(2, "crew.unavailable", new { crew = "C1" })
            .At(3, "crew.available", new { crew = "C1" });

        Assert.Equal("", story.At(1, "repair.started", StartAtA).Holdings);
    }

    [Theory]
    [InlineData("assignment.pinned", "C1", "B")]
    [InlineData("assignment.pinned", "C2", "A")]
    [InlineData("assignment.declined", "C1", "A")]
    [InlineData("crew.unavailable", "C1", null)]
    public void A_start_outlives_all_that_is_older(string type, string crew, string? component)
    {
        var story = new Story(crews: "C1 C2").At(2, "repair.started", StartAtA).At(1, type, new { crew, component });

        Assert.Equal("C1:A", story.Holdings);
        Assert.Equal(CrewStatus.Working, story.State.StatusOf(story.State.Crews[new CrewId("C1")]));
    }

    [Fact]
    public void A_start_on_a_mistyped_id_ends_no_pin() =>
        Assert.Equal(
            "C1:A",
            new Story()
                .At(1, "assignment.pinned", StartAtA)
                .At(2, "repair.started", new { component = "a", crew = "C1" })
                .Holdings
        );

    [Fact]
    public void A_crew_that_a_plan_has_moved_is_not_called_back_by_news_of_its_old_job()
    {
        var story = new Story("A")
            .At(1, "repair.started", StartAtA)
            .At(
                2,
                "outage.reported",
                new
                {
                    component = "T",
                    customers = 1,
                    urgent = true,
                }
            )
            .Planned()
            .At(3, "repair.estimated", new { component = "A", remaining_hours = 2 })
            .At(4, "crew.available", new { crew = "C1" });

        Assert.Equal("C1:T", story.Holdings);
    }

    [Fact]
    public void Entries_of_the_first_format_still_apply_in_the_order_of_the_journal()
    {
        var pinned = new Story().State;
        foreach (
            var report in new[]
            {
                Story.ReportOf("pin", 2, "assignment.pinned", new { component = "B", crew = "C1" }),
                Story.ReportOf("start", 1, "repair.started", StartAtA),
            }
        )
        {
            var entry = Assert.IsType<Accepted>(Decision.Decide(pinned, report, default)).Entry;
            pinned = Evolution.Evolve(pinned, entry with { Format = EntryFormat.One });
        }

        Assert.Equal("A", pinned.Crews[new CrewId("C1")].Holding!.Component.Value);
    }

    [Fact]
    public void Any_order_of_arrival_ends_as_the_order_of_time_does()
    {
        for (var seed = 0; seed < 2000; seed++)
        {
            var storm = new RandomStorm(seed);
            var reports = Enumerable.Range(0, 14).Select(number => Draw(storm, number)).ToList();
            var inTime = reports
                .OrderBy(report => report.Time!.Value.Clock)
                .ThenBy(report => report.Key.Id, StringComparer.Ordinal);

            Assert.Equal((seed, OneByOne(inTime)), (seed, Folded(storm.Shuffled(reports))));
        }
    }

    private static Report Draw(RandomStorm storm, int number)
    {
        var type = storm.OneOf(
            "assignment.pinned",
            "assignment.pinned",
            "repair.started",
            "repair.started",
            "assignment.unpinned",
            "assignment.declined",
            "crew.available",
            "crew.unavailable"
        );
        var fields = new { crew = storm.OneOf("C1", "C2", "C3"), component = storm.OneOf("A", "B", "C") };
        return Story.ReportOf($"e{number}", storm.OneOf(1, 2, 3, 4, 5, 6), type, fields);
    }

    /// <summary>Every report is taken as accepted, since whether a pin is depends on the state that it meets.</summary>
    private static string Folded(IEnumerable<Report> reports)
    {
        var state = new Story(crews: "C1 C2 C3").State;
        foreach (var report in reports)
        {
            state = Evolution.Evolve(
                state,
                new Entry(state.Id, state.Position + 1, report.Key, report.Time!.Value.In(null), null, report.Event)
            );
        }

        return string.Join(
            ' ',
            state.Crews.Values.Select(crew => new PlainCrew
            {
                IsAvailable = crew.IsAvailable,
                Job = crew.Holding?.Component.Value,
                IsPinned = crew.Holding?.IsPinned ?? false,
                IsStarted = crew.Holding?.IsStarted ?? false,
                Declined = [.. crew.Declined.Select(job => job.Value)],
            })
        );
    }

    /// <summary>The plain rules, with none of the product's stamps.</summary>
    private static string OneByOne(IEnumerable<Report> inTime)
    {
        var crews = "C1 C2 C3".Split(' ').ToDictionary(id => id, _ => new PlainCrew());

        // A pin that another crew's start has displaced holds again if its own crew starts there too.
        var pins = new HashSet<(PlainCrew Crew, string Job)>();
        foreach (var happened in inTime.Select(report => report.Event))
        {
            var crew = crews[happened.CrewNamed!.Value.Value];
            var job = happened.JobNamed?.Value;
            switch (happened)
            {
                case AssignmentPinned or RepairStarted:
                    // A start joins those who have started.
                    crews
                        .Values.Where(other => (other == crew) != (other.Job == job))
                        .Where(other => other == crew || happened is AssignmentPinned || !other.IsStarted)
                        .ToList()
                        .ForEach(other => other.Leave());
                    pins.RemoveWhere(pin =>
                        pin.Crew == crew ? pin.Job != job : pin.Job == job && happened is AssignmentPinned
                    );
                    pins.UnionWith(happened is AssignmentPinned ? [(crew, job!)] : []);
                    crew.Job = job;
                    crew.IsAvailable = true;
                    crew.IsPinned = pins.Contains((crew, job!));
                    crew.IsStarted |= happened is RepairStarted;
                    crew.Declined.Remove(job!);
                    break;
                case AssignmentUnpinned:
                    crew.IsPinned = false;
                    pins.RemoveWhere(pin => pin.Crew == crew);
                    break;
                case AssignmentDeclined:
                    crew.Declined.Add(job!);
                    break;
                case CrewAvailabilityChanged change:
                    crew.IsAvailable = change.Available;
                    break;
            }

            pins.RemoveWhere(pin => !pin.Crew.IsAvailable || pin.Crew.Declined.Contains(pin.Job));
            if (!crew.IsAvailable || crew.Declined.Contains(crew.Job ?? ""))
            {
                crew.Leave();
            }
        }

        return string.Join(' ', crews.Values);
    }

    private sealed class PlainCrew
    {
        public bool IsAvailable { get; set; } = true;

        public string? Job { get; set; }

        public bool IsPinned { get; set; }

        public bool IsStarted { get; set; }

        public SortedSet<string> Declined { get; init; } = [];

        public void Leave()
        {
            Job = null;
            IsPinned = false;
            IsStarted = false;
        }

        public override string ToString() =>
            $"[{IsAvailable} {Job} {IsPinned} {IsStarted} {string.Join('|', Declined)}]";
    }
}
