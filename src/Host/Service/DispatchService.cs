using Akka.Actor;
using Akka.Streams;
using Microsoft.Extensions.Logging;
using Recovery.Api;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Planner;
using Recovery.Projections;

namespace Recovery.Host;

/// <summary>
/// Joins intake, planners and publishers. <see cref="ServiceStartup"/> begins it once the journal answers.
/// </summary>
internal sealed class DispatchService(
    ServiceSettings settings,
    ActorSystem system,
    Journal journal,
    ReadModel model,
    Notices notices,
    VehiclePositions vehicles,
    ServiceMetrics meters,
    SubmissionService submissions,
    RefusalRecorder refusals,
    HeldMessages held,
    MessageReader reader,
    DeadLetterTable deadLetters,
    ClusterNotifications notifications,
    PushSender push,
    ServiceHealth health,
    BackgroundWork background,
    ILogger<DispatchService> logger
) : IDisposable
{
    private static readonly TimeSpan DrainTimeLimit = TimeSpan.FromSeconds(3);

    private Publishers? publishers;
    private DeadLetterPublisher? deadLetterPublisher;

    /// <param name="known">The recoveries in the journal.</param>
    /// <param name="expelled">Called if this node loses its place in the cluster.</param>
    public void Start(IReadOnlyList<RecoveryId> known, Action expelled)
    {
        meters.InitializeCounters();
        meters.WatchMemory(() => health.Planners.Loaded, () => model.Loaded);
        if (settings.Kafka is { } kafka)
        {
            StartPublishing(kafka);
        }

        var planning = new PlannerSettings(settings.Policy, OnStored, logger)
        {
            Deadline = settings.Deadline,
            AllowedSkew = settings.AllowedSkew,
            Idle = settings.Idle,
            Health = health.Planners,
            Planned = meters.Planned,
            Resumed = OnResumed,
            Located = OnLocated,
            TookOver = id => publishers?.Repeat(id),
            Left = id => publishers?.Stop(id),
        };
        planning = settings.ChangePlanning(planning);
        notifications.Peers = settings.Cluster is null ? null : new Peers(system, notifications.Receive, expelled);
        submissions.Planners = notifications.Peers is { } peers
            ? new Planners(system, peers, planning)
            : new Planners(system, known, planning);
        background.Repeat("Unloading idle recoveries", settings.Idle.Of(null) / 2, _ => UnloadIdleAsync());
        if (settings.Push is not null)
        {
            background.Repeat("Pushing orders to phones", PushSender.Interval, push.SendAsync);
        }
    }

    public void StartIntake()
    {
        // Without Kafka too, since messages may be held from a run with it.
        background.Repeat("Releasing held messages", HeldMessages.SweepInterval, held.SweepAsync);
        if (settings.Kafka is not { } kafka)
        {
            return;
        }

        var own = kafka.Intake with { Unstored = held, Removed = refusals.NoteLoss, Reader = reader };

        // With a group of its own, a topic that waits or is missing holds up no other.
        var others = settings
            .Mappings.Select(mapping => mapping.Topic)
            .OfType<string>()
            .Select(topic => own with { EventsTopic = topic, Group = $"{own.Group}.{topic}" });
        var intakes = others.Prepend(own).Select(IntakeOf).ToList();
        health.Intakes = intakes;
        meters.Lag = () => intakes.Sum(intake => intake.Lag);
        intakes.ForEach(intake => background.Start(intake.RunAsync));
        if (settings.Registry is { } registry)
        {
            background.Repeat("Asking the schema registry", ServiceHealth.CheckInterval, _ => registry.ProbeAsync());
        }

        if (notifications.Peers is not null)
        {
            background.Start(stop => publishers!.WatchAsync(kafka.Intake.Group, stop));
        }
    }

    /// <summary>Lets out the plans that are stored. Intake has stopped by then.</summary>
    public Task DrainAsync() => publishers?.DrainAsync(DrainTimeLimit) ?? Task.CompletedTask;

    public void Dispose() => Parallel.Invoke(() => publishers?.Dispose(), () => deadLetterPublisher?.Dispose());

    private KafkaIntake IntakeOf(IntakeSettings topic) =>
        new(
            topic,
            async (id, reports, cancel) => (await submissions.SubmitAsync(id, reports, cancel)).Verdicts,
            system.Materializer(),
            logger
        );

    private void StartPublishing(KafkaSettings kafka)
    {
        publishers = new Publishers(system, journal, kafka.Publishing, logger);
        deadLetterPublisher = new DeadLetterPublisher(kafka.Intake, deadLetters, logger);
        refusals.Kept += deadLetterPublisher.Wake;
        health.Topics = new PublishedTopics(publishers.Assignments, publishers.Plans, deadLetterPublisher.Topic);
        background.Start(publishers.Assignments.ProbeAsync);
        background.Start(publishers.Plans.ProbeAsync);
        background.Start(deadLetterPublisher.Topic.ProbeAsync);
        background.Start(deadLetterPublisher.RunAsync);
    }

    private Task UnloadIdleAsync()
    {
        model.Unload(settings.Idle);
        publishers?.Unload(settings.Idle.Of(null));
        return Task.CompletedTask;
    }

    private void OnResumed(RecoveryState state)
    {
        model.StartFrom(state);
        push.Wake(state.Id);
    }

    private void OnLocated(RecoveryId id, IReadOnlyList<CrewPosition> positions)
    {
        vehicles.Note(id, positions);
        notifications.PublishLocated(id, positions);
    }

    private void OnStored(RecoveryId id)
    {
        publishers?.Wake(id);
        push.Wake(id);
        notices.Changed(id);
        notifications.PublishChanged(id);
    }
}
