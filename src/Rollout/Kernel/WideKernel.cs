using System.Runtime.CompilerServices;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>The kernel at one vector width, and the cost of a future under each objective.</summary>
internal sealed class WideKernel<T>(Model model, Block block) : Kernel(model, block)
    where T : unmanaged, IWide<T>
{
    private const int CostRow = 0;
    private const int CustomerHoursRow = 1;

    /// <summary>Many plans reach the threshold equally soon. A little of the mean outage in the cost picks the best of them.</summary>
    private const float OutageInThreshold = 0.02f;

    private Outcome Mean => new(MeanOf(Block[Table.Totals], CostRow), MeanOf(Block[Table.Totals], CustomerHoursRow));

    public override void Draw(int index) => Schedule<T>.Draw(Model, Block, index);

    public override Outcome Run(ReadOnlySpan<int> order)
    {
        for (var lane = 0; lane < Block.Futures; lane += T.Count)
        {
            Schedule<T>.Run(Model, Block, lane, order);
            Score(lane, 0, discounted: false);
        }

        return Mean;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Outcome RunForSavings(ReadOnlySpan<int> order)
    {
        for (var lane = 0; lane < Block.Futures; lane += T.Count)
        {
            Schedule<T>.Run(Model, Block, lane, order);
            var slopes = Score(lane, 0, discounted: false);
            Savings<T>.PriceLoads(Model, Block, lane, slopes.ByCustomerHour);
            if (Model.Objective != Objective.Outage)
            {
                Savings<T>.PriceMoment(Model, Block, lane, slopes.Moment, slopes.ByMoment);
            }

            Savings<T>.BlameJobs(Model, Block, lane);
        }

        Savings<T>.FollowCrews(Model, Block, order);
        return Mean;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Outcome RunAfter(float firstHours, ReadOnlySpan<int> firstDone, ReadOnlySpan<int> order, Horizon horizon)
    {
        var work = Block[Table.Work];
        var finish = Block[Table.Finish];
        Span<float> drawn = stackalloc float[Block.Futures];
        for (var lane = 0; lane < Block.Futures; lane += T.Count)
        {
            for (var future = lane; future < lane + T.Count; future++)
            {
                var cell = (firstDone[future] * Block.Futures) + future;
                (drawn[future], work[cell]) = (work[cell], 0);
            }

            Schedule<T>.Run(Model, Block, lane, order);
            for (var future = lane; future < lane + T.Count; future++)
            {
                var cell = (firstDone[future] * Block.Futures) + future;
                (work[cell], finish[cell]) = (drawn[future], 0);
            }

            if (!horizon.IsWhole)
            {
                Discounting<T>.WeighEpochs(Model, Block, lane, order, horizon);
            }

            Score(lane, firstHours, !horizon.IsWhole);
        }

        return Mean;
    }

    /// <summary>
    /// Stores the cost of the schedule. Every objective is a function of the weighted customer-hours and of one moment
    /// (the threshold's, or that of full power); its slopes by both are returned.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (T ByCustomerHour, T Moment, T ByMoment) Score(int lane, float firstHours, bool discounted)
    {
        Restoration<T>.Spread(Model, Block, lane);
        var power = Block.Rows<T>(Table.Power, lane);
        var totals = Block.Rows<T>(Table.Totals, lane);
        totals[CustomerHoursRow] = Restoration<T>.CustomerHours(Model, power, Model.Customers) + T.Of(firstHours * Model.TotalCustomers);
        var outage = T.Of(firstHours * Model.TotalWeight) + (discounted && Model.Objective != Objective.Threshold
            ? Discounting<T>.CustomerHours(Model, Block, lane)
            : Restoration<T>.CustomerHours(Model, power, Model.Weight));
        if (Model.Objective == Objective.Outage)
        {
            totals[CostRow] = outage;
            return (T.Of(1), default, default);
        }

        var moment = Model.Objective == Objective.Threshold ? Restoration<T>.HoursToThreshold(Model, power) : Restoration<T>.HoursToFull(Model, power);
        var hours = T.Of(firstHours) + (discounted ? Discounting<T>.Hours(Model, Block, lane, moment) : moment);
        if (Model.Objective == Objective.Threshold)
        {
            var price = T.Of(discounted ? 0 : OutageInThreshold / Model.TotalWeight);
            totals[CostRow] = hours + (price * outage);
            return (price, moment, T.Of(1));
        }

        // Benefit is all customers less the mean number who are out, so that mean is the cost.
        var perHour = T.Of(1) / T.Max(hours + T.Of(Model.PastHours), T.Of(1e-6f));
        var meanOut = totals[CostRow] = (outage + T.Of(Model.PastCustomerHours)) * perHour;
        return (perHour, moment, T.Of(0) - (meanOut * perHour));
    }
}
