using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>Policy switching: runs several base orders on the same futures, and drops each as soon as it is clearly behind.</summary>
internal sealed class BaseRace
{
    private const int BlocksInHeat = 16;
    private const int MostHeats = 4;

    /// <summary>The race has futures of its own, so that the winner's luck does not carry into the estimate.</summary>
    private const int FirstBlock = 1 << 28;

    public BaseRace(Question question, long budget)
    {
        var runners = Entrants(question).Select(order => (Order: order, Costs: new List<double>())).ToList();
        var blocks = (int)Math.Min(BlocksInHeat, budget / (runners.Count * Block.Futures));
        for (var heat = 0; heat < MostHeats && runners.Count > 1 && blocks > 1 && Rollouts + (runners.Count * blocks * Block.Futures) <= budget; heat++)
        {
            var costs = Run(question, [.. runners.Select(runner => runner.Order)], FirstBlock + (heat * blocks), blocks);
            Rollouts += runners.Count * blocks * Block.Futures;
            foreach (var (index, runner) in runners.Index())
            {
                runner.Costs.AddRange(costs[index]);
            }

            var leader = runners.MinBy(runner => runner.Costs.Sum());
            runners = [leader, .. runners.Where(runner => runner != leader && !IsBehind(runner.Costs, leader.Costs))];
        }

        Winner = runners[0].Order;
    }

    public BaseOrder Winner { get; }

    public long Rollouts { get; }

    private static IEnumerable<BaseOrder> Entrants(Question question)
    {
        if (!question.Options.BasePolicies.IsEmpty)
        {
            return question.Options.BasePolicies.Distinct().Select(rule => Rule.AsBase(rule, question));
        }

        BaseOrder[] rules = [Rule.AsBase(Rule.Ratio, question), Rule.AsBase(Rule.MostCustomers, question)];
        return question.Model.Objective == Objective.Threshold ? [BaseOrder.Fixed(question.Work, ThresholdRule.Order(question.Work)), .. rules] : rules;
    }

    private static double[][] Run(Question question, BaseOrder[] orders, int firstBlock, int blocks)
    {
        var costs = orders.Select(_ => new double[blocks]).ToArray();
        question.Workers.Run(blocks, orders.Length * Block.Futures, (kernel, block) =>
        {
            kernel.Draw(firstBlock + block);
            for (var index = 0; index < orders.Length; index++)
            {
                costs[index][block] = kernel.Run(orders[index].For(firstBlock + block, kernel.Order)).Cost;
            }
        });
        return costs;
    }

    private static bool IsBehind(List<double> costs, List<double> leader)
    {
        var gap = costs.Zip(leader, (own, best) => own - best).Aggregate(default(Tally), (tally, difference) => tally.With(difference));
        return gap.Mean >= 2 * gap.StandardError;
    }
}
