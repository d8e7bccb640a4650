using System.Text.Json;

namespace Recovery.Tests;

/// <summary>
/// Any order of arrival gives the same jobs, counts and customer-hours, and no customer counts twice.
/// </summary>
public class ArrivalOrderTests
{
    private const double EndHour = 40;

    [Fact]
    public void Any_order_of_arrival_gives_the_same_jobs_counts_and_customer_hours()
    {
        for (var seed = 0; seed < Variables.Number("RECOVERY_STORMS", 300); seed++)
        {
            var storm = new RandomStorm(seed);
            var opening = storm.NextCase();
            opening = opening with { Settings = opening.Settings with { Clock = Clock.Event, Start = Story.Start } };
            var reports = Enumerable
                .Range(0, 80)
                .Select(_ => storm.NextReport())
                .Where(report =>
                    report is { Time: not null, Event: { Job: not null } or SwitchOperated or GeneratorChanged }
                    && new Story(opening).When(report) is Accepted
                )
                .ToList();

            var inTime = Outcome(opening, reports.OrderBy(report => report.Time!.Value.Clock), measuresEach: false);

            Assert.Equal((seed, inTime), (seed, Outcome(opening, storm.Shuffled(reports), measuresEach: true)));
        }
    }

    /// <summary>
    /// Here each customer is known by number. A ticket has all the customers of a stretch of street, its parent has
    /// those of a longer stretch, and some tickets are duplicates or false alarms. The true count is that of a set.
    /// </summary>
    [Fact]
    public void No_customer_is_counted_twice()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var outages = new List<(int First, int Count, int From, int To)>();
            var reports = new List<Report>();
            void Say(double hour, string type, object fields) =>
                reports.Add(Story.ReportOf($"e{reports.Count}", hour, type, fields));
            void Report(int first, int count, string? parent)
            {
                var component = $"T{first}-{count}";
                var from = random.Next(10);
                var to = from + 1 + random.Next(10);
                var isLinkedLate = random.Next(3) == 0;
                var at = parent is null ? "A" : null;
                Say(
                    from,
                    "outage.reported",
                    new
                    {
                        component,
                        customers = count,
                        parent = isLinkedLate ? null : parent,
                        at,
                    }
                );
                Say(from + 0.9, "job.amended", new { component, parent });
                Say(from + 0.2, "outage.reported", new { component = $"copy {component}", customers = count });
                Say(
                    from + (0.2 + random.Next(20)),
                    "job.merged",
                    new { component = $"copy {component}", into = component }
                );
                Say(from + 0.4, "repair.completed", new { component });
                Say(from + 0.6, "job.reopened", new { component });
                var isFalse = random.Next(5) == 0;
                Say(to, isFalse ? "job.cancelled" : "repair.completed", new { component });
                outages.AddRange(isFalse ? [] : [(first, count, from, to)]);
                foreach (var half in Enumerable.Range(0, count >= 8 ? 2 : 0).Where(_ => random.Next(4) > 0))
                {
                    Report(first + (half * count / 2), count / 2, component);
                }
            }

            Report(0, 64, parent: null);
            var damagedFrom = random.Next(15);
            Say(damagedFrom, "damage.reported", new { component = "A", state = "minor" });
            Say(damagedFrom + 2, "repair.completed", new { component = "A" });
            outages.Add((0, 150, damagedFrom, damagedFrom + 2));
            var story = new Story(damaged: "");
            foreach (var report in new RandomStorm(seed).Shuffled(reports))
            {
                Assert.IsType<Accepted>(story.When(report));
            }

            var truth = outages.SelectMany(outage =>
                from hour in Enumerable.Range(outage.From, outage.To - outage.From)
                from customer in Enumerable.Range(outage.First, outage.Count)
                select (hour, customer)
            );
            Assert.Equal(
                (seed, truth.Distinct().Count(), 160),
                (seed, Math.Round(story.Measures.CustomerHours, 6), story.State.CustomersTotal)
            );
        }
    }

    private static string Outcome(Case opening, IEnumerable<Report> reports, bool measuresEach)
    {
        var story = new Story(opening);
        foreach (var report in reports)
        {
            Assert.IsType<Accepted>(story.When(report));
            Assert.True(
                !measuresEach
                    || Math.Abs(story.Measures.Curve[^1].CustomersOut - story.State.CountCustomersOut()) < 1e-3
            );
        }

        Assert.IsType<Accepted>(story.When(Story.ReportOf("end", EndHour, "clock.advanced")));
        var state = story.State;
        var counts = FormattableString.Invariant(
            $"{state.CountCustomersOut():g9} of {state.CustomersTotal:g9}, {story.Measures.CustomerHours:g9} hours"
        );
        return $"{counts} {JsonSerializer.Serialize(state.Jobs, Domain.Json.Options)}";
    }
}
