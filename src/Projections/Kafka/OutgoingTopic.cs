using Microsoft.Extensions.Logging;
using Recovery.Kafka;
using Recovery.Runtime;

namespace Recovery.Projections;

/// <summary>A topic that the service writes to, and how that goes. A failure is logged once while it lasts.</summary>
internal sealed partial class OutgoingTopic(IReadOnlyDictionary<string, string> client, string name, ILogger logger)
    : IDisposable
{
    /// <summary>The subject of what the broker says of the topic itself. No recovery has this id.</summary>
    private const string Probed = "/";

    private static readonly TimeSpan ProbeInterval = TimeSpan.FromSeconds(5);

    public TopicProducer Producer { get; } = new(client, name);

    public PartHealth Health { get; } = new();

    /// <summary>
    /// The wait after so many failures in a row: a second, and then twice as long each time up to 16.
    /// </summary>
    public static TimeSpan PauseAfter(int failures) => TimeSpan.FromSeconds(1 << Math.Clamp(failures - 1, 0, 4));

    public void Failed(string subject, Exception error)
    {
        var cause = error is Confluent.Kafka.KafkaException kafka
            ? kafka.Error.Explain(name)
            : error.GetBaseException().Message;
        Report(subject, Trouble.Down(cause));
    }

    public void Report(string subject, Trouble trouble)
    {
        if (Health.Report(subject, trouble))
        {
            LogTrouble(logger, subject == Probed ? "Kafka" : subject, name, trouble.Cause);
        }
    }

    public void Succeeded(string subject)
    {
        if (Health.Clear(subject))
        {
            LogResumed(logger, subject == Probed ? "Kafka" : subject, name);
        }
    }

    /// <summary>Finds a topic that is missing or forbidden before there is anything to send to it.</summary>
    public async Task ProbeAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            var probe = Task.Run(Producer.Probe, stop);
            await ((Task)probe.WaitAsync(stop)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (probe.Exception is { } error)
            {
                Failed(Probed, error);
            }
            else if (probe.IsCompletedSuccessfully)
            {
                Note(await probe);
            }

            await Task.Delay(ProbeInterval, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    public void Dispose() => Producer.Dispose();

    private void Note(string? cause)
    {
        if (cause is null)
        {
            Succeeded(Probed);
        }
        else
        {
            Report(Probed, Trouble.Down(cause));
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Recovery}: not publishing to {Topic}. {Cause}")]
    private static partial void LogTrouble(ILogger logger, string recovery, string topic, string cause);

    [LoggerMessage(LogLevel.Information, "{Recovery}: publishing to {Topic} again")]
    private static partial void LogResumed(ILogger logger, string recovery, string topic);
}
