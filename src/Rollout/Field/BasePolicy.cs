namespace Recovery.Rollout;

/// <summary>
/// The base policy in the field model. A free crew takes the job with the best return on its time: the job's worth for each
/// hour of work, thinned out by the drive. Urgent work goes first.
/// </summary>
internal sealed class BasePolicy
{
    /// <summary>Work that restores nobody is worth this much of the best, so that it too is taken nearest first.</summary>
    private const double MinRelativeValue = 1e-7;

    /// <summary>Lifts even the least worth above the best.</summary>
    private const double Precedence = 10 / MinRelativeValue;

    /// <param name="hourlyValue">What an hour of work on each job brings.</param>
    /// <param name="driveWeight">How many hours of work an hour of driving counts as; zero to ignore drives.</param>
    /// <param name="scarce">Skills whose jobs go before the others, for the crews that have them.</param>
    public BasePolicy(Workload work, double[] hourlyValue, float driveWeight, HashSet<string> scarce)
    {
        var best = Math.Max(hourlyValue.Max(), double.Epsilon);
        var rates = work
            .All.Select(job =>
                Math.Max(MinRelativeValue, hourlyValue[job] / best)
                * (
                    work.Jobs[job].Urgent ? Precedence * Precedence
                    : work.Jobs[job].Skill is { } skill && scarce.Contains(skill) ? Precedence
                    : 1
                )
            )
            .ToArray();

        // A crew tends to stay on for the jobs next door, so a drive is set against something between this job's work and the usual.
        var usual = work.HoursLeft.Average();
        Hours = [.. work.HoursLeft.Select(hours => (float)Math.Sqrt(hours * usual))];
        JobValues = [.. work.All.Select(job => (float)(rates[job] * Hours[job]))];
        DriveWeight = driveWeight;
        Queue = [.. work.TopDown.OrderByDescending(job => rates[job])];
    }

    private BasePolicy(int[] ties, float[] value, float[] hours, float driveWeight)
    {
        Queue = [.. ties.OrderByDescending(job => value[job] / hours[job])];
        JobValues = value;
        Hours = hours;
        DriveWeight = driveWeight;
    }

    /// <summary>The jobs, the best first as a crew with no drive would see them.</summary>
    public int[] Queue { get; }

    public float[] JobValues { get; }

    public float[] Hours { get; }

    public float DriveWeight { get; }

    /// <summary>A rule's order, followed whatever the drives.</summary>
    public static BasePolicy FromOrder(Workload work, int[] order)
    {
        var value = new double[work.Count];
        foreach (var (place, job) in order.Index())
        {
            value[job] = work.Count - place;
        }

        return new BasePolicy(work, value, 0, work.State.ScarceSkills());
    }

    /// <summary>Every job is worth the same, and a drive outweighs any work.</summary>
    public static BasePolicy Nearest(Workload work) =>
        new(work, [.. work.HoursLeft.Select(hours => 1 / Math.Sqrt(hours))], 1e6f, work.State.ScarceSkills());

    /// <summary>With each job's worth multiplied by a lognormal factor.</summary>
    public BasePolicy Perturbed(Dice dice, double sigma) =>
        new(
            Queue,
            [
                .. JobValues.Select(value =>
                    value * (float)WorkTimes.Factor(Domain.RepairTimes.Lognormal, sigma, dice.NextShare())
                ),
            ],
            Hours,
            DriveWeight
        );

    public float ValuePerHour(int job, float driveHours) => JobValues[job] / (Hours[job] + (DriveWeight * driveHours));
}
