using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// What simulated crews do in the field model. Each free crew takes the job with the highest ratio of value to hours
/// spent, driving included. Urgent work goes first.
/// </summary>
internal sealed record BasePolicy
{
    /// <summary>
    /// Work that restores nobody is worth this much of the best, so that it too is taken nearest first.
    /// </summary>
    private const double MinRelativeValue = 1e-7;

    /// <summary>Lifts even the least value in one <see cref="JobClass"/> above the best in the next.</summary>
    private const double ClassFactor = 10 / MinRelativeValue;

    /// <summary>So large that any drive outweighs any work.</summary>
    private const float DriveWeightForNearest = 1e6f;

    /// <param name="hourlyValue">What an hour of work on each job brings.</param>
    /// <param name="driveWeight">How many hours of work an hour of driving counts as; zero to ignore drives.</param>
    public BasePolicy(WorkableJobs work, double[] hourlyValue, float driveWeight, JobPrecedence precedence)
    {
        var best = Math.Max(hourlyValue.DefaultIfEmpty().Max(), double.Epsilon);
        var rates = work
            .All.Select(job =>
                Math.Max(MinRelativeValue, hourlyValue[job] / best) * FactorOf(precedence.ClassOf(work.Jobs[job]))
            )
            .ToArray();

        // A crew tends to stay on for the jobs next door, so a drive is set against something between this job's work
        // and the usual.
        var usual = work.HoursLeft.DefaultIfEmpty().Average();
        Hours = [.. work.HoursLeft.Select(hours => (float)Math.Sqrt(hours * usual))];
        JobValues = [.. work.All.Select(job => (float)(rates[job] * Hours[job]))];
        DriveWeight = driveWeight;
        Queue = [.. work.TopDown.OrderByDescending(job => rates[job])];
        CostsOfWork = CostsInOrder();
        CostsOfDriveHour = Array.ConvertAll(JobValues, each => driveWeight / each);
    }

    private BasePolicy(int[] ties, float[] value, float[] hours, float driveWeight)
    {
        Queue = [.. ties.OrderByDescending(job => value[job] / hours[job])];
        JobValues = value;
        Hours = hours;
        DriveWeight = driveWeight;
        CostsOfWork = CostsInOrder();
        CostsOfDriveHour = Array.ConvertAll(value, each => driveWeight / each);
    }

    /// <summary>The jobs, the best first as a crew with no drive would see them.</summary>
    public int[] Queue { get; }

    public float[] JobValues { get; }

    public float[] Hours { get; }

    public float DriveWeight { get; }

    /// <summary>By job: <see cref="CostOf"/> with no drive.</summary>
    public float[] CostsOfWork { get; }

    /// <summary>By job: what each hour of driving adds to that.</summary>
    public float[] CostsOfDriveHour { get; }

    /// <summary>If set, each crew first does its list of jobs. Together the lists hold every job.</summary>
    public int[][]? Routes { get; private init; }

    /// <summary>Does a crew stand by while its own route has nothing for it?</summary>
    public bool KeepsToRoutes { get; private init; }

    /// <summary>A rule's order, followed whatever the drives.</summary>
    public static BasePolicy FromOrder(WorkableJobs work, int[] order)
    {
        var value = new double[work.Count];
        foreach (var (place, job) in order.Index())
        {
            value[job] = work.Count - place;
        }

        return new BasePolicy(work, value, 0, JobPrecedence.Of(work.State));
    }

    /// <summary>The same with no regard for urgent work or scarce skills, which makes it quick to build.</summary>
    public static BasePolicy StrictlyInOrder(int[] order)
    {
        var values = new float[order.Length];
        for (var place = 0; place < order.Length; place++)
        {
            values[order[place]] = order.Length - place;
        }

        return new BasePolicy(order, values, Array.ConvertAll(order, _ => 1f), driveWeight: 0);
    }

    /// <summary>Every job is worth the same, and a drive outweighs any work.</summary>
    public static BasePolicy Nearest(WorkableJobs work) =>
        new(
            work,
            [.. work.HoursLeft.Select(hours => 1 / Math.Sqrt(hours))],
            DriveWeightForNearest,
            JobPrecedence.Of(work.State)
        );

    public BasePolicy OnRoutes(int[][] routes, bool keepsToThem) =>
        this with
        {
            Routes = routes,
            KeepsToRoutes = keepsToThem,
        };

    /// <summary>With each job's value multiplied by a lognormal factor.</summary>
    public BasePolicy Perturbed(Dice dice, double sigma) =>
        new(
            Queue,
            [
                .. JobValues.Select(value =>
                    value * (float)WorkTimes.Factor(RepairTimes.Lognormal, sigma, dice.NextShare())
                ),
            ],
            Hours,
            DriveWeight
        );

    public float ValuePerHour(int job, float driveHours) => JobValues[job] / (Hours[job] + (DriveWeight * driveHours));

    /// <summary>The inverse of <see cref="ValuePerHour"/>.</summary>
    public float CostOf(int job, float driveHours) => CostsOfWork[job] + (CostsOfDriveHour[job] * driveHours);

    /// <summary>Each is above the one before it in the queue, even with a slot's number in its lowest bits.</summary>
    private float[] CostsInOrder()
    {
        var costs = new float[Queue.Length];
        var least = 0;
        foreach (var job in Queue)
        {
            var bits = Math.Max(least, BitConverter.SingleToInt32Bits(Hours[job] / JobValues[job]));
            costs[job] = BitConverter.Int32BitsToSingle(bits);
            least = (bits | JobWindow.SlotBits) + 1;
        }

        return costs;
    }

    private static double FactorOf(JobClass jobClass) =>
        jobClass switch
        {
            JobClass.Urgent => ClassFactor * ClassFactor,
            JobClass.ScarceSkill => ClassFactor,
            _ => 1,
        };
}
