using System.Text.Json;

namespace Recovery.Tests;

public class LimitTests
{
    private static readonly string Flood = string.Concat(Enumerable.Repeat("water 🌊", 300_000));

    [Theory]
    [InlineData("repair.blocked")]
    [InlineData("assignment.declined")]
    [InlineData("assignment.accepted")]
    public void A_long_reason_is_cut_with_a_warning_and_its_resend_is_a_duplicate(string type)
    {
        var story = new Story();
        var report = Story.ReportOf(
            "long",
            1,
            type,
            new
            {
                component = "A",
                crew = "C1",
                reason = Flood,
            }
        );

        var accepted = Assert.IsType<Accepted>(story.When(report));

        var stored = JsonElement.Parse(CloudEventJson.Write(accepted.Entry)).GetProperty("data").Text("reason")!;
        Assert.Equal((500, '…'), (stored.Length, stored[^1]));
        Assert.StartsWith(stored[..^1], Flood, StringComparison.Ordinal);
        Assert.Equal("The reason was cut to 500 characters.", accepted.Warning);
        Assert.IsType<Duplicate>(story.When(report));
    }

    [Fact]
    public void A_cut_never_parts_a_surrogate_pair() => Assert.Equal("a…", Words.Cut("a🌊b", 3));

    [Fact]
    public void A_long_reason_of_the_first_format_stays_in_the_state_and_out_of_new_plans()
    {
        var report = Story.ReportOf("long", 1, "repair.blocked", new { component = "A", reason = Flood });
        var entry = new Entry(Story.Id, 2, report.Key, Story.Start.AddHours(1), null, report.Event)
        {
            Format = EntryFormat.One,
        };

        var state = Evolution.Evolve(new Story().State, CloudEventJson.ReadEntry(CloudEventJson.Write(entry)));

        Assert.Equal(Flood, state.Jobs[new ComponentId("A")].BlockedBy);
        Assert.IsType<Duplicate>(Decision.Decide(state, report, default));
        var plan = Fitting.Fit(state, new Rollout.Policy(new()).Rank(state, Cancel));
        Assert.InRange(plan.Waiting.Max(row => row.Reason.Length), 999, 1000);
    }

    [Fact]
    public void Skills_that_are_too_long_or_too_many_are_refused()
    {
        var story = new Story();
        string CauseOf(string type, object fields) => Assert.IsType<Refused>(story.When(1, type, fields)).Cause;

        Assert.Contains(
            "at most 256",
            CauseOf(
                "outage.reported",
                new
                {
                    component = "T",
                    customers = 1,
                    skill = Flood,
                }
            )
        );
        Assert.Contains(
            "at most 256",
            CauseOf(
                "damage.reported",
                new
                {
                    component = "A",
                    state = "minor",
                    skill = Flood,
                }
            )
        );
        Assert.Contains("at most 256", CauseOf("crew.available", new { crew = "C1", skills = Flood }));
        Assert.Contains(
            "at most 100",
            CauseOf("crew.available", new { crew = "C1", skills = Enumerable.Range(0, 101) })
        );
    }

    [Fact]
    public void A_crew_may_name_only_so_many_unknown_jobs_until_their_tickets_come()
    {
        var story = new Story();
        Verdict Complete(string component, string by = "van 7", bool isCrew = true) =>
            story.When(
                Story.ReportOf($"{by} {component}", 1, "repair.completed", new { component }) with
                {
                    By = by,
                    IsFromCrew = isCrew,
                }
            );

        Assert.All(Enumerable.Range(0, 20), number => Assert.IsType<Accepted>(Complete($"X{number}")));

        Assert.Contains("20 unknown jobs", Assert.IsType<Refused>(Complete("X20")).Cause);
        Assert.IsType<Accepted>(Complete("A"));
        Assert.IsType<Accepted>(Complete("Y", "van 8"));
        Assert.All(Enumerable.Range(0, 30), number =>
            Assert.IsType<Accepted>(Complete($"Z{number}", "desk", isCrew: false))
        );
        story.At(0, "outage.reported", new { component = "X3", customers = 1 });
        Assert.IsType<Accepted>(Complete("X20"));
    }
}
