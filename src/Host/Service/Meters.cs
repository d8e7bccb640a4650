using System.Diagnostics.Metrics;
using Recovery.Domain;

namespace Recovery.Host;

/// <summary>What the service measures of itself. No label is a user's text, so the number of series is fixed.</summary>
internal sealed class Meters : IDisposable
{
    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [0.005, 0.01, 0.025, 0.05, 0.1, 0.15, 0.25, 0.4, 1, 2, 5, 10, 30],
    };

    private readonly Meter meter = new($"Recovery.{Guid.NewGuid():N}");

    private readonly Counter<long> events;
    private readonly Counter<long> fallbacks;
    private readonly Counter<long> deadLetters;
    private readonly Histogram<double> decisions;
    private readonly Histogram<double> answers;

    public Meters()
    {
        events = meter.CreateCounter<long>("recovery.events", description: "Events that were judged, by verdict");
        fallbacks = meter.CreateCounter<long>("recovery.fallbacks", description: "Plans for which the ratio rule stood in");
        deadLetters = meter.CreateCounter<long>("recovery.dead_letters", description: "Kafka messages that were refused");
        decisions = meter.CreateHistogram("recovery.decision", "s", "The time that a policy took", advice: Seconds);
        answers = meter.CreateHistogram(
            "recovery.event_to_assignment",
            "s",
            "From the oldest event that a plan answers reaching the planner to the plan being stored",
            advice: Seconds
        );
        meter.CreateObservableGauge(
            "recovery.consumer_lag",
            () => Lag(),
            description: "Messages in this node's partitions that are not yet in the journal"
        );
    }

    public string Name => meter.Name;

    public Func<long> Lag { get; set; } = () => 0;

    /// <summary>A series that appears only with its first count hides that rise from a rate.</summary>
    public void Begin()
    {
        fallbacks.Add(0);
        deadLetters.Add(0);
    }

    public void Judged(Verdict verdict) =>
        events.Add(
            1,
            new KeyValuePair<string, object?>(
                "verdict",
                verdict is Accepted ? "accepted"
                    : verdict is Duplicate ? "duplicate"
                    : "refused"
            )
        );

    public void DeadLetter() => deadLetters.Add(1);

    public void Planned(Plan plan, TimeSpan? sinceEvent)
    {
        decisions.Record(plan.ElapsedMs / 1000);
        fallbacks.Add(plan.Fallback is null ? 0 : 1);
        if (sinceEvent is { } waited)
        {
            answers.Record(waited.TotalSeconds);
        }
    }

    public void Dispose() => meter.Dispose();
}
