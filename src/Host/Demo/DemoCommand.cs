using System.CommandLine;
using Recovery.Api;
using Recovery.Domain;
using Recovery.Projections;
using Recovery.Rollout;
using Recovery.Scenarios;
using Serilog.Events;

namespace Recovery.Host;

internal sealed class DemoCommand : Command
{
    private const double DefaultSeconds = 15;
    private const double DrillSpeed = 60;

    private readonly Terminal terminal;
    private readonly CaseFlags cases = new();
    private readonly PolicyFlags policies;
    private readonly Argument<string> which = new("CASE")
    {
        Description = "gilroy, a reconstructed earthquake; or storm, synthetic feeders with switching",
        DefaultValueFactory = _ => Gilroy.Name,
    };
    private readonly Option<bool> json = Flags.Json();
    private readonly Option<bool> hidden = Flags.Hidden();
    private readonly KafkaFlags client = new();
    private readonly Option<string?> urls = Flags.Text(
        "--urls",
        "URL",
        "Where the service listens [default: a free port on loopback]"
    );
    private readonly Option<double?> seconds = Flags.Number<double>(
        "--seconds",
        $"Spread the recovery over about this long [default: {DefaultSeconds}]",
        0,
        86_400
    );
    private readonly Option<double?> speed = Flags.Number<double>(
        "--speed",
        "In place of --seconds: run this many times as fast as real time",
        DrillPace.MinSpeed,
        DrillPace.MaxSpeed
    );
    private readonly Option<bool> drill = new("--drill")
    {
        Description = $"Begin paused, at {DrillSpeed} times real time, and leave the switching to the dispatcher",
    };
    private readonly PageFlags pages = new();
    private readonly Option<string?> kafka = new("--kafka")
    {
        Description =
            "Let the field talk through these brokers; with no value, through a mock broker inside this process",
        HelpName = "BROKERS",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public DemoCommand(Terminal terminal)
        : base("demo", "Watch a built-in case recover, or run it as a drill: simulated crews obey the board")
    {
        this.terminal = terminal;
        policies = new PolicyFlags(cases.Spelling);
        Add(which.AcceptOnlyFromAmong(Gilroy.Name, SyntheticStorm.Name));
        this.AddAll([
            kafka,
            .. client.Options,
            urls,
            seconds,
            speed,
            drill,
            hidden,
            .. pages.TileOptions,
            json,
            policies.Name,
            .. cases.Options,
            .. policies.Tuning,
        ]);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult args, CancellationToken cancel)
    {
        var builtIn = args.GetValue(which) == SyntheticStorm.Name ? BuiltInCase.Storm : BuiltInCase.Earthquake;
        var named = cases.Read(args, builtIn.Name, terminal, makeUpCrews: true, builtIn);
        var options = policies.Read(args, named.Seed, named.Case.Network);
        var isHidden = args.GetValue(hidden);
        var hasCallers = isHidden && builtIn == BuiltInCase.Storm;
        var opening = hasCallers ? named.Case with { Meters = SyntheticMeters.For(named.Case.Network) } : named.Case;
        var truth = Truth.Draw(named.Case.Settings, named.Seed).Hidden(isHidden ? named.Seed : null);
        var narration = new DemoNarration(args.GetValue(json) ? terminal.Errors : terminal.Lines, named, isHidden);

        // A broker outlives the demo, so each run there is a recovery of its own.
        var field = FieldFor(
            args.GetValue(kafka) is null
                ? named.Id
                : new RecoveryId($"{builtIn.Name}-demo-{Guid.NewGuid().ToString("N")[..8]}")
        );
        Field FieldFor(RecoveryId id)
        {
            var made = new Field(id, opening, truth);
            var hasFirstReports = builtIn == BuiltInCase.Storm && args.GetValue(drill) && !isHidden;
            made.Schedule(hasFirstReports ? FirstReports.For(made.State) : []);
            return made;
        }

        Measures Offline(PolicyOptions other) =>
            ClosedLoop.Run(FieldFor(named.Id), new Policy(other), cancel: cancel).Measures;
        var byRatio = new Lazy<Measures>(() => Offline(options with { Name = "ratio" }));
        var control = new DrillControl(PaceOf(args, byRatio));
        var live = await RunLiveAsync(args, field, new Policy(options), control, narration, cancel);

        var liveName = live.IsAttended ? "drill" : options.Name;
        List<(string Policy, Measures Measures)> results = [(liveName, live.Measure())];
        foreach (var rule in ((string[])[options.Name, "ratio", isHidden ? "roll-up" : "random"]).Except([liveName]))
        {
            results.Add((rule, rule == "ratio" ? byRatio.Value : Offline(options with { Name = rule })));
        }

        if (named.Case.Network.HasSwitches && options.Switching)
        {
            results.Add(($"{options.Name} --no-switching", Offline(options with { Switching = false })));
        }

        if (args.GetValue(json))
        {
            terminal.WriteJson(
                new
                {
                    Case = named.Title,
                    named.Seed,
                    Epochs = live.State.Epoch,
                    JobsOpen = live.State.Jobs.Count,
                    Policies = results.Select(row => new
                    {
                        row.Policy,
                        row.Measures.CustomerHours,
                        row.Measures.HoursToThreshold,
                        row.Measures.HoursToFull,
                        row.Measures.Benefit,
                    }),
                }
            );
            return;
        }

        if (live.State.IsClosed && !live.State.Jobs.IsEmpty)
        {
            narration.EndEarly(live.State);
            return;
        }

        narration.End();
        terminal.WriteTable(
            ["Policy", .. MeasureColumns.Headings(named.Case.Settings)],
            results.Select(row => (string[])[row.Policy, .. MeasureColumns.Of(row.Measures)])
        );
        narration.SayWhatNext();
    }

    /// <param name="likely">A run of the same case, which tells how long it will take.</param>
    private DrillPace PaceOf(ParseResult args, Lazy<Measures> likely)
    {
        if (args.Has(seconds) && args.Has(speed))
        {
            throw new InvalidInputException(speed.Name, $"Give this or {seconds.Name}, and not both.");
        }

        var isDrill = args.GetValue(drill);
        double Usual()
        {
            if (isDrill && !args.Has(seconds))
            {
                return DrillSpeed;
            }

            var simulated = TimeSpan.FromHours(Math.Max(1, likely.Value.Curve[^1].Hours));
            return Math.Min(simulated.TotalSeconds / (args.GetValue(seconds) ?? DefaultSeconds), DrillPace.MaxSpeed);
        }

        return new DrillPace(Paused: isDrill, args.GetValue(speed) ?? Usual(), AutoSwitching: !isDrill);
    }

    private async Task<DemoLoop> RunLiveAsync(
        ParseResult args,
        Field field,
        Policy policy,
        DrillControl control,
        DemoNarration narration,
        CancellationToken cancel
    )
    {
        using var mock = args.GetResult(kafka) is not null && args.GetValue(kafka) is null ? new MockBroker() : null;

        // On a shared broker the demo takes no partition from a live service, and refuses none of its events.
        var broker = (args.GetValue(kafka) ?? mock?.Address) is { } brokers
            ? client.Read(args, brokers, field.State.Id.Value)
            : null;
        broker = broker is null ? null : broker with { Intake = broker.Intake with { OnlyKey = field.State.Id } };
        var data = Directory.CreateTempSubdirectory("recovery-demo-");
        try
        {
            var settings = new ServiceSettings(policy)
            {
                Data = data.FullName,
                Urls = args.GetValue(urls) ?? "http://127.0.0.1:0",
                Kafka = broker,
                Drill = control,
                Tiles = pages.ReadTiles(args),
                LogLevel = LogEventLevel.Error,
            };
            await using var service = await RecoveryService.StartAsync(settings, terminal.Errors, cancel);
            using IServiceClient connection = broker is null
                ? new HttpServiceClient(service.Url, field.State.Id)
                : new KafkaServiceClient(broker, field.State.Id);
            narration.Begin(service.Url, broker?.Brokers, control.Pace.Paused);
            var loop = new DemoLoop(field, connection, service.Journal, control, narration.ReportProgress);
            await loop.RunAsync(cancel);
            return loop;
        }
        finally
        {
            data.Delete(recursive: true);
        }
    }
}
