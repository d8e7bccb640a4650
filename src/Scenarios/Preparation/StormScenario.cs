using System.Collections.Immutable;
using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Scenarios;

/// <summary>How one option fares in one scenario.</summary>
/// <param name="HoursToTarget">Infinite if it is never met.</param>
/// <param name="CustomerHours">Null if some customers are never restored.</param>
/// <param name="HoursToEnd">Of all the work that these crews can do.</param>
internal readonly record struct ScenarioOutcome(double HoursToTarget, double? CustomerHours, double HoursToEnd);

/// <summary>One draw of the damage and the work, on which any crews can be tried.</summary>
internal sealed class StormScenario
{
    private readonly PolicyOptions options;
    private readonly Truth truth;
    private readonly WorkableJobs work;
    private readonly ImmutableSortedDictionary<ComponentId, Job> jobs;
    private readonly ILookup<int, Job> jobsByZone;

    /// <param name="known">The recovery as it would open if all its damage were known.</param>
    public StormScenario(RecoveryState known, PolicyOptions options, long seed)
    {
        this.options = options with { Seed = seed, Threads = 1 };
        truth = Truth.Draw(known.Settings, seed);
        jobs = known.Jobs;
        CustomersOut = known.CountCustomersOut();
        var isHidden = known.Settings.HiddenDamage is not null && !known.Jobs.IsEmpty;
        work = new Policy(this.options).WorkBeforeAnyPlan(isHidden ? AsFirstReported(known, seed) : known);
        var network = known.Case.Network;
        jobsByZone = jobs.Values.Where(_ => isHidden).ToLookup(job => network.Zones.ZoneOf[network.IndexOf(job.Id)]);
    }

    public double CustomersOut { get; }

    /// <summary>The zones that would be patrolled, if nothing more were learned.</summary>
    public int Patrols => work.Hidden?.Patrols.Count ?? 0;

    /// <param name="share">Of those who lose power, to be back.</param>
    /// <inheritdoc cref="Restorations.Of" path="/param"/>
    public ScenarioOutcome Try(IEnumerable<CrewProfile> crews, double share, bool isUnlimited = false)
    {
        var able = work.Hidden is null ? [.. crews] : Field.AbleToPatrol([.. crews]);
        var staffed = work.With(CrewsState.Of(work.State.Case with { Crews = able }));
        var run = Restorations.Of(staffed, options, TrueHoursIn(staffed), isUnlimited);
        return new ScenarioOutcome(
            run.HoursUntilOut((1 - share) * CustomersOut)[0],
            run.Unreached > 0 || !double.IsFinite(run.CustomerHours[0]) ? null : run.CustomerHours[0],
            run.LastRepairs[0]
        );
    }

    /// <summary>With the trips, and the calls that most customers make while crews get ready.</summary>
    private RecoveryState AsFirstReported(RecoveryState known, long seed)
    {
        var field = new Field(known.Id, known.Case, truth.Hidden(seed));
        var ready = known.Now + known.Settings.HiddenDamage!.ReportDelay;
        do
        {
            field.Advance(ready);
        } while (field.State.Now < ready);
        return field.State;
    }

    /// <summary>A repair's include the switching that follows it. A hidden job with no fault has none.</summary>
    private float[] TrueHoursIn(WorkableJobs staffed)
    {
        double HoursOf(Job planned) =>
            jobs.TryGetValue(planned.Id, out var job)
                ? truth.HoursOf(job) + staffed.Graph.SwitchingHours.GetValueOrDefault(job.Id)
                : planned.WorkHours;

        var hours = Array.ConvertAll(staffed.Jobs, job => (float)HoursOf(job));
        foreach (var (number, hidden) in staffed.HiddenJobs)
        {
            var faults = jobsByZone[hidden.Patrol.Zone].Skip(hidden.Rank - 1).Take(hidden.IsLast ? int.MaxValue : 1);
            hours[number] = (float)faults.Sum(truth.HoursOf);
        }

        return hours;
    }
}
