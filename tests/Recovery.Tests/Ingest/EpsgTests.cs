using System.Globalization;
using Recovery.Ingest;

namespace Recovery.Tests;

/// <summary>The coordinates are those of PROJ 9.9, with no grids of corrections.</summary>
public sealed class EpsgTests : IDisposable
{
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(2039, 179383.78, 665268.33, 32.08, 34.78)]
    [InlineData(27700, 530591.17, 179571.07, 51.5, -0.12)]
    [InlineData(28992, 135321.22, 456900.43, 52.1, 5.1)]
    [InlineData(31467, 3477184.17, 5552691.29, 50.11, 8.68)]
    [InlineData(2056, 2683186.29, 1247156.74, 47.37, 8.54)]
    [InlineData(5514, -743011.72, -1043823.18, 50.08, 14.42)]
    [InlineData(2154, 652301.56, 6861302.73, 48.85, 2.35)]
    [InlineData(2227, 6240433.72, 1824361.7, 37, -121.6)]
    [InlineData(26743, 1679055.28, 183969.22, 37, -121.6)]
    [InlineData(2193, 1749045.8, 5427521.38, -41.29, 174.78)]
    [InlineData(3310, -142186.05, -111782.61, 37, -121.6)]
    [InlineData(4277, -0.1183929, 51.4994886, 51.5, -0.12)]
    [InlineData(4301, 139.7732343, 35.6767604, 35.68, 139.77)]
    public void A_system_is_known_by_its_number(int code, double x, double y, double lat, double lon)
    {
        var imported = Import(code, x, y);

        Assert.InRange(1000 * Place.KmBetween(Place.OnGlobe(lat, lon), imported.Network.Components[0].Place), 0, 3);
        Assert.DoesNotContain(imported.Warnings, IsOfDatum);
    }

    [Theory]
    [InlineData(4807, 2.25, 48.25)]
    [InlineData(4277, 139.75, 35.75)]
    public void A_system_with_no_known_shift_at_the_place_gives_a_warning(int code, double x, double y) =>
        Assert.Contains(Import(code, x, y).Warnings, IsOfDatum);

    [Fact]
    public void Every_system_in_the_table_can_be_used()
    {
        var codes = EpsgTable.Systems.Rows.DistinctBy(row => (row["datum"], row.GetValueOrDefault("method")));

        Assert.All(codes, row =>
        {
            var toDegrees = Projection.ToDegrees("", EpsgSystems.WellKnownTextOf(row["code"])!, new NetworkBuilder());
            double Of(string column) => double.Parse(row.GetValueOrDefault(column, "0"), CultureInfo.InvariantCulture);

            var origin = toDegrees(new FilePoint(Of("false_easting") + 1, Of("false_northing") + 1));
            Assert.True(double.IsFinite(origin.X + origin.Y), row["code"]);
        });
    }

    private static bool IsOfDatum(string warning) => warning.Contains("metres off", StringComparison.Ordinal);

    private Imported Import(int code, double x, double y)
    {
        var json = FormattableString.Invariant(
            $$"""
            {"type": "FeatureCollection", "crs": {"properties": {"name": "urn:ogc:def:crs:EPSG::{{code}}"} },
             "features": [{"type": "Feature", "properties": {"id": "S", "source": 1},
                           "geometry": {"type": "Point", "coordinates": [{{x}}, {{y}}]} }]}
            """
        );
        return Imported.From([folder.With("a.geojson", json)["a.geojson"]], new ImportOptions());
    }
}
