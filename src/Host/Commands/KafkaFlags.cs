using System.CommandLine;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Kafka;

namespace Recovery.Host;

/// <summary>The options that say how to talk to the brokers, and on which topics.</summary>
internal sealed class KafkaFlags
{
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
        foreach (
            var (where, text) in lines.Concat((args.GetValue(settings) ?? []).Select(text => (settings.Name, text)))
        )
        {
            // A line may hold a password, so no message repeats one.
            var (key, value) = text.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var given]
                ? (name, given)
                : throw new InvalidInputException(where, "There is no '='. Write KEY=VALUE.");
            client[key] = ClientConfigCheck.WhyRefused(key, value) is { } objection
                ? throw new InvalidInputException(where, objection)
                : value;
        }

        ClientConfigCheck.Try(client);
        return new KafkaSettings(brokers, args.GetValue(prefix), group, client, [.. topics.Select(args.GetValue)]);
    }
}
