using System.Collections.Concurrent;
using System.Diagnostics;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Planner;
using Recovery.Projections;

namespace Recovery.Host;

internal sealed record PublishedTopics(OutgoingTopic Assignments, OutgoingTopic Plans, OutgoingTopic DeadLetters);

/// <param name="Trouble">Null if it is up.</param>
/// <param name="Failures">Since the start; null for a part that has a state and no failures to count.</param>
internal sealed record ServicePart(string Name, bool IsUsed, Trouble? Trouble, long? Failures = null);

/// <summary>The state of each part of this node, for <c>/health</c>, readiness, the metrics and the board.</summary>
internal sealed class ServiceHealth
{
    private static readonly Trouble NotStarted = Trouble.Down("It waits for the service to start.");

    /// <summary>A node that has said nothing for three rounds is gone, or has nothing more to say.</summary>
    private static readonly TimeSpan PeerHealthLifetime = 3 * CheckInterval;

    private readonly ServiceSettings settings;
    private readonly JournalProbe journal;
    private readonly ViewFailures views;
    private readonly RefusalRecorder refusals;
    private readonly ClusterNotifications notifications;
    private readonly ConcurrentDictionary<string, (NodeHealth Health, long HeardAt)> otherNodes = new();

    public ServiceHealth(
        ServiceSettings settings,
        JournalProbe journal,
        ViewFailures views,
        RefusalRecorder refusals,
        ClusterNotifications notifications
    )
    {
        this.settings = settings;
        this.journal = journal;
        this.views = views;
        this.refusals = refusals;
        this.notifications = notifications;
        Planners = new PlannerHealth { WriteFailed = journal.WriteFailed };
        notifications.HealthReceived += health => otherNodes[health.Node] = (health, Stopwatch.GetTimestamp());
    }

    /// <summary>The time between two calls of <see cref="CheckAsync"/>.</summary>
    public static TimeSpan CheckInterval => TimeSpan.FromSeconds(5);

    public PlannerHealth Planners { get; }

    /// <summary>What the start still waits for; null once it is over.</summary>
    public string? Starting { get; set; } = "The service is starting.";

    public KafkaIntake? Intake { private get; set; }

    public PublishedTopics? Topics { private get; set; }

    private Trouble? IntakeTrouble =>
        Intake is null ? NotStarted : DownFor(Intake.Trouble) ?? DegradedFor(refusals.Loss);

    private Trouble? ClusterTrouble =>
        notifications.Peers is { } peers ? DownFor(peers.Trouble) ?? DegradedFor(peers.MissingNodes) : NotStarted;

    /// <summary>As they were last seen. It asks nobody.</summary>
    public List<ServicePart> Parts()
    {
        var hasKafka = settings.Kafka is not null;
        var provider = settings.Tokens?.Provider;
        ServicePart Counted(string name, bool isUsed, PartHealth? part) =>
            new(name, isUsed, part is null ? NotStarted : part.Worst, part?.Failures ?? 0);

        return
        [
            new("start", true, DownFor(Starting)),
            new(
                "journal",
                true,
                journal.Health.Worst ?? Planners.Loading.Worst,
                journal.Health.Failures + Planners.Loading.Failures
            ),
            new("cluster", settings.Cluster is not null, ClusterTrouble),
            new("intake", hasKafka, IntakeTrouble),
            Counted("assignments_publisher", hasKafka, Topics?.Assignments.Health),
            Counted("plans_publisher", hasKafka, Topics?.Plans.Health),
            Counted("dead_letters_publisher", hasKafka, Topics?.DeadLetters.Health),
            Counted("planning", true, Planners.Planning),
            Counted("estimates", true, Planners.Estimates),
            Counted("views", true, views.Health),
            Counted("sign_in", provider is not null, provider?.Health),
        ];
    }

    /// <summary>Why this node cannot store events; null if it can.</summary>
    public async Task<string?> WhyNotReadyAsync()
    {
        if (Starting is { } waitsFor)
        {
            return waitsFor;
        }

        await journal.RefreshAsync();
        return Parts()
            .Find(part =>
                part is { Name: "journal" or "cluster" or "intake", IsUsed: true, Trouble.State: HealthState.Down }
            )
            ?.Trouble!.Cause;
    }

    public async Task<HealthReport> ReportAsync()
    {
        await journal.RefreshAsync();
        var parts = Parts();
        var others = otherNodes.Values.Where(other =>
            other.Health.Parts.Count > 0 && Stopwatch.GetElapsedTime(other.HeardAt) < PeerHealthLifetime
        );
        return new HealthReport(
            parts.Where(part => part.IsUsed).Max(part => part.Trouble?.State ?? HealthState.Up),
            parts.ToDictionary(
                part => part.Name,
                part => part.IsUsed ? PartReport.Of(part.Trouble) : PartReport.Unused
            ),
            [.. others.Select(other => other.Health).OrderBy(other => other.Node, StringComparer.Ordinal)]
        );
    }

    /// <summary>Keeps the metrics true while nobody asks, and tells the other nodes, whose boards show it too.</summary>
    public async Task CheckAsync(CancellationToken cancel)
    {
        await journal.RefreshAsync().WaitAsync(cancel);
        views.ForgetOld();
        if (settings.Cluster is { } cluster)
        {
            var troubled = Parts().Where(part => part is { IsUsed: true, Trouble: not null });
            notifications.PublishHealth(
                new NodeHealth(
                    $"{cluster.Host}:{cluster.Port}",
                    troubled.ToDictionary(part => part.Name, part => PartReport.Of(part.Trouble))
                )
            );
        }
    }

    private static Trouble? DownFor(string? cause) => cause is null ? null : Trouble.Down(cause);

    private static Trouble? DegradedFor(string? cause) => cause is null ? null : Trouble.Degraded(cause);
}
