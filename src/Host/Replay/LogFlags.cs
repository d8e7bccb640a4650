using System.CommandLine;
using Recovery.Domain;
using Recovery.Ingest;

namespace Recovery.Host;

/// <summary>The options that find a log and say how to read it.</summary>
internal sealed class LogFlags
{
    private const string TopicScheme = "kafka://";

    private readonly Option<string?> opening = Flags.Text(
        "--case",
        "CASE",
        "The network, crews and settings, for a log that does not open its own"
    );
    private readonly Option<string?> recovery = Flags.Text(
        "--recovery",
        "ID",
        "The recovery to read, where the log holds several"
    );
    private readonly Option<string?> zone = Flags.Text(
        "--time-zone",
        "NAME",
        "The zone of times written without one, such as America/Los_Angeles"
    );
    private readonly Option<RepeatedHour?> repeatedHour = Flags.Keyword<RepeatedHour>(
        "--repeated-hour",
        "Settles local times in the hour that comes twice when the clocks go back"
    );
    private readonly Option<string[]> columns = Flags.Columns(
        "Outage records: name the column of id, start, end, duration_minutes, customers, time, area, lat or lon. "
            + "HEADING+HEADING joins a date and a time"
    );
    private readonly Option<string?> mapping = Flags.Text(
        "--mapping",
        "FILE",
        "How the rows or messages of another system become events"
    );
    private readonly RegistryFlags registry = new();

    public Argument<string> Argument { get; } =
        new("LOG")
        {
            Description =
                $"An export, a log of events, outage records, or a topic as {TopicScheme}BROKERS/TOPIC",
        };

    public FileFormatFlags Spelling { get; } = new();

    public Option[] Options =>
        [opening, recovery, zone, repeatedHour, columns, mapping, .. registry.Options, .. FormatOptions];

    private Option[] FormatOptions => [Spelling.DateOrder, .. Spelling.Options];

    /// <param name="brokers">Where a LOG that is no file is a topic.</param>
    public Log Read(
        ParseResult args,
        Terminal terminal,
        string? brokers,
        Func<string, KafkaSettings> kafkaAt,
        CancellationToken cancel
    )
    {
        var name = args.GetRequiredValue(Argument);
        var (address, topic) = TopicOf(name, brokers);
        using var schemas = registry.Read(args, hasKafka: address is not null);
        if (args.Has(mapping) && FormatOptions.Append(columns).FirstOrDefault(args.Has) is { } other)
        {
            throw new InvalidInputException(other.Name, $"With {mapping.Name}, the mapping says this.");
        }

        var options = new LogOptions
        {
            Mapping = args.GetValue(mapping) is { } path ? MappingJson.ReadFile(path) : null,
            Registry = schemas,
            Case = args.GetValue(opening) is { } folder
                ? CaseFlags.Open(folder, Spelling.Read(args), args.GetValue<long?>("--seed"), terminal)
                : null,
            Recovery = args.GetValue(recovery) is { } id ? RecoveryId.From(id) : null,
            TimeZone = ZoneIn(args),
            RepeatedHour = args.GetValue(repeatedHour),
            Spelling = Spelling.Read(args),
            Columns = args.HeadingsBy(columns),
        };
        var log = address is null
            ? Log.ReadFile(name, options)
            : Log.ReadTopic(kafkaAt(address).Intake.Client, topic, options, cancel);
        log.Warnings.ToList().ForEach(terminal.Warn);
        foreach (var assumption in log.Records?.Assumed ?? [])
        {
            terminal.Errors.WriteLine(Words.Plain(assumption));
        }

        return log;
    }

    /// <returns>No brokers, where the name is a file's.</returns>
    private static (string? Brokers, string Topic) TopicOf(string name, string? brokers)
    {
        if (!name.StartsWith(TopicScheme, StringComparison.Ordinal))
        {
            return (Path.Exists(name) ? null : brokers, name);
        }

        if (name[TopicScheme.Length..].Split('/', 2) is [var hosts, { Length: > 0 } topic])
        {
            return (hosts, topic);
        }

        throw new InvalidInputException(
            name,
            $"No topic is named. Write it as in {TopicScheme}localhost:9092/recovery.events"
        );
    }

    public TimeZoneInfo? ZoneIn(ParseResult args)
    {
        if (args.GetValue(zone) is not { } id)
        {
            return null;
        }

        if (TimeZoneInfo.TryFindSystemTimeZoneById(id, out var found))
        {
            return found;
        }

        throw new InvalidInputException(
            zone.Name,
            $"{Words.Quote(id)} is not known. Use a name such as America/Los_Angeles."
        );
    }
}
