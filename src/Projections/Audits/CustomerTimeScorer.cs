using MathNet.Numerics.Statistics;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>How the times to tell customers held, over the loads that got power. Shares are from 0 to 1.</summary>
/// <param name="Changed">The share of loads whose time changed at all.</param>
/// <param name="FirstMissed">Power came after the first time that was given.</param>
/// <param name="LastMissed">Power came after the time that then stood.</param>
/// <param name="MedianHoursEarly">How long before that last time power came.</param>
public sealed record CustomerTimeScore(
    int Loads,
    double ChangesPerLoad,
    double Changed,
    double FirstMissed,
    double LastMissed,
    double MedianHoursEarly
);

/// <summary>Follows what each load's customers were told, until they have power.</summary>
internal sealed class CustomerTimeScorer
{
    private readonly Dictionary<ComponentId, Telling> waiting = [];
    private readonly List<(Telling Telling, DateTimeOffset RestoredAt)> outcomes = [];

    public void Told(ComponentId load, DateTimeOffset? time)
    {
        if (time is not { } told)
        {
            return;
        }

        var known = waiting.GetValueOrDefault(load, new Telling(told, told, 0));
        waiting[load] = known.Last == told ? known : known with { Last = told, Changes = known.Changes + 1 };
    }

    public void Forget(ComponentId load) => waiting.Remove(load);

    public void Restored(ComponentId load, DateTimeOffset time)
    {
        if (waiting.Remove(load, out var telling))
        {
            outcomes.Add((telling, time));
        }
    }

    public CustomerTimeScore? Summarize() =>
        outcomes.Count == 0
            ? null
            : new CustomerTimeScore(
                outcomes.Count,
                outcomes.Average(load => load.Telling.Changes),
                outcomes.Average(load => load.Telling.Changes > 0 ? 1 : 0),
                outcomes.Average(load => load.RestoredAt > load.Telling.First ? 1 : 0),
                outcomes.Average(load => load.RestoredAt > load.Telling.Last ? 1 : 0),
                outcomes.Select(load => (load.Telling.Last - load.RestoredAt).TotalHours).Median()
            );

    private readonly record struct Telling(DateTimeOffset First, DateTimeOffset Last, int Changes);
}
