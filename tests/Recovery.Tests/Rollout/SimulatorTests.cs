using Recovery.Rollout;

namespace Recovery.Tests;

/// <summary>What the simulator of the field must know, by cases that can be worked out by hand.</summary>
public class SimulatorTests
{
    [Fact]
    public void A_crew_is_not_counted_on_for_a_job_until_its_refusal_runs_out()
    {
        var room = new StormRoom(["A", "B"], policy: "ratio")
            .Ticket(0, "Long", 0, hours: 30)
            .Send(0, "assignment.pinned", "Long", "'crew': 'B'")
            .Ticket(0, "T", 10)
            .Send(0.001, "assignment.declined", "T", "'crew': 'A'");

        Assert.Equal(10 * (12 + 1), room.Forecast, 0.1);
    }

    [Fact]
    public void Each_of_forty_skills_has_its_own_crew()
    {
        var numbers = Enumerable.Range(10, 40).ToList();
        var room = new StormRoom([.. numbers.Select(number => $"C{number} 'skills': 's{number}'")], policy: "ratio");
        numbers.ForEach(number => room.Ticket(0, $"T{number}", 0, number == 49 ? 9 : 1, $"'skill': 's{number}'"));

        room.Ticket(0, "Waits", 10, more: "'skill': 's49'");

        Assert.Equal(10 * (9 + 1), room.Forecast, 0.1);
    }

    [Fact]
    public void A_typical_drive_is_not_zero_where_each_span_has_its_tree()
    {
        var room = new StormRoom(["A"]);
        foreach (var (kind, km) in "span tree".Split(' ').SelectMany(kind => new[] { (kind, 0), (kind, 30) }))
        {
            room.Ticket(0, $"{kind} {km}", 5, more: $"'x_km': {km}");
        }

        Assert.InRange(DecisionProblem.TypicalDriveHoursIn(new WorkableJobs(room.State)), 0.05, 0.5);
        Assert.NotEmpty(room.State.Plan!.Routes!);
    }

    [Fact]
    public void In_the_shared_queue_a_job_for_two_begins_with_its_later_crew()
    {
        var room = new StormRoom(["A", "B 'x_km': 120"]).Ticket(0, "T", 10, more: "'crews_needed': 2");

        Assert.Equal(2 + 1, FinishesIn(room.State, horizon: 0)[0], 1e-3);
    }

    /// <summary>With no drives and no shifts, the shared queue leaves nothing out.</summary>
    [Fact]
    public void Any_horizon_gives_the_same_times_where_crews_only_work()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            string[] skills = ["line", "tree"];
            var crews = Enumerable.Range(0, 5).Select(crew => $"C{crew} 'skills': '{skills[crew % 2]}'");
            var room = new StormRoom([.. crews], settings: "'travel_kmh': 0", policy: "ratio");
            for (var job = 0; job < 20; job++)
            {
                room.Ticket(0, $"T{job}", random.Next(100), 1 + random.NextDouble(), $"'skill': '{skills[job % 2]}'");
            }

            var whole = FinishesIn(room.State, horizon: 20);

            Assert.Equal(whole, FinishesIn(room.State, random.Next(20)), (one, other) => Math.Abs(one - other) < 1e-3);
        }
    }

    [Fact]
    public void In_the_shared_queue_a_job_waits_for_a_long_chain_that_comes_later_in_the_queue()
    {
        var room = new StormRoom(["A", "B"], settings: "'travel_kmh': 0", policy: "ratio").Ticket(0, "T40", 1);
        foreach (var number in Enumerable.Range(10, 30).Reverse())
        {
            room.Ticket(0, $"T{number}", 1, more: $"'after': 'T{number + 1}'");
        }

        var finishes = FinishesIn(room.State, 0).Select(time => (int)Math.Round(time));
        Assert.Equal(Enumerable.Range(1, 31).Reverse(), finishes);
    }

    [Theory]
    [InlineData(1152, 14)]
    [InlineData(64, 4)]
    public void A_race_with_less_than_its_usual_budget_still_compares_its_candidates(int budget, int candidates)
    {
        using var problem = new Policy(new PolicyOptions()).ProblemAsPlanned(new Story().State);
        var race = problem.CreateFieldRace();

        var best = race.FindBest(candidates, budget, margin: 0, (_, candidate, _) => -candidate);

        Assert.Equal(candidates - 1, best);
        Assert.InRange(race.Rollouts, 1, budget);
    }

    /// <summary>More jobs wait than a window holds, and the best are freed last.</summary>
    [Fact]
    public void A_job_that_becomes_ready_goes_before_worse_ones_at_every_width_and_no_run_allocates()
    {
        var room = new StormRoom([], policy: "ratio").Ticket(0, "Tree", 0);
        Enumerable.Range(100, 90).ToList().ForEach(number => room.Ticket(0, $"T{number}", 1));
        room.Ticket(0, "Span", 5000, more: "'after': 'Tree'").Send(0, "crew.available", null, "'crew': 'A'");
        using var problem = new Policy(new PolicyOptions()).ProblemAsPlanned(room.State);
        var policy = BasePolicy.FromOrder(problem.Work, problem.Ratio.Order);

        foreach (var width in Enum.GetValues<VectorWidth>())
        {
            var kernel = RolloutKernel.Create(problem.KernelModel, new KernelMemory(), width);
            var simulator = problem.SampleField(kernel, 0);
            simulator.Run(policy, problem.HeldJobs, problem.Work.Count);
            var before = GC.GetAllocatedBytesForCurrentThread();
            simulator.Run(policy, problem.HeldJobs, problem.Work.Count);

            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
            Assert.Equal(
                Enumerable.Range(1, 92),
                problem.Ratio.Order.Select(job => (int)Math.Round(simulator.Finishes[job * SampleBlock.Size]))
            );
        }
    }

    /// <summary>Of each job, if crews take them in the order of their ids.</summary>
    private static float[] FinishesIn(RecoveryState state, int horizon)
    {
        using var problem = new Policy(new PolicyOptions()).ProblemAsPlanned(state);
        var kernel = RolloutKernel.Create(problem.KernelModel, new KernelMemory(), RolloutKernel.Widest);
        var simulator = problem.SampleField(kernel, 0);
        simulator.Run(BasePolicy.StrictlyInOrder([.. problem.Work.All]), problem.HeldJobs, horizon);
        return [.. problem.Work.All.Select(job => simulator.Finishes[job * SampleBlock.Size])];
    }
}
