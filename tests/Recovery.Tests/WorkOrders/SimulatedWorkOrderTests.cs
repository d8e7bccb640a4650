using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Tests;

/// <summary>
/// The rollouts' copy of the rules is held to the simulated field, which goes through the fold and the plans.
/// </summary>
public class SimulatedWorkOrderTests
{
    /// <summary>Wherever in the search the hurry falls, the record must lead to the same plan.</summary>
    [Fact]
    public void A_search_that_is_hurried_at_any_moment_can_be_repeated_from_its_record()
    {
        var state = new Story(Storm(new Random(1), handover: true, overtime: 2, teams: true)).State;
        var options = new PolicyOptions { Budget = 65_536, Threads = 1 };
        var whole = new Policy(options).Rank(state, Cancel);
        foreach (var tenths in Enumerable.Range(0, 10))
        {
            using var hurry = new CancellationTokenSource(TimeSpan.FromMilliseconds(whole.ElapsedMs * tenths / 10));

            var hurried = new Policy(options).Rank(state, hurry.Token);

            var again = new Policy(options with { Rounds = hurried.Basis.Rounds }).Rank(state, Cancel);
            Assert.Equal((hurried.Rollouts, hurried.Note), (again.Rollouts, again.Note));
            Assert.Equal(
                Fitting.Fit(state, hurried).Assignments.ToList(),
                Fitting.Fit(state, again).Assignments.ToList()
            );
        }
    }

    /// <summary>
    /// With fixed work and a fixed list nothing is left to chance, so the first forecast must be what comes. Each skill
    /// has one crew on each shift, so that it is never a matter of choice which of two crews goes.
    /// </summary>
    [Theory]
    [InlineData(true, 0, "")]
    [InlineData(true, 2, "")]
    [InlineData(false, 2, "")]
    [InlineData(true, 2, "waits")]
    [InlineData(true, 2, "waits stays")]
    [InlineData(true, 0, "rest")]
    [InlineData(true, 0, "rest waits stays")]
    public void The_forecast_is_what_the_field_then_does(bool handover, double overtime, string terms)
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var opening = Storm(new Random(seed), handover, overtime, teams: false);
            opening = WithTerms(opening, terms.Split(' '), new Random(seed));
            var options = new PolicyOptions
            {
                Name = "priority-list",
                Priorities = [.. opening.Damage.Select(damage => damage.Component)],
                Threads = 1,
            };
            var field = new Field(Story.Id, opening, Truth.Draw(opening.Settings, seed));
            var forecast = new Policy(options).Rank(field.State, Cancel).Forecast.CustomerHours!.Value;

            var outcome = ClosedLoop.Run(field, new Policy(options), cancel: Cancel);

            Assert.True(
                Math.Abs(forecast - outcome.Measures.CustomerHours) < 1e-4 * forecast,
                $"Seed {seed}: {forecast}, not {outcome.Measures.CustomerHours}"
            );
        }
    }

    [Theory]
    [InlineData("adaptive")]
    [InlineData("ratio")]
    [InlineData("most-customers")]
    [InlineData("nearest")]
    [InlineData("random")]
    public void Every_policy_gets_links_and_teams_done_in_their_order_and_its_log_verifies(string name)
    {
        for (var seed = 0; seed < 6; seed++)
        {
            var opening = Storm(new Random(seed), handover: seed % 2 == 0, overtime: seed % 3, teams: true);
            opening = seed < 3 ? opening : WithTerms(opening, seed == 3 ? ["rest"] : ["waits"], new Random(seed));
            var log = new List<Entry>();
            var field = new Field(Story.Id, opening, Truth.Draw(opening.Settings, seed), log.Add);

            var outcome = ClosedLoop.Run(
                field,
                new Policy(
                    new PolicyOptions
                    {
                        Name = name,
                        Budget = 512,
                        Threads = 1,
                    }
                ),
                Fitting.StoredWaiting,
                cancel: Cancel
            );

            var done = log.Where(entry => entry.Event is RepairCompleted)
                .ToDictionary(entry => entry.Event.Job!.Value, entry => entry.Time);
            Assert.Equal((0, 0), (outcome.Unrepaired, field.State.AlertLog.NotClear.Count));
            Assert.All(opening.Damage, damage =>
                Assert.All(damage.Details.Linked, first => Assert.True(done[first] < done[damage.Component]))
            );
            Assert.Null(Verification.Of(log, 1, _ => { }, Cancel).FirstDifference);
        }
    }

    [Fact]
    public void An_audit_and_a_what_if_run_count_neither_false_alarms_nor_duplicates()
    {
        using var folder = new Folder();
        File.WriteAllText(
            folder["log.csv"],
            """
            time,type,component,customers,crew,into,parent
            2027-03-04T00:00Z,outage.reported,T,100,,,
            2027-03-04T00:00Z,outage.reported,COPY,100,,,
            2027-03-04T00:00Z,outage.reported,TAP,10,,,T
            2027-03-04T00:00Z,outage.reported,FUSE,7,,,
            2027-03-04T00:00Z,crew.available,,,A,,
            2027-03-04T00:00Z,repair.started,T,,A,,
            2027-03-04T00:30Z,job.merged,COPY,,,T,
            2027-03-04T00:30Z,job.cancelled,FUSE,,,,
            2027-03-04T01:00Z,repair.completed,T,,A,,
            2027-03-04T01:00Z,job.reopened,T,,,,
            2027-03-04T01:00:01Z,repair.started,T,,A,,
            2027-03-04T04:00Z,repair.completed,COPY,,A,,
            2027-03-04T04:00:01Z,repair.started,TAP,,A,,
            2027-03-04T06:00Z,repair.completed,TAP,,A,,

            """
        );
        var log = Ingest.Log.ReadFile(folder["log.csv"], new Ingest.LogOptions());
        var whatIf = new WhatIf();
        var steps = log.Steps(countsFlaws: true).ToList();
        steps.ForEach(whatIf.Add);

        var audit = new Projections.Audit(steps, log.Flaws);
        var again = whatIf.Run(
            audit.State,
            audit.Work,
            new PolicyOptions { Name = "ratio" },
            null,
            TimeSpan.Zero,
            _ => { },
            Cancel
        );

        Assert.Equal(((100 * 4) + (10 * 2), 100), (audit.Measures.CustomerHours, audit.CustomersInterrupted));
        Assert.Equal(
            ["T 4.0", "TAP 2.0"],
            audit.Work.Repairs.Select(repair => FormattableString.Invariant($"{repair.Job.Id} {repair.WorkHours:0.0}"))
        );
        Assert.Equal((2, 0), (audit.Work.Crews[0].Repairs, again.Outcome.Unrepaired));
        Assert.InRange(again.Outcome.Measures.CustomerHours, 419, 420 + (100 * 0.5));
    }

    /// <summary>With stays, each crew leaves as another like it arrives. With rest there is no night crew.</summary>
    private static Case WithTerms(Case opening, string[] terms, Random random)
    {
        WrittenTime Within(double hours) =>
            WrittenTime.Of(opening.Settings.Start!.Value.AddMinutes(1 + random.Next((int)hours * 60)));

        Damage Waiting(Damage damage) =>
            random.Next(2) == 0 ? damage with { Details = damage.Details with { NotBefore = Within(60) } } : damage;

        CrewProfile[] Relieved(CrewProfile crew)
        {
            var time = new GivenTime(Within(40));
            var relief = new CrewId($"{crew.Id} relief");
            return
            [
                crew with { Details = new CrewDetails { AvailableUntil = time } },
                crew with { Id = relief, Details = new CrewDetails { AvailableFrom = time } },
            ];
        }

        if (terms.Contains("rest"))
        {
            var byDay = opening.Crews.Where(crew => crew.Shift!.Start.Hour == 6);
            opening = opening with
            {
                Settings = opening.Settings with { Rest = new RestRule(random.Next(6, 20), random.Next(2, 12)) },
                Crews = [.. byDay.Select(crew => crew with { Shift = null })],
            };
        }

        return opening with
        {
            Damage = terms.Contains("waits") ? [.. opening.Damage.Select(Waiting)] : opening.Damage,
            Crews = terms.Contains("stays") ? [.. opening.Crews.SelectMany(Relieved)] : opening.Crews,
        };
    }

    private static Case Storm(Random random, bool handover, double overtime, bool teams)
    {
        var spans = Enumerable.Range(0, 9).ToList();
        object Place(string id, int customers) =>
            new
            {
                id,
                source = true,
                customers,
                x_km = 30 * random.NextDouble(),
                y_km = 30 * random.NextDouble(),
            };
        double Hours() => 0.5 + (9 * random.NextDouble());
        return Story.CaseOf(
            new
            {
                settings = new
                {
                    start = Story.Start.AddHours(24 * random.NextDouble()),
                    repair_times = teams ? "lognormal" : "fixed",
                    handover,
                    overtime_hours = overtime,
                },
                components = spans
                    .Select(span => Place($"S{span}", 1 + random.Next(99)))
                    .Concat(spans.Take(3).Select(span => Place($"T{span}", 0)))
                    .ToList(),
                damage = spans
                    .Select(span => new
                    {
                        component = $"S{span}",
                        state = "minor",
                        skill = "line",
                        repair_hours = Hours(),
                        after = span % 3 == 0 ? $"T{span / 3}" : null,
                        crews_needed = teams && span % 2 == 0 ? 2 : 1,
                    })
                    .Concat(
                        spans
                            .Take(3)
                            .Select(span => new
                            {
                                component = $"T{span}",
                                state = "minor",
                                skill = "tree",
                                repair_hours = Hours(),
                                after = (string?)null,
                                crews_needed = 1,
                            })
                    )
                    .ToList(),
                crews = from skill in teams ? "line line line tree".Split(' ').Index() : "line tree".Split(' ').Index()
                        from start in "06:00 18:00".Split(' ')
                        select new
                        {
                            id = $"{skill.Item}{skill.Index} {start}",
                            skills = skill.Item,
                            shift_start = start,
                            shift_hours = 12,
                            x_km = 0,
                            y_km = 0,
                        },
            }
        );
    }
}
