using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using NetTopologySuite.Geometries;
using Recovery.Domain;

namespace Recovery.Ingest;

internal sealed record GisFeature(string Where, string? Id, Dictionary<string, string?> Properties, Geometry Shape)
{
    public bool IsLine => Shape.Dimension == Dimension.Curve;
}

/// <param name="Name">It may say what the features are. Null where it is only a file's name.</param>
internal sealed record GisLayer(string? Name, List<GisFeature> Features)
{
    public const int MaxFeatures = 5_000_000;

    private const double LargestCoordinate = 1e9;

    /// <summary>Of records that a library has read.</summary>
    /// <param name="projection">Well-known text. Null leaves the coordinates as they are.</param>
    public static GisLayer Of(
        string where,
        string name,
        string? projection,
        IEnumerable<(Geometry? Shape, IEnumerable<(string Name, object? Value)> Values)> records,
        NetworkBuilder builder
    )
    {
        var isInDegrees = projection?.TrimStart().StartsWith("GEOG", StringComparison.OrdinalIgnoreCase) ?? true;
        var toDegrees = isInDegrees ? null : Projection.ToDegrees(where, projection!);
        var features = new List<GisFeature>();
        foreach (var (index, (shape, values)) in records.Index())
        {
            if (index == MaxFeatures)
            {
                throw new InvalidInputException(where, $"It has over {Words.Number(MaxFeatures)} features. Split it.");
            }

            if (!IsUsable(shape, builder))
            {
                continue;
            }

            if (toDegrees is not null)
            {
                shape.Apply(new Moving(toDegrees));
            }

            var properties = values
                .Where(each => each.Value is not (null or DBNull or byte[]))
                .DistinctBy(each => each.Name)
                .ToDictionary(each => each.Name, each => Convert.ToString(each.Value, CultureInfo.InvariantCulture));
            var feature = new GisFeature($"{where}, feature {index + 1}", null, properties, shape);
            features.Add(
                IsInRange(shape)
                    ? feature
                    : throw new InvalidInputException(feature.Where, "A coordinate is out of range.")
            );
        }

        return new GisLayer(name, features);
    }

    public static bool IsUsable([NotNullWhen(true)] Geometry? shape, NetworkBuilder builder)
    {
        if (shape is { IsEmpty: false, OgcGeometryType: not OgcGeometryType.GeometryCollection })
        {
            return true;
        }

        builder.PassOver("feature that is no point, line or area");
        return false;
    }

    public static bool IsInRange(Geometry shape) =>
        shape.Coordinates.All(point => Math.Abs(point.X) + Math.Abs(point.Y) < LargestCoordinate);

    private sealed class Moving(Func<FilePoint, FilePoint> move) : ICoordinateSequenceFilter
    {
        public bool Done => false;

        public bool GeometryChanged => true;

        public void Filter(CoordinateSequence seq, int i)
        {
            var (x, y) = move(new FilePoint(seq.GetX(i), seq.GetY(i)));
            seq.SetX(i, x);
            seq.SetY(i, y);
        }
    }
}
