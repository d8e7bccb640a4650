using System.Numerics;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>Dynamic programming over the sets of unfinished jobs, in the paper's model.</summary>
internal sealed class ExactSolver(WorkableJobs work)
{
    /// <summary>Under the threshold objective, outage only breaks ties, and leads once the threshold is met.</summary>
    private const double OutageInThreshold = 1e-7;

    private readonly SubsetModel model = new(work);
    private readonly int crews = work.CrewCount;
    private readonly int committed = work.Committed.Sum(job => 1 << job);
    private readonly double[] values = new double[1 << work.Count];
    private readonly double[] savings = new double[work.Count];

    /// <summary>What an hour of work on the job saves now. Known after <see cref="Solve"/>.</summary>
    public double SavingOf(int job) => savings[job];

    /// <summary>Returns the expected customer-hours, and leaves the savings of the first decision.</summary>
    public double Solve(KernelModel goal)
    {
        var customerHours = new double[values.Length];
        var mostOut = model.Out(model.Everything).Customers - goal.CustomersToThreshold;
        for (var unfinished = 1; unfinished <= model.Everything; unfinished++)
        {
            var (customers, weight) = model.Out(unfinished);
            var hourlyCost =
                goal.Objective == Objective.Outage
                    ? weight
                    : (customers > mostOut ? 1 : 0) + (OutageInThreshold * weight / goal.TotalWeight);
            var action = BestAction(unfinished, hourlyCost);
            customerHours[unfinished] = model.ValueOf(action, unfinished, customers, customerHours);
        }

        return customerHours[^1];
    }

    /// <summary>
    /// Policy iteration within one state: take the largest savings under the value so far, until the value stops
    /// falling.
    /// </summary>
    private int BestAction(int unfinished, double hourlyCost)
    {
        var action = ActionWithLargestSavings(unfinished, values[unfinished & (unfinished - 1)]);
        var value = model.ValueOf(action, unfinished, hourlyCost, values);
        while (true)
        {
            var better = ActionWithLargestSavings(unfinished, value);
            var lower = model.ValueOf(better, unfinished, hourlyCost, values);
            if (!(lower < value))
            {
                values[unfinished] = value;
                return action;
            }

            action = better;
            value = lower;
        }
    }

    private int ActionWithLargestSavings(int unfinished, double value)
    {
        for (var left = unfinished; left != 0; left &= left - 1)
        {
            var job = BitOperations.TrailingZeroCount(left);
            savings[job] = model.Rates[job] * (value - values[unfinished ^ (1 << job)]);
        }

        var action = 0;
        for (var crew = 0; crew < crews && action != unfinished; crew++)
        {
            var owed = unfinished & committed & ~action;
            var choices = owed != 0 ? owed : unfinished & ~action;
            var best = BitOperations.TrailingZeroCount(choices);
            for (; choices != 0; choices &= choices - 1)
            {
                var job = BitOperations.TrailingZeroCount(choices);
                best = savings[job] > savings[best] ? job : best;
            }

            action |= 1 << best;
        }

        return action;
    }
}
