using System.Globalization;
using ProjNet.CoordinateSystems;

namespace Recovery.Ingest;

/// <summary>The projections that follow from their EPSG number alone, which is all that CIM and GeoJSON give.</summary>
internal static class EpsgCodes
{
    /// <summary>Null for any other. ETRS89 and NAD83 are within two metres of WGS 84.</summary>
    public static string? WellKnownTextOf(string code) =>
        int.Parse(code, CultureInfo.InvariantCulture) switch
        {
            3857 => ProjectedCoordinateSystem.WebMercator.WKT,
            >= 32601 and <= 32660 and var wgs84 => Utm(wgs84, isNorth: true),
            >= 32701 and <= 32760 and var wgs84 => Utm(wgs84, isNorth: false),
            >= 25828 and <= 25838 and var etrs89 => Utm(etrs89, isNorth: true),
            >= 26901 and <= 26923 and var nad83 => Utm(nad83, isNorth: true),
            _ => null,
        };

    /// <summary>The zone is the code's last two digits. The library cannot read its own text of one.</summary>
    private static string Utm(int code, bool isNorth) =>
        FormattableString.Invariant(
            $"""
            PROJCS["UTM",{GeographicCoordinateSystem.WGS84.WKT},PROJECTION["Transverse_Mercator"],
            PARAMETER["latitude_of_origin",0],PARAMETER["central_meridian",{(6 * (code % 100)) - 183}],
            PARAMETER["scale_factor",0.9996],PARAMETER["false_easting",500000],
            PARAMETER["false_northing",{(isNorth ? 0 : 10_000_000)}],UNIT["metre",1]]
            """
        );
}
