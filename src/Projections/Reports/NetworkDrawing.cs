using System.Drawing;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>A network as SVG. It holds no user's text, and its size is bounded by that of the picture.</summary>
internal static class NetworkDrawing
{
    public const string Legend =
        "Green has a path to a source, and red has none. A black dot is a source, a grey one is open, "
        + "and an orange one lies on a loop.";

    private const int Width = 1000;
    private const int Height = 640;
    private const int Margin = 15;

    public static string Of(Network network, List<Island> islands)
    {
        var parts = network.Components;
        var points = PointsOf(network, islands);
        var links =
            from index in Enumerable.Range(0, parts.Length)
            from other in network.NeighboursOf(index).ToArray().Append(index)
            where other >= index && !(other == index && parts[index].IsOpen)
            let isFed = network.IsReachable(index) || network.IsReachable(other)
            select (From: points[index], To: points[other], IsFed: isFed);
        var strokes = links.Distinct().ToLookup(link => link.IsFed, link => Stroke(link.From, link.To));
        IEnumerable<string> Dots(IEnumerable<int> indexes) =>
            indexes.Select(index => Stroke(points[index], points[index])).Distinct();

        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {Width} {Height}\" stroke-linecap=\"round\">"
            + Path("#2b8a6e", 2, strokes[true])
            + Path("#c22", 2, strokes[false])
            + Path("#e08a00", 8, Dots(islands.SelectMany(island => island.LoopsAt)))
            + Path("#888", 8, Dots(parts.Index().Where(part => part.Item.IsOpen).Select(part => part.Index)))
            + Path("#000", 12, Dots(network.Sources))
            + "</svg>";
    }

    /// <summary>By place if all have one, and else as trees.</summary>
    private static Point[] PointsOf(Network network, List<Island> islands)
    {
        var hasPlaces = network.Components.All(part => part.Place is not null);
        var raw = hasPlaces ? Projected(network) : AsTrees(network, islands);
        var (left, top) = (raw.Min(point => point.X), raw.Min(point => point.Y));
        var across = (Width - (2 * Margin)) / Math.Max(1e-9, raw.Max(point => point.X) - left);
        var down = (Height - (2 * Margin)) / Math.Max(1e-9, raw.Max(point => point.Y) - top);
        if (hasPlaces)
        {
            across = down = Math.Min(across, down);
        }

        return Array.ConvertAll(raw, point => new Point(
            Margin + (int)((point.X - left) * across),
            Margin + (int)((point.Y - top) * down)
        ));
    }

    private static (double X, double Y)[] Projected(Network network)
    {
        var squeeze = double.CosPi((network.Components[0].Place!.Lat ?? 0) / 180);
        return
        [
            .. from part in network.Components
            let place = part.Place!
            select (place.XKm ?? (place.Lon!.Value * squeeze), -(place.YKm ?? place.Lat!.Value)),
        ];
    }

    private static (double X, double Y)[] AsTrees(Network network, List<Island> islands)
    {
        var points = new (double X, double Y)[network.Components.Length];
        var (row, lastDepth) = (0, -1);
        foreach (var (index, depth) in islands.SelectMany(island => island.Members))
        {
            row += depth > lastDepth ? 0 : 1;
            points[index] = (depth, row);
            lastDepth = depth;
        }

        foreach (var (index, _) in network.Components.Index().Where(part => part.Item.IsOpen))
        {
            points[index] = network.NeighboursOf(index) is [var first, ..] ? points[first] : default;
        }

        return points;
    }

    private static string Stroke(Point from, Point to) => $"M{from.X} {from.Y}L{to.X} {to.Y}";

    private static string Path(string colour, int width, IEnumerable<string> strokes) =>
        $"<path stroke=\"{colour}\" stroke-width=\"{width}\" d=\"{string.Concat(strokes)}\"/>";
}
