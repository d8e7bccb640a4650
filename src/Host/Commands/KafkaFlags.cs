using System.CommandLine;
using Confluent.Kafka;
using Recovery.Domain;
using Recovery.Ingest;

namespace Recovery.Host;

/// <summary>The options that say how to talk to the brokers, and on which topics.</summary>
internal sealed class KafkaFlags
{
    /// <summary>The guarantees rest on these, or other options set them.</summary>
    private static readonly string[] Reserved =
    [
        "bootstrap.servers",
        "metadata.broker.list",
        "group.id",
        "enable.auto.commit",
        "enable.auto.offset.store",
        "acks",
        "request.required.acks",
        "enable.idempotence",
        "transactional.id",
        "statistics.interval.ms",
    ];

    private readonly Option<string?> prefix = Flags.Text(
        "--topic-prefix",
        "NAME",
        $"The topics are NAME.events, .assignments, .plans and .dead-letters [default: {KafkaSettings.DefaultName}]"
    );
    private readonly Option<string?>[] topics =
    [
        .. "events assignments plans dead-letters"
            .Split(' ')
            .Select(topic => Flags.Text($"--{topic}-topic", "NAME", "In place of the prefix's")),
    ];
    private readonly Option<string?> file = Flags.Text(
        "--kafka-config",
        "FILE",
        "librdkafka settings, such as those of SASL and TLS, as KEY=VALUE lines"
    );
    private readonly Option<string[]> settings = new("--kafka-setting")
    {
        Description = "One librdkafka setting. May be repeated",
        HelpName = "KEY=VALUE",
    };

    public Option[] Options => [prefix, .. topics, file, settings];

    public KafkaSettings Read(ParseResult args, string brokers, string? group = null)
    {
        var lines = args.GetValue(file) is { } path
            ? TextFile
                .ReadText(path)
                .ReplaceLineEndings("\n")
                .Split('\n')
                .Select((text, index) => (Where: $"{path}, line {index + 1}", Text: text.Trim()))
                .Where(line => line.Text is [not '#', ..])
            : [];
        var client = new Dictionary<string, string>();
        foreach (var (where, text) in lines.Concat((args.GetValue(settings) ?? []).Select(text => (settings.Name, text))))
        {
            // A line may hold a password, so no message repeats one.
            var (key, value) = text.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var given]
                ? (name, given)
                : throw new InvalidInputException(where, "There is no '='. Write KEY=VALUE.");
            client[key] = Reserved.Contains(key)
                ? throw new InvalidInputException(where, $"{key} is set by Recovery. Leave it out.")
                : value;
        }

        Check(client);
        return new KafkaSettings(brokers, args.GetValue(prefix), group, client, [.. topics.Select(args.GetValue)]);
    }

    /// <summary>A client with no brokers finds a bad name or a missing file at once, and connects to nothing.</summary>
    private static void Check(Dictionary<string, string> client)
    {
        try
        {
            using var trial = client.Count == 0 ? null : new ProducerBuilder<Null, Null>(client).SetLogHandler((_, _) => { }).Build();
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or KafkaException)
        {
            throw new InvalidInputException($"Kafka's client refuses its settings: {error.Message}");
        }
    }
}
