using System.Globalization;
using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Benchmarks;

/// <summary>
/// A square of streets 100 m apart, in which every node is a crossing. Every 20th street is a main road, and a fifth of
/// the others are one-way. That is harder than real roads, which narrow to few passes and bridges.
/// </summary>
internal sealed class RoadGrid(int side)
{
    private const double StepDegrees = 0.0009;
    private const int BlocksInWay = 10;

    private static Place PlaceAt(double row, double column) =>
        Place.OnGlobe(40 + (row * StepDegrees), -100 + (column * StepDegrees * 1.3));

    public Place AnyPlace(ref Dice dice) => PlaceAt(dice.NextShare() * (side - 1), dice.NextShare() * (side - 1));

    /// <summary>As OpenStreetMap's XML.</summary>
    public void Write(string path)
    {
        using var file = new StreamWriter(path);
        void Line(FormattableString text) => file.WriteLine(text.ToString(CultureInfo.InvariantCulture));

        var dice = new Dice(side);
        Line($"<osm version='0.6'>");
        for (var node = 0; node < side * side; node++)
        {
            var place = PlaceAt((node / side) + (0.4 * dice.NextShare()), (node % side) + (0.4 * dice.NextShare()));
            Line($"<node id='{node + 1}' lat='{place.Lat:F7}' lon='{place.Lon:F7}'/>");
        }

        var way = 0;
        for (var street = 0; street < 2 * side; street++)
        {
            var line = street / 2;
            var isMain = line % 20 == 0;
            var oneWay = isMain || dice.NextShare() > 0.2 ? "no" : line % 2 == 0 ? "yes" : "-1";
            for (var first = 0; first < side - 1; first += BlocksInWay)
            {
                var nodes = Enumerable
                    .Range(first, Math.Min(BlocksInWay + 1, side - first))
                    .Select(along => street % 2 == 0 ? (line * side) + along : (along * side) + line);
                Line($"<way id='{++way}'>{string.Concat(nodes.Select(node => $"<nd ref='{node + 1}'/>"))}");
                Line(
                    $"<tag k='highway' v='{(isMain ? "primary" : "residential")}'/><tag k='oneway' v='{oneWay}'/></way>"
                );
            }
        }

        Line($"</osm>");
    }
}
