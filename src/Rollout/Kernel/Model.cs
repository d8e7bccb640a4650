using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>A workload and an objective in the kernel's terms. Shared by all threads, and never written.</summary>
internal sealed class Model
{
    public Model(Workload work, Dice dice)
    {
        var state = work.State;
        (Jobs, Crews, TopDown) = (work.Count, work.Crews, work.TopDown);
        Futures = new Futures(work, dice.For("futures"));
        Parent = [.. work.Parent.Select(parent => parent == Workload.None ? Source : parent)];
        Loads = [.. work.All.Where(job => work.Weight[job] > 0 || work.Customers[job] > 0)];
        (Hours, Customers) = (Narrow(work.Hours), Narrow(work.Customers));

        var (need, reachable) = (work.CustomersToThreshold, work.Customers.Sum());
        (Objective, Note) = state.Settings.Objective switch
        {
            Objective.Threshold when need <= 0 => (Objective.Outage, "The threshold is met, so the plan seeks the fewest customer-hours."),
            Objective.Threshold when need > reachable =>
                (Objective.Outage, "The repairs that can be made do not reach the threshold, so the plan seeks the fewest customer-hours."),
            var objective => (objective, (string?)null),
        };
        Weight = Objective == Objective.Benefit ? Customers : Narrow(work.Weight);
        (TotalCustomers, TotalWeight) = ((float)reachable, Math.Max(Weight.Sum(), 1e-6f));
        CustomersToThreshold = (float)need;
        (PastCustomerHours, PastHours) = ((float)state.CustomerHoursSoFar, (float)Math.Max(0, (state.Now - state.Start).TotalHours));
    }

    public int Jobs { get; }

    public int Crews { get; }

    /// <summary>The spare row, which has power at time zero.</summary>
    public int Source => Jobs;

    public int[] Parent { get; }

    public int[] TopDown { get; }

    /// <summary>The jobs that have customers of their own.</summary>
    public int[] Loads { get; }

    public float[] Hours { get; }

    public float[] Customers { get; }

    /// <summary>The customers as the objective counts them.</summary>
    public float[] Weight { get; }

    public float TotalCustomers { get; }

    public float TotalWeight { get; }

    public Futures Futures { get; }

    /// <summary>The case's objective, or outage where that one has nothing left to decide.</summary>
    public Objective Objective { get; }

    public string? Note { get; }

    public float CustomersToThreshold { get; }

    public float PastCustomerHours { get; }

    public float PastHours { get; }

    /// <summary>The work of one rollout, in steps of the inner loop. A job's other work is worth about twenty.</summary>
    public long Steps => Math.Max(1, (long)Jobs * (Crews + 20));

    private static float[] Narrow(double[] values) => Array.ConvertAll(values, value => (float)value);
}
