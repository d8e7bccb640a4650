using Recovery.Ingest;
using Recovery.Rollout;

namespace Recovery.Tests;

/// <summary>Small cases, where a policy's expected cost can be had exactly.</summary>
public class OptimumTests(ITestOutputHelper output)
{
    /// <summary>With a budget that is set, <c>adaptive</c> searches even where it could solve.</summary>
    private static readonly Policy Search = new(new PolicyOptions { Budget = 32_768 });

    private static List<(RecoveryState State, double Optimum, double Ratio)> Small =>
        [
            .. Needs
                .SharedRows("cases/small/expected.csv")
                .Select(row =>
                    (
                        new Story(CaseFiles.ReadFolder(Needs.Shared($"cases/small/{row["case"]}")).Case).State,
                        row.Number("optimal_customer_hours"),
                        row.Number("ratio_customer_hours")
                    )
                ),
        ];

    [Fact]
    public void Exact_forecasts_the_known_optimum_and_its_plans_attain_it() => Assert.All(Small, small =>
        {
            Assert.Equal(
                1,
                Named("exact").Rank(small.State, Cancel).Forecast.CustomerHours!.Value / small.Optimum,
                1e-6
            );
            Assert.Equal(1, CustomerHours(small.State, "exact") / small.Optimum, 1e-6);
        });

    [Fact]
    public void Ratio_has_its_known_value() =>
        Assert.All(Small, small => Assert.Equal(1, CustomerHours(small.State, "ratio") / small.Ratio, 1e-6));

    [Fact]
    public void Adaptive_solves_a_dozen_jobs_exactly() =>
        Assert.All(Enumerable.Range(1, 12), seed =>
        {
            var objective = seed % 2 == 0 ? Objective.Outage : Objective.Threshold;
            var state = new Story(Towns.Random(seed, 12, 3, objective, ties: seed % 3)).State;
            var best = PlainSimulator.Expect(state, HourlyCost, Named("exact"));

            Assert.Equal(best, PlainSimulator.Expect(state, HourlyCost, Named("adaptive")), best * 1e-6);
        });

    [Fact]
    public void A_small_plan_of_an_earlier_engine_is_made_again_by_its_search()
    {
        var state = new Story(Towns.Random(1, 12, 3)).State;
        var stored = new Policy(new PolicyOptions { Engine = EngineVersion.Three }).Rank(state, Cancel);

        var again = new Policy(PolicyOptions.Repeating(stored.Basis)).Rank(state, Cancel);

        Assert.Equal(0, Named("adaptive").Rank(state, Cancel).Rollouts);
        Assert.NotEqual(0, stored.Rollouts);
        Assert.Equal((stored.Rollouts, stored.Forecast), (again.Rollouts, again.Forecast));
    }

    [Fact]
    public void Adaptive_is_near_the_optimum()
    {
        double HoursOf(RecoveryState state) => PlainSimulator.Expect(state, at => at.CountCustomersOut(), Search);
        var losses = Small.Select(small => (HoursOf(small.State) / small.Optimum) - 1).ToList();

        output.WriteLine($"adaptive above the optimum: mean {losses.Average():0.0000%}, worst {losses.Max():0.0000%}");
        Assert.InRange(losses.Average(), -1e-8, 0.002);
        Assert.InRange(losses.Max(), 0, 0.01);
    }

    [Theory]
    [InlineData(Objective.Outage, 0)]
    [InlineData(Objective.Outage, 3)]
    [InlineData(Objective.Threshold, 0)]
    [InlineData(Objective.Threshold, 3)]
    public void Exact_is_as_good_as_trying_every_action_on_trees_and_meshes(Objective objective, int ties) =>
        Assert.All(Enumerable.Range(1, 6), seed =>
        {
            var state = new Story(Towns.Random(seed, 11, 2, objective, ties)).State;
            static IEnumerable<ComponentId[]> Pairs(RecoveryState at) =>
                from one in at.Jobs.Keys
                from other in at.Jobs.Keys
                select new[] { one, other }.Distinct().ToArray();

            var best = PlainSimulator.Expect(state, HourlyCost, Pairs);

            Assert.Equal(best, PlainSimulator.Expect(state, HourlyCost, Named("exact")), best * 1e-6);
        });

    [Theory]
    [InlineData("adaptive", "ratio", Objective.Outage)]
    [InlineData("adaptive", "ratio", Objective.Threshold)]
    [InlineData("adaptive", "nearest", Objective.Outage)]
    [InlineData("paper-uniform", "ratio", Objective.Outage)]
    [InlineData("paper-uniform", "random", Objective.Threshold)]
    [InlineData("paper-linear", "random", Objective.Outage)]
    [InlineData("paper-adaptive", "random", Objective.Threshold)]
    public void A_rollout_closes_most_of_the_gap_between_its_base_and_the_optimum(
        string name,
        string rule,
        Objective objective
    )
    {
        var policy = new Policy(
            new PolicyOptions
            {
                Name = name,
                Budget = 100_000,
                BasePolicies = [rule],
            }
        );
        var states = Enumerable
            .Range(1, 6)
            .Select(seed => new Story(Towns.Random(seed, 13, 3, objective)).State)
            .ToList();
        double LossOf(Policy tried) =>
            states.Average(state =>
                PlainSimulator.Expect(state, HourlyCost, tried)
                / PlainSimulator.Expect(state, HourlyCost, Named("exact"))
            ) - 1;

        var loss = LossOf(policy);
        var baseLoss = LossOf(Named(rule));

        output.WriteLine($"{name}, {objective}: {loss:0.000%} above the optimum, and {rule} {baseLoss:0.000%}");
        Assert.InRange(loss, -1e-6, baseLoss / 2);
    }

    [Fact]
    public void Adaptive_is_near_the_optimum_on_meshes()
    {
        var states = Enumerable
            .Range(1, 12)
            .Select(seed => new Story(Towns.Random(seed, 14, 2, ties: 4)).State)
            .ToList();
        double LossOf(Policy policy) =>
            states.Average(state =>
                PlainSimulator.Expect(state, HourlyCost, policy)
                / PlainSimulator.Expect(state, HourlyCost, Named("exact"))
            ) - 1;

        var loss = LossOf(Search);
        var ratioLoss = LossOf(Named("ratio"));

        output.WriteLine($"on meshes: adaptive {loss:0.000%} above the optimum, and ratio {ratioLoss:0.000%}");
        Assert.InRange(loss, -1e-6, ratioLoss / 2);
    }

    private static Policy Named(string name) => new(new PolicyOptions { Name = name });

    private static double HourlyCost(RecoveryState state)
    {
        if (state.Settings.Objective == Objective.Outage)
        {
            return state.WeightOut();
        }

        return state.IsBelowThreshold() ? 1 : 0;
    }

    private static double CustomerHours(RecoveryState state, string policy) =>
        PlainSimulator.Expect(state, at => at.CountCustomersOut(), Named(policy));
}
