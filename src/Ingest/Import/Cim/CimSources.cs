namespace Recovery.Ingest;

/// <summary>Equipment with one terminal that can put power into a network.</summary>
internal sealed record CimInjection(CimObject Thing, CimObject Terminal, List<ImportedComponent> Ends)
{
    public double? Kv => Ends.FirstOrDefault()?.Equipment.Kv;

    /// <summary>CIM counts what it draws as positive.</summary>
    public double? Power => Thing.Number("p") ?? Thing.Number("activePower") ?? Terminal["SvPowerFlow"]?.Number("p");

    public bool IsSlack => Thing.Number("referencePriority") > 0;
}

/// <summary>
/// Tells connections to the grid from generation. Exporters use EnergySource for both, and a source that is none keeps
/// customers supplied whatever is damaged.
/// </summary>
internal static class CimSources
{
    /// <summary>What shows that something is a connection to the grid, from the weakest up.</summary>
    private enum Evidence
    {
        None,
        ClassAlone,
        SetVoltage,
        Stated,
    }

    /// <summary>In each part of the network, those with the best evidence.</summary>
    public static List<CimInjection> GridConnections(List<CimInjection> all, NetworkBuilder builder) =>
        [.. ByIsland(all.Where(each => EvidenceOf(each) != Evidence.None), builder).SelectMany(Likeliest)];

    /// <summary>For a model with no connection to a grid. The first kind that it has is taken.</summary>
    public static List<CimInjection> StandIns(List<CimInjection> all, NetworkBuilder builder)
    {
        var highest = builder.Parts.Max(part => part.IsNode ? part.Equipment.Kv : null);
        var firm = all.FindAll(each => !IsWindOrSolar(each.Thing));
        var atTop = firm.FindAll(each => each.Thing.Type == "EnergySource" && !(each.Kv < highest));
        var plants = firm.FindAll(each => each.Thing.Type != "EnergySource" && !Draws(each));
        var leading = ByIsland(plants, builder)
            .SelectMany(island => island.Any(each => each.IsSlack) ? island.Where(each => each.IsSlack) : island);
        List<CimInjection>[] kinds = [atTop.FindAll(each => !Draws(each)), [.. leading], atTop];
        return Array.Find(kinds, kind => kind.Count > 0) ?? [];
    }

    public static bool Draws(CimInjection injection) =>
        injection.Power > 0 || injection.Thing.Text("operatingMode") is "motor" or "condenser";

    /// <summary>A network may export to its grid. An EnergySource with only a set power is a generator.</summary>
    private static Evidence EvidenceOf(CimInjection injection)
    {
        var thing = injection.Thing;
        if (thing.Flag("isExternalGrid") is { } isGrid)
        {
            return isGrid ? Evidence.Stated : Evidence.None;
        }

        var hasVoltage = thing.Number("voltageMagnitude") > 0;
        var power = thing.Number("activePower");
        return thing.Type switch
        {
            "ExternalNetworkInjection" when injection.IsSlack || !Draws(injection) => Evidence.Stated,
            "ExternalNetworkInjection" => Evidence.ClassAlone,
            "EnergySource" when IsWindOrSolar(thing) => Evidence.None,
            "EnergySource" when hasVoltage && power is null or 0 => Evidence.SetVoltage,
            "EnergySource" when hasVoltage || power is null => Evidence.ClassAlone,
            _ => Evidence.None,
        };
    }

    /// <summary>CGMES gives a scheduling type to an EnergySource that stands for generation on a lower level.</summary>
    private static bool IsWindOrSolar(CimObject thing) =>
        thing["EnergySchedulingType"] is not null
        || thing["GeneratingUnit"]?.Type is "WindGeneratingUnit" or "SolarGeneratingUnit";

    /// <summary>Unless the file states it, only those on the highest level count.</summary>
    private static List<CimInjection> Likeliest(IEnumerable<CimInjection> inIsland)
    {
        var best = inIsland.GroupBy(EvidenceOf).MaxBy(group => group.Key)!;
        var highest = best.Max(each => each.Kv);
        return [.. best.Where(each => best.Key == Evidence.Stated || !(each.Kv < highest))];
    }

    private static IEnumerable<IEnumerable<CimInjection>> ByIsland(
        IEnumerable<CimInjection> injections,
        NetworkBuilder builder
    )
    {
        var islands = Islands(builder);
        return injections.GroupBy(each => each.Ends is [var node, ..] ? islands[node] : null);
    }

    /// <summary>For each part, one that stands for all to which closed equipment joins it.</summary>
    private static Dictionary<ImportedComponent, ImportedComponent> Islands(NetworkBuilder builder)
    {
        var neighbours = ImportedComponent.Neighbours(builder.Parts);
        var islands = new Dictionary<ImportedComponent, ImportedComponent>();
        foreach (var first in builder.Parts.Where(part => part.IsNode && islands.TryAdd(part, part)))
        {
            var frontier = new Queue<ImportedComponent>([first]);
            while (frontier.TryDequeue(out var part))
            {
                foreach (var next in neighbours[part].Where(next => !next.IsOpen && islands.TryAdd(next, first)))
                {
                    frontier.Enqueue(next);
                }
            }
        }

        return islands;
    }
}
