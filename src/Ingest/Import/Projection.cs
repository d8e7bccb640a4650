using System.Text.RegularExpressions;
using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Turns the coordinates that well-known text describes into longitude and latitude.</summary>
internal static partial class Projection
{
    private const int MaxBrackets = 100;

    /// <returns>It gives NaN for a point that is nowhere on Earth.</returns>
    /// <exception cref="InvalidInputException">The text is no projection that can be used.</exception>
    public static Func<FilePoint, FilePoint> ToDegrees(string where, string text)
    {
        try
        {
            // The library would read the web's Mercator as the one on the ellipsoid, which is up to 20 km off.
            var system = WebMercator().IsMatch(text)
                ? ProjectedCoordinateSystem.WebMercator
                : new CoordinateSystemFactory().CreateFromWkt(text.AsSpan().Count('[') < MaxBrackets ? text : "");
            var transform = new CoordinateTransformationFactory()
                .CreateFromCoordinateSystems(system, GeographicCoordinateSystem.WGS84)
                .MathTransform;
            return point => Apply(transform, point);
        }
        // The library tells of text that it cannot read with exceptions of every kind.
        catch (Exception error)
        {
            throw new InvalidInputException(
                where,
                $"This is not a projection that can be used ({error.Message.TrimEnd('.')}). Name a .prj file with "
                    + "well-known text, or convert the layer with ogr2ogr -t_srs EPSG:4326."
            );
        }
    }

    private static FilePoint Apply(MathTransform transform, FilePoint point)
    {
        try
        {
            var (lon, lat) = transform.Transform(point.X, point.Y);
            return new FilePoint(lon, lat);
        }
        catch (ArgumentException)
        {
            return new FilePoint(double.NaN, double.NaN);
        }
    }

    [GeneratedRegex("(Pseudo|Web).Mercator|Popular.Visualisation", RegexOptions.IgnoreCase)]
    private static partial Regex WebMercator();
}
