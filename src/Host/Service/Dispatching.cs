using System.Text.Json;
using Akka.Actor;
using Akka.Streams;
using Microsoft.Extensions.Logging;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Planner;
using Recovery.Projections;

namespace Recovery.Host;

/// <summary>Joins intake, planners and publishers. <see cref="Startup"/> begins it once the journal answers.</summary>
internal sealed class Dispatching(
    ServiceSettings settings,
    ActorSystem system,
    Journal journal,
    ReadModel model,
    Notices notices,
    Meters meters,
    ILogger<Dispatching> logger
) : IAsyncDisposable
{
    private static readonly TimeSpan DrainPatience = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource stopping = new();
    private readonly List<Task> readers = [];
    private Planners? planners;
    private Publishers? publishers;
    private KafkaIntake? intake;

    /// <summary>Null for a node on its own.</summary>
    public Peers? Peers { get; private set; }

    /// <summary>Why the service is not ready; null when it is.</summary>
    public async Task<string?> TroubleAsync()
    {
        try
        {
            await journal.PingAsync().WaitAsync(TimeSpan.FromSeconds(5));
        }
        catch (Exception error)
        {
            return $"The journal does not answer: {error.GetBaseException().Message}";
        }

        return Peers?.Trouble
            ?? (
                settings.Kafka is { } kafka && intake is not { IsReading: true }
                    ? $"Not reading from Kafka at {kafka.Brokers}: no broker answers, it has no topic {kafka.Intake.EventsTopic}, or the group is still forming."
                    : null
            );
    }

    /// <param name="known">The recoveries in the journal.</param>
    /// <param name="expelled">Called if this node loses its place in the cluster.</param>
    public void Begin(IReadOnlyList<RecoveryId> known, Action expelled)
    {
        meters.Begin();
        publishers = settings.Kafka is null ? null : new Publishers(system, journal, settings.Kafka.Outlet, logger);
        Peers = settings.Cluster is null ? null : new Peers(system, Hear, expelled);
        var planning = new PlannerSettings(settings.Policy, Stored, logger)
        {
            Deadline = settings.Deadline,
            AllowedSkew = settings.AllowedSkew,
            Planned = meters.Planned,
            Resumed = model.StartFrom,
            TookOver = id => publishers?.Repeat(id),
            Left = id => publishers?.Stop(id),
        };
        planners = Peers is null ? new Planners(system, known, planning) : new Planners(system, Peers, planning);
    }

    public void BeginReading()
    {
        if (settings.Kafka is { } kafka)
        {
            intake = new KafkaIntake(
                kafka.Intake with
                {
                    DeadLettered = DeadLettered,
                },
                async (id, reports, cancel) => (await SubmitAsync(id, reports, cancel)).Verdicts,
                system.Materializer(),
                logger
            );
            meters.Lag = () => intake.Lag;
            readers.AddRange([
                intake.RunAsync(stopping.Token),
                Peers is null ? Task.CompletedTask : publishers!.WatchAsync(kafka.Intake.Group, stopping.Token),
            ]);
        }
    }

    /// <summary>Completes once the accepted reports are in the journal.</summary>
    public async Task<Answer> SubmitAsync(RecoveryId id, IReadOnlyList<Report> reports, CancellationToken cancel)
    {
        var answer = await planners!.SubmitAsync(id, reports, cancel);
        foreach (var (report, verdict) in reports.Zip(answer.Verdicts))
        {
            if (verdict is Refused refused)
            {
                Refuse(id, report.Event, report.By, refused.Cause);
            }
            else
            {
                meters.Judged(verdict);
            }
        }

        return answer;
    }

    /// <summary>Shows a refusal on the boards of every node.</summary>
    public void Refuse(RecoveryId id, RecoveryEvent? happened, string? by, string cause)
    {
        var refusal = new RefusedEvent(
            id,
            DateTimeOffset.UtcNow,
            happened is null ? null : EventTypes.NameOf(happened),
            by,
            string.Concat(cause.EnumerateRunes().Take(500))
        );
        meters.Judged(new Refused(Refusal.Invalid, cause));
        notices.Refused(refusal);
        Peers?.Tell($"/{JsonSerializer.Serialize(refusal, Json.Options)}");
    }

    /// <summary>Stops taking events, then lets out the plans that are stored.</summary>
    public async Task StopAsync()
    {
        await stopping.CancelAsync();
        await Task.WhenAll(readers);
        await (publishers?.DrainAsync(DrainPatience) ?? Task.CompletedTask);
    }

    public ValueTask DisposeAsync()
    {
        publishers?.Dispose();
        stopping.Dispose();
        return ValueTask.CompletedTask;
    }

    private void Stored(RecoveryId id)
    {
        publishers?.Wake(id);
        notices.Changed(id);
        Peers?.Tell(id.Value);
    }

    /// <summary>No id has a slash, so one marks a refusal.</summary>
    private void Hear(string news)
    {
        if (news is ['/', .. var json])
        {
            notices.Refused(JsonSerializer.Deserialize<RefusedEvent>(json, Json.Options)!);
        }
        else
        {
            notices.Changed(new RecoveryId(news));
        }
    }

    private void DeadLettered(string? key, string? cause)
    {
        meters.DeadLetter();
        if (cause is not null)
        {
            Refuse(
                new RecoveryId(
                    key is { Length: > 0 and <= 200 } && key.Trim() is not ("" or "." or "..") ? Words.Plain(key).Replace('/', '?') : "?"
                ),
                null,
                null,
                cause
            );
        }
    }
}
