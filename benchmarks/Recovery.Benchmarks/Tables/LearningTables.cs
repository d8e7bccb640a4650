using Recovery.Domain;
using Recovery.Projections;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Benchmarks;

/// <summary>Recoveries whose true work is not that of the table, with learning and without.</summary>
internal sealed class LearningTables(string policyName, int firstSeed, int cases)
{
    private const string SlowKind = "pole";

    private static readonly double[] Factors = [0.4, 1, 2];

    private static readonly (string Name, Func<int, Case> Generate)[] Families =
    [
        ("Rural", seed => Countryside.Of(ties: 0, seed)),
        ("Tickets", Countryside.AsTickets),
    ];

    private readonly Policy policy = new(
        new PolicyOptions
        {
            Name = policyName,
            Threads = 1,
            Forecasts = false,
        }
    );

    /// <summary>The bands that are given once a quarter of the repairs are done, against what then comes.</summary>
    public void PrintBands()
    {
        Markdown.Head(["Case", .. Factors.Select(factor => $"Work at {factor} times the table")]);
        foreach (var (name, generate) in Families)
        {
            string Held(double factor)
            {
                var runs = ForEachSeed(seed => BandsHeld(FieldOf(generate(seed), seed, _ => factor)));
                var learned = Interval.Of(runs.Select(run => run.Learned))!;
                return $"{Markdown.Percent(learned, whole: 1)} ({100 * runs.Average(run => run.ByTable):0}%)";
            }

            Markdown.Row([name, .. Factors.Select(Held)]);
        }
    }

    /// <summary>The same bands where shifts, rest, switching, and arriving crews all come together.</summary>
    public void PrintBandsWithAid()
    {
        Markdown.Head("Case", "With learning", "With the table taken as known");
        var runs = ForEachSeed(seed => BandsHeld(FieldOf(AidedStorm.Of(seed), seed, _ => 1)));
        Markdown.Row(
            "Storm with aid",
            Markdown.Percent(Interval.Of(runs.Select(run => run.Learned))!, whole: 1),
            Markdown.Percent(Interval.Of(runs.Select(run => run.ByTable))!, whole: 1)
        );
    }

    /// <summary>The customer-hours that learning saves, where half the jobs are of a kind that may be slow.</summary>
    public void PrintDecisions()
    {
        Markdown.Head("Case", "One kind at 3 times the table", "A right table");
        foreach (var (name, generate) in Families)
        {
            string Saved(double factor)
            {
                var runs = ForEachSeed(seed =>
                {
                    var opening = WithTwoKinds(generate(seed), seed);
                    double FactorOf(Job job) => opening.Network.Find(job.Id)!.Kind == SlowKind ? factor : 1;
                    double CustomerHours(Case each) =>
                        ClosedLoop.Run(FieldOf(each, seed, FactorOf), policy).Measures.CustomerHours;
                    return (With: CustomerHours(opening), Without: CustomerHours(WithoutLearning(opening)));
                });
                var saved = Interval.Of(runs.Select(run => (double?)run.Without - run.With))!;
                return Markdown.Percent(saved, runs.Average(run => run.Without));
            }

            Markdown.Row(name, Saved(3), Saved(1));
        }
    }

    /// <summary>Estimates follow every plan, as in the service.</summary>
    public void PrintCustomerTimes()
    {
        Markdown.Head("Work", "Changes a load", "First time missed", "Last time missed", "Early by, median");
        foreach (var factor in Factors)
        {
            var scores = ForEachSeed(seed => CustomerTimes(Countryside.AsTickets(seed), seed, factor));
            string Share(Func<CustomerTimeScore, double> of) =>
                Markdown.Percent(Interval.Of(scores.Select(score => (double?)of(score)))!, whole: 1);
            Markdown.Row(
                $"{factor} times the table",
                $"{scores.Average(score => score.ChangesPerLoad):0.0}",
                Share(score => score.FirstMissed),
                Share(score => score.LastMissed),
                $"{scores.Average(score => score.MedianHoursEarly):0.0} h"
            );
        }
    }

    private static Field FieldOf(Case opening, int seed, Func<Job, double> factorOf, Action<Entry>? log = null) =>
        new(new RecoveryId("learning"), opening, Truth.Draw(opening.Settings, seed).Times(factorOf), log);

    private static Case WithoutLearning(Case opening) =>
        opening with
        {
            Settings = opening.Settings with { Learning = false },
        };

    private static Case WithTwoKinds(Case opening, int seed) =>
        opening with
        {
            Network = new Network(
                opening.Network.Components.Select(component =>
                    new Dice(seed).For("kind").For(component.Id.Value).NextShare() < 0.5
                        ? component with
                        {
                            Kind = SlowKind,
                        }
                        : component
                )
            ),
        };

    private List<T> ForEachSeed<T>(Func<int, T> run) =>
        [.. Enumerable.Range(firstSeed, cases).AsParallel().AsOrdered().Select(run)];

    private (double? Learned, double? ByTable) BandsHeld(Field field)
    {
        var openAtQuarter = 0.75 * field.State.Jobs.Count;
        var coverages = default(EstimateCoverage[]);
        Run(field, () =>
        {
            if (coverages is null && field.State.Jobs.Count <= openAtQuarter)
            {
                RecoveryState[] states = [field.State, field.State with { Case = WithoutLearning(field.State.Case) }];
                coverages = Array.ConvertAll(states, state => new EstimateCoverage(policy.Estimate(state)));
            }

            Array.ForEach(coverages ?? [], coverage => coverage.Observe(field.State));
        });
        return (coverages![0].Share, coverages[1].Share);
    }

    private CustomerTimeScore CustomerTimes(Case opening, int seed, double factor)
    {
        var follower = new Follower();
        var scorer = new EstimateScorer();
        var field = FieldOf(opening, seed, _ => factor, entry => scorer.Add(follower.Follow(entry)));
        Run(field, () => field.Hear(new EstimatesIssued(policy.Estimate(field.State))));
        return scorer.Summarize().TellCustomers!;
    }

    private void Run(Field field, Action afterPlan)
    {
        do
        {
            if (field.State.NeedsPlan)
            {
                field.Follow(Fitting.Fit(field.State, policy.Rank(field.State), 0));
            }

            afterPlan();
        } while (field.Advance().Count > 0);
    }
}
