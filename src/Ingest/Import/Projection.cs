using System.Diagnostics.CodeAnalysis;
using System.Text.RegularExpressions;
using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Turns the coordinates that well-known text describes into longitude and latitude.</summary>
internal static partial class Projection
{
    private const int MaxBrackets = 100;

    /// <summary>False for none, and for a grid of a site's own.</summary>
    public static bool IsOnGlobe([NotNullWhen(true)] string? text) => text is not null && OfGlobe().IsMatch(text);

    /// <summary>The number in text such as urn:ogc:def:crs:EPSG::25832.</summary>
    public static string? CodeIn(string? text) =>
        Code().Match(text ?? "") is { Success: true } code ? code.Groups[1].Value : null;

    /// <summary>Null where the coordinates stay as they are.</summary>
    /// <inheritdoc cref="ToDegrees"/>
    public static Func<FilePoint, FilePoint>? OfLayer(string where, string? text, NetworkBuilder builder)
    {
        if (!IsOnGlobe(text))
        {
            return null;
        }

        var isAsWgs84 = !IsProjected(text) && !OtherMeridian().IsMatch(text) && !HasShift(text) && IsGeocentric(text);
        return isAsWgs84 ? null : ToDegrees(where, text, builder);
    }

    public static bool IsProjected(string text) => text.Contains("PROJ", StringComparison.OrdinalIgnoreCase);

    /// <returns>It gives NaN for a point that is nowhere on Earth.</returns>
    /// <exception cref="InvalidInputException">The text is no projection that can be used.</exception>
    public static Func<FilePoint, FilePoint> ToDegrees(string where, string text, NetworkBuilder builder)
    {
        try
        {
            // The library would read the web's Mercator as the one on the ellipsoid, which is up to 20 km off.
            var system = WebMercator().IsMatch(text) ? ProjectedCoordinateSystem.WebMercator : SystemIn(text);
            var transform = ToWgs84(system);
            return HasShift(text) || IsGeocentric(text)
                ? point => Apply(transform, point)
                : WithPublishedShift(system, transform, Datum().Match(text).Groups[1].Value, builder);
        }
        catch (Exception error) when (MemoryGuard.IsDamage(error))
        {
            var cause = Words.Cut(error.GetBaseException().Message.TrimEnd('.'), TextLimits.Id);
            throw new InvalidInputException(
                where,
                $"This is not a projection that can be used ({cause}). Name a .prj file with "
                    + "well-known text, or convert the layer with ogr2ogr -t_srs EPSG:4326."
            );
        }
    }

    public static void WarnOfDatum(string name, NetworkBuilder builder) =>
        builder.Warnings.Add(
            $"It is not known how {name} lies to WGS 84, so places may be up to a few hundred metres off. "
                + "To mend that, convert the layer with ogr2ogr -t_srs EPSG:4326."
        );

    private static CoordinateSystem SystemIn(string text)
    {
        if (text.AsSpan().CountAny('[', '(') > MaxBrackets)
        {
            throw new FormatException($"It has over {MaxBrackets} parts");
        }

        // The library would put these hundreds of kilometres off.
        var isToSouthWest = text.Contains("Krovak", StringComparison.Ordinal) && !EastNorth().IsMatch(text);
        if (isToSouthWest || Grads().IsMatch(text) || ObliqueFromNaturalOrigin().IsMatch(text))
        {
            throw new FormatException("Its origin, its axes or its unit of angle are not supported");
        }

        // A system of heights may be wrapped around the one that matters.
        var horizontal = ProjectedPart().Match(text) is { Success: true } part ? part.Value : text;

        // The library would look for ever for the end of a quote that is left open.
        var factory = new CoordinateSystemFactory();
        var system = factory.CreateFromWkt(horizontal + new string('"', MaxBrackets));
        return system switch
        {
            // The library would call itself without end to get from such a datum to itself.
            ProjectedCoordinateSystem { GeographicCoordinateSystem: var datum } when !datum.EqualParams(datum) =>
                throw new FormatException("A figure of its datum is not finite"),
            ProjectedCoordinateSystem projected => InLibrarysTerms(projected, factory),
            FittedCoordinateSystem => throw new FormatException("It is fitted to another system"),
            _ => system,
        };
    }

    /// <summary>Esri has names of its own for some projections, and leaves out what follows from the rest.</summary>
    private static ProjectedCoordinateSystem InLibrarysTerms(
        ProjectedCoordinateSystem system,
        CoordinateSystemFactory factory
    )
    {
        var values = Enumerable
            .Range(0, system.Projection.NumParameters)
            .Select(system.Projection.GetParameter)
            .ToDictionary(each => each.Name.ToLowerInvariant(), each => each.Value);
        var method = system.Projection.ClassName.ToLowerInvariant() switch
        {
            "gauss_kruger" => "transverse_mercator",
            "cassini" => "cassini_soldner",
            "double_stereographic" => "oblique_stereographic",
            "lambert_conformal_conic_1sp" => "lambert_conformal_conic",
            var name => name,
        };
        if (values.TryGetValue("azimuth", out var azimuth))
        {
            values.TryAdd("rectified_grid_angle", azimuth);
        }

        if (method == "lambert_conformal_conic")
        {
            // A cone with one parallel and a scale is the cone that touches an Earth of that scale.
            var ellipsoid = system.GeographicCoordinateSystem.HorizontalDatum.Ellipsoid;
            var scale = values.GetValueOrDefault("scale_factor", 1);
            values.TryAdd("standard_parallel_1", values["latitude_of_origin"]);
            values.TryAdd("standard_parallel_2", values["standard_parallel_1"]);
            values["semi_major"] = scale * ellipsoid.SemiMajorAxis;
            values["semi_minor"] = scale * ellipsoid.SemiMinorAxis;
        }

        var parameters = values.Select(each => new ProjectionParameter(each.Key, each.Value)).ToList();
        system.Projection = factory.CreateProjection(method, method, parameters);
        return system;
    }

    private static bool HasShift(string text) => text.Contains("TOWGS84", StringComparison.Ordinal);

    private static bool IsGeocentric(string text) =>
        WebMercator().IsMatch(text)
        || (EllipsoidOfGps().IsMatch(text) && Geocentric().IsMatch(Datum().Match(text).Groups[1].Value));

    private static MathTransform ToWgs84(CoordinateSystem system) =>
        new CoordinateTransformationFactory()
            .CreateFromCoordinateSystems(system, GeographicCoordinateSystem.WGS84)
            .MathTransform;

    /// <summary>The shift for the first point serves for all, so that points which meet stay together.</summary>
    /// <param name="rough">Without a shift.</param>
    private static Func<FilePoint, FilePoint> WithPublishedShift(
        CoordinateSystem system,
        MathTransform rough,
        string datum,
        NetworkBuilder builder
    )
    {
        MathTransform ChosenAt(FilePoint point)
        {
            var inDegrees = (system as ProjectedCoordinateSystem)?.GeographicCoordinateSystem ?? system;
            var shift = new DatumShifts(datum).At(Apply(rough, point));
            if (shift is null || inDegrees is not GeographicCoordinateSystem { HorizontalDatum: var own })
            {
                WarnOfDatum(Words.Quote(datum), builder);
                return rough;
            }

            builder.AssumeOnce($"The datum {Words.Quote(datum)} is shifted to WGS 84 as EPSG gives it for that area.");
            own.Wgs84Parameters = shift;
            return ToWgs84(system);
        }

        MathTransform? chosen = null;
        return point => Apply(chosen ??= ChosenAt(point), point);
    }

    private static FilePoint Apply(MathTransform transform, FilePoint point)
    {
        try
        {
            var (lon, lat) = transform.Transform(point.X, point.Y);
            return new FilePoint(lon, lat);
        }
        catch (Exception error) when (MemoryGuard.IsDamage(error))
        {
            return new FilePoint(double.NaN, double.NaN);
        }
    }

    [GeneratedRegex(@"GEO[GD]CR?S\s*\[(?!.Undefined)", RegexOptions.IgnoreCase)]
    private static partial Regex OfGlobe();

    [GeneratedRegex("EPSG::?([0-9]{4,6})")]
    private static partial Regex Code();

    [GeneratedRegex("(Pseudo|Web).Mercator|Popular.Visualisation", RegexOptions.IgnoreCase)]
    private static partial Regex WebMercator();

    [GeneratedRegex("""PRIMEM\s*\[\s*"(?!Greenwich|Reference)""", RegexOptions.IgnoreCase)]
    private static partial Regex OtherMeridian();

    [GeneratedRegex("""UNIT\s*\[\s*"grad""", RegexOptions.IgnoreCase)]
    private static partial Regex Grads();

    [GeneratedRegex(@"East.North|,\s*EAST\b")]
    private static partial Regex EastNorth();

    [GeneratedRegex("""PROJECTION\s*\[\s*"(Hotine_Oblique_Mercator"|\w+_Natural_Origin)""", RegexOptions.IgnoreCase)]
    private static partial Regex ObliqueFromNaturalOrigin();

    /// <summary>Up to the bracket that closes it.</summary>
    [GeneratedRegex(@"PROJCS\s*\[(?>[^\[\]]+|(?<open>\[)|(?<-open>\]))*\]")]
    private static partial Regex ProjectedPart();

    [GeneratedRegex(@",\s*6378137\b")]
    private static partial Regex EllipsoidOfGps();

    [GeneratedRegex("""DATUM\s*\[\s*"([^"]*)""")]
    private static partial Regex Datum();

    /// <summary>Within metres of WGS 84. Israel 1993 and Greece 1987 have its ellipsoid, but not its centre.</summary>
    [GeneratedRegex(
        "WGS|World.Geodetic|NAD.?(19)?83|North.American.*1983|[EI]TR[SF]|Terrestrial|Geocentr|GDA|SIRGAS|RGF|"
            + "Reseau.Geodesique|SWEREF|EUREF|IRENET|Hartebeesthoek|20[0-9][0-9]",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Geocentric();
}
