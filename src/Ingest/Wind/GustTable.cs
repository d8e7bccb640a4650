using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>A forecast's 10th, 50th and 90th percentile, in m/s. For a measured gust they are the same.</summary>
internal readonly record struct Gusts(double Low, double Likely, double High);

/// <summary>Peak gusts by place or by area, from stations, a model's grid or a forecast.</summary>
internal sealed class GustTable : IItemDistance<Envelope, GustTable.Reading>
{
    /// <summary>Further from every reading than this, the wind is not known.</summary>
    public const double ReachKm = 50;

    public const string Gust = "gust";

    private const string Low = "low";
    private const string High = "high";

    /// <summary>The peak since the last report goes before the gust at the time of this one.</summary>
    public static readonly string[] Headings =
    [
        .. "peakwindgust peakgust maxgust spdofmaxgust gust gusts gustspeed windgust windgusts10m".Split(' '),
        .. "likely likelygust gustlikely wind speed".Split(' '),
    ];

    /// <summary>What weather services write for a missing reading.</summary>
    private static readonly string[] Missing = ["M", "MM", "UNK", "NaN", "999.9", "-999", "-9999"];

    private static readonly Columns Known = new(Gust, ["area"], [Gust, Low, High, "lat", "lon", "x_km", "y_km"])
    {
        RowLimit = Limit.Records,
        Synonyms = new Dictionary<string, string[]>(
            [
                .. WindSpeed.HeadingsOf(Gust, Headings),
                .. WindSpeed.HeadingsOf(Low, Low, "lowgust", "gustlow"),
                .. WindSpeed.HeadingsOf(High, High, "highgust", "gusthigh"),
            ]
        )
        {
            ["lat"] = ["latitudey"],
            ["lon"] = ["longitudex", "long"],
        },
    };

    private readonly STRtree<Reading> readings = new();
    private readonly Dictionary<string, Gusts> byArea;
    private readonly Place? first;

    private GustTable(List<Reading> all, Dictionary<string, Gusts> byArea)
    {
        this.byArea = byArea;
        first = all.FirstOrDefault()?.Place;
        all.ForEach(reading => readings.Insert(EnvelopeOf(reading.Place), reading));
    }

    /// <summary>Those of the rows that have no place.</summary>
    public IEnumerable<string> AreaNames => byArea.Keys;

    /// <exception cref="InvalidInputException">With every fault.</exception>
    public static GustTable Read(string path, Spelling spelling, Action<string> warn) =>
        MemoryGuard.Read(path, () => ReadTable(path, spelling, warn));

    private static GustTable ReadTable(string path, Spelling spelling, Action<string> warn)
    {
        var table = WindSpeed.TableAt(path, Known, Gust, spelling, "lat,lon,gust_mph", warn);
        var unit = WindSpeed.UnitOf(table, path, Gust);

        // A column named just low or high may hold temperatures.
        bool IsOfWind(string column) =>
            table.Headings.TryGetValue(column, out var heading) && Columns.LettersOf(heading) != column;
        string[] ends = [Low, High];
        var units = ends.Where(IsOfWind).ToDictionary(end => end, end => WindSpeed.UnitOf(table, path, end));
        foreach (var end in ends.Where(table.Headings.ContainsKey).Except(units.Keys))
        {
            warn($"{path}: the column {end} names no unit, and is not read. For gusts, name it as in {end}_mph.");
        }

        units[Gust] = unit;
        var areas = new List<(string Name, Gusts Gusts)>();
        var faults = new Faults();
        var all = new List<Reading>();
        var gaps = 0;
        foreach (var row in table.Rows(faults))
        {
            // "<31" is too little wind to record.
            if (row.Text(Gust) is not { } reading || reading.StartsWith('<') || Missing.Contains(reading))
            {
                gaps++;
            }
            else if (PlaceIn(row) is { } place && (all.Count == 0 || IsAlike(place, all[0].Place)))
            {
                all.Add(new Reading(place, GustsIn(row, units)));
            }
            else if (row.Text("area") is { } area && PlaceIn(row) is null)
            {
                areas.Add((area, GustsIn(row, units)));
            }
            else
            {
                row.Fault("Give every gust a lat and a lon, or an x_km and a y_km, or an area.");
            }
        }

        faults.ThrowIfAny();
        var peaks = all.GroupBy(reading => reading.Place).Select(same => same.MaxBy(Likely)!).ToList();
        var byArea = areas
            .OrderByDescending(area => area.Gusts.Likely)
            .DistinctBy(area => area.Name, Areas.Comparer)
            .ToDictionary(Areas.Comparer);
        if (table.OtherHeadings.Any(heading => heading.Contains(Gust, StringComparison.OrdinalIgnoreCase)))
        {
            warn($"{path}: of the columns about gusts, only {Words.Quote(table.Headings[Gust])} is read.");
        }

        if (gaps > 0)
        {
            warn($"{path}: {Words.Count(gaps, "row")} with no gust, and left out.");
        }

        if (peaks.Count < all.Count || byArea.Count < areas.Count)
        {
            warn($"{path}: some places have several gusts. The strongest counts.");
        }

        return peaks.Count + byArea.Count > 0
            ? new GustTable(peaks, byArea)
            : throw new InvalidInputException(path, "The table has no gusts.");
    }

    /// <summary>Those of its area, or else the nearest reading.</summary>
    public Gusts? At(Component part)
    {
        if (part.Area is { } area && byArea.TryGetValue(area, out var ofArea))
        {
            return ofArea;
        }

        if (part.Place is not { } place || first is null || !IsAlike(place, first))
        {
            return null;
        }

        var nearest = readings.NearestNeighbour(EnvelopeOf(place), new Reading(place, default), this);
        return Place.KmBetween(place, nearest.Place) <= ReachKm ? nearest.Gusts : null;
    }

    public double Distance(IBoundable<Envelope, Reading> item1, IBoundable<Envelope, Reading> item2) =>
        item1.Bounds.Distance(item2.Bounds);

    private static double Likely(Reading reading) => reading.Gusts.Likely;

    /// <param name="units">Of each column that is read.</param>
    private static Gusts GustsIn(Row row, Dictionary<string, double> units)
    {
        double? Speed(string column) =>
            units.TryGetValue(column, out var unit) ? unit * row.Number(column, 0, WindSpeed.Fastest / unit) : null;

        var likely = Speed(Gust) ?? 0;
        var gusts = new Gusts(Speed(Low) ?? likely, likely, Speed(High) ?? likely);
        if (gusts.Low > likely || gusts.High < likely)
        {
            row.Fault("The likely gust must lie between the low and the high one.");
        }

        return gusts;
    }

    /// <summary>Weather models count longitude from 0 to 360.</summary>
    private static Place? PlaceIn(Row row) =>
        row.Number("lon", -180, 360) is > 180 and var east && row.Number("lat", -90, 90) is { } lat
            ? Place.OnGlobe(lat, east - 360)
            : Place.Read(row);

    private static bool IsAlike(Place one, Place other) => one.Lat is null == other.Lat is null;

    private Envelope EnvelopeOf(Place place) =>
        new(
            new Coordinate(
                place.XKm ?? (place.Lon!.Value * double.CosPi(first!.Lat!.Value / 180)),
                place.YKm ?? place.Lat!.Value
            )
        );

    internal sealed record Reading(Place Place, Gusts Gusts);
}
