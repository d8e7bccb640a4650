using System.CommandLine;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Planner;
using Recovery.Rollout;
using Recovery.Runtime;
using Serilog.Events;

namespace Recovery.Host;

internal sealed class ServeCommand : Command
{
    private readonly Terminal terminal;
    private readonly CaseFlags cases = new();
    private readonly PolicyFlags policies;
    private readonly Option<string[]> opened = new("--case")
    {
        Description =
            "Open this case folder (or gilroy, a reconstruction) under its name, unless it is open already. "
            + "May be repeated",
        HelpName = "CASE",
    };

    private readonly JournalFlags journal = new();
    private readonly ClusterFlags cluster = new();
    private readonly Option<string?> urls = Flags.Text(
        "--urls",
        "URL",
        $"Where to listen, off loopback only with tokens [default: {ServiceSettings.DefaultUrl}]"
    );
    private readonly Option<string?> kafka = Flags.Text(
        "--kafka",
        "BROKERS",
        "Read events from and publish plans to these brokers [default: HTTP alone]"
    );
    private readonly KafkaFlags client = new();
    private readonly Option<string?> group = Flags.Text(
        "--kafka-group",
        "NAME",
        "The consumer group [default: recovery]"
    );
    private readonly RegistryFlags registry = new();
    private readonly Option<string[]> mappings = new("--mapping")
    {
        Description = "How another system's rows or messages become events. May be repeated",
        HelpName = "FILE",
    };
    private readonly SeqFlags seq = new();
    private readonly Option<LogEventLevel?> level = Flags.Keyword<LogEventLevel>(
        "--log-level",
        "The least that is logged [default: information]"
    );
    private readonly Option<double?> deadline = Flags.Number<double>(
        "--deadline-seconds",
        "After this long a decision gives way to the ratio rule [default: "
            + $"{PlannerSettings.DefaultDeadline.TotalSeconds}]",
        0.001,
        86_400
    );

    private readonly Option<double?> skew = Flags.Number<double>(
        "--skew-minutes",
        $"How far ahead of the wall clock an event may be dated [default: {WallClock.DefaultSkew.TotalMinutes}]",
        0,
        525_600
    );

    private readonly Option<double?> hold = Flags.Number<double>(
        "--hold-minutes",
        $"How long an event from Kafka waits for its recovery to open [default: {ServiceSettings.DefaultHoldMinutes}]",
        0,
        43_200
    );

    private readonly Option<double?> idle = Flags.Number<double>(
        "--idle-minutes",
        "After this long unused, a recovery leaves memory until it is asked for [default: "
            + $"{IdleTimes.Default.Open.TotalMinutes}]",
        0.01,
        20_160
    );

    private readonly AccessFlags access = new();
    private readonly PageFlags pages = new();
    private readonly Option<string?> file = Flags.Text(
        "--settings",
        "FILE",
        "A JSON file with any of these options, as in {\"log_level\": \"warning\"}"
    );

    public ServeCommand(Terminal terminal)
        : base(
            "serve",
            "Run the dispatch service. "
                + "Every option can also be set in --settings, or in a variable such as RECOVERY_LOG_LEVEL"
        )
    {
        this.terminal = terminal;
        policies = new PolicyFlags(cases.Spelling);
        this.AddAll([
            opened,
            .. journal.Options,
            urls,
            kafka,
            .. client.Options,
            group,
            .. registry.Options,
            mappings,
            .. seq.Options,
            level,
            deadline,
            skew,
            hold,
            idle,
            file,
            .. access.Options,
            .. pages.Options,
            .. cluster.Options,
            policies.Name,
            .. cases.Options,
            .. policies.Tuning,
        ]);
        SetAction(RunAsync);
    }

    /// <summary>
    /// The options that the command line leaves to the environment, and the environment to the settings file.
    /// </summary>
    public IReadOnlyList<string> ArgumentsFromSettings(ParseResult args)
    {
        static string KeyOf(Option option) => option.Name.TrimStart('-').Replace('-', '_');
        static string? Variable(Option option) =>
            Environment.GetEnvironmentVariable($"RECOVERY_{KeyOf(option).ToUpperInvariant()}") is { Length: > 0 } value
                ? value
                : null;

        var faults = new Faults();
        var settings = (args.GetValue(file) ?? Variable(file)) is { } path
            ? TextFile.ReadJson(path, TextFile.ReadBytes(path), faults)
            : null;
        var keys = Options.Select(KeyOf).ToList();
        foreach (var key in settings?.Names.Except(keys) ?? [])
        {
            settings!.Fault($"{Words.Quote(key)} is not a setting. {Words.Suggest(key, keys)}");
        }

        IEnumerable<string> ValuesOf(Option option)
        {
            if (option is Option<string[]>)
            {
                return Variable(option)?.Split('|') ?? [.. settings?.List(KeyOf(option)) ?? []];
            }

            if ((Variable(option) ?? settings?.Text(KeyOf(option))) is { } value)
            {
                return [value];
            }

            return [];
        }

        // The journal is in one place, so either option on the command line overrules both elsewhere.
        List<string> arguments =
        [
            .. Options
                .Where(option =>
                    !args.Has(option) && !(journal.Options.Contains(option) && journal.Options.Any(args.Has))
                )
                .SelectMany(option => ValuesOf(option).Select(value => $"{option.Name}={value}")),
        ];
        faults.ThrowIfAny();
        return arguments;
    }

    private List<Mapping> ReadMappings(ParseResult args, KafkaSettings? topics)
    {
        var all = (args.GetValue(mappings) ?? []).Distinct().Select(MappingJson.ReadFile).ToList();
        if (all.CountBy(mapping => mapping.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
        {
            throw new InvalidInputException(mappings.Name, $"Two are named {Words.Quote(twice)}. Set 'name' in one.");
        }

        var read = all.Select(mapping => mapping.Topic).OfType<string>().ToList();
        if (topics is null && read.Count > 0)
        {
            terminal.Warn($"Without --kafka, the topic {Words.Few(read)} of a mapping is not read.");
        }

        topics?.CheckOtherTopics(read);
        return all;
    }

    private async Task RunAsync(ParseResult args, CancellationToken cancel)
    {
        var named = (args.GetValue(opened) ?? [])
            .Distinct()
            .Select(name => cases.Read(args, name, terminal, makeUpCrews: false))
            .ToList();
        if (named.CountBy(each => each.Id).FirstOrDefault(count => count.Value > 1) is { Value: > 1, Key: var twice })
        {
            throw new InvalidInputException(
                $"--case: two folders are named {Words.Quote(twice.Value)}, and the name is the recovery's id. "
                    + "Rename one."
            );
        }

        var (data, postgres) = journal.Read(args);
        var topics = args.GetValue(kafka) is { } brokers ? client.Read(args, brokers, args.GetValue(group)) : null;
        using var schemas = registry.Read(args, topics is not null);
        var settings = new ServiceSettings(new Policy(policies.Read(args, cases.SeedIn(args) ?? 1, null)))
        {
            Cases = named,
            Data = data,
            Postgres = postgres,
            Cluster = cluster.Read(args, postgres is not null, terminal),
            Urls = args.GetValue(urls) ?? ServiceSettings.DefaultUrl,
            Kafka = topics,
            Registry = schemas,
            Mappings = ReadMappings(args, topics),
            Seq = seq.Read(args),
            LogLevel = args.GetValue(level) ?? LogEventLevel.Information,
            Deadline = args.GetValue(deadline) is { } seconds
                ? TimeSpan.FromSeconds(seconds)
                : PlannerSettings.DefaultDeadline,
            AllowedSkew = args.GetValue(skew) is { } minutes ? TimeSpan.FromMinutes(minutes) : WallClock.DefaultSkew,
            Hold = TimeSpan.FromMinutes(args.GetValue(hold) ?? ServiceSettings.DefaultHoldMinutes),
            Idle = args.GetValue(idle) is { } unused ? new IdleTimes(TimeSpan.FromMinutes(unused)) : IdleTimes.Default,
        };
        await using var service = await RecoveryService.StartAsync(
            pages.Apply(args, access.Apply(args, settings, terminal), terminal),
            terminal.Lines,
            cancel
        );
        await service.WaitForShutdownAsync(cancel);
    }
}
