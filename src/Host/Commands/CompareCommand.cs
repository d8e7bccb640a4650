using System.CommandLine;
using System.Text;
using Recovery.Domain;
using Recovery.Projections;
using Recovery.Rollout;
using Recovery.Scenarios;
using Spectre.Console;

namespace Recovery.Host;

internal sealed class CompareCommand : Command
{
    private const int UsualScenarios = 25;

    private readonly Terminal terminal;
    private readonly CaseFlags cases = new();
    private readonly PolicyFlags policies = new();
    private readonly Option<bool> json = Flags.Json();
    private readonly Option<string?> names = Flags.Text("--policies", "A,B,...", $"Any of {string.Join(", ", Policy.Names)}. The first is the baseline [default: ratio,adaptive,random]");
    private readonly Option<int?> scenarios = Flags.Number<int>("--scenarios", $"How many, with seeds from --seed on, or from 1 [default: {UsualScenarios}]", 1, 100_000);
    private readonly Option<string?> report = Flags.Text("--report", "FILE", "Write a self-contained HTML page with charts");

    public CompareCommand(Terminal terminal)
        : base("compare", "Run several policies on the same scenarios, and give their differences with 95% intervals")
    {
        this.terminal = terminal;
        Add(cases.Argument);
        this.AddAll([names, scenarios, report, json, .. cases.Options, .. policies.Tuning]);
        SetAction((args, cancel) => Task.Run(() => Run(args, cancel), cancel));
    }

    private void Run(ParseResult args, CancellationToken cancel)
    {
        var named = cases.Read(args, terminal);
        var seeds = Enumerable.Range(0, args.GetValue(scenarios) ?? UsualScenarios).Select(offset => (cases.SeedIn(args) ?? 1) + offset).ToList();
        var contenders = Flags.Split((args.GetValue(names) ?? "ratio,adaptive,random").ToLowerInvariant()).Distinct()
            .Select(name => policies.Read(args, 0, named.Case.Network, name))
            .ToList();
        if (contenders.Count == 0)
        {
            throw new InvalidInputException("--policies: the list is empty. Name policies, as in ratio,adaptive.");
        }

        contenders.ForEach(options => _ = new Policy(options));
        using var page = OutputFile.At(args.GetValue(report));
        var comparison = terminal.Progress.Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(progress =>
            {
                var bar = progress.AddTask("Simulating", maxValue: seeds.Count * contenders.Count);
                return Comparison.Run(named.For, seeds, contenders, () => bar.Increment(1), cancel);
            });

        var view = new ComparisonView(named.Title, comparison);
        page?.Content.Write(Encoding.UTF8.GetBytes(ComparisonPage.Write(view.Page())));
        page?.Keep();
        if (args.GetValue(json))
        {
            terminal.WriteJson(view.Json());
            return;
        }

        terminal.Lines.WriteLine(view.Setting);
        foreach (var table in view.Tables())
        {
            terminal.Lines.WriteLine($"\n{table.Caption}");
            terminal.WriteTable([table.Headings[0], .. table.Headings.Skip(1).Select(heading => $"{heading}>")], table.Rows);
        }
    }
}
