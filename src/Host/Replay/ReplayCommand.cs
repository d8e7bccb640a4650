using System.CommandLine;
using System.Text;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Projections;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Host;

internal sealed class ReplayCommand : Command
{
    private readonly Terminal terminal;
    private readonly LogFlags logs = new();
    private readonly PolicyFlags policies;
    private readonly Option<bool> json = Flags.Json();
    private readonly Option<string?> at = Flags.Text(
        "--at",
        "TIME",
        "Stop at this time: the state, the plan in force, and the plan of --policy"
    );
    private readonly Option<bool> verify = new("--verify")
    {
        Description = "Make each recorded plan again, and name the first that differs",
    };
    private readonly Option<bool> whatIf = new("--what-if")
    {
        Description = "Dispatch the log's jobs again with --policy and --crews",
    };
    private readonly Option<bool> fit = new("--fit")
    {
        Description = "Show only the repair-time model that fits the log, and how well learning predicts its repairs",
    };
    private readonly Option<int?> crews = Flags.Number<int>(
        "--crews",
        "For --what-if and --at [default: the log's]",
        1,
        CaseFlags.MaxCrews
    );
    private readonly Option<Objective?> objective = Flags.Keyword<Objective>(
        "--objective",
        "For --what-if and --at [default: the log's]"
    );
    private readonly Option<long?> seed = Flags.Number<long>(
        "--seed",
        "Fixes the search, and the work that the log does not show [default: 1]"
    );
    private readonly Option<double?> pause = Flags.Number<double>(
        "--decide-minutes",
        "--what-if: the least time between decisions [default: 0; "
            + $"{WhatIfBudget.ReducedDecideMinutes} above {WhatIfBudget.ManyJobs} jobs]",
        0,
        1440
    );
    private readonly Option<double?> customers = Flags.Number<double>(
        "--customers-total",
        "The customer base, for SAIDI and CAIDI [default: the case's]",
        1,
        1e9
    );
    private readonly Option<string?> report = Flags.Text(
        "--report",
        "FILE",
        "Write a self-contained after-action page with charts"
    );
    private readonly Option<string?> csv = Flags.Text("--csv", "FOLDER", "Write each table of that page as a CSV file");
    private readonly Option<double?> speed = Flags.Number<double>(
        "--speed",
        "A drill: feed the log to --to or --kafka this many times faster than it happened",
        0.001,
        1e12
    );
    private readonly Option<string?> service = Flags.Text(
        "--to",
        "URL",
        "The service for a drill. RECOVERY_TOKEN holds a dispatcher's token, if it asks for one"
    );
    private readonly Option<string?> kafka = Flags.Text(
        "--kafka",
        "BROKERS",
        "The brokers for a drill; without --speed, those on which LOG is a topic"
    );
    private readonly KafkaFlags client = new();

    public ReplayCommand(Terminal terminal)
        : base(
            "replay",
            "Read a past recovery again: audit it, verify its plans, ask what if, or feed it to a service as a drill"
        )
    {
        this.terminal = terminal;
        policies = new PolicyFlags(logs.Spelling);
        Add(logs.Argument);
        this.AddAll([
            at,
            verify,
            whatIf,
            fit,
            crews,
            objective,
            seed,
            pause,
            customers,
            report,
            csv,
            speed,
            service,
            kafka,
            .. client.Options,
            json,
            policies.Name,
            .. logs.Options,
            .. policies.Tuning,
        ]);
        SetAction((args, cancel) => Task.Run(() => RunAsync(args, cancel), cancel));
    }

    private async Task<int> RunAsync(ParseResult args, CancellationToken cancel)
    {
        CheckModes(args);
        KafkaSettings KafkaAt(string brokers) => client.Read(args, brokers);

        using var page = OutputFile.At(args.GetValue(report));
        var log = logs.Read(
            args,
            terminal,
            args.GetValue(speed) is null ? args.GetValue(kafka) : null,
            KafkaAt,
            cancel
        );
        if (args.GetValue(whatIf) && log.Records?.WhyNoWhatIf is { } obstacle)
        {
            throw new InvalidInputException(whatIf.Name, obstacle);
        }

        if (args.GetValue(speed) is { } pace)
        {
            var drill = new Drill(log, pace, args.GetValue(json) ? terminal.Errors : terminal.Lines);
            var fed = await (
                args.GetValue(service) is { } url
                    ? drill.FeedAsync(url, cancel)
                    : drill.FeedAsync(KafkaAt(args.GetValue(kafka)!), cancel)
            );
            terminal.Write(args.GetValue(json), fed, $"Sent {Words.Count(fed.Events, "event")} as {fed.Recovery}.");
            return 0;
        }

        var verification = args.GetValue(verify) ? Verify(args, log, cancel) : null;
        if (verification is { FirstDifference: { } difference })
        {
            var verdict =
                $"The plan of epoch {difference.Epoch} (sequence {difference.Sequence}) differs: {difference.Cause}";
            terminal.Write(
                args.GetValue(json),
                new { log.Recovery, Verify = verification },
                $"{Words.Count(verification.Verified, "plan")} came out the same before it."
            );
            await terminal.Errors.WriteLineAsync(Words.Plain(verdict));
            return 1;
        }

        var view = Audit(args, log, cancel) with { Verification = verification };
        WriteReport(view, page, args.GetValue(csv));
        Print(args, view);
        return 0;
    }

    private static void WriteReport(ReplayView view, OutputFile? page, string? csvFolder)
    {
        if (page is null && csvFolder is null)
        {
            return;
        }

        var sections = new ReplaySections(view).ForPage().ToList();
        page?.Content.Write(
            Encoding.UTF8.GetBytes(AfterActionPage.Write(view.Audit.State.Id.Value, sections, ReportCsv.Of))
        );
        page?.Commit();
        foreach (var (name, table) in csvFolder is null ? [] : sections.SelectMany(section => section.NamedTables))
        {
            OutputFile.Write(csvFolder!, name, file => file.Write(ReportCsv.Of(table)));
        }
    }

    private void CheckModes(ParseResult args)
    {
        if (args.Has(speed) && args.Has(service) == args.Has(kafka))
        {
            throw new InvalidInputException("--speed needs one of --to URL and --kafka BROKERS.");
        }

        if (args.Has(service) && !args.Has(speed))
        {
            throw new InvalidInputException("--to needs --speed, as in --speed 60 for an hour a minute.");
        }

        Option[] notForDrills = [at, verify, whatIf, fit, report, csv];
        if (args.Has(speed) && notForDrills.FirstOrDefault(args.Has) is { } other)
        {
            throw new InvalidInputException($"A drill takes no {other.Name}. Run the two apart.");
        }

        if (args.Has(whatIf) && args.Has(at))
        {
            throw new InvalidInputException("--what-if runs the whole log, and takes no --at. Run the two apart.");
        }

        Option[] forNewPlans = [crews, policies.Name, objective];
        if (!args.Has(whatIf) && !args.Has(at) && forNewPlans.FirstOrDefault(args.Has) is { } unused)
        {
            throw new InvalidInputException($"{unused.Name} changes nothing in an audit. Add --what-if or --at.");
        }
    }

    private Verification Verify(ParseResult args, Log log, CancellationToken cancel) =>
        !log.Entries().Any(entry => entry.Event is PlanIssued)
            ? throw new InvalidInputException(
                args.GetRequiredValue(logs.Argument),
                "The log has no plans to verify. Use the output of export, or of simulate --log."
            )
            : terminal.WithProgress("Verifying", done =>
                Verification.Of([.. log.Entries()], policies.Read(args, 0, null).Threads, done, cancel)
            );

    private ReplayView Audit(ParseResult args, Log log, CancellationToken cancel)
    {
        var opened = log.Steps(countsFlaws: false).First().After;
        var zone = logs.ZoneIn(args) ?? opened.Settings.TimeZone ?? (log.Records is null ? null : TimeZoneInfo.Utc);
        var until = args.GetValue(at) is { } text ? TimeIn(text, zone) : (DateTimeOffset?)null;
        var backtest = args.GetValue(fit) ? new Backtest() : null;
        var again = args.GetValue(whatIf) ? new WhatIf() : null;
        var needsEveryStep = until is not null || again is not null || backtest is not null;
        var (simple, steps) = needsEveryStep ? (null, log.Steps(countsFlaws: true)) : log.WithoutSimpleTickets();
        var audit = terminal.WithProgress("Reading", done => new Audit(
            steps
                .TakeWhile(step => step.Before is null || !(step.After.Now > until))
                .Select(
                    (step, index) =>
                    {
                        cancel.ThrowIfCancellationRequested();
                        done((double)index / log.Count);
                        again?.Add(step);
                        backtest?.Add(step);
                        return step;
                    }
                ),
            log.Flaws,
            until,
            simple
        ));
        if (until < audit.State.Start)
        {
            throw new InvalidInputException(at.Name, $"The recovery began later, at {Words.Time(audit.State.Start)}.");
        }

        var view = new ReplayView(audit, log.Flaws, args.GetValue(customers), RepairFit.Of(audit.Work.Timed))
        {
            Records = log.Records,
            Backtest = backtest?.Score(audit.Work.Timed),
            Clock = new ReportClock(zone ?? TimeZoneInfo.Utc),
        };
        var options = policies.Read(args, args.GetValue(seed) ?? 1, audit.State.Case.Network);
        RecoveryState WithObjective(RecoveryState state) =>
            state with
            {
                Case = state.Case with
                {
                    Settings = state.Settings with { Objective = args.GetValue(objective) ?? state.Settings.Objective },
                },
            };

        if (until is { } pointInTime)
        {
            return view with
            {
                PointInTime = PointInTimeAudit.Of(
                    audit.State,
                    audit.BeforePlan,
                    pointInTime,
                    new Policy(options),
                    args.GetValue(crews),
                    WithObjective
                ),
            };
        }

        if (again is null)
        {
            return view;
        }

        if (
            audit.State.Crews.IsEmpty
            && !(audit.Work.KnowsCrews && audit.Work.KnowsWork)
            && args.GetValue(crews) is null
        )
        {
            throw new InvalidInputException(
                "The log does not say what crews there were. Set --crews N, or --case to a folder with crews.csv."
            );
        }

        var budget = WhatIfBudget.For(audit.Work.Count, options, args.GetValue(pause));
        var outcome = terminal.WithProgress("Dispatching again", done =>
            again.Run(
                WithObjective(audit.State),
                audit.Work,
                budget.Options,
                args.GetValue(crews),
                TimeSpan.FromMinutes(budget.DecideMinutes),
                done,
                cancel
            )
        );
        return view with { WhatIf = new WhatIfView(outcome, budget) };
    }

    private DateTimeOffset TimeIn(string text, TimeZoneInfo? zone) =>
        WrittenTime.Parse(text.Length == 10 ? $"{text}T00:00" : text) is { } time
        && (time.Offset is not null || zone is not null)
            ? time.In(zone)
            : throw new InvalidInputException(
                at.Name,
                $"{Words.Quote(text)} is not a time with a zone. "
                    + "Write it as in 2027-03-04T06:30:00Z, or set --time-zone."
            );

    private void Print(ParseResult args, ReplayView view)
    {
        var sections = new ReplaySections(view);
        if (args.GetValue(json))
        {
            sections.FlawDescriptions().ToList().ForEach(terminal.Warn);
            terminal.WriteJson(view.Json());
            return;
        }

        foreach (var section in args.GetValue(fit) ? sections.OfRepairTimes() : sections.ForTerminal())
        {
            terminal.WriteLine($"== {section.Heading}");
            section.Paragraphs.ToList().ForEach(terminal.WriteLine);
            foreach (var table in section.Tables)
            {
                terminal.Write(table);
            }

            terminal.WriteLine("");
        }
    }
}
