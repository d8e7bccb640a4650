using System.Text.RegularExpressions;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Projections;

namespace Recovery.Host;

internal sealed partial record KafkaSettings
{
    public const string DefaultName = "recovery";

    /// <exception cref="InvalidInputException">The brokers or the names are not usable.</exception>
    /// <param name="settings">For librdkafka.</param>
    /// <param name="topics">
    /// Those of events, assignments, plans and dead letters; null for one that takes the prefix.
    /// </param>
    public KafkaSettings(
        string brokers,
        string? topicPrefix = null,
        string? group = null,
        IReadOnlyDictionary<string, string>? settings = null,
        string?[]? topics = null
    )
    {
        topicPrefix = topicPrefix ?? DefaultName;
        group = group ?? DefaultName;
        if (!BrokerList().IsMatch(brokers))
        {
            throw new InvalidInputException(
                $"--kafka: {Words.Quote(brokers)} is not a list of brokers. "
                    + "Write host:port, with commas between several."
            );
        }

        var names = Array.ConvertAll([.. "events assignments plans dead-letters".Split(' ').Index()], topic =>
            topics?[topic.Index] ?? $"{topicPrefix}.{topic.Item}"
        );
        if (
            topicPrefix.Length == 0
            || names.Distinct().Count(TopicName().IsMatch) < names.Length
            || string.IsNullOrWhiteSpace(group)
        )
        {
            throw new InvalidInputException(
                "--topic-prefix and --kafka-group cannot be empty, the four topics must differ, "
                    + "and a topic's name takes up to 150 letters, digits, '.', '_' and '-'."
            );
        }

        Brokers = brokers;
        var client = new Dictionary<string, string>(settings ?? new Dictionary<string, string>())
        {
            ["bootstrap.servers"] = brokers,
        };
        client.TryAdd("client.id", "recovery");
        Intake = new IntakeSettings(client, group, names[0], names[3]);
        Publishing = new OutletSettings(client, names[1], names[2]);
    }

    public string Brokers { get; }

    public IntakeSettings Intake { get; init; }

    public OutletSettings Publishing { get; }

    /// <exception cref="InvalidInputException">One cannot be read beside Recovery's own.</exception>
    public void CheckOtherTopics(IEnumerable<string> topics)
    {
        HashSet<string> taken =
            [Intake.EventsTopic, Intake.DeadLetterTopic, Publishing.AssignmentsTopic, Publishing.PlansTopic];
        if (topics.FirstOrDefault(topic => !TopicName().IsMatch(topic) || !taken.Add(topic)) is { } bad)
        {
            throw new InvalidInputException(
                $"--mapping: the topic {Words.Quote(bad)} is taken, or is no topic's name. Give each mapping its own."
            );
        }
    }

    [GeneratedRegex(
        @"^(?i:(sasl_)?(plaintext|ssl)://)?[\w.\-\[\]:]+(\s*,\s*(?i:(sasl_)?(plaintext|ssl)://)?[\w.\-\[\]:]+)*$"
    )]
    private static partial Regex BrokerList();

    [GeneratedRegex("^[A-Za-z0-9._-]{1,150}$")]
    private static partial Regex TopicName();
}
