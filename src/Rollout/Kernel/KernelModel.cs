using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>A workload and an objective in the kernel's terms. Shared by all threads, and never written.</summary>
internal sealed class KernelModel
{
    /// <summary>What a job costs outside the inner loop, roughly.</summary>
    private const int OtherStepsPerJob = 20;

    /// <param name="driveHours">A typical drive, which list scheduling can only count as part of each job.</param>
    public KernelModel(WorkableJobs work, Dice dice, double driveHours = 0)
    {
        var state = work.State;
        Jobs = work.Count;
        Crews = work.CrewCount;
        Durations = new SampledDurations(work, dice.For("futures"));
        Hours = [.. work.All.Select(job => (float)(work.HoursLeft[job] + (work.IsHeld(job) ? 0 : driveHours)))];
        Rates = [.. Hours.Select(hours => 1 / hours)];

        var need = work.CustomersToThreshold;
        var reachable = work.Customers.Sum();
        (Objective, Note) = state.Settings.Objective switch
        {
            Objective.Threshold when need <= 0 => (
                Objective.Outage,
                "The threshold is met, so the plan seeks the fewest customer-hours."
            ),
            Objective.Threshold when need > reachable => (
                Objective.Outage,
                "The repairs that can be made do not reach the threshold, so the plan seeks the fewest customer-hours."
            ),
            var objective => (objective, (string?)null),
        };
        (Sections, Path, SectionOfStep, Links) = SectionLayout.Of(work, weighted: Objective != Objective.Benefit);
        Needs = SectionLayout.NeedsOf(work);
        TotalWeight = Math.Max(Sections.Sum(section => section.Weight), 1e-6f);
        CustomersToThreshold = (float)need;
        PastCustomerHours = (float)state.CustomerHoursSoFar;
        PastHours = (float)Math.Max(0, (state.Now - state.Start).TotalHours);
    }

    public int Jobs { get; }

    public int Crews { get; }

    /// <summary>Each after its parent.</summary>
    public Section[] Sections { get; }

    /// <summary>The jobs of each section in turn.</summary>
    public int[] Path { get; }

    /// <summary>The section that gives power to each step of the workload's paths.</summary>
    public int[] SectionOfStep { get; }

    /// <summary>In a mesh, the sections from which each can get power. Null for a radial network.</summary>
    public int[][]? Links { get; }

    /// <summary>If there are any, the sections are those of a mesh.</summary>
    public SectionNeed[] Needs { get; }

    public float[] Hours { get; }

    public float[] Rates { get; }

    public float TotalWeight { get; }

    public SampledDurations Durations { get; }

    /// <summary>The case's objective, or outage where that one has nothing left to decide.</summary>
    public Objective Objective { get; }

    public string? Note { get; }

    public float CustomersToThreshold { get; }

    public float PastCustomerHours { get; }

    public float PastHours { get; }

    /// <summary>
    /// The work of one rollout, in steps of the inner loop. Budgets are sized by steps and not by time, so that a plan
    /// is the same on every machine.
    /// </summary>
    public long StepsPerRollout => Math.Max(1, (long)Jobs * (Crews + OtherStepsPerJob));
}
