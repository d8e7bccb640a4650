using System.Security.Cryptography.X509Certificates;
using System.Text.RegularExpressions;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Planner;
using Recovery.Projections;
using Recovery.Rollout;
using Serilog.Events;

namespace Recovery.Host;

internal sealed record ServiceSettings(Policy Policy)
{
    public const int DefaultRequestsPerSecond = 500;
    public const string DefaultData = "recovery-data";
    public const string DefaultUrl = "http://127.0.0.1:5080";

    public IReadOnlyList<NamedCase> Cases { get; init; } = [];

    public string Data { get; init; } = DefaultData;

    /// <summary>Separated by semicolons.</summary>
    public string Urls { get; init; } = DefaultUrl;

    /// <summary>Null where the service asks for none, and so keeps to loopback.</summary>
    public Tokens? Tokens { get; init; }

    /// <summary>For https addresses.</summary>
    public X509Certificate2? Certificate { get; init; }

    /// <summary>For each caller.</summary>
    public int RequestsPerSecond { get; init; } = DefaultRequestsPerSecond;

    public bool IsDemo { get; init; }

    public KafkaSettings? Kafka { get; init; }

    public string? Seq { get; init; }

    public LogEventLevel LogLevel { get; init; } = LogEventLevel.Information;

    public TimeSpan Deadline { get; init; } = PlannerSettings.DefaultDeadline;

    public TimeSpan AllowedSkew { get; init; } = WallClock.DefaultSkew;
}

internal sealed partial record KafkaSettings
{
    public const string DefaultName = "recovery";

    /// <exception cref="InvalidInputException">The brokers or the names are not usable.</exception>
    public KafkaSettings(string brokers, string? topicPrefix = null, string? group = null)
    {
        (topicPrefix, group) = (topicPrefix ?? DefaultName, group ?? DefaultName);
        if (!BrokerList().IsMatch(brokers))
        {
            throw new InvalidInputException(
                $"--kafka: {Words.Quote(brokers)} is not a list of brokers. Write host:port, with commas between several."
            );
        }

        if (!TopicName().IsMatch(topicPrefix) || string.IsNullOrWhiteSpace(group))
        {
            throw new InvalidInputException(
                "--topic-prefix and --kafka-group cannot be empty, and a topic's name takes only letters, digits, '.', '_' and '-'."
            );
        }

        Brokers = brokers;
        var client = new Dictionary<string, string> { ["bootstrap.servers"] = brokers, ["client.id"] = "recovery" };
        Intake = new IntakeSettings(client, group, $"{topicPrefix}.events", $"{topicPrefix}.dead-letters");
        Outlet = new OutletSettings(client, $"{topicPrefix}.assignments", $"{topicPrefix}.plans");
    }

    public string Brokers { get; }

    public IntakeSettings Intake { get; init; }

    public OutletSettings Outlet { get; }

    [GeneratedRegex(@"^(?i:plaintext://)?[\w.\-\[\]:]+(\s*,\s*(?i:plaintext://)?[\w.\-\[\]:]+)*$")]
    private static partial Regex BrokerList();

    [GeneratedRegex("^[A-Za-z0-9._-]{1,40}$")]
    private static partial Regex TopicName();
}
