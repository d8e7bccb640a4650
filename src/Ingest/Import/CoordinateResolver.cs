using System.Globalization;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Turns a file's coordinates into places, and finds a place for what has none.</summary>
internal static class CoordinateResolver
{
    /// <summary>In metres or feet. A national grid keeps its origin further than this from any town.</summary>
    private const double FarOnMapGrid = 100_000;

    private static readonly Dictionary<CoordinateUnit, double> KmIn = new()
    {
        [CoordinateUnit.M] = 0.001,
        [CoordinateUnit.Km] = 1,
        [CoordinateUnit.Ft] = 0.0003048,
        [CoordinateUnit.Kft] = 0.3048,
        [CoordinateUnit.Mi] = 1.609344,
    };

    public static Dictionary<ImportedComponent, Place> Of(NetworkBuilder builder, ImportOptions options)
    {
        ForgetZeros(builder);
        var points = builder.Parts.Select(part => part.Point).OfType<FilePoint>().ToList();
        if (points.Count == 0)
        {
            builder.Warnings.Add(
                "There are no coordinates, so drives take no time"
                    + (builder.Wording.IsCommandLine ? ", and damage needs --pga or --share." : ".")
            );
            return [];
        }

        var placeOf = options.Projection is { } file
            ? Unprojecting(file, TextFile.ReadText(file), builder)
            : Scaling(builder, points, options);
        if (
            builder.Parts.Where(part => part is { IsNode: true, Point: null }).Select(part => part.Id).ToList()
            is [_, ..] missing
        )
        {
            builder.Warnings.Add(
                $"{Words.Count(missing.Count, "node")} with no coordinates, "
                    + $"each put with its nearest neighbour in the network: {Words.Few(missing)}."
            );
        }

        Spread(builder.Parts);
        var places = builder
            .Parts.Where(part => part.Point is not null)
            .ToDictionary(part => part, part => placeOf(part.Point!.Value));
        if (places.FirstOrDefault(entry => !IsPossible(entry.Value)) is { Key: { Point: var (x, y) } lost })
        {
            builder.Faults.Add(
                "",
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{Words.Quote(lost.Id)} at x {x}, y {y} is no place on Earth. "
                        + $"Correct it, or set {builder.Wording.Name("coordinate-unit")}."
                )
            );
        }

        return places;
    }

    /// <summary>Exporters write 0, 0 for a place that they do not know. A drawing may really begin there.</summary>
    public static void ForgetZeros(NetworkBuilder builder)
    {
        var zero = new FilePoint(0, 0);
        var others = builder.Parts.Select(part => part.Point ?? zero).Where(point => point != zero).ToList();
        if (others.Count == 0)
        {
            return;
        }

        var distance = others.Min(zero.DistanceTo);
        var areApart = distance > 2 * others.Max(others[0].DistanceTo);
        var mayBeDegrees = builder.Unit is CoordinateUnit.Degrees || others.Distinct().Count() > 1;
        if (areApart && (distance > FarOnMapGrid || (mayBeDegrees && LookLikeDegrees(others))))
        {
            builder.Parts.FindAll(part => part.Point == zero).ForEach(part => part.Point = null);
        }
    }

    /// <summary>
    /// Those of one utility lie within a few degrees, and have decimals. Those of a continent have many decimals, and
    /// keep far from 0, 0, where a drawing begins.
    /// </summary>
    public static bool LookLikeDegrees(IReadOnlyList<FilePoint> points)
    {
        bool HaveDecimals(int beyond) =>
            points.Any(point => Math.Round(point.X, beyond) != point.X || Math.Round(point.Y, beyond) != point.Y);

        var areInRange = points.All(point =>
            Math.Max(Math.Abs(point.X), Math.Abs(point.Y)) <= 180
            && Math.Min(Math.Abs(point.X), Math.Abs(point.Y)) <= 90
        );
        var extent = Math.Min(
            points.Max(point => point.X) - points.Min(point => point.X),
            points.Max(point => point.Y) - points.Min(point => point.Y)
        );
        var fromZero = points.Min(point => Math.Abs(point.X) + Math.Abs(point.Y));
        var isOfUtility = extent < 15 && fromZero > 10 && HaveDecimals(beyond: 1);
        var isOfContinent = extent < 45 && fromZero > 30 && HaveDecimals(beyond: 3);
        return areInRange && (isOfUtility || isOfContinent);
    }

    public static double KmOf(CoordinateUnit unit) => KmIn.GetValueOrDefault(unit, Place.KmPerDegree);

    private static Func<FilePoint, Place> Scaling(NetworkBuilder builder, List<FilePoint> points, ImportOptions options)
    {
        var unit = options.Unit ?? builder.Unit;
        var measured = MeasuredKm(builder);
        if (
            unit == CoordinateUnit.Degrees
            || (unit is null && LookLikeDegrees(points) && measured is null or (> 40 and < 400))
        )
        {
            var isSwapped = points.TrueForAll(point => Math.Abs(point.Y) > 90 && Math.Abs(point.X) <= 90);
            if (unit is null || isSwapped)
            {
                builder.Assumed.Add(
                    $"The coordinates look like degrees, with the {(isSwapped ? "latitude" : "longitude")} first. "
                        + $"If not, set {builder.Wording.Name("coordinate-unit")}."
                );
            }

            if (options.Centre is not null)
            {
                builder.Faults.Add(
                    builder.Wording.Name("centre"),
                    "The coordinates are degrees already. "
                        + $"Leave the option out, or set {builder.Wording.Name("coordinate-unit")}."
                );
            }

            var shifted = DatumShiftOf(builder) ?? (point => point);
            return point => Rounded(shifted(isSwapped ? new FilePoint(point.Y, point.X) : point));
        }

        if (builder.ProjectionCode is { } code && unit is null)
        {
            if (options.Centre is null && EpsgSystems.WellKnownTextOf(code) is { } text && Projection.IsProjected(text))
            {
                builder.Assumed.Add($"The coordinates are in EPSG:{code}, as the file says.");
                return Unprojecting($"EPSG:{code}", text, builder);
            }

            builder.Warnings.Add(
                $"The file names the projection EPSG:{code} without defining it. "
                    + (
                        builder.Wording.IsCommandLine
                            ? $"Write the output of 'gdalsrsinfo -o wkt1 EPSG:{code}' to a file, "
                                + "and name that with --projection."
                            : $"Export it in degrees, or place it with {builder.Wording.Name("centre")}."
                    )
            );
        }

        var km = unit is { } stated ? KmIn[stated] : GuessKm(builder, points, measured);
        if (options.Centre is not { Lat: { } lat, Lon: { } lon })
        {
            builder.Assumed.Add(
                builder.Wording.IsCommandLine
                    ? "The network stays on a plane. A ShakeMap needs it on the globe: set --projection or --centre."
                    : $"The network stays on a plane. To put it on the globe, set {builder.Wording.Name("centre")}."
            );
            return point => Place.OnPlane(Math.Round(point.X * km, 5), Math.Round(point.Y * km, 5));
        }

        var middle = new FilePoint(
            (points.Min(point => point.X) + points.Max(point => point.X)) / 2,
            (points.Min(point => point.Y) + points.Max(point => point.Y)) / 2
        );
        var degrees = km / Place.KmPerDegree;
        builder.Assumed.Add(
            $"The middle of the network lies at {builder.Wording.Name("centre")}, with y to the north."
        );
        return point =>
            Rounded(
                lat + ((point.Y - middle.Y) * degrees),
                lon + ((point.X - middle.X) * degrees / double.CosPi(lat / 180))
            );
    }

    /// <summary>For degrees. A file that names a projection and has degrees was converted without its label.</summary>
    private static Func<FilePoint, FilePoint>? DatumShiftOf(NetworkBuilder builder)
    {
        if (builder.ProjectionCode is not { } code)
        {
            return null;
        }

        if (EpsgSystems.WellKnownTextOf(code) is not { } text)
        {
            Projection.WarnOfDatum($"EPSG:{code}", builder);
            return null;
        }

        return Projection.IsProjected(text) ? null : Projection.OfLayer($"EPSG:{code}", text, builder);
    }

    private static double GuessKm(NetworkBuilder builder, List<FilePoint> points, double? measured)
    {
        // A line is a little longer than the straight way between its ends.
        var near = KmIn.Where(unit => measured / unit.Value is > 0.9 and < 1.25).ToList();
        var (km, how) = (near, measured) switch
        {
            ([var unit], _) => (unit.Value, $"The lines' lengths show it to be {Words.Keyword(unit.Key)}"),
            (_, { } scale) => (
                scale,
                $"They are scaled to fit the lines' lengths, at {Words.Number(scale * 1000)} m a unit"
            ),
            _ when points.Max(point => point.X) - points.Min(point => point.X) < 100
                    && points.Max(point => point.Y) - points.Min(point => point.Y) < 100 => (
                1,
                "They lie close together, so kilometres are assumed"
            ),
            _ => (KmIn[CoordinateUnit.M], "Metres are assumed"),
        };
        builder.Warnings.Add(
            $"The coordinates state no unit. {how}; set {builder.Wording.Name("coordinate-unit")} if that is wrong."
        );
        return km;
    }

    /// <summary>
    /// The length of a line for each unit between its ends: the median by length, since service drops are many, and
    /// often have a nominal length that is not drawn to scale.
    /// </summary>
    private static double? MeasuredKm(NetworkBuilder builder)
    {
        var scales = (
            from span in builder.Spans
            where span is { From.Point: not null, To.Point: not null, Km: > 0.002 }
            let units = span.From.Point!.Value.DistanceTo(span.To.Point!.Value)
            where units > 0
            orderby span.Km / units
            select (Scale: span.Km / units, span.Km)
        ).ToList();
        var toHalf = scales.Sum(span => span.Km) / 2;
        foreach (var (scale, km) in scales)
        {
            toHalf -= km;
            if (toHalf < 0)
            {
                return scale;
            }
        }

        return null;
    }

    private static Func<FilePoint, Place> Unprojecting(string where, string projection, NetworkBuilder builder)
    {
        var toDegrees = Projection.ToDegrees(where, projection, builder);
        return point => Rounded(toDegrees(point));
    }

    private static Place Rounded(FilePoint degrees) => Rounded(degrees.Y, degrees.X);

    /// <summary>
    /// A line lies between its ends. Whatever still has no spot takes the one that is the fewest links away.
    /// </summary>
    private static void Spread(List<ImportedComponent> parts)
    {
        var neighbours = ImportedComponent.Neighbours(parts);
        foreach (var part in parts.Where(part => part is { IsNode: false, Point: null }))
        {
            var ends = neighbours[part]
                .Where(other => other.IsNode)
                .Select(other => other.Point)
                .OfType<FilePoint>()
                .ToList();
            part.Point = ends.Count == 0 ? null : new FilePoint(ends.Average(end => end.X), ends.Average(end => end.Y));
        }

        for (
            var frontier = new Queue<ImportedComponent>(parts.Where(part => part.Point is not null));
            frontier.TryDequeue(out var part);

        )
        {
            foreach (var other in neighbours[part].Where(other => other.Point is null))
            {
                other.Point = part.Point;
                frontier.Enqueue(other);
            }
        }
    }

    private static bool IsPossible(Place place) =>
        place
            is { Lat: >= -90 and <= 90, Lon: >= -180 and <= 180 }
                or { XKm: >= -1e6 and <= 1e6, YKm: >= -1e6 and <= 1e6 };

    private static Place Rounded(double lat, double lon) => Place.OnGlobe(Math.Round(lat, 7), Math.Round(lon, 7));
}
