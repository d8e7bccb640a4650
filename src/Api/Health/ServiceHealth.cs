using System.Collections.Concurrent;
using System.Diagnostics;
using Recovery.Ingest;
using Recovery.Planner;
using Recovery.Projections;
using Recovery.Runtime;

namespace Recovery.Api;

internal sealed record PublishedTopics(OutgoingTopic Assignments, OutgoingTopic Plans, OutgoingTopic DeadLetters);

/// <param name="Trouble">Null if it is up.</param>
/// <param name="Failures">Since the start; null for a part that has a state and no failures to count.</param>
internal sealed record ServicePart(bool IsUsed, Trouble? Trouble, long? Failures = null)
{
    public string Name { get; init; } = "";
}

/// <summary>The state of each part of this node, for <c>/health</c>, readiness, the metrics and the board.</summary>
internal sealed class ServiceHealth
{
    private const string Journal = "journal";

    private static readonly Trouble NotStarted = Trouble.Down("It waits for the service to start.");

    /// <summary>A node that has said nothing for three rounds is gone, or has nothing more to say.</summary>
    private static readonly TimeSpan PeerHealthLifetime = 3 * CheckInterval;

    /// <summary>Every part, in the order in which they are shown.</summary>
    private static readonly OrderedDictionary<string, Func<ServiceHealth, ServicePart>> PartReaders = new()
    {
        ["start"] = node => new(true, DownFor(node.Starting)),
        [Journal] = node => node.JournalPart,
        ["cluster"] = node => new(node.settings.ClusterAddress is not null, node.ClusterTrouble),
        ["intake"] = node => new(node.settings.HasKafka, node.IntakeTrouble),
        ["schema_registry"] = node => Counted(node.settings.Registry is not null, node.settings.Registry?.Health),
        ["assignments_publisher"] = node => Counted(node.settings.HasKafka, node.Topics?.Assignments.Health),
        ["plans_publisher"] = node => Counted(node.settings.HasKafka, node.Topics?.Plans.Health),
        ["dead_letters_publisher"] = node => Counted(node.settings.HasKafka, node.Topics?.DeadLetters.Health),
        ["planning"] = node => Counted(true, node.Planners.Planning),
        ["estimates"] = node => Counted(true, node.Planners.Estimates),
        ["views"] = node => Counted(true, node.views.Health),
        ["sign_in"] = node => Counted(node.Provider is not null, node.Provider?.Health),
        ["push"] = node => Counted(node.settings.Push is not null, node.Push),
    };

    private readonly ApiSettings settings;
    private readonly JournalProbe journal;
    private readonly ViewFailures views;
    private readonly RefusalRecorder refusals;
    private readonly ClusterNotifications notifications;
    private readonly ConcurrentDictionary<string, (NodeHealth Health, long HeardAt)> otherNodes = new();

    public ServiceHealth(
        ApiSettings settings,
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

    public PartHealth Push { get; } = new();

    /// <summary>What the start still waits for; null once it is over.</summary>
    public string? Starting { get; set; } = "The service is starting.";

    /// <summary>That of the events topic, and then one for each mapping's topic.</summary>
    public IReadOnlyList<KafkaIntake> Intakes { private get; set; } = [];

    public PublishedTopics? Topics { private get; set; }

    private SignInProvider? Provider => settings.Tokens?.Provider;

    private ServicePart JournalPart =>
        new(true, journal.Health.Worst ?? Planners.Loading.Worst, journal.Health.Failures + Planners.Loading.Failures);

    /// <summary>Another system's topic must not take the node out of service for crews.</summary>
    private Trouble? IntakeTrouble
    {
        get
        {
            var ofOthers = Intakes.Skip(1).Select(intake => Joined(intake.Trouble, intake.Stall));
            return Intakes switch
            {
                [] => NotStarted,
                [{ Trouble: { } cause } own, ..] => DownFor(Joined(cause, own.Stall)),
                [var own, ..] => DegradedFor(ofOthers.Append(refusals.Loss).Aggregate(own.Stall, Joined)),
            };
        }
    }

    private Trouble? ClusterTrouble =>
        notifications.Peers is { } peers ? DownFor(peers.Trouble) ?? DegradedFor(peers.MissingNodes) : NotStarted;

    public static IEnumerable<string> PartNames => PartReaders.Keys;

    /// <summary>As they were last seen. It asks nobody.</summary>
    public List<ServicePart> Parts() => [.. PartNames.Select(PartNamed)];

    /// <summary>As it is now. The journal is tried with a write, and the other parts report by themselves.</summary>
    public async Task<ServicePart> CheckPartAsync(string name)
    {
        if (name == Journal)
        {
            await journal.RefreshAsync();
        }

        return PartNamed(name);
    }

    /// <summary>Those that have lately told of a part that is not up.</summary>
    public List<NodeHealth> OtherNodes()
    {
        var recent = otherNodes.Values.Where(other => Stopwatch.GetElapsedTime(other.HeardAt) < PeerHealthLifetime);
        var troubled = recent.Select(other => other.Health).Where(other => other.Parts.Count > 0);
        return [.. troubled.OrderBy(other => other.Node, StringComparer.Ordinal)];
    }

    /// <summary>
    /// Keeps the metrics true while nobody asks, and tells the other nodes, whose boards show it too.
    /// </summary>
    public async Task CheckAsync(CancellationToken cancel)
    {
        await journal.RefreshAsync().WaitAsync(cancel);
        views.ForgetOld();
        if (settings.ClusterAddress is { } address)
        {
            var troubled = Parts().Where(part => part is { IsUsed: true, Trouble: not null });
            notifications.PublishHealth(
                new NodeHealth(address, troubled.ToDictionary(part => part.Name, part => PartReport.Of(part.Trouble)))
            );
        }
    }

    private ServicePart PartNamed(string name) => PartReaders[name](this) with { Name = name };

    private static ServicePart Counted(bool isUsed, PartHealth? part) =>
        new(isUsed, part is null ? NotStarted : part.Worst, part?.Failures ?? 0);

    private static string? Joined(string? first, string? second) =>
        first is null || second is null ? first ?? second : $"{first} {second}";

    private static Trouble? DownFor(string? cause) => cause is null ? null : Trouble.Down(cause);

    private static Trouble? DegradedFor(string? cause) => cause is null ? null : Trouble.Degraded(cause);
}
