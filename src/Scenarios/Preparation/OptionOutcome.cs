using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>So many of those who lose power are to be back within so many hours, with that confidence.</summary>
internal sealed record RestorationTarget(double Share, double Hours, double Confidence)
{
    public double ChanceIn(IReadOnlyList<ScenarioOutcome> trials) =>
        (double)trials.Count(trial => trial.HoursToTarget <= Hours + DutyWindow.Tolerance) / trials.Count;
}

/// <summary>How one option fares, in the order of the scenarios.</summary>
/// <param name="Chance">That the target is met.</param>
/// <param name="CrewHours">On duty, from each crew's arrival to the last repair. It is the mean, like the cost.</param>
/// <param name="Cost">Of the crews that have a price; null if none has.</param>
internal sealed record OptionOutcome(
    CrewOption Option,
    ScenarioOutcome[] Trials,
    double Chance,
    double CrewHours,
    double? Cost
)
{
    public static OptionOutcome Of(
        CrewOption option,
        ScenarioOutcome[] trials,
        RestorationTarget target,
        RecoveryState opened
    )
    {
        var staffed = opened.With(CrewsState.Of(opened.Case with { Crews = [.. option.Crews.Select(c => c.Profile)] }));
        var crews = staffed.WithStaysAsOfNow().Crews.Values.ToList();
        double HoursOnDuty(Crew crew)
        {
            var from = (crew.Stay?.From - opened.Now)?.TotalHours ?? 0;
            var until = (crew.Stay?.Until - opened.Now)?.TotalHours ?? double.PositiveInfinity;
            var shareOfDay = opened.HoursIfBusy(crew) is { } shift ? shift.Hours / shift.DayHours : 1;
            return shareOfDay * trials.Average(trial => Math.Max(0, Math.Min(until, trial.HoursToEnd) - from));
        }

        var hours = crews.ConvertAll(HoursOnDuty);
        var paid = crews.Zip(hours, (crew, onDuty) => crew.HourlyCost * onDuty).Sum();
        var hasPrices = crews.Exists(crew => crew.HourlyCost is not null);
        var cost = hasPrices ? paid + option.Offers.Sum(offer => offer.CostToCome) : null;
        return new OptionOutcome(option, trials, target.ChanceIn(trials), hours.Sum(), cost);
    }
}
