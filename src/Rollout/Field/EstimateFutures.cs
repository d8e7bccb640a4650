namespace Recovery.Rollout;

/// <summary>
/// Futures in which crews finish what they hold, and then follow a base policy that stands in for the real one.
/// </summary>
internal sealed class EstimateFutures
{
    /// <summary>1,024 futures put about a hundred beyond each end of a band.</summary>
    private const int MaxBlocks = 64;

    private const int MinBlocks = 4;

    /// <summary>Lowers the number of futures in a large case. See <see cref="KernelModel.StepsPerRollout"/>.</summary>
    private const long MaxSteps = 8_000_000_000;

    // For each block, a row of futures for each section, job or crew.
    private readonly float[][] poweredAt = [];
    private readonly float[][] finishes = [];
    private readonly int[][] nextJobs = [];

    /// <param name="policy">Null when there is no crew or no job. There are no futures then.</param>
    /// <param name="given">The number of blocks, in place of what the size of the case allows.</param>
    public EstimateFutures(DecisionProblem problem, EstimatePolicy? policy, int? given = null)
    {
        if (policy is null)
        {
            return;
        }

        var stepsPerBlock = problem.Data.StepsPerWholeRollout * SampleBlock.Size;
        var blocks = given ?? (int)Math.Clamp(MaxSteps / stepsPerBlock, MinBlocks, MaxBlocks);
        Count = blocks * SampleBlock.Size;
        poweredAt = new float[blocks][];
        finishes = new float[blocks][];
        nextJobs = new int[blocks][];
        var held = problem.HeldJobs;
        var posterior = new PosteriorDraws(problem.Work, problem.Dice.For("posterior"));
        problem.Kernels.Run(blocks, stepsPerBlock, (kernel, block) =>
        {
            var simulator = problem.SampleField(kernel, block);
            posterior.ApplyTo(simulator.TrueHours, block);
            simulator.Run(policy.For(block, problem.Dice.For("estimates").For(block)), held, problem.Work.Count);
            poweredAt[block] = new float[(problem.KernelModel.Sections.Length + 1) * SampleBlock.Size];
            kernel.ScoreFinishTimes(simulator.Finishes, poweredAt[block]);
            finishes[block] = [.. simulator.Finishes];
            nextJobs[block] = [.. simulator.NextJobs];
        });
    }

    public int Count { get; }

    /// <summary>The hours until the section has power, in each future.</summary>
    public float[] PoweredAt(int section) => Row(poweredAt, section);

    public float[] FinishesOf(int job) => Row(finishes, job);

    /// <summary>The first job that the crew chose for itself in each future, or none.</summary>
    public int[] NextJobsOf(int crew) => Row(nextJobs, crew);

    private static T[] Row<T>(T[][] blocks, int row)
    {
        var values = new T[blocks.Length * SampleBlock.Size];
        foreach (var (index, block) in blocks.Index())
        {
            Array.Copy(block, row * SampleBlock.Size, values, index * SampleBlock.Size, SampleBlock.Size);
        }

        return values;
    }
}
