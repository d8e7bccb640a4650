using System.Diagnostics.Metrics;
using OpenTelemetry.Metrics;
using Recovery.Domain;
using Recovery.Runtime;

namespace Recovery.Api;

/// <summary>What the service measures of itself. No label is a user's text, so the number of series is fixed.</summary>
internal sealed class ServiceMetrics : IDisposable
{
    private const string Name = "Recovery";

    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [0.005, 0.01, 0.025, 0.05, 0.1, 0.15, 0.25, 0.4, 1, 2, 5, 10, 30],
    };

    private readonly Meter meter;
    private readonly Counter<long> events;
    private readonly Counter<long> fallbacks;
    private readonly Counter<long> deadLetters;
    private readonly Counter<long> lost;
    private readonly Histogram<double> decisions;
    private readonly Histogram<double> answers;

    public ServiceMetrics()
    {
        meter = new Meter(new MeterOptions(Name) { Scope = this });
        lost = meter.CreateCounter<long>(
            "recovery.lost_messages",
            description: "Offsets that Kafka removed before they were read"
        );
        events = meter.CreateCounter<long>("recovery.events", description: "Events that were judged, by verdict");
        fallbacks = meter.CreateCounter<long>("recovery.fallbacks", description: "Plans for which a fallback stood in");
        deadLetters = meter.CreateCounter<long>(
            "recovery.dead_letters",
            description: "Kafka messages that were refused"
        );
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

    public Func<long> Lag { get; set; } = () => 0;

    /// <summary>Meters are found by name, so those of another service in this process are left out.</summary>
    public MeterProviderBuilder AddTo(MeterProviderBuilder metrics) =>
        metrics
            .AddMeter(Name, "System.Runtime")
            .AddView(instrument =>
                instrument.Meter.Name == Name && instrument.Meter.Scope != this ? MetricStreamConfiguration.Drop : null
            );

    /// <summary>A series that appears only with its first count hides that rise from a rate.</summary>
    public void InitializeCounters()
    {
        fallbacks.Add(0);
        deadLetters.Add(0);
        lost.Add(0);
        CountStored(0, 0);
        Refused(0);
    }

    public void Watch(ServiceHealth health, HeldMessages held)
    {
        IEnumerable<Measurement<long>> ByPart(Func<ServicePart, long?> read) =>
            from part in health.Parts()
            let value = read(part)
            where part.IsUsed && value is not null
            select new Measurement<long>(value.Value, Label("part", part.Name));

        meter.CreateObservableGauge(
            "recovery.health",
            () => ByPart(part => (long)(part.Trouble?.State ?? HealthState.Up)),
            description: "The state of each part: 0 up, 1 degraded, 2 down"
        );
        meter.CreateObservableCounter(
            "recovery.failures",
            () => ByPart(part => part.Failures),
            description: "Failures of each part"
        );
        meter.CreateObservableGauge(
            "recovery.held_messages",
            () => held.Count,
            description: "Messages that wait for their recovery to open"
        );
    }

    public void WatchMemory(Func<int> planners, Func<int> readModel) =>
        meter.CreateObservableGauge<int>(
            "recovery.loaded_recoveries",
            () => [new(planners(), Label("by", "planner")), new(readModel(), Label("by", "read_model"))],
            description: "Recoveries in this node's memory"
        );

    public void CountStored(int accepted, int duplicates)
    {
        events.Add(accepted, Label("verdict", "accepted"));
        events.Add(duplicates, Label("verdict", "duplicate"));
    }

    public void Refused(int count) => events.Add(count, Label("verdict", "refused"));

    public void DeadLetters(int count) => deadLetters.Add(count);

    public void Lost(long count) => lost.Add(count);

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

    private static KeyValuePair<string, object?> Label(string name, string value) => new(name, value);
}
