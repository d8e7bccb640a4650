namespace Recovery.Ingest;

/// <summary>OpenDSS's units of length, which it tells by their first two letters.</summary>
internal static class DssUnits
{
    public const double KmInMetre = 0.001;
    public const double KmInFoot = 0.0003048;

    /// <summary>Null for none, and for a word that OpenDSS does not know.</summary>
    public static double? Km(string? unit) =>
        unit?[..Math.Min(2, unit.Length)].ToUpperInvariant() switch
        {
            "MI" => 1.609344,
            "KF" => 0.3048,
            "KM" => 1,
            "M" or "ME" => KmInMetre,
            "FT" => KmInFoot,
            "IN" => 0.0000254,
            "CM" => 0.00001,
            "MM" => 0.000001,
            _ => null,
        };
}
