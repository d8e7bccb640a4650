using Recovery.Domain;
using Recovery.Runtime;

namespace Recovery.Api;

/// <param name="State">
/// <c>up</c>, <c>degraded</c>, <c>down</c>, or <c>unused</c> for a part that this service does not have.
/// </param>
/// <param name="Cause">Null unless it is degraded or down.</param>
internal sealed record PartReport(string State, string? Cause)
{
    public static PartReport Unused { get; } = new("unused", null);

    public static PartReport Of(Trouble? trouble) =>
        new(Words.Keyword(trouble?.State ?? HealthState.Up), trouble?.Cause);
}

/// <summary>The parts of one node that are not up.</summary>
internal sealed record NodeHealth(string Node, Dictionary<string, PartReport> Parts);

/// <summary>The answer of <c>/health</c>.</summary>
/// <param name="Status">The state of this node's worst part.</param>
/// <param name="OtherNodes">Those of the cluster that have told of a part that is not up.</param>
internal sealed record HealthReport(
    HealthState Status,
    Dictionary<string, PartReport> Parts,
    List<NodeHealth> OtherNodes
);
