using MathNet.Numerics.Distributions;
using Recovery.Domain;
using Recovery.Scenarios;

namespace Recovery.Projections;

/// <summary>Percentiles over the scenarios. One that is null never comes.</summary>
internal sealed record Percentiles(double? P10, double? P50, double? P90)
{
    public static Percentiles Of(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        double? At(double share) =>
            sorted[(int)(share * sorted.Count)] is var value && double.IsFinite(value) ? Math.Round(value, 2) : null;
        return new(At(0.1), At(0.5), At(0.9));
    }

    public string InWords() => $"{Cell(P50)} ({Cell(P10)} to {Cell(P90)})";

    private static string Cell(double? value) => value is { } known ? $"{known:N0}" : "never";
}

/// <param name="ChanceInterval">Its 95% interval, from the number of scenarios.</param>
/// <param name="HoursToTarget">The median; null if that is never.</param>
/// <param name="CustomerHours">The mean; null if some customers are never restored.</param>
internal sealed record OptionView(
    string Name,
    int Crews,
    double ChanceOfTarget,
    double[] ChanceInterval,
    double? HoursToTarget,
    Percentiles HoursToTargetBand,
    double? CustomerHours,
    double Cost,
    double CrewHours,
    IReadOnlyList<string> Companies,
    SortedDictionary<string, int> CrewsBySkill,
    SortedDictionary<string, int> CrewsByYard
);

/// <summary>What staging saves against the home yard, scenario by scenario.</summary>
internal sealed record StagingView(double ChanceFromHome, Interval? CustomerHoursSaved, Interval? HoursToTargetSaved);

/// <summary>The answer before a storm, as JSON, as lines and as tables.</summary>
internal sealed class PreparationView
{
    private const string AnySkill = "any";

    private readonly Preparation preparation;
    private readonly bool hasPrices;

    public PreparationView(string hazard, Preparation preparation)
    {
        this.preparation = preparation;
        Hazard = hazard;
        hasPrices = preparation.Outcomes.Exists(outcome => outcome.Cost is not null);
        Options = preparation.Outcomes.ConvertAll(ViewOf);
        Recommended = preparation.Recommended is { } best ? ViewOf(best) : null;
        if (preparation.Recommended is { } staged && preparation.AtHome(staged) is { } home)
        {
            Interval? Saved(Func<ScenarioOutcome, double?> measure) =>
                Interval.Of(home.Trials.Zip(staged.Trials, (there, here) => Finite(measure(there) - measure(here))));
            Staging = new(home.Chance, Saved(trial => trial.CustomerHours), Saved(trial => trial.HoursToTarget));
        }
    }

    public string Hazard { get; }

    public int Scenarios => preparation.Question.Scenarios;

    public RestorationTarget Target => preparation.Question.Target;

    public Percentiles Jobs => Percentiles.Of(preparation.Jobs.Select(jobs => (double)jobs.Count()));

    public Percentiles CustomersOut => Percentiles.Of(preparation.CustomersOut);

    /// <summary>Null unless the damage must be found first.</summary>
    public Percentiles? Patrols =>
        preparation.Question.Case.Settings.HiddenDamage is null
            ? null
            : Percentiles.Of(preparation.Patrols.Select(count => (double)count));

    public SortedDictionary<string, Percentiles> JobsByKind =>
        JobsBy(job => preparation.Question.Case.Network.Find(job.Id)!.Kind);

    public SortedDictionary<string, Percentiles> JobsBySkill => JobsBy(job => job.Skill ?? AnySkill);

    public string CostUnit => hasPrices ? "money" : "crew-hours";

    public List<OptionView> Options { get; }

    /// <summary>Null if no option meets the target.</summary>
    public OptionView? Recommended { get; }

    /// <summary>Why that one is recommended, or why none can be.</summary>
    public string Reason =>
        Recommended is { } best
            ? $"{best.Name} is the cheapest option that gets {Aim}: the chance is {Percent(best.ChanceOfTarget)}."
            : $"No option gets {Aim} with a chance of {Percent(Target.Confidence)}. {WhyNone()}";

    /// <summary>Of the recommended option; null if it stages no crew.</summary>
    public StagingView? Staging { get; }

    private string Aim =>
        $"{Percent(Target.Share)} of those who lose power back within {Words.Count(Target.Hours, "hour")}";

    public static string Percent(double share) => $"{100 * share:0.#}%";

    /// <summary>The answer first.</summary>
    public IEnumerable<string> Lines()
    {
        yield return Reason;
        if (Staging is { CustomerHoursSaved: { } saved })
        {
            yield return $"Staging saves {saved.Mean:N0} customer-hours ({saved.Low:N0} to {saved.High:N0}). "
                + $"With all crews at the home yard, the chance is {Percent(Staging.ChanceFromHome)}.";
        }

        var patrols = Patrols is null ? "" : $" and {Patrols.InWords()} patrols";
        yield return $"{Hazard}. In {Words.Count(Scenarios, "scenario")} there are {Jobs.InWords()} jobs{patrols}, "
            + $"with {CustomersOut.InWords()} customers out. Brackets hold eight scenarios in ten.";
    }

    public IEnumerable<ReportTable> Tables()
    {
        string[] RowOf(OptionView option) =>
            [
                $"{option.Crews}",
                string.Join(", ", option.Companies),
                $"{Percent(option.ChanceOfTarget)} ({string.Join(" to ", option.ChanceInterval.Select(Percent))})",
                option.HoursToTargetBand.InWords(),
                option.CustomerHours is { } hours ? $"{hours:N0}" : "some stay out",
                $"{option.Cost:N0}",
            ];
        string[] headings = ["Crews", "With", "Chance (95% interval)", "Hours to target", "Customer-hours"];
        yield return new ReportTable(
            "The options, the cheapest first.",
            [.. headings, hasPrices ? "Cost" : "Crew-hours"],
            Options.ConvertAll(RowOf)
        )
        {
            TextColumns = 2,
        };

        var kinds = JobsByKind.Select(kind => new[] { kind.Key, kind.Value.InWords() });
        var skills = JobsBySkill.Select(skill => new[] { $"with skill {skill.Key}", skill.Value.InWords() });
        yield return new ReportTable("The work.", ["Kind or skill", "Jobs"], [.. kinds, .. skills]);
        if (preparation.Recommended is { Option.Crews: var crews })
        {
            var rows =
                from crew in crews
                group crew by (Yard: YardOf(crew), crew.Profile.Details.Company, Skills: SkillsOf(crew)) into alike
                orderby alike.Key
                select new[] { alike.Key.Yard, alike.Key.Company ?? "", alike.Key.Skills, $"{alike.Count()}" };
            yield return new ReportTable("The recommended crews.", ["Yard", "Company", "Skills", "Crews"], [.. rows])
            {
                TextColumns = 3,
            };
        }
    }

    private static double? Finite(double? value) => value is { } known && double.IsFinite(known) ? known : null;

    private static string SkillsOf(StagedCrew crew) =>
        crew.Profile.Skills.IsEmpty ? AnySkill : string.Join('|', crew.Profile.Skills);

    private static string YardOf(StagedCrew crew) => crew.Yard?.Name ?? Recovery.Scenarios.Staging.Home;

    private static SortedDictionary<string, int> Counts(IEnumerable<string> names) =>
        new(names.CountBy(name => name).ToDictionary(), StringComparer.Ordinal);

    private SortedDictionary<string, Percentiles> JobsBy(Func<Job, string> nameOf)
    {
        var counts = preparation.Jobs.Select(jobs => jobs.CountBy(nameOf).ToDictionary()).ToList();
        Percentiles Of(string name) => Percentiles.Of(counts.Select(each => (double)each.GetValueOrDefault(name)));
        var names = counts.SelectMany(each => each.Keys).Distinct();
        return new(names.ToDictionary(name => name, Of), StringComparer.Ordinal);
    }

    private OptionView ViewOf(OptionOutcome outcome)
    {
        var hours = Percentiles.Of(outcome.Trials.Select(trial => trial.HoursToTarget));
        var met = outcome.Chance * Scenarios;

        // Clopper and Pearson's interval.
        var low = met < 0.5 ? 0 : Beta.InvCDF(met, Scenarios - met + 1, 0.025);
        var high = met > Scenarios - 0.5 ? 1 : Beta.InvCDF(met + 1, Scenarios - met, 0.975);
        var customerHours = Interval.Of(outcome.Trials.Select(trial => trial.CustomerHours))?.Mean;
        return new OptionView(
            outcome.Option.Name,
            outcome.Option.Crews.Count,
            outcome.Chance,
            [Math.Round(low, 3), Math.Round(high, 3)],
            hours.P50,
            hours,
            customerHours is { } mean ? Math.Round(mean, 1) : null,
            Math.Round(hasPrices ? outcome.Cost ?? 0 : outcome.CrewHours, 2),
            Math.Round(outcome.CrewHours, 1),
            [.. outcome.Option.Offers.Select(offer => offer.Company).Distinct()],
            Counts(outcome.Option.Crews.Select(SkillsOf)),
            Counts(outcome.Option.Crews.Select(YardOf))
        );
    }

    private string WhyNone()
    {
        var bound = Target.ChanceIn(preparation.Unlimited);
        if (bound < Target.Confidence)
        {
            return $"Even with a crew at every job from the start it is {Percent(bound)}: the repairs take too long.";
        }

        var crews = preparation.Largest.Crews.Select(crew => crew.Profile.Skills).ToList();
        var lacking = JobsBySkill.Keys.Where(skill => !crews.Exists(own => own.IsEmpty || own.Contains(skill)));
        var best = Options.MaxBy(option => option.ChanceOfTarget)!;
        return lacking.Except([AnySkill]).ToList() is [_, ..] skills
            ? $"No crew has the skill {Words.Few(skills)}."
            : $"The best is {best.Name}, with {Percent(best.ChanceOfTarget)}. It takes more or earlier crews.";
    }
}
