using System.CommandLine;
using Recovery.Domain;
using Recovery.Projections;

namespace Recovery.Host;

internal sealed class FlowCommand : Command
{
    private readonly Terminal terminal;
    private readonly Argument<string> folder = CaseFlags.CaseArgument();
    private readonly FileFormatFlags spelling = new();
    private readonly Option<bool> json = Flags.Json();
    private readonly Option<bool> undamaged = new("--undamaged") { Description = "Leave out the case's damage" };
    private readonly Option<string[]> opened = new("--open")
    {
        Description = "Open this switch first. May be repeated",
        HelpName = "ID",
    };
    private readonly Option<string[]> closed = new("--close")
    {
        Description = "Close this switch first. May be repeated",
        HelpName = "ID",
    };

    public FlowCommand(Terminal terminal)
        : base("flow", "Run a balanced load flow on the case as it stands: losses, voltages and loading")
    {
        this.terminal = terminal;
        Add(folder);
        this.AddAll([undamaged, opened, closed, json, .. spelling.Options]);
        SetAction(Run);
    }

    private void Run(ParseResult args)
    {
        var name = args.GetRequiredValue(folder);
        var opening = CaseFlags.Open(name, spelling.Read(args), seed: null, terminal);
        if (opening.DamagedCount > 0 && !args.GetValue(undamaged))
        {
            terminal.Warn(
                $"What {Words.Count(opening.DamagedCount, "fault")} leave dark draws no load. "
                    + "Set --undamaged for the whole network."
            );
        }

        var flow = FlowView.Of(StateOf(args.GetValue(undamaged) ? opening with { Damage = [] } : opening, args));
        if (args.GetValue(json))
        {
            terminal.WriteJson(flow);
        }
        else if (flow.LossesKw is not null)
        {
            Print(flow);
        }

        if (!flow.Converged)
        {
            throw new InvalidInputException(
                name,
                string.Join(' ', flow.Unsolved.DefaultIfEmpty("Nothing has power, so there is no flow."))
            );
        }

        flow.Unsolved.ForEach(terminal.Warn);
    }

    private void Print(FlowView flow)
    {
        terminal.WriteLine($"Load: {flow.LoadKw:N2} kW. Losses: {flow.LossesKw:N2} kW.");
        terminal.WriteLine($"Lowest voltage: {flow.MinVoltagePu:0.0000} per unit, at {flow.MinVoltageAt}.");
        terminal.WriteLine(
            flow.MaxLoading is { } loading
                ? $"Highest loading: {100 * loading:0.0}% of the rating, in {flow.MaxLoadingAt}."
                : "No component has a rating."
        );
    }

    private RecoveryState StateOf(Case opening, ParseResult args)
    {
        var moves = (args.GetValue(opened) ?? [])
            .Select(id => (Id: id, Open: true))
            .Concat((args.GetValue(closed) ?? []).Select(id => (Id: id, Open: false)));
        var id = new RecoveryId("flow");
        var state = Evolution.Follow(
            null,
            new Entry(id, 1, default, DateTimeOffset.UnixEpoch, null, new RecoveryOpened(opening))
        );
        foreach (var (component, open) in moves)
        {
            var part = opening.Network.Find(ComponentId.From(component))
                ?? throw new InvalidInputException(
                    open ? opened.Name : closed.Name,
                    $"{Words.Quote(component)} is not in the network. Correct the id."
                );
            var time = DateTimeOffset.UnixEpoch.AddSeconds(state.Position);
            state = state.WithFactsOf(
                new Entry(id, state.Position + 1, default, time, null, new SwitchOperated(part.Id, open))
            ) with
            {
                Position = state.Position + 1,
            };
        }

        return state;
    }
}
