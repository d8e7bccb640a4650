using System.Text.Json.Nodes;

namespace Recovery.Tests;

/// <summary>
/// The short ways by which thousands of linked tickets stay cheap give what the plain rules give. The tickets here are
/// few, so that they are linked in every way.
/// </summary>
public class LinkedTicketTests
{
    private static readonly int Storms = Variables.Number("RECOVERY_STORMS", 300);

    [Fact]
    public void A_family_is_always_what_all_of_its_events_fold_to()
    {
        for (var seed = 0; seed < Storms; seed++)
        {
            var story = new Story(damaged: "");
            foreach (var report in Reports(seed))
            {
                var before = story.State;
                Assert.IsType<Accepted>(story.When(report));

                var state = story.State;
                var whole = new JobTimeline(state.JobsState.Facts.Values.SelectMany(facts => facts.Events));
                var changed = state.JobsChangedWith(report.Event.Job!.Value).ToList();
                foreach (var (id, facts) in state.JobsState.Facts)
                {
                    var expected = facts.WithOnly(whole.Changes.Where(change => change.Job == id));
                    var kept = facts.Family is null ? facts with { Changes = expected.Changes } : facts;
                    Assert.True(expected.HasPastOf(kept), $"Seed {seed}: {id} after {report.Key.Id}");
                    Assert.True(changed.Contains(id) || facts.Order.IsSameAs(before.OrderOf(id)), $"Seed {seed}");
                    Assert.Equal(PlainOriginalOf(state, id), state.OriginalOf(id));
                }
            }
        }
    }

    [Fact]
    public void The_running_count_of_customers_out_is_the_plain_count_after_every_change_of_one_job()
    {
        for (var seed = 0; seed < Storms; seed++)
        {
            var story = new Story(damaged: "");
            var state = story.State;
            var counter = new OutageCounter(state.Case.Network);
            Reports(seed).ForEach(report => story.When(report));
            var events = story.State.JobsState.Facts.Values.SelectMany(facts => facts.Events);
            foreach (var change in new JobTimeline(events).Changes)
            {
                state = state.WithOrder(change.Job, change.After);

                var plain = (seed, Math.Round(state.CountCustomersOut(), 6));
                Assert.Equal(plain, (seed, Math.Round(counter.Count(state, change.Job), 6)));
                Assert.Equal(plain, (seed, Math.Round(new OutageCounter(state.Case.Network).Count(state, null), 6)));
            }
        }
    }

    [Fact]
    public void A_snapshot_grows_only_with_the_number_of_duplicates()
    {
        static int BytesWith(int duplicates)
        {
            var story = new Story(damaged: "").At(0, "outage.reported", new { component = "T", customers = 9 });
            foreach (var component in Enumerable.Range(1000, duplicates).Select(number => $"D{number}"))
            {
                story.At(1, "job.merged", new { component, into = "T" });
            }

            return Planner.SnapshotWriter.Write(story.State).Length;
        }

        Assert.InRange(BytesWith(400), 0, 2.1 * BytesWith(200));
    }

    private static ComponentId PlainOriginalOf(RecoveryState state, ComponentId id) =>
        state.OrderOf(id).MergedInto is { } into ? PlainOriginalOf(state, into) : id;

    /// <summary>In some storms most are in the order of time, and in some most say nothing but a count.</summary>
    private static List<Report> Reports(int seed)
    {
        var random = new Random(seed);
        var tickets = 3 + random.Next(12);
        var detail = random.NextDouble();
        var lateness = random.NextDouble();
        var mergers = random.Next(8);
        string OneOf(params string[] choices) => choices[random.Next(choices.Length)];
        string Ticket() => $"T{random.Next(tickets)}";
        string Job() => random.Next(12) == 0 ? OneOf("A", "B") : Ticket();

        JsonObject Details() =>
            StormRoom.Parse(
                $"'customers': {random.Next(90)}",
                random.NextDouble() < detail ? $"'parent': '{Job()}'" : null,
                random.NextDouble() < detail / 2 ? $"'at': '{OneOf("S", "A", "B", "C", "Nowhere")}'" : null,
                random.NextDouble() < detail / 3
                    ? OneOf("'note': 'dog'", "'note': 'gate'", "'urgent': true", "'note': null", "'parent': null")
                    : null
            );

        Report Draw(int number)
        {
            var kind = random.Next(12 + mergers);
            var (type, component, fields) = kind switch
            {
                < 5 => ("outage.reported", Ticket(), Details()),
                5 => ("job.amended", Ticket(), Details()),
                6 => ("damage.reported", OneOf("A", "B", "C"), StormRoom.Parse("'state': 'minor'")),
                7 or 8 => ("repair.completed", Job(), []),
                9 => (OneOf("job.cancelled", "repair.started"), Job(), []),
                10 when seed % 2 == 0 => ("job.reopened", Job(), []),
                _ => ("job.merged", Job(), new JsonObject()),
            };
            var into = random.Next(2) == 0 ? "T0" : Job();
            fields["component"] = component;
            if (type == "job.merged")
            {
                fields["into"] = into == component ? "C" : into;
            }

            var hour = random.NextDouble() < lateness ? random.Next(number + 1) : number;
            return Story.ReportOf($"e{number}", hour, type, fields);
        }

        return [.. Enumerable.Range(0, 40).Select(Draw)];
    }
}
