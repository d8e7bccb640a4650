namespace Recovery.Ingest;

/// <summary>The systems that are known by their EPSG number, which is all that CIM and GeoJSON give.</summary>
internal static class EpsgSystems
{
    private static readonly string[] NoParameters = ["code", "datum", "method", "metres"];

    private static readonly Dictionary<string, string> Methods = new()
    {
        ["tm"] = "Transverse_Mercator",
        ["lcc"] = "Lambert_Conformal_Conic",
        ["albers"] = "Albers",
        ["stereographic"] = "Oblique_Stereographic",
        ["cassini"] = "Cassini_Soldner",
        ["oblique"] = "Hotine_Oblique_Mercator_Azimuth_Center",
        ["polyconic"] = "Polyconic",
        ["krovak"] = "Krovak",
        ["web"] = "Pseudo_Mercator",
    };

    /// <summary>Null for a system that is not known.</summary>
    public static string? WellKnownTextOf(string code)
    {
        if (EpsgTable.Systems.RowsOf(code).FirstOrDefault() is not { } system)
        {
            return null;
        }

        var datum = EpsgTable.Datums.RowsOf(system["datum"]).Single();
        var inDegrees = $"""
            GEOGCS["EPSG:{code}",DATUM["{datum["names"].Split('|')[0]}",
            SPHEROID["",{datum["semi_major_axis"]},{datum["inverse_flattening"]}]],
            PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]
            """;
        if (!system.TryGetValue("method", out var method))
        {
            return inDegrees;
        }

        var parameters = system
            .ExceptBy(NoParameters, cell => cell.Key)
            .Select(cell => $"""PARAMETER["{cell.Key}",{cell.Value}],""");
        return $"""
            PROJCS["EPSG:{code}",{inDegrees},PROJECTION["{Methods[method]}"],{string.Concat(parameters)}
            UNIT["unit",{system["metres"]}],AXIS["x",EAST],AXIS["y",NORTH]]
            """;
    }
}
