using Recovery.Grid;

namespace Recovery.Ingest;

/// <summary>CIM's codes for phases, such as ABN.</summary>
internal static class CimPhases
{
    /// <summary>Null if they name no primary phase, as the halves of a split phase do not.</summary>
    public static Phases? In(IEnumerable<string?> codes)
    {
        var letters = codes.SelectMany(code => code ?? "").Where(letter => letter is 'A' or 'B' or 'C');
        var phases = letters.Aggregate(Phases.None, (all, letter) => all | (Phases)(1 << (letter - 'A')));
        return phases == Phases.None ? null : phases;
    }
}
