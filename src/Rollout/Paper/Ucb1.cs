namespace Recovery.Rollout;

/// <summary>
/// UCB1 (Auer, Cesa-Bianchi and Fischer 2002) over candidate actions. It maximises a reward between 0 and 1,
/// so costs are flipped and scaled by their range. Arms are pulled in batches, to fill vectors and cores.
/// </summary>
/// <param name="scalesByMeans">
/// By the range of the arms' means. That of single pulls, as in the first engine, is mostly noise, and leaves the arms
/// so close that all get about the same number of pulls. </param>
internal sealed class Ucb1(double[] firstCosts, bool scalesByMeans = true)
{
    private double lowest = firstCosts.Min();
    private double highest = firstCosts.Max();
    private long pulls = firstCosts.Length;

    public double[] MeanCosts { get; } = [.. firstCosts];

    public int[] Pulls { get; } = [.. firstCosts.Select(_ => 1)];

    /// <summary>The <paramref name="count"/> arms with the highest upper bounds.</summary>
    public int[] Choose(int count)
    {
        var worst = scalesByMeans ? MeanCosts.Max() : highest;
        var range = Math.Max(worst - (scalesByMeans ? MeanCosts.Min() : lowest), double.Epsilon);
        var exploration = 2 * Math.Log(pulls);
        var best = new PriorityQueue<int, (double Bound, int)>(count);
        for (var arm = 0; arm < Pulls.Length; arm++)
        {
            var bound = (((worst - MeanCosts[arm]) / range) + Math.Sqrt(exploration / Pulls[arm]), -arm);
            if (best.Count < count)
            {
                best.Enqueue(arm, bound);
            }
            else
            {
                best.EnqueueDequeue(arm, bound);
            }
        }

        return [.. best.UnorderedItems.Select(item => item.Element).Order()];
    }

    public void Record(int arm, double cost)
    {
        lowest = Math.Min(lowest, cost);
        highest = Math.Max(highest, cost);
        MeanCosts[arm] += (cost - MeanCosts[arm]) / ++Pulls[arm];
        pulls++;
    }
}
