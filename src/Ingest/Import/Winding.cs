namespace Recovery.Ingest;

/// <summary>One side of a transformer. Its voltages are line to line.</summary>
/// <param name="RatedKv">Null if it is that of its bus.</param>
/// <param name="Tap">Its present turns over its rated ones.</param>
internal sealed record Winding(ImportedComponent Bus, double? RatedKv, double Tap = 1, double? RatingKva = null)
{
    /// <summary>What a regulator holds at its bus.</summary>
    public double? HeldPu { get; init; }

    /// <inheritdoc cref="Domain.Equipment.RegulatorRange"/>
    public double? RegulatorRange { get; init; }

    /// <summary>Its voltage with no load, per unit of its bus's.</summary>
    public double Turns => Tap * (RatedKv > 0 && Bus.Equipment.Kv > 0 ? RatedKv.Value / Bus.Equipment.Kv.Value : 1);

    /// <summary>Near enough to be meant for that level. A factor of the root of three is not.</summary>
    public static bool Suits(double? ratedKv, double? busKv) => ratedKv / busKv is > 0.8 and < 1.25;
}
