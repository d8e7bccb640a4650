namespace Recovery.Rollout;

/// <summary>One decision to be made: all that a policy may see, and the means to simulate it.</summary>
/// <param name="hurry">Asks a search to stop after its current round.</param>
internal sealed class Question(Workload work, PolicyOptions options, CancellationToken hurry) : IDisposable
{
    private Workers? workers;

    public Workload Work => work;

    public PolicyOptions Options => options;

    public Dice Dice { get; } = new Dice(options.Seed).For("policy").For(work.State.Epoch);

    public RatioRule Ratio => field ??= new RatioRule(work, work.Weight);

    public Model Model => field ??= new Model(work, Dice);

    public Workers Workers => workers ??= new Workers(Model, options.Threads, options.Width);

    /// <summary>Is there a choice? Not when every job gets a crew, or every crew is spoken for.</summary>
    public bool IsOpen => work.Crews < work.Count && work.Committed.Length < work.Crews;

    /// <summary>May a search go on after <paramref name="rounds"/> rounds? The first always runs.</summary>
    public bool MayContinue(int rounds) => rounds == 0 || (rounds < (options.Rounds ?? int.MaxValue) && !hurry.IsCancellationRequested);

    /// <summary>The budget that was set; else <paramref name="usual"/> rollouts, or as many as <paramref name="mostSteps"/> pay for.</summary>
    public long BudgetOr(long usual, long mostSteps) => options.Budget ?? Math.Clamp(mostSteps / Model.Steps, Block.Futures, usual);

    /// <summary>The customer-hours to come if crews follow <paramref name="order"/>.</summary>
    public double? Forecast(BaseOrder order)
    {
        if (work.Count == 0 || work.Crews == 0)
        {
            return work.Count == 0 ? 0 : null;
        }

        var means = new double[Math.Clamp(20_000_000 / (Model.Steps * Block.Futures), 1, 64)];
        Workers.Run(means.Length, Block.Futures, (kernel, block) =>
        {
            kernel.Draw(block);
            means[block] = kernel.Run(order.For(block, kernel.Order)).CustomerHours;
        });
        return means.Average();
    }

    public void Dispose() => workers?.Dispose();
}

/// <summary>A policy's order of the workload's jobs, and for each a sentence on why (or nothing).</summary>
internal sealed record Choice(int[] Order, Func<int, string> Why)
{
    public long Rollouts { get; init; }

    public int Rounds { get; init; }

    /// <summary>The forecast, where the search gave one.</summary>
    public double? CustomerHours { get; init; }

    public string? Note { get; init; }

    /// <summary>A rule's choice where a search was asked for.</summary>
    public static Choice WithoutSearch(string rule, Question question, string because) =>
        Rule.Choose(rule, question) with { Note = $"No search ran, as {because}. This is the order of the {rule} rule." };
}
