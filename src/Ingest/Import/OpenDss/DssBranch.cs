using Recovery.Grid;

namespace Recovery.Ingest;

/// <summary>A line, a transformer or another element between buses.</summary>
/// <param name="Code">The line code, geometry or transformer code that it names.</param>
/// <param name="Terminals">The bus at each terminal, if it is connected.</param>
internal sealed record DssBranch(
    DssElement Element,
    DssElement? Code,
    ImportedComponent Part,
    List<ImportedComponent?> Terminals,
    int Phases
)
{
    /// <summary>Each bus once, though two windings may share one.</summary>
    public List<ImportedComponent> Ends { get; } = [.. Terminals.OfType<ImportedComponent>().Distinct()];

    public bool IsTransformer => Element.Type is "Transformer" or "AutoTrans";

    /// <summary>Those whose conductor is open at either end.</summary>
    public Phases OpenPhases =>
        Element
            .OpenConductors.Where(open => open.Conductor <= Phases)
            .Select(open => Element.PhaseOf(open.Terminal, open.Conductor))
            .Aggregate(Grid.Phases.None, (all, phase) => all | phase);

    public bool IsOpen =>
        !Element.IsEnabled
        || Element.OpenTerminals.Any(terminal => terminal <= 2)
        || Enumerable.Range(1, Math.Clamp(Phases, 1, 3)).All(IsConductorOpen);

    public static ILookup<ImportedComponent, DssBranch> ByBus(IEnumerable<DssBranch> branches) =>
        branches
            .SelectMany(branch => branch.Ends, (branch, bus) => (Branch: branch, Bus: bus))
            .ToLookup(end => end.Bus, end => end.Branch);

    /// <summary>From 1.</summary>
    public int TerminalAt(ImportedComponent bus) => Terminals.IndexOf(bus) + 1;

    /// <summary>Its own figure, or else its code's.</summary>
    public double? Figure(string property) => Element.Figure(property) ?? Code?.Figure(property);

    /// <inheritdoc cref="Figure"/>
    public string? Text(string property) => Element[property] ?? Code?[property];

    private bool IsConductorOpen(int conductor) => Element.OpenConductors.Any(open => open.Conductor == conductor);
}
