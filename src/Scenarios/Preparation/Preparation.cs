using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Scenarios;

/// <summary>What is asked before a storm.</summary>
/// <param name="DamageFor">By a seed. Any thread may call it.</param>
internal sealed record PreparationQuestion(
    Case Case,
    Func<long, IEnumerable<Damage>> DamageFor,
    RestorationTarget Target
)
{
    public required int Scenarios { get; init; }

    /// <summary>Its seed is that of the first scenario.</summary>
    public required PolicyOptions Policy { get; init; }

    /// <summary>The numbers of crews to try, where there are no offers.</summary>
    public IReadOnlyList<int> Counts { get; init; } = [];

    public IReadOnlyList<Offer> Offers { get; init; } = [];

    public IReadOnlyList<Yard> Yards { get; init; } = [];
}

/// <summary>Tries numbers of crews, or sets of offers, on the same drawn storms.</summary>
internal sealed class Preparation
{
    /// <summary>Of so many offers, every set is tried.</summary>
    private const int OffersTriedInFull = 5;

    private const int RoundsOfTrimming = 3;
    private const int SetsInRound = 10;

    /// <summary>Two rows may say the same, and still be two offers.</summary>
    private static readonly IEqualityComparer<Offer?> Same = ReferenceEqualityComparer.Instance;

    private readonly Action<double> progress;
    private readonly CancellationToken cancel;
    private readonly RecoveryState opened;
    private readonly Staging staging;
    private readonly RecoveryState[] storms;

    /// <param name="progress">Hears the share of each pass over the scenarios that is done, from any thread.</param>
    /// <exception cref="InvalidInputException">An option has too many crews.</exception>
    public Preparation(PreparationQuestion question, Action<double> progress, CancellationToken cancel)
    {
        Question = question;
        this.progress = progress;
        this.cancel = cancel;
        var calm = question.Case with { Damage = [] };
        opened = new Field(new RecoveryId("scenario"), calm, Truth.Draw(calm.Settings, 0)).State;
        storms = new RecoveryState[question.Scenarios];
        CustomersOut = new double[question.Scenarios];
        Patrols = new int[question.Scenarios];
        Unlimited = new ScenarioOutcome[question.Scenarios];
        var options = FirstOptions();
        Largest = options.MaxBy(option => option.Crews.Count)!;
        if (Largest.Crews.Count > RolloutKernel.MaxCrews)
        {
            throw new InvalidInputException($"An option may have at most {RolloutKernel.MaxCrews:N0} crews.");
        }

        SideBySide.Run(storms.Length, question.Policy.Threads, number => storms[number] = StormOf(number), cancel);
        staging = new Staging(question.Yards, calm.Crews, Jobs.SelectMany(jobs => jobs));
        Try(options);
        for (var round = 0; round < RoundsOfTrimming && question.Offers.Count > OffersTriedInFull; round++)
        {
            Try([.. CheaperSets().Take(SetsInRound).Select(offers => CrewOption.Of(opened.Case, offers))]);
        }

        Outcomes.Sort((one, other) => RankOf(one).CompareTo(RankOf(other)));
    }

    public PreparationQuestion Question { get; }

    public DateTimeOffset Start => opened.Now;

    /// <summary>The cheapest first.</summary>
    public List<OptionOutcome> Outcomes { get; } = [];

    /// <summary>The cheapest that meets the target; null if none does.</summary>
    public OptionOutcome? Recommended =>
        Outcomes.Where(outcome => outcome.Chance >= Question.Target.Confidence).MinBy(RankOf);

    /// <summary>The option with the most crews.</summary>
    public CrewOption Largest { get; }

    /// <summary>By scenario, like the three that follow.</summary>
    public IEnumerable<IEnumerable<Job>> Jobs => storms.Select(storm => storm.Jobs.Values);

    public double[] CustomersOut { get; }

    public int[] Patrols { get; }

    /// <summary>With a crew at every job from the start.</summary>
    public ScenarioOutcome[] Unlimited { get; }

    /// <summary>The same crews if all set out from the home yard; null where that is what they do.</summary>
    public OptionOutcome? AtHome(OptionOutcome outcome)
    {
        var isStaged = outcome.Option.Crews.Any(crew => crew.Yard is { } yard && Question.Yards.Contains(yard));
        return isStaged && staging.HomePlace is { } home
            ? OutcomesOf([outcome.Option.AllAt(new Yard(Staging.Home, home, int.MaxValue))])[0]
            : null;
    }

    private static (double, int, double) RankOf(OptionOutcome outcome) =>
        (outcome.Cost ?? 0, outcome.Option.Crews.Count, -outcome.Chance);

    /// <summary>Of many offers, the best value is taken first, then the two best, and so on.</summary>
    private List<CrewOption> FirstOptions()
    {
        if (Question.Offers.Count == 0)
        {
            return [.. Question.Counts.Select(count => CrewOption.Of(opened.Case, count))];
        }

        var offers = Question.Offers.OrderBy(offer => offer.PriceBefore(Question.Target.Hours)).ToList();
        var sets = offers.Count > OffersTriedInFull
            ? Enumerable.Range(0, offers.Count + 1).Select(count => offers.Take(count))
            : Enumerable.Range(0, 1 << offers.Count).Select(set => offers.Where((_, bit) => (set >> bit) % 2 == 1));
        return [.. sets.Select(set => CrewOption.Of(opened.Case, [.. set]))];
    }

    /// <summary>The recommended set less one offer, or with a cheaper one in its place.</summary>
    private IEnumerable<List<Offer>> CheaperSets()
    {
        var best = Recommended;
        var hours = best?.Trials.Average(trial => trial.HoursToEnd) ?? 0;
        double CostOf(Offer? offer) =>
            offer is null
                ? 0
                : offer.CostToCome + (offer.Crews * offer.HourlyCost * Math.Max(0, hours - offer.ArrivalHours));
        bool IsTried(List<Offer> set) =>
            Outcomes.Exists(outcome => outcome.Option.Offers.ToHashSet(Same).SetEquals(set));

        var taken = best?.Option.Offers ?? [];
        return from dropped in taken
               from added in Question.Offers.Except(taken, Same).Append(null)
               where CostOf(added) < CostOf(dropped)
               orderby added is not null, CostOf(dropped) - CostOf(added)
               let set = taken.Except([dropped], Same).Append(added).OfType<Offer>().ToList()
               where !IsTried(set)
               select set;
    }

    /// <summary>Switching is planned once for each storm, with the most crews.</summary>
    private RecoveryState StormOf(int number)
    {
        var damaged = opened.Case with
        {
            Damage = [.. Question.DamageFor(Question.Policy.Seed + number)],
            Crews = [.. Largest.Crews.Select(crew => crew.Profile)],
        };
        var storm = opened with { Case = damaged, JobsState = JobsState.Of(damaged, opened.Format) };
        return storm.With(CrewsState.Of(damaged)).AsOfItsTime();
    }

    private void Try(List<CrewOption> options) =>
        Outcomes.AddRange(options.Count == 0 ? [] : OutcomesOf(options.ConvertAll(each => each.StagedBy(staging))));

    private List<OptionOutcome> OutcomesOf(List<CrewOption> options)
    {
        var share = Question.Target.Share;
        var trials = options.ConvertAll(_ => new ScenarioOutcome[storms.Length]);
        var isFirstPass = Outcomes.Count == 0;
        var done = 0;
        void TryAll(int number)
        {
            var scenario = new StormScenario(storms[number], Question.Policy, Question.Policy.Seed + number);
            if (isFirstPass)
            {
                CustomersOut[number] = scenario.CustomersOut;
                Patrols[number] = scenario.Patrols;
                Unlimited[number] = scenario.Try([new CrewProfile(new CrewId("any"))], share, isUnlimited: true);
            }

            foreach (var (option, own) in options.Zip(trials))
            {
                own[number] = scenario.Try(option.Crews.Select(crew => crew.Profile), share);
            }

            progress((double)Interlocked.Increment(ref done) / storms.Length);
        }

        SideBySide.Run(storms.Length, Question.Policy.Threads, TryAll, cancel);
        return [.. options.Zip(trials, (option, own) => OptionOutcome.Of(option, own, Question.Target, opened))];
    }
}
