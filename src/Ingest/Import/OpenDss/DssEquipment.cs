using Recovery.Domain;
using Recovery.Grid;

namespace Recovery.Ingest;

/// <summary>
/// The switches and the balanced equivalent of an OpenDSS circuit. A line of one phase carries all its load on that
/// phase, so it stands for a three-phase line of three times its impedance and a third of its rating.
/// </summary>
internal sealed class DssEquipment(DssScript script, NetworkBuilder builder)
{
    /// <summary>Below this, conductors 1 and 2 are the legs of a service, and not phases A and B.</summary>
    public const double PrimaryKv = 1;

    private const double DefaultAmperes = 400;

    /// <summary>OpenDSS gives a switch 1.4 milliohms, only so that it can be solved.</summary>
    private const double TokenOhms = 0.005;

    /// <summary>Two figures for one level differ by less, as 12.47 kV and 7.2 kV to neutral do.</summary>
    private const double SameLevel = 0.005;

    private ILookup<string, DssElement> Controls =>
        field ??= script
            .Elements.Values.Where(element =>
                element is { IsEnabled: true, Type: "SwtControl" or "Fuse" or "Recloser" or "Relay" or "RegControl" }
            )
            .ToLookup(TargetOf, StringComparer.OrdinalIgnoreCase);

    public void Describe(List<DssBranch> branches)
    {
        SpreadVoltages(branches);
        foreach (var branch in branches)
        {
            branch.Part.Equipment = WithDevices(branch, branch.IsTransformer ? Equipment.None : OfLine(branch));
            if (branch.IsTransformer)
            {
                var control = Controls[branch.Element.Id].FirstOrDefault(each => each.Type == "RegControl");
                var regulator = control is null ? null : new DssRegulator(control, branch, script.Settings, builder);
                DssTransformers.Describe(branch, regulator, builder);
            }
        }

        builder.Assumed.Add(
            "The load flow is a balanced equivalent. Loads draw constant power, and capacitors keep their state. "
                + $"A line with no rating has OpenDSS's {DefaultAmperes} A. "
                + "Unbalance, iron losses and the charging of lines that state no capacitance are left out."
        );
        foreach (var line in branches.Where(branch => !branch.IsTransformer && !IsSwitch(branch)))
        {
            builder.MarkIfNoImpedance(line.Part);
        }

        var ids = branches.Select(branch => branch.Element.Id).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (
            var control in Controls.Where(controls => !ids.Contains(controls.Key)).SelectMany(controls => controls)
        )
        {
            builder.Warnings.Add($"{control.Where}: {control.Id} acts on no line or transformer, and is left out.");
        }
    }

    private string TargetOf(DssElement control) =>
        control.SwitchedId
        ?? script.Named("Transformer", control["transformer"])?.Id
        ?? script.Named("AutoTrans", control["transformer"])?.Id
        ?? "";

    /// <summary>From the sources, through each transformer by its ratio.</summary>
    private void SpreadVoltages(List<DssBranch> branches)
    {
        var branchesAt = DssBranch.ByBus(branches);
        var frontier = new Queue<ImportedComponent>(
            branchesAt.Select(ends => ends.Key).Where(bus => bus.Equipment.Kv is not null)
        );
        while (frontier.TryDequeue(out var bus))
        {
            foreach (var branch in branchesAt[bus])
            {
                foreach (var other in branch.Ends.Where(other => other.Equipment.Kv is null))
                {
                    var kv = branch.IsTransformer ? LevelBehind(branch, bus, other) : bus.Equipment.Kv;
                    other.Equipment = other.Equipment with { Kv = kv };
                    frontier.Enqueue(other);
                }
            }
        }
    }

    /// <summary>The nearest of the script's voltage bases, or else what the winding is rated at.</summary>
    private double LevelBehind(DssBranch transformer, ImportedComponent from, ImportedComponent to)
    {
        var rated = DssTransformers.WindingKv(transformer, transformer.TerminalAt(to));
        var ratio = rated / DssTransformers.WindingKv(transformer, transformer.TerminalAt(from));
        var kv = from.Equipment.Kv!.Value * ratio;
        var isOffNominal = Winding.Suits(rated, kv) && Math.Abs((rated / kv) - 1) > SameLevel;
        return script
            .Settings.VoltageBases.Where(level => Winding.Suits(level, kv))
            .OrderBy(level => Math.Abs(1 - (kv / level)))
            .FirstOrDefault(isOffNominal ? rated : kv);
    }

    private Equipment OfLine(DssBranch line)
    {
        var kv = line.Ends.FirstOrDefault()?.Equipment.Kv;
        var share = Math.Clamp(line.Phases, 1, 3) / 3.0;
        var own = DssImpedances.Of(line, script);
        var ohms = IsSwitch(line) && own?.Magnitude < TokenOhms ? null : own / share;
        return new Equipment
        {
            Kv = kv,
            ROhm = ohms?.Real,
            XOhm = ohms?.Imaginary,
            ChargingKvar = 1000 * kv * kv * DssImpedances.Siemens(line, script.Settings.Hertz) * share,
            RatingKva = AmperesOf(line) is > 0 and var amperes ? Math.Sqrt(3) * kv * amperes * share : null,
        };
    }

    private double? AmperesOf(DssBranch line) =>
        line.Figure("normamps")
        ?? line switch
        {
            { Element.Type: not "Line" } => null,
            { Code: { Type: "LineGeometry" } geometry } => DssGeometry.Amperes(geometry, script),
            _ when line.Element["spacing"] is not null => DssGeometry.Amperes(line.Element, script),
            { Code: null } when (line.Element["linecode"] ?? line.Element["geometry"]) is not null => null,
            _ => DefaultAmperes,
        };

    /// <summary>
    /// A control can work its switch from afar. A fuse cannot be switched, unless its line is a switch.
    /// </summary>
    private Equipment WithDevices(DssBranch branch, Equipment electrical)
    {
        var controls = Controls[branch.Element.Id].Select(control => control.Type).ToList();
        SwitchKind? byHand = IsSwitch(branch) ? SwitchKind.Manual : null;
        return electrical with
        {
            Switch = controls.Exists(type => type is "SwtControl" or "Recloser" or "Relay")
                ? SwitchKind.Remote
                : byHand,
            IsProtective = controls.Exists(type => type is "Fuse" or "Recloser" or "Relay"),
            Phases = PhasesOf(branch),
        };
    }

    private static bool IsSwitch(DssBranch branch) => DssLine.IsYes(branch.Element["switch"] ?? "");

    /// <summary>Those of its side with the highest voltage.</summary>
    private static Phases? PhasesOf(DssBranch branch)
    {
        if (branch.Ends.MaxBy(end => end.Equipment.Kv) is not { Equipment.Kv: >= PrimaryKv } primary)
        {
            return null;
        }

        var terminal = branch.TerminalAt(primary);
        return branch.IsTransformer
            ? branch.Element.PhasesAt(terminal, branch.Phases)
            : Enumerable
                .Range(1, Math.Clamp(branch.Phases, 1, 3))
                .Aggregate(Phases.None, (all, conductor) => all | branch.Element.PhaseOf(terminal, conductor));
    }
}
