using Akka.Actor;
using Akka.Streams;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Planner;
using Recovery.Projections;

namespace Recovery.Host;

/// <summary>
/// Joins intake, planners and publishers. It starts after the actor system and before HTTP, and stops the other way round.
/// </summary>
internal sealed partial class Dispatching(
    ServiceSettings settings,
    ActorSystem system,
    Journal journal,
    Notices notices,
    Meters meters,
    ILogger<Dispatching> logger
) : IHostedService, IDisposable
{
    private readonly CancellationTokenSource stopping = new();
    private Planners? planners;
    private Publishers? publishers;
    private KafkaIntake? intake;
    private Task reading = Task.CompletedTask;

    /// <summary>Completes once the accepted reports are in the journal.</summary>
    public async Task<Answer> SubmitAsync(RecoveryId id, IReadOnlyList<Report> reports, CancellationToken cancel)
    {
        var answer = await (planners ?? throw new JournalUnavailableException("The service is starting.")).SubmitAsync(id, reports, cancel);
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

    /// <summary>Shows a refusal on the board.</summary>
    public void Refuse(RecoveryId id, RecoveryEvent? happened, string? by, string cause)
    {
        meters.Judged(new Refused(Refusal.Invalid, cause));
        notices.Refused(new RefusedEvent(id, DateTimeOffset.UtcNow, happened is null ? null : EventTypes.NameOf(happened), by, cause));
    }

    /// <summary>Why the service is not ready; null when it is.</summary>
    public async Task<string?> TroubleAsync()
    {
        try
        {
            await journal.PingAsync().WaitAsync(TimeSpan.FromSeconds(5));
        }
        catch (Exception error)
        {
            return $"The journal does not answer: {error.Message}";
        }

        return intake is { IsReading: false }
            ? $"Not reading from Kafka at {settings.Kafka?.Brokers}: no broker answers, or the group is still forming."
            : null;
    }

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        meters.Begin();
        var known = await journal.ListAsync();
        publishers = settings.Kafka is null ? null : new Publishers(system, journal, settings.Kafka.Outlet, logger);
        planners = new Planners(
            system,
            known,
            new PlannerSettings(
                settings.Policy,
                id =>
                {
                    publishers?.Wake(id);
                    notices.Changed(id);
                },
                logger
            )
            {
                Planned = meters.Planned,
                Deadline = settings.Deadline,
                AllowedSkew = settings.AllowedSkew,
            }
        );
        foreach (var id in known)
        {
            publishers?.Wake(id);
        }

        foreach (var named in settings.Cases)
        {
            await OpenAsync(named, known.Contains(named.Id), cancellationToken);
        }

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
            reading = intake.RunAsync(stopping.Token);
        }
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        await stopping.CancelAsync();
        await reading;
    }

    public void Dispose()
    {
        publishers?.Dispose();
        stopping.Dispose();
    }

    private void DeadLettered(string? key, string? cause)
    {
        meters.DeadLetter();
        if (cause is not null)
        {
            Refuse(new RecoveryId(key is { Length: < 1000 } ? key : ""), null, null, cause);
        }
    }

    private async Task OpenAsync(NamedCase named, bool isKnown, CancellationToken cancel)
    {
        var answer = await planners!.SubmitAsync(named.Id, [Report.Opening(named.Id, named.Case)], cancel);
        if (answer.Verdicts[0] is Refused && isKnown)
        {
            LogCaseIgnored(logger, named.Id.Value, answer.Epoch);
        }
        else if (answer.Verdicts[0] is Refused refused)
        {
            throw new InvalidInputException(named.Title, refused.Cause);
        }
        else
        {
            LogCase(logger, named.Id.Value, answer.Epoch, isKnown ? "resumed from the journal" : "opened", named.Summary);
        }
    }

    [LoggerMessage(LogLevel.Information, "{Recovery} epoch {Epoch}: {How}. {Summary}")]
    private static partial void LogCase(ILogger logger, string recovery, long epoch, string how, string summary);

    [LoggerMessage(
        LogLevel.Warning,
        "{Recovery} epoch {Epoch}: the case has changed since it was opened, and the journal's version stands. Send changes as events"
    )]
    private static partial void LogCaseIgnored(ILogger logger, string recovery, long epoch);
}
