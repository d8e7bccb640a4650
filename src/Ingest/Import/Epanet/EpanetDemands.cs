using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>What the junctions of an EPANET file draw on average, in cubic metres a day.</summary>
internal sealed class EpanetDemands
{
    /// <summary>Each unit of flow in cubic metres a day, and whether lengths are in feet with it.</summary>
    private static readonly Dictionary<string, (double Flow, bool IsInFeet)> Units = new()
    {
        ["CFS"] = (2446.576, true),
        ["GPM"] = (5.450993, true),
        ["MGD"] = (3785.412, true),
        ["IMGD"] = (4546.09, true),
        ["AFD"] = (1233.482, true),
        ["LPS"] = (86.4, false),
        ["SI"] = (86.4, false),
        ["LPM"] = (1.44, false),
        ["MLD"] = (1000, false),
        ["CMH"] = (24, false),
        ["CMD"] = (1, false),
        ["CMS"] = (86_400, false),
    };

    private readonly ILookup<string, EpanetLine> categories;
    private readonly Dictionary<string, double> patternMeans;
    private readonly string defaultPattern;
    private readonly double scale;

    public EpanetDemands(EpanetFile file)
    {
        var stated = file.Setting("OPTIONS", "UNIT");
        if (!Units.TryGetValue(stated?[1].ToUpperInvariant() ?? "GPM", out var unit))
        {
            throw new InvalidInputException(
                stated!.Where,
                $"The unit {Words.Quote(stated[1])} is not known. Use one of {string.Join(", ", Units.Keys)}."
            );
        }

        KmInLength = unit.IsInFeet ? 0.0003048 : 0.001;
        scale = unit.Flow * (file.Setting("OPTIONS", "DEMAND", "MULT")?.Number(2, "multiplier") ?? 1);
        defaultPattern = file.Setting("OPTIONS", "PATTERN")?[1] ?? "1";
        categories = file["DEMANDS"].ToLookup(line => line[0]);
        patternMeans = file["PATTERNS"]
            .GroupBy(line => line[0])
            .ToDictionary(lines => lines.Key, lines => lines.SelectMany(FactorsIn).DefaultIfEmpty(1).Average());
    }

    /// <summary>The unit of the pipes' lengths, which follows from that of flow.</summary>
    public double KmInLength { get; }

    /// <summary>Negative where water enters. Rows of [DEMANDS] replace the junction's own figure.</summary>
    public double Of(EpanetLine junction) =>
        categories.Contains(junction[0]) ? categories[junction[0]].Sum(line => MeanIn(line, 1)) : MeanIn(junction, 2);

    private static IEnumerable<double> FactorsIn(EpanetLine line) =>
        Enumerable.Range(1, line.Tokens.Length - 1).Select(index => line.Number(index, "multiplier"));

    /// <summary>Some models have a base demand of 1, and the real flow in its pattern.</summary>
    private double MeanIn(EpanetLine line, int index)
    {
        var baseDemand = line[index].Length == 0 ? 0 : line.Number(index, "demand");
        var pattern = line[index + 1].Length == 0 ? defaultPattern : line[index + 1];
        return scale * baseDemand * patternMeans.GetValueOrDefault(pattern, 1);
    }
}
