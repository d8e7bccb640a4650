using System.Globalization;
using System.Text.Json.Nodes;
using Recovery.Routing;

namespace Recovery.Domain;

/// <summary>A way, or the roads around a place. With both, it is the part of that way.</summary>
internal sealed record RoadStretch(long? Way, Place? Place, double? RadiusM)
{
    private const double MaxRadiusM = 50_000;

    public static RoadStretch Read(Row row)
    {
        var stretch = new RoadStretch(ReadWay(row), Place.Read(row), row.Number("radius_m", 0, MaxRadiusM));
        if (stretch.Place is { Lat: null })
        {
            row.Fault("Roads lie on the globe. Give lat and lon, not x_km and y_km.");
        }
        else if (stretch.Place is not null)
        {
            row.Missing("radius_m", 0);
        }
        else if (stretch.RadiusM is not null)
        {
            row.Fault("radius_m needs a place. Give lat and lon too, or leave it out to mean the whole way.");
        }
        else if (row.Text("way") is null)
        {
            row.Fault("It names no road. Give 'way', or 'lat', 'lon' and 'radius_m'.");
        }

        return stretch;
    }

    /// <summary>The way is text, since JavaScript loses the last digits of a large number.</summary>
    public JsonObject ToJson() =>
        new JsonObject().With("way", Way?.ToString(CultureInfo.InvariantCulture)).With(Place).With("radius_m", RadiusM);

    public IEnumerable<int> SegmentsIn(RoadMap map)
    {
        var segments = Place is null
            ? Enumerable.Range(0, map.Graph.Segments.Length)
            : map.Index.Within(Place, RadiusM!.Value / 1000).Select(point => point.Segment);
        return segments.Where(segment => Way is null || map.Ways[map.Graph.Segments[segment].Way].Id == Way);
    }

    /// <summary>Of a segment that the stretch takes in.</summary>
    public SegmentPart PartOf(RoadMap map, int segment)
    {
        var km = map.Graph.Segments[segment].Km;
        if (Place is null || km == 0)
        {
            return SegmentPart.Whole;
        }

        var nearest = map.Index.PointOn(segment, Place);
        var radiusKm = RadiusM!.Value / 1000;
        var half = Math.Sqrt(Math.Max(0, (radiusKm * radiusKm) - (nearest.OffKm * nearest.OffKm))) / km;
        return new SegmentPart(Math.Max(0, nearest.Share - half), Math.Min(1, nearest.Share + half));
    }

    public override string ToString() =>
        Place is null
            ? string.Create(CultureInfo.InvariantCulture, $"way {Way}")
            : string.Create(
                CultureInfo.InvariantCulture,
                $"{(Way is null ? "the roads" : $"way {Way}")} within {RadiusM} m of {Place.Lat}, {Place.Lon}"
            );

    /// <summary>Also as OpenStreetMap's tools write it: way/123 or w123.</summary>
    private static long? ReadWay(Row row)
    {
        if (row.Text("way") is not { } text)
        {
            return null;
        }

        var digits = text.ToLowerInvariant().TrimStart('w', 'a', 'y', '/', ' ');
        return long.TryParse(
            digits,
            NumberStyles.Integer | NumberStyles.AllowDecimalPoint,
            CultureInfo.InvariantCulture,
            out var id
        )
            ? id
            : row.Bad<long?>("way", "is not the number of a way in OpenStreetMap. Write its digits, as in 4227208.");
    }
}
