using Microsoft.Extensions.Logging;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Projections;

namespace Recovery.Api;

/// <summary>How this service reads a message from Kafka, at first and when it is resent.</summary>
internal sealed partial class TopicReading(ApiSettings settings, ReadModel model, ILogger<TopicReading> logger)
{
    private const int MaxRemembered = 1000;

    /// <summary>Each message of a topic tends to have the same warning.</summary>
    private readonly HashSet<(string Mapping, string Warning)> logged = [];

    public MessageReader Reader =>
        new()
        {
            Registry = settings.Registry,
            Mappings = settings.Mappings,
            StateOf = model.StateAsync,
            Warn = LogOnce,
        };

    private void LogOnce(Mapping mapping, string warning)
    {
        lock (logged)
        {
            if (logged.Count == MaxRemembered)
            {
                logged.Clear();
            }

            if (logged.Add((mapping.Name, warning)))
            {
                LogWarning(logger, mapping.Name, Words.Plain(warning));
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Mapping {Mapping}: {Warning}")]
    private static partial void LogWarning(ILogger logger, string mapping, string warning);
}
