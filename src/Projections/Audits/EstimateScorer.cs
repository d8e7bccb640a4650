using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>How bands for the return of power compared with what came. Shares are from 0 to 1.</summary>
/// <param name="Within">Power came between the 10th and the 90th percentile; a calibrated band gives 0.8.</param>
public sealed record BandScore(int Count, double Within, double Early, double Late, double MedianErrorHours)
{
    /// <summary>Null for no outcomes.</summary>
    internal static BandScore? Of(List<(Band Band, double Hours)> known)
    {
        if (known.Count == 0)
        {
            return null;
        }

        var early = known.Count(outcome => outcome.Hours < outcome.Band.P10);
        var late = known.Count(outcome => outcome.Hours > outcome.Band.P90);
        var errors = known.Select(outcome => Math.Abs(outcome.Hours - outcome.Band.P50)).Order();
        return new BandScore(
            known.Count,
            (double)(known.Count - early - late) / known.Count,
            (double)early / known.Count,
            (double)late / known.Count,
            errors.ElementAt(known.Count / 2)
        );
    }
}

/// <param name="MeanLateHours">How much later than the crews said the repairs ended; negative if sooner.</param>
public sealed record FieldScore(int Count, double MeanLateHours);

/// <summary>Each part is null if the log has no such estimate whose outcome is known.</summary>
/// <param name="First">Each load's first estimate in an outage: what a customer would have been told.</param>
/// <param name="FromField">The crews' own <c>repair.estimated</c>.</param>
/// <param name="ForecastCustomerHours">What the first plan with a forecast expected from then on.</param>
public sealed record EstimatesHeld(
    BandScore? First,
    BandScore? All,
    FieldScore? FromField,
    double? ForecastCustomerHours
)
{
    /// <summary>Null where the log has no time to tell customers whose outcome is known.</summary>
    public CustomerTimeScore? TellCustomers { get; init; }
}

/// <summary>Scores a log's estimates against what happened afterwards.</summary>
internal sealed class EstimateScorer
{
    private readonly Dictionary<ComponentId, List<(DateTimeOffset From, Band Hours)>> pendingEstimates = [];
    private readonly Dictionary<ComponentId, List<DateTimeOffset>> crewEstimates = [];
    private readonly List<(bool IsFirst, Band Band, double Hours)> outcomes = [];

    /// <summary>Tickets that are done, and still wait for one that they lie behind.</summary>
    private readonly SortedSet<ComponentId> darkBehindOthers = [];
    private readonly List<double> lateHours = [];
    private readonly CustomerTimeScorer customerTimes = new();
    private double? forecast;

    public void Add(Step step)
    {
        var entry = step.Entry;
        var state = step.After;
        switch (entry.Event)
        {
            case PlanIssued { Plan.Forecast.CustomerHours: > 0 and var hours }:
                forecast ??= hours;
                break;
            case EstimatesIssued { Estimates: var estimates }:
                // Events may have overtaken the estimates, and a load that has power was promised nothing.
                var hasPower = state.PowerTest();
                foreach (var group in estimates.Groups.Where(group => group.Hours is not null))
                {
                    foreach (var load in group.Loads.Where(load => !hasPower(load)))
                    {
                        pendingEstimates.TryAdd(load, []);
                        pendingEstimates[load].Add((estimates.Time, group.Hours!));
                        customerTimes.Told(load, state.ToldTo(load, group.TellCustomers).Time);
                    }
                }

                break;
            case JobCancelled or JobMerged:
                // Its customers were never out, or are another job's.
                pendingEstimates.Remove(step.Job!.Value);
                crewEstimates.Remove(step.Job.Value);
                customerTimes.Forget(step.Job.Value);
                break;
            case RepairEstimated estimated:
                crewEstimates.TryAdd(estimated.Component, []);
                crewEstimates[estimated.Component].Add(entry.Time.AddHours(estimated.RemainingHours));
                break;
            case RepairCompleted completed
                when crewEstimates.Count > 0 && crewEstimates.Remove(completed.Component, out var times):
                lateHours.AddRange(times.Select(time => (entry.Time - time).TotalHours));
                break;
        }

        if (pendingEstimates.Count > 0 && entry.Event is RepairCompleted or DamageReported or SwitchOperated)
        {
            var candidates = state.Case.Network.Components.IsEmpty
                ? [state.OriginalOf(step.Job!.Value), .. darkBehindOthers]
                : pendingEstimates.Keys.ToList();
            foreach (
                var load in candidates.Distinct().Where(pendingEstimates.ContainsKey).Where(state.PowerTest()).ToList()
            )
            {
                outcomes.AddRange(
                    pendingEstimates[load]
                        .Select(
                            (estimate, index) =>
                                (index == 0, estimate.Hours, Math.Round((entry.Time - estimate.From).TotalHours, 3))
                        )
                );
                pendingEstimates.Remove(load);
                darkBehindOthers.Remove(load);
                customerTimes.Restored(load, entry.Time);
            }

            darkBehindOthers.UnionWith(
                candidates.Where(load => pendingEstimates.ContainsKey(load) && state.OrderOf(load).IsTicket)
            );
        }
    }

    public EstimatesHeld Summarize() =>
        new(
            BandScore.Of([
                .. outcomes.Where(outcome => outcome.IsFirst).Select(outcome => (outcome.Band, outcome.Hours)),
            ]),
            BandScore.Of(outcomes.ConvertAll(outcome => (outcome.Band, outcome.Hours))),
            lateHours.Count == 0 ? null : new FieldScore(lateHours.Count, lateHours.Average()),
            forecast
        )
        {
            TellCustomers = customerTimes.Summarize(),
        };
}
