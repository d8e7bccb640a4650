using System.Collections.Immutable;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>One decision to be made: all that a policy may see, and the means to simulate it.</summary>
/// <param name="hurry">Asks a search to stop after its current round.</param>
internal sealed class DecisionProblem(Workload work, PolicyOptions options, CancellationToken hurry) : IDisposable
{
    private const long StepsForForecast = 20_000_000;

    private KernelPool? pool;

    public Workload Work => work;

    public PolicyOptions Options => options;

    public Dice Dice { get; } = new Dice(options.Seed).For("policy").For(work.State.Epoch);

    public bool IsPaperModel { get; } = PolicyChecks.BeyondPaperModel(work).Count == 0;

    /// <summary>Crews mostly take jobs near them, so this is a part of the mean drive between two jobs.</summary>
    public double TypicalDriveHours { get; } =
        work.All.Sum(job =>
            work.State.Settings.TravelHours(
                work.Jobs[job].Place,
                work.Jobs[(job + (work.Count / 2)) % work.Count].Place
            )
        )
        * 0.4
        / Math.Max(1, work.Count);

    public RatioRule Ratio => field ??= new RatioRule(work, work.Weight);

    public KernelModel KernelModel => field ??= new KernelModel(work, Dice, TypicalDriveHours);

    public FieldModel FieldModel => field ??= new FieldModel(work, KernelModel.Durations);

    /// <summary>The job that each available crew holds, or none.</summary>
    public int[] HeldJobs => field ??= [.. FieldModel.Crews.Select(crew => crew.HeldJob)];

    public KernelPool Kernels => pool ??= new KernelPool(KernelModel, options.Threads, options.Width);

    /// <summary>Is there a choice in the paper's model? Not when every job gets a crew, or every crew is spoken for.</summary>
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
        new(
            Kernels,
            (kernel, block) => kernel.FieldSimulatorFor(FieldModel).SampleWork(block),
            FieldModel.StepsPerRollout
        );

    /// <summary>The field model, in the block that this thread's walk has drawn.</summary>
    public BlockOutcome SimulateField(RolloutKernel kernel, BasePolicy basePolicy, int[] first)
    {
        var simulator = kernel.FieldSimulatorFor(FieldModel);
        simulator.Run(basePolicy, first);
        return kernel.ScoreFinishTimes(simulator.Finishes, []);
    }

    /// <summary>The customer-hours to come in the paper's model, if crews follow <paramref name="order"/>.</summary>
    public double Forecast(BaseOrder order) => MeanCustomerHours(KernelModel.StepsPerRollout, (kernel, block) =>
        {
            kernel.SampleDurations(block);
            return kernel.Run(order.For(block, kernel.Order));
        });

    /// <summary>The customer-hours to come in the field model.</summary>
    public double Forecast(BasePolicy basePolicy, int[] first) =>
        MeanCustomerHours(FieldModel.StepsPerRollout, (kernel, block) =>
        {
            kernel.FieldSimulatorFor(FieldModel).SampleWork(block);
            return SimulateField(kernel, basePolicy, first);
        });

    public void Dispose() => pool?.Dispose();

    private double MeanCustomerHours(long steps, Func<RolloutKernel, int, BlockOutcome> run)
    {
        if (!options.Forecasts)
        {
            return double.NaN;
        }

        var means = new double[Math.Clamp(StepsForForecast / (Math.Max(1, steps) * SampleBlock.Size), 1, 64)];
        Kernels.Run(means.Length, SampleBlock.Size * steps, (kernel, block) =>
            means[block] = run(kernel, block).CustomerHours
        );
        return means.Average();
    }
}

/// <summary>A policy's order of the workload's jobs, and for each a sentence on why (or nothing).</summary>
internal sealed record PolicyChoice(int[] Order, Func<int, string> ReasonFor)
{
    /// <summary>The crews that are to take a new job, where the policy says who goes where.</summary>
    public ImmutableArray<(CrewId, ComponentId)>? Pairs { get; init; }

    public long Rollouts { get; init; }

    public int Rounds { get; init; }

    /// <summary>The forecast, where the search gave one.</summary>
    public double? CustomerHours { get; init; }

    public string? Note { get; init; }

    /// <summary>A rule's choice where a search was asked for.</summary>
    public static PolicyChoice WithoutSearch(string rule, DecisionProblem problem, string because) =>
        Rule.Choose(rule, problem) with
        {
            Note = $"No search ran, as {because}. This is the order of the {rule} rule.",
        };
}
