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
internal sealed partial class Dispatching(ServiceSettings settings, ActorSystem system, Journal journal, ILogger<Dispatching> logger)
    : IHostedService,
        IDisposable
{
    private readonly CancellationTokenSource stopping = new();
    private Planners? planners;
    private Publishers? publishers;
    private KafkaIntake? intake;
    private Task reading = Task.CompletedTask;

    public Planners Planners => planners ?? throw new InvalidOperationException("The service has not started.");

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
        var known = await journal.ListAsync();
        publishers = settings.Kafka is null ? null : new Publishers(system, journal, settings.Kafka.Outlet, logger);
        planners = new Planners(
            system,
            known,
            new PlannerSettings(settings.Policy, id => publishers?.Wake(id), logger)
            {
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
                kafka.Intake,
                async (id, reports, cancel) => (await Planners.SubmitAsync(id, reports, cancel)).Verdicts,
                system.Materializer(),
                logger
            );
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

    private async Task OpenAsync(NamedCase named, bool isKnown, CancellationToken cancel)
    {
        var answer = await Planners.SubmitAsync(named.Id, [Report.Opening(named.Id, named.Case)], cancel);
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
