namespace Recovery.Rollout;

/// <summary>
/// Jobs as Horn's rule should see them when some may not exist. A zone's hidden jobs have its customers by the chance
/// that there is damage, and pass the others on to the job before them.
/// </summary>
internal sealed class ExpectedWork
{
    // These were chosen on generated storms other than those that are reported.
    private const double MinChanceOfParent = 0.2;
    private const double PowerOfChance = 0.25;
    private const double ShortDriveHours = 0.1;
    private const double MaxRiseOnceFound = 10;

    public ExpectedWork(WorkableJobs work)
    {
        Chances = [.. work.All.Select(_ => 1.0)];
        Parent = work.Parent;
        Weight = work.Weight;
        if (work.HiddenJobs.Count == 0)
        {
            return;
        }

        var shares = Chances.ToArray();
        var isSkipped = new bool[work.Count];
        foreach (var (job, hidden) in work.HiddenJobs)
        {
            Chances[job] = hidden.Chance;
            shares[job] = hidden.IsLast ? hidden.Patrol.Chance : 0;
            isSkipped[job] = hidden.IsLast && hidden.Patrol.Chance < MinChanceOfParent;
        }

        Weight = [.. work.Weight];
        foreach (var job in Enumerable.Reverse(work.TopDown))
        {
            var behind = Weight[job];
            Weight[job] = shares[job] * (isSkipped[job] ? work.WeightBehind[job] : behind);
            if (work.Parent[job] != WorkableJobs.None)
            {
                Weight[work.Parent[job]] += (1 - shares[job]) * behind;
            }
        }

        // What lies behind a zone that is probably sound does not wait for its patrol.
        Parent = [.. work.Parent];
        var zoneAbove = new int[work.Count];
        foreach (var job in work.TopDown)
        {
            var parent = work.Parent[job];
            Parent[job] = parent != WorkableJobs.None && isSkipped[parent] ? zoneAbove[parent] : parent;
            var followsOwnZone = parent != WorkableJobs.None && shares[parent] == 0;
            zoneAbove[job] = followsOwnZone ? zoneAbove[parent] : Parent[job];
        }
    }

    /// <summary>That each job exists.</summary>
    public double[] Chances { get; }

    /// <inheritdoc cref="WorkableJobs.Parent"/>
    public int[] Parent { get; }

    /// <inheritdoc cref="WorkableJobs.Weight"/>
    public double[] Weight { get; }

    /// <summary>
    /// What simulated crews go by. A fault that has been found no longer has its patrol to pay for. A patrol's ratio
    /// counts the repair's hours, which are not the patroller's to spend, so half of that is taken back. And the less
    /// likely the damage, the more is gained by waiting for reports.
    /// </summary>
    /// <param name="ofPatrols">Multiplies the value of patrols, for the crews that could also repair.</param>
    public static double[] ValuesForCrews(WorkableJobs work, double[] ratios, double ofPatrols)
    {
        var values = ratios.ToArray();
        foreach (var (job, hidden) in work.HiddenJobs)
        {
            var patrol = work.Prerequisites.Of(job)[0];
            var patrolHours = work.HoursLeft[patrol];
            var repairHours = hidden.Patrol.Chance * work.HoursLeft[job];
            values[job] *= Math.Min(MaxRiseOnceFound, 1 + (patrolHours / repairHours));
            if (hidden.Rank == 1)
            {
                var withoutRepair = Math.Sqrt((repairHours + patrolHours) / (patrolHours + ShortDriveHours));
                values[patrol] *= ofPatrols * withoutRepair * Math.Pow(hidden.Patrol.Chance, PowerOfChance);
            }
        }

        return values;
    }
}
