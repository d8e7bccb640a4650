using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>A map that has been cut to the area of a case.</summary>
internal sealed record RoadImport(RoadMap Map, List<string> Warnings)
{
    /// <summary>So many places tell well enough what share of them the roads lead to.</summary>
    private const int PlacesTried = 2000;

    public RoadSize Size =>
        new(Map.Nodes.Length, Map.Ways.Length, Math.Round(Map.Graph.Segments.Sum(segment => (double)segment.Km), 1));

    /// <exception cref="InvalidInputException">The file is bad, or no place is on the globe.</exception>
    public static RoadImport Of(string path, IEnumerable<Place?> places)
    {
        var known = places.OfType<Place>().Distinct().ToList();
        var area = RoadArea.Around(known) ?? throw new InvalidInputException(
            path,
            "No component has lat and lon, so there is no area to cut the roads to. Give --projection or --centre. "
                + $"For tickets alone, copy the file into the case as {RoadFile.Name}."
        );
        var map = RoadFile.Cut(path, area).Map;
        var tried = known.Where((_, index) => index % (1 + (known.Count / PlacesTried)) == 0).ToList();
        var percent = Math.Ceiling(100.0 * tried.Count(place => !map.IsOnMainland(place)) / tried.Count);
        return new RoadImport(
            map,
            percent == 0
                ? []
                :
                [
                    $"About {percent}% of the places are far from any road, or on a piece that is cut off. "
                        + "Their drives to the rest go by the straight line.",
                ]
        );
    }

    public string Describe(string folder) =>
        $"Wrote {Words.Number(Size.Km)} km of road with {Words.Count(Size.Nodes, "node")} "
        + $"to {Path.Combine(folder, RoadFile.Name)}.";

    internal sealed record RoadSize(int Nodes, int Ways, double Km);
}
