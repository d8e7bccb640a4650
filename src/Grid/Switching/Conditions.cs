namespace Recovery.Grid;

/// <summary>The state from which switching begins. Each array has a flag for each node, and is never written.</summary>
/// <param name="IsOccupied">A crew may be on the line there.</param>
/// <param name="IsOperable">A switch that may be moved.</param>
internal sealed record Conditions(bool[] IsOpen, bool[] IsDamaged, bool[] IsOccupied, bool[] IsOperable);
