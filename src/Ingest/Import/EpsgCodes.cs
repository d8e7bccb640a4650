using System.Globalization;
using ProjNet.CoordinateSystems;

namespace Recovery.Ingest;

/// <summary>The projections that follow from their EPSG number alone, which is all that CIM and GeoJSON give.</summary>
internal static class EpsgCodes
{
    /// <summary>Null for any other. The datums of these are within two metres of WGS 84.</summary>
    public static string? WellKnownTextOf(string code) =>
        int.Parse(code, CultureInfo.InvariantCulture) switch
        {
            3857 => ProjectedCoordinateSystem.WebMercator.WKT,
            >= 32601 and <= 32660 and var wgs84 => Utm(wgs84 - 32600, isNorth: true),
            >= 32701 and <= 32760 and var wgs84 => Utm(wgs84 - 32700, isNorth: false),
            >= 25828 and <= 25838 and var etrs89 => Utm(etrs89 - 25800, isNorth: true),
            >= 26901 and <= 26923 and var nad83 => Utm(nad83 - 26900, isNorth: true),
            >= 6330 and <= 6348 and var nad2011 => Utm(nad2011 - 6329, isNorth: true),
            >= 28348 and <= 28358 and var gda94 => Utm(gda94 - 28300, isNorth: false),
            >= 7846 and <= 7859 and var gda2020 => Utm(gda2020 - 7800, isNorth: false),
            >= 31977 and <= 31985 and var sirgas => Utm(sirgas - 31960, isNorth: false),
            3006 => Utm(33, isNorth: true),
            3067 => Utm(35, isNorth: true),
            _ => null,
        };

    /// <summary>
    /// For degrees: WGS 84, ETRS89, NAD83, GDA, SIRGAS 2000 and NZGD2000. A file that names a projection and has
    /// degrees was converted without its label.
    /// </summary>
    public static bool IsAsGoodAsWgs84(string code) =>
        code is "4326" or "4979" or "4258" or "4269" or "6318" or "4617" or "4283" or "7844" or "4674" or "4167"
        || WellKnownTextOf(code) is not null;

    /// <summary>The library cannot read its own text of one.</summary>
    private static string Utm(int zone, bool isNorth) =>
        FormattableString.Invariant(
            $"""
            PROJCS["UTM",{GeographicCoordinateSystem.WGS84.WKT},PROJECTION["Transverse_Mercator"],
            PARAMETER["latitude_of_origin",0],PARAMETER["central_meridian",{(6 * zone) - 183}],
            PARAMETER["scale_factor",0.9996],PARAMETER["false_easting",500000],
            PARAMETER["false_northing",{(isNorth ? 0 : 10_000_000)}],UNIT["metre",1]]
            """
        );
}
