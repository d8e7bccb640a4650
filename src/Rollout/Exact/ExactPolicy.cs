using System.Numerics;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>The optimal policy in the paper's model, by dynamic programming over the sets of unfinished jobs.</summary>
internal sealed class ExactPolicy
{
    public const string Name = "exact";

    private const int MaxJobs = 22;

    /// <summary>Under the threshold objective, outage only breaks ties, and leads once the threshold is met.</summary>
    private const double OutageInThreshold = 1e-7;

    private readonly SubsetModel model;
    private readonly int crews;
    private readonly int committed;
    private readonly double[] values;
    private readonly double[] savings;

    private ExactPolicy(Workload work)
    {
        model = new SubsetModel(work);
        crews = work.CrewCount;
        committed = work.Committed.Sum(job => 1 << job);
        values = new double[1 << work.Count];
        savings = new double[work.Count];
    }

    public static PolicyChoice Choose(DecisionProblem problem)
    {
        var work = problem.Work;
        Check(work);
        if (work.CrewCount == 0)
        {
            return PolicyChoice.WithoutSearch(Rule.Ratio, problem, "there is no choice to make");
        }

        var exact = new ExactPolicy(work);
        var customerHours = exact.Solve(problem.KernelModel);
        return new PolicyChoice([.. problem.Ratio.Order.OrderByDescending(job => exact.savings[job])], _ =>
            "No other order does better on average."
        )
        {
            CustomerHours = customerHours,
            Note = problem.KernelModel.Note,
        };
    }

    private static void Check(Workload work)
    {
        PolicyChecks.RequirePaperModel(Name, work);
        if (work.State.Settings.Objective == Objective.Benefit)
        {
            throw new InvalidInputException(
                "exact cannot plan for the benefit objective, which is a ratio and not a sum over epochs. Use --objective outage or threshold."
            );
        }

        if (work.Count > MaxJobs)
        {
            throw new InvalidInputException(
                $"exact takes at most {MaxJobs} damaged components, but there are {work.Count}. Use --policy adaptive."
            );
        }
    }

    /// <summary>Returns the expected customer-hours, and leaves the savings of the first decision.</summary>
    private double Solve(KernelModel goal)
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
    /// Policy iteration within one state: take the largest savings under the value so far, until the value stops falling.
    /// </summary>
    private int BestAction(int unfinished, double hourlyCost)
    {
        var action = Largest(unfinished, values[unfinished & (unfinished - 1)]);
        var value = model.ValueOf(action, unfinished, hourlyCost, values);
        while (
            Largest(unfinished, value) is var better
            && model.ValueOf(better, unfinished, hourlyCost, values) is var lower
            && lower < value
        )
        {
            action = better;
            value = lower;
        }

        values[unfinished] = value;
        return action;
    }

    private int Largest(int unfinished, double value)
    {
        for (var left = unfinished; left != 0; left &= left - 1)
        {
            var job = BitOperations.TrailingZeroCount(left);
            savings[job] = model.Rates[job] * (value - values[unfinished ^ (1 << job)]);
        }

        var action = 0;
        for (var crew = 0; crew < crews && action != unfinished; crew++)
        {
            var choices = (unfinished & committed & ~action) is var owed and not 0 ? owed : unfinished & ~action;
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
