using System.CommandLine;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Scenarios;

namespace Recovery.Host;

internal sealed class DamageCommand : Command
{
    private const string DamageFile = "damage.csv";

    private readonly Terminal terminal;
    private readonly FileFormatFlags spelling = new();
    private readonly HazardFlags hazards = new();
    private readonly Option<bool> json = Flags.Json();
    private readonly Argument<string> folder = CaseFlags.CaseArgument();
    private readonly Option<string?> output = Flags.Text(
        "--out",
        "FILE",
        "Where the damage goes [default: the case's damage.csv; for gilroy, standard output]"
    );
    private readonly Option<bool> force = new("--force", "--overwrite")
    {
        Description = "Replace the case's damage.csv, or its chances",
    };
    private readonly Option<long?> seed = Flags.Number<long>("--seed", "Fixes the draw [default: 1]");
    private readonly Option<bool> chances = new("--chances")
    {
        Description = "Draw nothing, but write each component's damage_chance into components.csv, for hidden damage",
    };

    public DamageCommand(Terminal terminal)
        : base("damage", "Draw a case's damage from a ShakeMap, a scenario earthquake, a shaking, wind or a share")
    {
        this.terminal = terminal;
        Add(folder);
        this.AddAll([.. hazards.Options, chances, seed, output, force, json, .. spelling.Options]);
        SetAction(Run);
    }

    private void Run(ParseResult args)
    {
        var name = args.GetRequiredValue(folder);
        var builtIn = BuiltInCase.Named(name);
        var network = builtIn?.Usual.Network
            ?? CaseFiles.ReadFolder(name, spelling.Read(args), withDamage: false).Case.Network;
        if (network.Components.IsEmpty)
        {
            throw new InvalidInputException(name, "The case has no components to damage. Import a network first.");
        }

        var path = args.GetValue(output) ?? (builtIn is null ? PathIn(name, network, args) : null);
        var isGilroy = name == Gilroy.Name;
        var (hazard, draw, curveOf) = hazards.Read(args, network, isGilroy, spelling.Read(args), terminal.Warn);
        var hits = draw(args.GetValue(seed) ?? 1);
        var unknown = hits.Where(hit => hit.Chance is null).Select(hit => hit.Component).ToList();
        if (unknown.Count > 0)
        {
            var left = args.GetValue(chances) ? "left as they were" : "left undamaged";
            terminal.Warn(
                $"{Words.Count(unknown.Count, "component")} outside the grid or with no place, and {left}: "
                    + $"{Words.Few([.. unknown.Select(id => id.Value)])}. --json lists all."
            );
        }

        if (args.GetValue(chances))
        {
            WriteChances(args, path, network, hazard, hits, unknown);
            return;
        }

        var damaged = hits.Where(hit => hit.State != DamageState.None).ToList();

        // What was shaken and held is listed too, so that the file shows the shaking everywhere and an assessor can
        // correct it.
        var listed = hits.Where(hit =>
            hit.State != DamageState.None
            || ((hit.PgaG ?? hit.GustMs) is not null && curveOf(network.Find(hit.Component)!.Kind) is not null)
        );
        void Write(Stream stream) =>
            CaseWriter.WriteDamage(
                stream,
                listed.Select(hit => (hit.Component, hit.State, hit.PgaG ?? hit.GustMs)),
                hazards.IsWind(args) ? "gust_ms" : "pga_g"
            );

        using var file = OutputFile.At(path);
        Write(file?.Content ?? (args.GetValue(json) ? Stream.Null : terminal.Bytes));
        file?.Commit();
        var kinds = network
            .Components.Select(part => part.Kind)
            .Distinct()
            .Order(StringComparer.Ordinal)
            .ToDictionary(kind => kind, curveOf);
        var states = Enum.GetValues<DamageState>()
            .ToDictionary(Words.Keyword, state => hits.Count(hit => hit.State == state));
        if (args.GetValue(json))
        {
            terminal.WriteJson(
                new
                {
                    Hazard = hazard,
                    File = path,
                    Damaged = damaged.Count,
                    States = states,
                    Fragility = kinds,
                    Outside = unknown,
                    Components = hits,
                }
            );
            return;
        }

        var lines = path is null ? terminal.Errors : terminal.Lines;
        var shaking =
            hits.Min(hit => hit.PgaG) < hits.Max(hit => hit.PgaG)
                ? $" PGA is {hits.Min(hit => hit.PgaG):0.00} to {hits.Max(hit => hit.PgaG):0.00} g."
                : "";
        lines.WriteLine($"{hazard}.{shaking}");
        var sources = kinds.Select(kind =>
            $"{Words.Plain(kind.Key)} {(kind.Value is null ? "never damaged" : $"by {kind.Value}")}"
        );
        lines.WriteLine($"Fragility: {string.Join(", ", sources)}.");
        lines.WriteLine(
            $"{damaged.Count:N0} of {Words.Count(hits.Count, "component")} damaged: "
                + $"{string.Join(", ", states.Skip(1).Select(state => $"{state.Value:N0} {state.Key}"))}."
        );
        if (path is not null)
        {
            lines.WriteLine(
                $"Wrote {path}. Next: recovery plan {name}{(args.GetValue(output) is null ? "" : $" --damage {path}")}"
            );
        }
    }

    private string PathIn(string name, Network network, ParseResult args)
    {
        if (args.GetValue(chances))
        {
            return DamageChances.PathIn(name, network, spelling.Read(args), args.GetValue(force));
        }

        // It may hold assessments from the field.
        var known = Directory.GetFiles(name).FirstOrDefault(file => CaseFiles.NameFor(file) == DamageFile);
        return known is null || args.GetValue(force)
            ? Path.Combine(name, DamageFile)
            : throw new InvalidInputException(
                known,
                "The case has its damage already. Set --force to replace it, or --out to write elsewhere."
            );
    }

    private void WriteChances(
        ParseResult args,
        string? path,
        Network network,
        string hazard,
        IReadOnlyList<Hit> hits,
        List<ComponentId> unknown
    )
    {
        using var file = OutputFile.At(path);
        DamageChances.Write(file?.Content ?? (args.GetValue(json) ? Stream.Null : terminal.Bytes), network, hits);
        file?.Commit();
        var expected = Math.Round(hits.Sum(hit => hit.Chance ?? 0), 1);
        if (args.GetValue(json))
        {
            terminal.WriteJson(new { Hazard = hazard, File = path, ExpectedDamaged = expected, Outside = unknown });
            return;
        }

        var lines = path is null ? terminal.Errors : terminal.Lines;
        var all = Words.Count(hits.Count, "component");
        lines.WriteLine($"{hazard}. {Words.Number(expected)} of {all} are expected to be damaged.");
        if (path is not null)
        {
            lines.WriteLine($"Wrote damage_chance into {path}. It counts once the case has hidden_damage, or a call.");
        }
    }
}
