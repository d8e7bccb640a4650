using System.Globalization;
using System.Text.Json;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Projections;
using Location = NetTopologySuite.Geometries.Location;

namespace Recovery.Api;

/// <summary>
/// The areas by which outages are published: a utility's polygons, or else each load's <c>area</c>, or else the squares
/// of a grid.
/// </summary>
internal sealed class CustomerAreas
{
    public const string UsualKind = "serviceArea";

    /// <summary>About five kilometres, which tells a town from the next and no house from its neighbours.</summary>
    private const double SquareDegrees = 0.05;

    private const double SquareKm = 5;

    private static readonly string[] Kinds =
        ["borough", "county", "parish", UsualKind, "state", "township", "ward", "zipcode"];

    private static readonly Area Elsewhere = new("Other places", null);

    private static readonly JsonSerializerOptions Geometries = new() { Converters = { new GeoJsonConverterFactory() } };

    private readonly List<(Area Area, Envelope Bounds, IndexedPointInAreaLocator Shape)> named = [];

    public static CustomerAreas Grid { get; } = new();

    /// <summary>Those of the polygons; none for the grid.</summary>
    public IEnumerable<string> Names => named.Select(each => each.Area.Name).Distinct();

    public bool HasPolygons => named.Count > 0;

    /// <summary>From GeoJSON polygons, each with a <c>name</c>. Those that share a name are one area.</summary>
    /// <exception cref="InvalidInputException">The file has no such features, or has others.</exception>
    public static CustomerAreas Read(string path)
    {
        var faults = new Faults();
        var features = TextFile.ReadJson(path, TextFile.ReadBytes(path), faults).Value("features");
        if (features is not { ValueKind: JsonValueKind.Array } list || list.GetArrayLength() == 0)
        {
            throw new InvalidInputException(path, "It has no features. Give a GeoJSON FeatureCollection of polygons.");
        }

        var areas = new CustomerAreas();
        foreach (var (index, feature) in list.EnumerateArray().Index())
        {
            var row = new JsonRow(feature, $"{path}, feature {index + 1}", faults);
            var name = PropertyOf(row, "name") ?? row.Missing("name", "");
            if (PolygonOf(row) is { } shape)
            {
                var centre = Place.OnGlobe(Math.Round(shape.InteriorPoint.Y, 3), Math.Round(shape.InteriorPoint.X, 3));
                var area = areas.named.Find(known => known.Area.Name == name).Area
                    ?? new Area(name, centre) { Code = PropertyOf(row, "odin_code"), Kind = KindOf(row) };
                areas.named.Add((area, shape.EnvelopeInternal, new IndexedPointInAreaLocator(shape)));
            }
        }

        faults.ThrowIfAny();
        return areas;
    }

    /// <summary>Null unless it is one of the utility's own.</summary>
    public Area? Named(string name) => named.Find(each => each.Area.Name == name).Area;

    /// <summary>By the name of their area.</summary>
    public Dictionary<string, double> CustomersIn(Network network) =>
        network
            .Components.Index()
            .Where(part => part.Item.Lifeline.IsPower && network.CustomersAt(part.Index) > 0)
            .GroupBy(part => Of(part.Item.Place, part.Item.Area).Name, Areas.Comparer)
            .ToDictionary(area => area.Key, area => area.Sum(part => network.CustomersAt(part.Index)), Areas.Comparer);

    /// <summary>Null for what may lie in any of the utility's own areas.</summary>
    public string? OwnNameOf(Place? place, string? area)
    {
        if (!HasPolygons)
        {
            return area;
        }

        return place?.Lat is null ? null : Of(place, area).Name;
    }

    /// <param name="area">That of the load or the ticket. It takes its square's centre, which tells no house.</param>
    public Area Of(Place? place, string? area = null)
    {
        if (!HasPolygons)
        {
            return area is null ? SquareOf(place) : SquareOf(place) with { Name = area };
        }

        if (place is not { Lat: { } lat, Lon: { } lon })
        {
            return Elsewhere;
        }

        var point = new Coordinate(lon, lat);
        return named.Find(each => each.Bounds.Contains(point) && each.Shape.Locate(point) != Location.Exterior).Area
            ?? Elsewhere;
    }

    private static Area SquareOf(Place? place)
    {
        static double Middle(double value, double size) => Math.Round((Math.Floor(value / size) + 0.5) * size, 3);
        if (place is { Lat: { } lat, Lon: { } lon })
        {
            var centre = Place.OnGlobe(Middle(lat, SquareDegrees), Middle(lon, SquareDegrees));
            return new Area(string.Create(CultureInfo.InvariantCulture, $"Near {centre.Lat}, {centre.Lon}"), centre);
        }

        return place is { XKm: { } x, YKm: { } y }
            ? new Area(
                FormattableString.Invariant($"Near x {Middle(x, SquareKm)} km, y {Middle(y, SquareKm)} km"),
                null
            )
            : Elsewhere;
    }

    private static string? PropertyOf(JsonRow feature, string property)
    {
        var properties = feature.Child("properties");
        var key = properties?.Names.FirstOrDefault(name => name.Equals(property, StringComparison.OrdinalIgnoreCase));
        return key is null ? null : properties!.Text(key);
    }

    private static string? KindOf(JsonRow feature)
    {
        var given = PropertyOf(feature, "odin_kind");
        var kind = Array.Find(Kinds, known => known.Equals(given, StringComparison.OrdinalIgnoreCase));
        if (given is not null && kind is null)
        {
            feature.Fault($"odin_kind {Words.Quote(given)} is not known. {Words.Suggest(given, Kinds)}");
        }

        return kind;
    }

    private static Geometry? PolygonOf(JsonRow feature)
    {
        try
        {
            var shape = feature.Value("geometry")?.Deserialize<Geometry>(Geometries);
            if (
                shape is { IsEmpty: false } and IPolygonal
                && new Envelope(-180, 180, -90, 90).Covers(shape.EnvelopeInternal)
            )
            {
                return shape;
            }

            feature.Fault("It is no polygon in degrees of longitude and latitude.");
        }
        catch (Exception error) when (error is JsonException or ArgumentException or InvalidOperationException)
        {
            feature.Fault($"Its geometry cannot be read: {error.Message}");
        }

        return null;
    }
}
