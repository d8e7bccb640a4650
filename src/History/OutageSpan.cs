using Recovery.Domain;

namespace Recovery.History;

/// <param name="Id">A load or a ticket.</param>
/// <param name="Rise">Below zero where customers get power back.</param>
internal readonly record struct CountRise(ComponentId Id, decimal Rise)
{
    /// <summary>For customers whose load is not known.</summary>
    public static ComponentId Nowhere { get; } = new("");
}

/// <summary>One step of the curve of customers out.</summary>
/// <param name="Job">Null for the opening, a trip and a switch.</param>
internal sealed record OutageChange(DateTimeOffset Time, ComponentId? Job, IReadOnlyList<CountRise> Rises);

/// <summary>Customers of one load or ticket who lost power together, and got it back together.</summary>
/// <param name="To">Null if they are still out.</param>
/// <param name="Interrupted">Without those who were out already, under another ticket.</param>
/// <param name="Repair">The job that took their power; null if none explains it.</param>
internal sealed record OutageSpan(
    ComponentId Id,
    DateTimeOffset From,
    DateTimeOffset? To,
    double Interrupted,
    double CustomerMinutes,
    Repair? Repair
);
