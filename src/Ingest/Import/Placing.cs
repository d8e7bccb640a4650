using System.Globalization;
using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Turns a file's coordinates into places, and finds a place for what has none.</summary>
internal static class Placing
{
    private static readonly Dictionary<CoordinateUnit, double> KmIn = new()
    {
        [CoordinateUnit.M] = 0.001,
        [CoordinateUnit.Km] = 1,
        [CoordinateUnit.Ft] = 0.0003048,
        [CoordinateUnit.Kft] = 0.3048,
        [CoordinateUnit.Mi] = 1.609344,
    };

    public static Dictionary<Part, Place> Of(Draft draft, ImportOptions options)
    {
        var spots = draft.Parts.Select(part => part.Spot).OfType<Spot>().ToList();
        if (spots.Count == 0)
        {
            draft.Warnings.Add("There are no coordinates, so drives take no time, and damage needs --pga or --share.");
            return [];
        }

        var placeOf = options.Projection is { } file ? Unprojecting(file) : Scaling(draft, spots, options);
        if (draft.Parts.Where(part => part is { IsNode: true, Spot: null }).Select(part => part.Id).ToList() is [_, ..] missing)
        {
            draft.Warnings.Add(
                $"{Words.Count(missing.Count, "node")} with no coordinates, each put with its nearest neighbour in the network: {Words.Few(missing)}."
            );
        }

        Spread(draft.Parts);
        var places = draft.Parts.Where(part => part.Spot is not null).ToDictionary(part => part, part => placeOf(part.Spot!.Value));
        if (places.FirstOrDefault(entry => !IsPossible(entry.Value)) is { Key: { Spot: var (x, y) } lost })
        {
            draft.Faults.Add(
                "",
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{Words.Quote(lost.Id)} at x {x}, y {y} is no place on Earth. Correct it, or set --coordinate-unit."
                )
            );
        }

        return places;
    }

    /// <summary>Longitudes and latitudes of one utility lie within a few degrees, and are written with many decimals.</summary>
    public static bool LookLikeDegrees(IReadOnlyList<Spot> spots) =>
        spots.All(spot => Math.Max(Math.Abs(spot.X), Math.Abs(spot.Y)) <= 180 && Math.Min(Math.Abs(spot.X), Math.Abs(spot.Y)) <= 90)
        && Math.Min(spots.Max(spot => spot.X) - spots.Min(spot => spot.X), spots.Max(spot => spot.Y) - spots.Min(spot => spot.Y)) < 15
        && spots.Min(spot => Math.Abs(spot.X) + Math.Abs(spot.Y)) > 10
        && spots.Any(spot => Math.Round(spot.X, 1) != spot.X || Math.Round(spot.Y, 1) != spot.Y);

    public static double KmOf(CoordinateUnit unit) => KmIn.GetValueOrDefault(unit, Place.KmPerDegree);

    private static Func<Spot, Place> Scaling(Draft draft, List<Spot> spots, ImportOptions options)
    {
        var (unit, measured) = (options.Unit ?? draft.Unit, MeasuredKm(draft));
        if (unit == CoordinateUnit.Degrees || (unit is null && LookLikeDegrees(spots) && measured is null or (> 40 and < 400)))
        {
            var isSwapped = spots.TrueForAll(spot => Math.Abs(spot.Y) > 90 && Math.Abs(spot.X) <= 90);
            if (unit is null || isSwapped)
            {
                draft.Assumed.Add(
                    $"The coordinates look like degrees, with the {(isSwapped ? "latitude" : "longitude")} first. If not, set --coordinate-unit."
                );
            }

            if (options.Centre is not null)
            {
                draft.Faults.Add("--centre", "The coordinates are degrees already. Leave the option out, or set --coordinate-unit.");
            }

            return spot => isSwapped ? Rounded(spot.X, spot.Y) : Rounded(spot.Y, spot.X);
        }

        var km = unit is { } stated ? KmIn[stated] : GuessKm(draft, spots, measured);
        if (options.Centre is not { Lat: { } lat, Lon: { } lon })
        {
            draft.Assumed.Add("The network stays on a plane. A ShakeMap needs it on the globe: set --projection or --centre.");
            return spot => Place.OnPlane(Math.Round(spot.X * km, 5), Math.Round(spot.Y * km, 5));
        }

        var middle = new Spot(
            (spots.Min(spot => spot.X) + spots.Max(spot => spot.X)) / 2,
            (spots.Min(spot => spot.Y) + spots.Max(spot => spot.Y)) / 2
        );
        var degrees = km / Place.KmPerDegree;
        draft.Assumed.Add("The middle of the network lies at --centre, with y to the north.");
        return spot => Rounded(lat + ((spot.Y - middle.Y) * degrees), lon + ((spot.X - middle.X) * degrees / double.CosPi(lat / 180)));
    }

    private static double GuessKm(Draft draft, List<Spot> spots, double? measured)
    {
        // A line is a little longer than the straight way between its ends.
        var near = KmIn.Where(unit => measured / unit.Value is > 0.9 and < 1.25).ToList();
        var (km, how) = (near, measured) switch
        {
            ([var unit], _) => (unit.Value, $"The lines' lengths show it to be {Words.Keyword(unit.Key)}"),
            (_, { } scale) => (scale, $"They are scaled to fit the lines' lengths, at {Words.Number(scale * 1000)} m a unit"),
            _ when spots.Max(spot => spot.X) - spots.Min(spot => spot.X) < 100
                    && spots.Max(spot => spot.Y) - spots.Min(spot => spot.Y) < 100 => (
                1,
                "They lie close together, so kilometres are assumed"
            ),
            _ => (KmIn[CoordinateUnit.M], "Metres are assumed"),
        };
        draft.Warnings.Add($"The coordinates state no unit. {how}; set --coordinate-unit if that is wrong.");
        return km;
    }

    /// <summary>The median length of a line for each unit between its ends.</summary>
    private static double? MeasuredKm(Draft draft)
    {
        var scales = (
            from span in draft.Spans
            where span is { From.Spot: not null, To.Spot: not null, Km: > 0.002 }
            let units = double.Hypot(span.From.Spot!.Value.X - span.To.Spot!.Value.X, span.From.Spot!.Value.Y - span.To.Spot!.Value.Y)
            where units > 0
            select span.Km / units
        )
            .Order()
            .ToList();
        return scales.Count == 0 ? null : scales[scales.Count / 2];
    }

    private static Func<Spot, Place> Unprojecting(string path)
    {
        var text = TextFile.ReadText(path);
        try
        {
            var system = new CoordinateSystemFactory().CreateFromWkt(text.Count(letter => letter == '[') < 100 ? text : "");
            var transform = new CoordinateTransformationFactory()
                .CreateFromCoordinateSystems(system, GeographicCoordinateSystem.WGS84)
                .MathTransform;
            return spot =>
            {
                try
                {
                    var (lon, lat) = transform.Transform(spot.X, spot.Y);
                    return Rounded(lat, lon);
                }
                catch (ArgumentException)
                {
                    return Place.OnGlobe(double.NaN, double.NaN);
                }
            };
        }
        // The library tells of text that it cannot read with exceptions of every kind.
        catch (Exception error)
        {
            throw new InvalidInputException(
                path,
                $"This is not a projection that can be used ({error.Message.TrimEnd('.')}). Name a .prj file with well-known text."
            );
        }
    }

    /// <summary>A line lies between its ends. Whatever still has no spot takes the one that is the fewest links away.</summary>
    private static void Spread(List<Part> parts)
    {
        var neighbours = parts
            .SelectMany(part => part.Links.SelectMany(other => new[] { (part, other), (other, part) }))
            .ToLookup(link => link.Item1, link => link.Item2);
        foreach (var part in parts.Where(part => part is { IsNode: false, Spot: null }))
        {
            var ends = neighbours[part].Where(other => other.IsNode).Select(other => other.Spot).OfType<Spot>().ToList();
            part.Spot = ends.Count == 0 ? null : new Spot(ends.Average(end => end.X), ends.Average(end => end.Y));
        }

        for (var frontier = new Queue<Part>(parts.Where(part => part.Spot is not null)); frontier.TryDequeue(out var part);)
        {
            foreach (var other in neighbours[part].Where(other => other.Spot is null))
            {
                other.Spot = part.Spot;
                frontier.Enqueue(other);
            }
        }
    }

    private static bool IsPossible(Place place) =>
        place is { Lat: >= -90 and <= 90, Lon: >= -180 and <= 180 } or { XKm: >= -1e6 and <= 1e6, YKm: >= -1e6 and <= 1e6 };

    private static Place Rounded(double lat, double lon) => Place.OnGlobe(Math.Round(lat, 7), Math.Round(lon, 7));
}
