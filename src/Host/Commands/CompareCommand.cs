using System.CommandLine;
using System.Text;
using Recovery.Domain;
using Recovery.Projections;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Host;

internal sealed class CompareCommand : Command
{
    private const int DefaultScenarios = 25;

    private readonly Terminal terminal;
    private readonly CaseFlags cases = new(ownsCrews: false);
    private readonly PolicyFlags policies;
    private readonly Option<bool> json = Flags.Json();
    private readonly Option<bool> hidden = Flags.Hidden();
    private readonly Option<string?> names = Flags.Text(
        "--policies",
        "A,B,...",
        $"Any of {string.Join(", ", Policy.Names)}. The first is the baseline [default: ratio,adaptive,random; "
            + "with --hidden, roll-up,adaptive; with several --crews, adaptive]"
    );
    private readonly Option<int?> scenarios = Flags.Number<int>(
        "--scenarios",
        $"How many, with seeds from --seed on, or from 1 [default: {DefaultScenarios}]",
        1,
        100_000
    );
    private readonly Option<string?> crews = Flags.Text(
        "--crews",
        "N,...",
        "Try each policy with each of these numbers of crews [default: the case's crews]"
    );
    private readonly Option<double?> workFactor = Flags.Number<double>(
        "--work-factor",
        "True work is this many times what the model says [default: 1]",
        0.01,
        100
    );
    private readonly Option<string?> report = Flags.Text(
        "--report",
        "FILE",
        "Write a self-contained HTML page with charts"
    );

    public CompareCommand(Terminal terminal)
        : base("compare", "Run several policies on the same scenarios, and give their differences with 95% intervals")
    {
        this.terminal = terminal;
        policies = new PolicyFlags(cases.Spelling);
        Add(cases.Argument);
        this.AddAll([
            names,
            scenarios,
            crews,
            workFactor,
            hidden,
            report,
            json,
            cases.Damage,
            .. cases.Options,
            .. policies.Tuning,
            .. policies.OfCommand,
        ]);
        SetAction((args, cancel) => Task.Run(() => Run(args, cancel), cancel));
    }

    private void Run(ParseResult args, CancellationToken cancel)
    {
        var named = cases.Read(args, terminal);
        using var program = policies.OpenCommand(args, terminal);
        var entrants = Entrants(args, named.Case.Network, program);
        var drawn = (
            from offset in Enumerable.Range(0, args.GetValue(scenarios) ?? DefaultScenarios)
            let seed = (cases.SeedIn(args) ?? 1) + offset
            let opening = named.For(seed)
            let work = Truth.Draw(opening.Settings, seed).Times(args.GetValue(workFactor) ?? 1)
            select new Scenario(seed, opening, work.Hidden(args.GetValue(hidden) ? seed : null))
        ).ToList();
        using var page = OutputFile.At(args.GetValue(report));
        var finished = 0;
        var comparison = terminal.WithProgress("Simulating", done =>
            Comparison.Run(
                drawn,
                entrants,
                () => done((double)Interlocked.Increment(ref finished) / (drawn.Count * entrants.Count)),
                cancel
            )
        );

        var view = new ComparisonView(named.Title, comparison);
        page?.Content.Write(Encoding.UTF8.GetBytes(ComparisonPage.Write(view.Page())));
        page?.Commit();
        if (args.GetValue(json))
        {
            terminal.WriteJson(view.Json());
            return;
        }

        terminal.Lines.WriteLine(view.Setting);
        foreach (var table in view.Tables())
        {
            terminal.WriteLine("");
            terminal.Write(table);
        }
    }

    private List<Entrant> Entrants(ParseResult args, Network network, CommandPolicy? program)
    {
        var counts = CaseFlags.CrewCountsIn(args.GetValue(crews)).Cast<int?>().DefaultIfEmpty().ToList();
        var usual = args.GetValue(hidden) ? "roll-up,adaptive" : "ratio,adaptive,random";
        var options = Flags
            .Split((args.GetValue(names) ?? (counts.Count > 1 ? Policy.Default : usual)).ToLowerInvariant())
            .Union(program is null ? [] : [program.Name])
            .Select(name => policies.Read(args, 0, network, name, program))
            .ToList();

        // Making a policy checks its options, which should not wait until its first turn.
        options.ForEach(each => _ = new Policy(each));
        return options.Count > 0
            ? [.. from policy in options from count in counts select new Entrant(policy, count)]
            : throw new InvalidInputException("--policies: the list is empty. Name policies, as in ratio,adaptive.");
    }
}
