using System.Text.Json;
using Recovery.Ingest;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Tests;

public class RouteSearchTests
{
    [Theory]
    [InlineData("P-n16-k8")]
    [InlineData("P-n19-k2")]
    [InlineData("E-n22-k4")]
    [InlineData("E-n33-k4")]
    [InlineData("E-n51-k5")]
    public void Published_repairman_instances_end_near_their_best_known_values(string name)
    {
        var best = Needs
            .SharedRows("cases/routes/expected.csv")
            .Single(row => row["case"] == name)
            .Number("best_known_customer_hours");

        var hours = Run(
            CaseFiles.ReadFolder(Needs.Shared($"cases/routes/{name}")).Case,
            new PolicyOptions()
        ).Measures.CustomerHours;

        Assert.InRange(hours, 0.999 * best, 1.01 * best);
    }

    [Fact]
    public void After_any_moves_the_cost_is_that_of_the_routes_and_they_keep_every_rule()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var state = new Story(Village(seed, jobs: 14, isUntidy: true))
                .Planned("nearest")
                .At(0.3, "clock.advanced")
                .State;
            var work = new WorkableJobs(state);
            using var problem = new DecisionProblem(work, new PolicyOptions(), Cancel);
            var model = new RouteModel(work, problem.Data, problem.HeldJobs, new Dice(1));
            var start = StartingRoutes.Of(model, [], problem.Ratio.Order)!;
            var results = Enum.GetValues<VectorWidth>()
                .Select(width =>
                {
                    var routes = new RouteSet(
                        model,
                        start.Visits,
                        new RoutePreferences(model, start.ShownNext, 0, 0),
                        width
                    );
                    new Annealing(model, routes, new NearSites(model)).Run(
                        [.. start.NewVisits],
                        1024,
                        routes.Cost / 100,
                        new Dice(seed),
                        () => true
                    );
                    return (routes.Cost, Visits: routes.ToArrays());
                })
                .ToList();

            var (cost, visits) = results[0];
            Assert.All(results, other => Assert.Equal(cost, other.Cost));
            Assert.Equal(Enumerable.Range(0, model.JobOf.Length), visits.SelectMany(route => route).Order());
            Assert.Equal(PlainCost(work, model, visits), cost, 1e-3 * cost);
            foreach (var (crew, route) in work.AvailableCrews.Zip(visits))
            {
                Assert.All(route, visit => Assert.True(crew.MayTake(work.Jobs[model.JobOf[visit]])));
                Assert.True(crew.Holding is null || crew.Holding.Component == work.Jobs[model.JobOf[route[0]]].Id);
            }
        }
    }

    [Fact]
    public void A_plan_is_the_same_at_every_width_and_with_any_number_of_threads()
    {
        foreach (var isUntidy in new[] { false, true })
        {
            var state = new Story(Village(seed: 3, jobs: 25, isUntidy)).State;

            var plans = Enum.GetValues<VectorWidth>()
                .Select(
                    (width, index) =>
                        Fitting.Fit(
                            state,
                            new Policy(new PolicyOptions { Width = width, Threads = 1 + index }).Rank(state, Cancel)
                        )
                );

            Assert.Single(plans.Select(plan => JsonSerializer.Serialize(plan with { ElapsedMs = 0 })).Distinct());
            Assert.NotEmpty(plans.First().Routes!);
        }
    }

    [Fact]
    public void A_search_that_is_cut_short_after_any_round_can_be_made_again()
    {
        var state = new Story(Village(seed: 1, jobs: 25, isUntidy: false)).State;
        var hurried = Fitting.Fit(
            state,
            new Policy(new PolicyOptions()).Rank(state, new CancellationToken(canceled: true))
        );
        var whole = Fitting.Fit(state, new Policy(new PolicyOptions()).Rank(state, Cancel));

        Assert.Empty(hurried.Routes!);
        Assert.True(hurried.Basis.Rounds < whole.Basis.Rounds);
        foreach (var plan in new[] { hurried, whole })
        {
            var again = Fitting.Fit(state, new Policy(PolicyOptions.Repeating(plan.Basis)).Rank(state, Cancel));
            Assert.Equal(
                JsonSerializer.Serialize(plan),
                JsonSerializer.Serialize(again with { ElapsedMs = plan.ElapsedMs })
            );
        }
    }

    [Fact]
    public void Among_villages_routes_beat_the_best_rule_and_next_jobs_stay_put()
    {
        var opening = Village(seed: 5, jobs: 60, isUntidy: false, isRadial: false);
        List<Entry> log = [];

        var withRoutes = Run(opening, new PolicyOptions(), log.Add).Measures.CustomerHours;
        var without = Run(opening, new PolicyOptions { Name = "ratio-travel" }).Measures.CustomerHours;

        // The next job that a crew was shown is either still its next, or its job now.
        var plans = log.Select(entry => entry.Event).OfType<PlanIssued>().Select(issued => issued.Plan).ToList();
        var kept =
            from step in plans.Zip(plans.Skip(1), (before, after) => (First: before, Second: after))
            from route in step.First.Routes ?? []
            select step.Second.Assignments.Any(row => row.Crew == route.Crew && row.Component == route.Jobs[0])
                || (step.Second.Routes ?? []).Any(next => next.Crew == route.Crew && next.Jobs[0] == route.Jobs[0]);
        Assert.True(withRoutes < 0.9 * without, $"{withRoutes} against {without}");
        Assert.InRange(kept.Average(isKept => isKept ? 1.0 : 0), 0.95, 1);
    }

    [Fact]
    public void A_crew_stands_by_where_another_will_be_there_sooner_but_not_after_news()
    {
        static object Ticket(string component, double x) =>
            new
            {
                component,
                customers = 10,
                repair_hours = 0.1,
                x_km = x,
                y_km = 0,
            };
        var story = new Story("", "", new { repair_times = "fixed" }, [])
            .At(0, "crew.available", new { crew = "Near", x_km = 0, y_km = 0 })
            .At(0, "crew.available", new { crew = "Far", x_km = 200, y_km = 0 })
            .At(0, "outage.reported", Ticket("A", 1))
            .At(0, "outage.reported", Ticket("B", 2));
        var ranking = new Policy(new PolicyOptions()).Rank(story.State, Cancel);

        var plan = Fitting.Fit(story.State, ranking);
        var overtaken = Fitting.Fit(story.At(0, "crew.unavailable", new { crew = "Near" }).State, ranking);

        Assert.Equal(new IdleCrew(new CrewId("Far"), PlanReasons.OthersAreSooner), plan.StandingBy.Single());
        Assert.Equal(new CrewRoute(new CrewId("Near"), [new ComponentId("B")]), plan.Routes!.Single());
        Assert.Equal("Far", overtaken.Assignments.Single().Crew.Value);
    }

    [Fact]
    public void A_crew_that_is_held_back_is_sent_once_the_other_overruns()
    {
        var room = new StormRoom(["Near", "Far 'x_km': 200"])
            .Ticket(0, "A", 10, 0.4)
            .Ticket(0, "B", 10, 0.4, "'x_km': 1");
        Assert.Equal(("Near:A", Story.Start.AddMinutes(30)), (room.Sent, room.State.NextChangeByTime()));

        Assert.Equal("Near:A", room.Until(0.5).Sent);
        Assert.Equal("Far:B Near:A", room.Until(1).Sent);
    }

    [Fact]
    public void Ratio_travel_counts_the_drive_and_is_ratio_where_there_is_none()
    {
        Story Tickets(int kmh) =>
            new Story("", "", new { travel_kmh = kmh }, [])
                .At(0, "crew.available", new { crew = "C1", x_km = 0, y_km = 0 })
                .At(0, "outage.reported", new { component = "Far", customers = 12, x_km = 60, y_km = 0 })
                .At(0, "outage.reported", new { component = "Near", customers = 10, x_km = 1, y_km = 0 });

        Assert.Equal("C1:Near", Tickets(40).Planned("ratio-travel").Holdings);
        Assert.Equal("C1:Far", Tickets(40).Planned("ratio").Holdings);
        Assert.Equal("C1:Far", Tickets(0).Planned("ratio-travel").Holdings);
    }

    private static Outcome Run(Case opening, PolicyOptions options, Action<Entry>? log = null) =>
        ClosedLoop.Run(
            new Field(Story.Id, opening, Truth.Draw(opening.Settings, 1), log),
            new Policy(options with { Forecasts = false }),
            cancel: Cancel
        );

    /// <param name="isUntidy">
    /// With skills, shifts and a job with no place; for every second seed also links and teams.
    /// </param>
    private static Case Village(int seed, int jobs, bool isUntidy, bool isRadial = true)
    {
        var random = new Random(seed);
        var centres = Enumerable.Range(0, 8).Select(_ => (X: random.Next(50), Y: random.Next(50))).ToArray();
        bool Sometimes(bool applies) => applies && random.Next(5) == 0;
        var hasWaits = isUntidy && seed % 2 == 1;
        return Story.CaseOf(new
        {
            settings = new { clock = "event", start = Story.Start, sigma = 0.5 },
            components = Enumerable.Range(0, jobs).Select(job => new
            {
                id = $"J{job}",
                source = job < 4 || !isRadial,
                connects_to = job < 4 || !isRadial ? null : $"J{random.Next(job)}",
                customers = random.Next(40),
                x_km = isUntidy && job == 5 ? (double?)null : centres[job % 8].X + (3 * random.NextDouble()),
                y_km = isUntidy && job == 5 ? (double?)null : centres[job % 8].Y + (3 * random.NextDouble()),
            }).ToList(),
            damage = Enumerable.Range(0, jobs).Select(job => new
            {
                component = $"J{job}",
                state = "minor",
                repair_hours = (isUntidy ? 1.3 : 0.25) * random.Next(1, 4),
                skill = Sometimes(isUntidy) ? "cable" : null,
                after = Sometimes(hasWaits && job > 0) ? $"J{random.Next(job)}" : null,
                crews_needed = Sometimes(hasWaits) ? 2 : 1,
            }).ToList(),
            crews = Enumerable.Range(0, 4).Select(crew => new
            {
                id = $"C{crew}",
                x_km = 25,
                y_km = 25,
                skills = isUntidy && crew == 0 ? "line" : null,
                shift_start = isUntidy && crew == 1 ? "22:00" : null,
                shift_hours = isUntidy && crew == 1 ? 9 : (int?)null,
            }),
        });
    }

    /// <summary>One future at a time, by the recovery's own drives and shifts.</summary>
    private static double PlainCost(WorkableJobs work, RouteModel model, int[][] visits)
    {
        var state = work.State;
        var routes = Array.ConvertAll(visits, route => route.Select(visit => model.JobOf[visit]).ToList());
        double After(int crew, double from, double hours) =>
            work.AvailableCrews[crew].Shift is { } shift && hours > 0
                ? (shift.After(state.Now.AddHours(from), hours, state.ShiftClock) - state.Now).TotalHours
                : from + hours;

        double CostIn(int future)
        {
            var finishes = new Dictionary<int, double>();
            double Arrival(int crew, int job)
            {
                var own = work.AvailableCrews[crew];
                var earlier = routes[crew].TakeWhile(other => other != job).ToList();
                var from = earlier.Select(other => work.Jobs[other].Place).LastOrDefault(place => place is not null)
                    ?? state.PlaceOf(own);
                var drive =
                    earlier.Count == 0
                        ? state.DriveHours(own, work.Jobs[job])
                        : state.Travel.Hours(from, work.Jobs[job].Place);
                return After(
                    crew,
                    earlier.Concat(work.Prerequisites.Of(job).ToArray()).Select(Finish).DefaultIfEmpty().Max(),
                    drive
                );
            }

            double Finish(int job)
            {
                if (!finishes.TryGetValue(job, out var finish))
                {
                    var team = Enumerable.Range(0, routes.Length).Where(crew => routes[crew].Contains(job)).ToList();
                    var begins = team.Max(crew => Arrival(crew, job));
                    finish = team.Max(crew =>
                        After(crew, begins, model.Work[(job * SampleBlock.Size) + future])
                    );
                    finishes[job] = finish;
                }

                return finish;
            }

            double Power(int job) => job == WorkableJobs.None ? 0 : Math.Max(Finish(job), Power(work.Parent[job]));
            return work.All.Sum(job =>
                (work.Weight[job] * Power(job)) + (1e-3 * model.TotalWeight / work.Count * Finish(job))
            );
        }

        return Enumerable.Range(0, SampleBlock.Size).Average(CostIn);
    }
}
