using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>One decision to be made: all that a policy may see, and the means to simulate it.</summary>
/// <param name="hurry">Asks a search to stop after its current round.</param>
internal sealed class DecisionProblem(WorkableJobs work, PolicyOptions options, CancellationToken hurry) : IDisposable
{
    /// <summary>
    /// A forecast is only shown, so it gets about a millisecond. See <see cref="KernelModel.StepsPerRollout"/>.
    /// </summary>
    private const long StepsForForecast = 20_000_000;

    private const int MaxBlocksForForecast = 64;

    /// <summary>
    /// Crews mostly take jobs near them, so a typical drive is only this share of the mean drive between two jobs.
    /// </summary>
    private const double TypicalShareOfMeanDrive = 0.4;

    private KernelPool? pool;
    private SampledWork? scenarios;
    private object? scenariosLock;

    public WorkableJobs Work => work;

    public PolicyOptions Options => options;

    /// <inheritdoc cref="SwitchingDecision.BestOrder"/>
    public IReadOnlyList<ComponentId>? BestOrderWithSwitching { get; init; }

    public Dice Dice { get; } = new Dice(options.Seed).For("policy").For(work.State.Epoch);

    public bool IsPaperModel { get; } = PaperModelCheck.Fits(work);

    public double TypicalDriveHours { get; } = TypicalDriveHoursIn(work);

    /// <summary>Routes matter only where crews drive, and hold only where the jobs are known.</summary>
    public bool SeeksRoutes => TypicalDriveHours > 0 && work.HiddenJobs.Count == 0;

    /// <summary>The rules that the options name as base policies; empty for the policy's own choice.</summary>
    public Rule[] BaseRules => [.. options.BasePolicies.Distinct().Select(name => (Rule)options.Registry.Find(name)!)];

    public RatioOrder Ratio => field ??= new RatioOrder(work, work.Expected.Weight);

    /// <summary>Crew-hours, with a typical drive counted as part of each job.</summary>
    public double[] HoursWithDrives =>
        field ??= [.. KernelModel.Hours.Select((hours, job) => (double)hours * work.Jobs[job].CrewsNeeded)];

    public RatioOrder RatioWithDrives => field ??= new RatioOrder(work, work.Expected.Weight, HoursWithDrives);

    public KernelModel KernelModel => field ??= new KernelModel(work, Dice, TypicalDriveHours);

    public ProblemData Data => field ??= new ProblemData(work, TypicalDriveHours);

    /// <summary>The job that each available crew holds, or none.</summary>
    public int[] HeldJobs => Data.HeldJobs;

    /// <summary>Several threads may be the first to ask.</summary>
    private SampledWork Scenarios =>
        LazyInitializer.EnsureInitialized(ref scenarios, ref scenariosLock, () =>
            new SampledWork(work, KernelModel.Durations, Dice)
        );

    /// <summary>The job of each available crew, once urgent work has its crews.</summary>
    public int[] JobsAfterUrgent(int[] order) => JobsAfter(order, matching => matching.MatchUrgent());

    /// <summary>The job of each available crew in the plan that a rule's order gives.</summary>
    public int[] JobsInPlan(int[] order) => JobsAfter(order, matching => matching.MatchAll([]));

    public KernelPool Kernels => pool ??= new KernelPool(KernelModel, options.Threads, options.Width);

    /// <summary>
    /// Is there a choice in the paper's model? Not when every job gets a crew, or every crew has a committed job.
    /// </summary>
    public bool HasChoice => work.CrewCount < work.Count && work.Committed.Length < work.CrewCount;

    /// <summary>May a search go on after <paramref name="rounds"/> rounds? The first always runs.</summary>
    public bool MayContinue(int rounds) =>
        rounds == 0 || (rounds < (options.Rounds ?? int.MaxValue) && !hurry.IsCancellationRequested);

    /// <summary>
    /// The budget that was set; else <paramref name="usual"/> rollouts, or for a large case as many as are
    /// <paramref name="affordable"/>.
    /// </summary>
    public long BudgetOr(long usual, long affordable) =>
        options.Budget ?? Math.Clamp(affordable, SampleBlock.Size, usual);

    public SuccessiveHalving CreateFieldRace() =>
        new(Kernels, (kernel, block) => SampleField(kernel, block), Data.StepsPerRollout);

    /// <summary>This thread's simulator, with that block of futures.</summary>
    public Simulator SampleField(RolloutKernel kernel, int block)
    {
        var simulator = kernel.SimulatorFor(Data);
        Scenarios.Fill(block, simulator.TrueHours);
        return simulator;
    }

    /// <summary>The field model, in the block that this thread's simulator has sampled.</summary>
    /// <param name="horizon">In place of <see cref="ProblemData.Horizon"/>.</param>
    public BlockOutcome SimulateField(RolloutKernel kernel, BasePolicy basePolicy, int[] first, int? horizon = null)
    {
        var simulator = kernel.SimulatorFor(Data);
        simulator.Run(basePolicy, first, horizon ?? Data.Horizon);
        return kernel.ScoreFinishTimes(simulator.Finishes, []);
    }

    /// <summary>The customer-hours to come in the paper's model, if crews follow <paramref name="order"/>.</summary>
    public double Forecast(BasePolicyOrder order) => MeanCustomerHours(KernelModel.StepsPerRollout, (kernel, block) =>
        {
            kernel.SampleDurations(block);
            return kernel.Run(order.For(block, kernel.Order));
        });

    /// <summary>The customer-hours to come in the field model.</summary>
    public double Forecast(BasePolicy basePolicy, int[] first) =>
        MeanCustomerHours(Data.StepsPerWholeRollout, (kernel, block) =>
        {
            SampleField(kernel, block);
            return SimulateField(kernel, basePolicy, first, horizon: work.Count);
        });

    public void Dispose() => pool?.Dispose();

    /// <summary>
    /// From a tour of the jobs in a random order, which samples all pairs in linear time. It is zero only if all jobs
    /// are in one place.
    /// </summary>
    public static double TypicalDriveHoursIn(WorkableJobs work)
    {
        var order = work.All.ToArray();
        new Dice(work.Count).Shuffle<int>(order, order.Length);
        Place? PlaceAt(int index) => work.Jobs[order[index % work.Count]].Place;
        var sum = work.All.Sum(index => work.State.HoursToDrive(PlaceAt(index), PlaceAt(index + 1)));
        return sum * TypicalShareOfMeanDrive / Math.Max(1, work.Count);
    }

    /// <summary>Without work orders the simulator sends the free crews itself, as the plan will.</summary>
    private int[] JobsAfter(int[] order, Action<CrewMatching> match)
    {
        if (!work.HasWorkOrders)
        {
            return HeldJobs;
        }

        var state = work.State;
        var queue = JobQueue.Of(state, [.. order.Select(job => work.Jobs[job].Id)], JobPrecedence.Of(state));
        var matching = new CrewMatching(state, queue, choices: null, Ratio.PaysToMove);
        match(matching);
        return
        [
            .. work.AvailableCrews.Select(crew =>
                matching.Roster.Jobs.TryGetValue(crew.Id, out var job)
                    ? work.JobNumbers.GetValueOrDefault(job.Id, WorkableJobs.None)
                    : WorkableJobs.None
            ),
        ];
    }

    private double MeanCustomerHours(long steps, Func<RolloutKernel, int, BlockOutcome> run)
    {
        if (!options.Forecasts)
        {
            return double.NaN;
        }

        var means = new double[
            Math.Clamp(StepsForForecast / (Math.Max(1, steps) * SampleBlock.Size), 1, MaxBlocksForForecast)
        ];
        Kernels.Run(means.Length, SampleBlock.Size * steps, (kernel, block) =>
            means[block] = run(kernel, block).CustomerHours
        );
        return means.Average();
    }
}
