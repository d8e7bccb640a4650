using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Tests;

/// <summary>Networks that need each other.</summary>
public class LifelineTests
{
    private const string Pumps = "'repair_hours': {'pump': 5}";

    [Fact]
    public void Exact_gives_the_known_optima_and_adaptive_with_a_search_is_near_them()
    {
        var folder = Needs.Shared("cases/lifelines");
        var (optimal, searched) = (0.0, 0.0);
        var lines = File.ReadLines(Path.Combine(folder, "expected.csv")).Skip(1);
        foreach (var row in lines.Select(line => line.Split(',')))
        {
            var state = new Story(Ingest.CaseFiles.ReadFolder(Path.Combine(folder, row[0])).Case).State;
            var optimum = double.Parse(row[2], null);

            Assert.Equal(double.Parse(row[1], null), state.CountCustomersOut());
            Assert.All(["exact", "adaptive"], name =>
                Assert.Equal(optimum, Rank(state, new() { Name = name }).Forecast.CustomerHours!.Value, 1e-6 * optimum)
            );
            optimal += optimum;
            searched += ValueOfFollowing(state, new() { Budget = 8192, Threads = 1 }, []);
        }

        Assert.InRange(searched / optimal, 1 - 1e-6, 1.005);
    }

    [Theory]
    [InlineData("adaptive")]
    [InlineData("ratio")]
    [InlineData("most-customers")]
    public void The_line_to_a_pump_is_ranked_by_its_water_and_the_reason_says_so(string policy)
    {
        var room = new StormRoom(["A"], Town(), Pumps, policy).Estimated();

        Assert.Equal(("A:L", 3700), (room.Sent, room.CustomersOut));
        Assert.StartsWith("Restores the Hill pump, and water for 3,200.", room.State.Plan!.Assignments[0].Reason);
        Assert.Equal((3200 * 10) + (500 * 14), room.Forecast, 0.1);
        var networks = room.State.Estimates!.Networks!.Select(each => (each.Network, each.Full!.P50));
        Assert.Equal([("power", 14), ("water", 10)], networks);
    }

    [Fact]
    public void A_backup_gives_service_until_it_runs_out_whether_or_not_an_event_comes_then()
    {
        var room = new StormRoom(["A"], Town(", 'backup_hours': 6"), Pumps).Estimated();
        Assert.Equal((500, "A:L"), (room.CustomersOut, room.Sent));
        Assert.Equal((3200 * 4) + (500 * 14), room.Forecast, 0.1);
        Assert.Contains("backup_running_out:Hill", room.Alerts, StringComparison.Ordinal);
        Assert.Equal(Story.Start.AddHours(6), room.State.NextChangeByTime());

        room.Send(10, "repair.completed", "L", "'crew': 'A'").Send(14, "repair.completed", "K", "'crew': 'A'");

        var networks = room.Measures.Networks!;
        Assert.Equal((500 * 14, 3200 * 4), (networks["power"].CustomerHours, networks["water"].CustomerHours));
        Assert.Equal([new(0, 500), new(6, 3700), new(10, 500), new OutagePoint(14, 0)], room.Curve.AsEnumerable());
    }

    [Fact]
    public void A_backup_that_lasts_lets_other_work_go_first_and_raises_no_alert()
    {
        var room = new StormRoom(["A"], Town(", 'backup_hours': 15"), Pumps).Estimated();

        Assert.Equal(("A:K", 500 * 4), (room.Sent, room.Forecast));
        Assert.DoesNotContain("backup", room.Alerts, StringComparison.Ordinal);
    }

    [Fact]
    public void A_generator_meets_a_need_while_it_has_fuel_in_any_order_of_arrival()
    {
        var room = new StormRoom(["A"], Town(), Pumps);

        Assert.Equal(500, room.Send(1, "generator.connected", "Hill", "'hours': 3").Estimated().CustomersOut);
        Assert.Contains("backup_running_out:Hill", room.Alerts, StringComparison.Ordinal);
        Assert.Equal(3700, room.Until(5).CustomersOut);
        room.Send(8, "generator.removed", "Hill");
        Assert.Equal(3700, room.Send(6, "generator.connected", "Hill").CustomersOut);
        Assert.Equal(3200 * (1 + 2), room.Measures.Networks!["water"].CustomerHours);
        var cause = room.Refusal(9, "generator.connected", "'component': 'K'");
        Assert.Contains("has no 'needs'", cause, StringComparison.Ordinal);
    }

    [Fact]
    public void A_circle_has_service_once_all_of_it_is_repaired_and_its_lines_count_as_live_meanwhile()
    {
        var room = new StormRoom(["A"], Town(ofSource: ", 'needs': 'Homes'"), Pumps);
        room.Send(1, "repair.completed", "K");
        Assert.Equal(3700, room.CustomersOut);
        Assert.True(room.State.Energized()[room.State.Case.Network.IndexOf(new ComponentId("K"))]);

        Assert.Equal(0, room.Send(2, "repair.completed", "L").CustomersOut);
    }

    [Theory]
    [InlineData("P,water,W,,nothing", "needs 'nothing' is not another component")]
    [InlineData("P,water,S,,", "joins the network water to power")]
    [InlineData("P,gas,,,", "The network gas has no source")]
    public void A_bad_row_is_refused_with_its_file_and_line(string row, string cause)
    {
        using var folder = new Folder();
        folder.With("components.csv", $"id,network,connects_to,source,needs\nS,,,true,\nW,water,,true,\n{row}\n");

        var message = Assert.Throws<InvalidInputException>(() => Ingest.CaseFiles.ReadFolder(folder.Path)).Message;

        Assert.Matches($"components.csv.{{1,8}}4.*{cause}", message);
    }

    /// <summary>With meshes, circles, choices of needs and, for some, zones.</summary>
    [Fact]
    public void The_kernels_and_the_exact_model_give_service_to_whom_the_domain_does()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var state = new Story(Tangle(random, hasZones: seed % 3 == 0, hasBackups: false)).State;
            var work = new WorkableJobs(state);
            var isLeft = work.All.Select(_ => random.Next(3) == 0).ToArray();
            var finishes = isLeft.SelectMany(left => Enumerable.Repeat(left ? 1f : 0, SampleBlock.Size)).ToArray();
            var done = work.Jobs.Where((_, job) => !isLeft[job]);
            var later = done.Aggregate(state, (now, job) => now.Without(job.Id));
            var unfinished = work.All.Sum(job => isLeft[job] ? 1 << job : 0);
            var expected = (seed, later.CountCustomersOut());

            Assert.Equal((seed, state.CountCustomersOut()), (seed, work.Graph.CustomersOut));
            Assert.Equal(expected, (seed, new SubsetModel(work).Out(unfinished).Customers));
            foreach (var width in Enum.GetValues<VectorWidth>())
            {
                var kernel = RolloutKernel.Create(new KernelModel(work, new Dice(1)), new KernelMemory(), width);
                Assert.Equal(expected, (seed, Math.Round(kernel.ScoreFinishTimes(finishes, []).CustomerHours, 2)));
            }
        }
    }

    [Fact]
    public void Every_policy_restores_all_networks_and_its_log_verifies()
    {
        var names = Policy.Names.Except(["priority-list"]).SelectMany(name => Enumerable.Repeat(name, 3));
        foreach (var (seed, name) in names.Index())
        {
            var opening = Tangle(new Random(seed), hasZones: seed % 3 == 0, hasBackups: seed % 3 == 1);
            var log = new List<Entry>();
            var field = new Field(Story.Id, opening, Truth.Draw(opening.Settings, seed), log.Add);
            var policy = new Policy(new() { Name = name, Budget = 512, Threads = 1 });

            var outcome = ClosedLoop.Run(field, policy, Fitting.StoredWaiting, checkEstimates: true, Cancel);

            var measures = outcome.Measures;
            Assert.Equal((name, 0, 0), (name, outcome.Unrepaired, measures.Curve[^1].CustomersOut));
            Assert.Equal(measures.CustomerHours, measures.Networks!.Values.Sum(each => each.CustomerHours), 1e-6);
            Assert.Null(Verification.Of(log, 1, _ => { }, Cancel).FirstDifference);
        }
    }

    /// <summary>The line to the pump is down for ten hours, and another, with 500 customers, for four.</summary>
    private static string Town(string ofPump = "", string ofSource = "") =>
        $"'components': [{{'id': 'S', 'source': true {ofSource}}}, {{'id': 'L', 'connects_to': 'S'}}, "
        + "{'id': 'K', 'connects_to': 'S', 'customers': 500}, "
        + "{'id': 'Well', 'network': 'water', 'source': true}, "
        + $"{{'id': 'Hill', 'kind': 'pump', 'network': 'Water', 'connects_to': 'Well', 'needs': 'L' {ofPump}}}, "
        + "{'id': 'Homes', 'network': 'water', 'connects_to': 'Hill', 'customers': 3200}], "
        + "'damage': [{'component': 'L', 'state': 'minor', 'repair_hours': 10}, "
        + "{'component': 'K', 'state': 'minor', 'repair_hours': 4}]";

    private static Ranking Rank(RecoveryState state, PolicyOptions options) => new Policy(options).Rank(state, Cancel);

    /// <summary>The exact expected customer-hours of a policy in the paper's model, with two crews.</summary>
    private static double ValueOfFollowing(RecoveryState state, PolicyOptions options, Dictionary<string, double> known)
    {
        var key = string.Join(' ', state.Jobs.Keys);
        if (state.Jobs.IsEmpty || known.ContainsKey(key))
        {
            return known.GetValueOrDefault(key);
        }

        var taken = Rank(state, options).Order.Take(2).Select(id => state.Jobs[id]).ToList();
        var later = taken.Sum(job => ValueOfFollowing(state.Without(job.Id), options, known) / job.ExpectedHours);
        known[key] = (state.CountCustomersOut() + later) / taken.Sum(job => 1 / job.ExpectedHours);
        return known[key];
    }

    private static Case Tangle(Random random, bool hasZones, bool hasBackups)
    {
        const int Size = 7;
        string[] networks = ["power", "water", "telecom"];
        string Any() => $"{networks[random.Next(networks.Length)]}{random.Next(Size)}";
        var parts =
            from network in networks
            from number in Enumerable.Range(0, Size)
            let id = $"{network}{number}"
            let isRadial = hasZones && network == "power"
            let links = number == 0 ? 0 : random.Next(1, isRadial ? 2 : 3)
            select new
            {
                id,
                network,
                source = number == 0,
                connects_to = Enumerable.Range(0, links).Select(_ => $"{network}{random.Next(number)}").ToList(),
                customers = random.Next(3) * 10,
                protection = isRadial && number % 3 == 1,
                needs = random.Next(4) == 0 ? new[] { Any(), Any() }[..random.Next(1, 3)].Except([id]).ToList() : null,
                backup_hours = hasBackups ? random.Next(3) * 10 : 0,
            };
        var damage = Enumerable.Range(0, 7).Select(_ => Any()).Distinct();
        return Story.CaseOf(
            new
            {
                settings = Story.PaperModel,
                components = parts.ToList(),
                damage = damage.Select(component => new { component, state = "minor" }).ToList(),
                crews = new[] { new { id = "A" }, new { id = "B" } },
            }
        );
    }
}
