namespace Recovery.Ingest;

/// <summary>A line, a transformer or another element between buses.</summary>
/// <param name="Code">The line code, geometry or transformer code that it names.</param>
internal sealed record DssBranch(
    DssElement Element,
    DssElement? Code,
    ImportedComponent Part,
    List<ImportedComponent> Ends,
    int Phases
)
{
    public bool IsTransformer => Element.Type is "Transformer" or "AutoTrans";

    /// <summary>Its own figure, or else its code's.</summary>
    public double? Figure(string property) => Element.Figure(property) ?? Code?.Figure(property);
}
