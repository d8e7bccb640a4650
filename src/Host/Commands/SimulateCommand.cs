using System.CommandLine;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Projections;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Host;

internal sealed class SimulateCommand : Command
{
    private readonly Terminal terminal;
    private readonly CaseFlags cases = new();
    private readonly PolicyFlags policies;
    private readonly Option<bool> json = Flags.Json();
    private readonly Option<bool> hidden = Flags.Hidden();
    private readonly Option<string?> truth = Flags.Text(
        "--truth",
        "FILE",
        "A CSV of component,hours: the work each repair really takes [default: drawn by seed]"
    );
    private readonly Option<string?> log = Flags.Text(
        "--log",
        "FILE",
        "Write every event and plan here, as JSON Lines"
    );

    public SimulateCommand(Terminal terminal)
        : base("simulate", "Run one whole recovery, deciding afresh after every repair")
    {
        this.terminal = terminal;
        policies = new PolicyFlags(cases.Spelling);
        Add(cases.Argument);
        this.AddAll([truth, hidden, log, json, policies.Name, cases.Damage, .. cases.Options, .. policies.Tuning]);
        this.AddAll(policies.OfCommand);
        SetAction((args, cancel) => Task.Run(() => Run(args, cancel), cancel));
    }

    private void Run(ParseResult args, CancellationToken cancel)
    {
        var named = cases.Read(args, terminal);
        using var program = policies.OpenCommand(args, terminal);
        var policy = new Policy(policies.Read(args, named.Seed, named.Case.Network, program: program));
        var work = args.GetValue(truth) is { } path
            ? ReadTruth(path, named.Case, cases.Spelling.Read(args))
            : Truth.Draw(named.Case.Settings, named.Seed);

        using var file = OutputFile.At(args.GetValue(log));
        var field = new Field(
            named.Id,
            named.Case,
            work.Hidden(args.GetValue(hidden) ? named.Seed : null),
            file is null ? null : entry => file.Content.Write([.. CloudEventJson.Write(entry), (byte)'\n'])
        );
        var outcome = ClosedLoop.Run(field, policy, file is null ? 0 : Fitting.StoredWaiting, cancel: cancel);
        file?.Commit();
        if (outcome.Unrepaired > 0)
        {
            var unfound = field.Unfound > 0 ? ", or kept nobody dark and had no patrol" : "";
            terminal.Warn(
                $"{Words.Count(outcome.Unrepaired, "job")} found no able crew{unfound}. "
                    + "The measures end with the last repair that was made."
            );
        }

        var measures = outcome.Measures;
        if (args.GetValue(json))
        {
            terminal.WriteJson(
                new
                {
                    Policy = policy.Name,
                    named.Seed,
                    measures.CustomerHours,
                    measures.HoursToThreshold,
                    measures.HoursToFull,
                    measures.Benefit,
                    outcome.Epochs,
                    Damaged = named.Case.DamagedCount,
                    Crews = named.Case.Crews.Length,
                    field.State.CustomersTotal,
                    CustomersUnreachable = named.Case.Network.UnreachableCustomers,
                    outcome.Unrepaired,
                    outcome.Rollouts,
                    outcome.MeanDecisionMs,
                    measures.Curve,
                    measures.Networks,
                }
            );
            return;
        }

        terminal.Lines.WriteLine(named.Summary);
        terminal.WriteTable(
            ["Policy", .. MeasureColumns.Headings(named.Case.Settings), "Epochs>", "ms a decision>"],
            [
                [policy.Name, .. MeasureColumns.Of(measures), $"{outcome.Epochs:N0}", $"{outcome.MeanDecisionMs:N1}"],
                .. from network in measures.Networks?.ToList() ?? []
                select (string[])[$"in {network.Key}", .. MeasureColumns.Of(network.Value), "", ""],
            ]
        );
    }

    private static Truth ReadTruth(string path, Case opening, Spelling spelling)
    {
        var faults = new Faults();
        return Truth.Read(
            path,
            Table.Read(path, TextFile.ReadBytes(path), Columns.Truth, spelling).Rows(faults),
            opening,
            faults
        );
    }
}
