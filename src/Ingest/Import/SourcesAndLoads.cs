using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// Settles where power enters an imported network and who depends on it, and warns of figures that would skew a plan.
/// </summary>
internal static class SourcesAndLoads
{
    // A load this large, and this far above the usual, stands for a whole feeder or for a customer who counts for more
    // than one.
    private const double LumpedKw = 500;
    private const double LumpedTimesMedian = 40;

    // More sources than this, with so few loads each, are more likely generators than substations.
    private const int ManySources = 10;
    private const int FewLoadsPerSource = 100;

    /// <summary>For a reader whose choice of sources may not be what the user means.</summary>
    public static void TellOfSources(NetworkBuilder builder, ImportOptions options)
    {
        var ids = builder.Parts.Where(part => part.IsSource).Select(part => part.Id).ToList();
        if (ids.Count > 0 && options.Sources.Count == 0)
        {
            builder.Assumed.Add(
                $"The file has {builder.Network} enter at {Words.Few(ids)}. "
                    + $"To change that, set {builder.Wording.Name("source")}."
            );
        }
    }

    public static void Resolve(NetworkBuilder builder, string where, ImportOptions options)
    {
        ResolveSources(builder, where, options.Sources);
        CountOnce(builder);
        var loads = builder.Parts.FindAll(part => part.IsLoad || part.Customers > 0);
        if (loads.FindAll(load => load.Customers is null) is [_, ..] uncounted)
        {
            uncounted.ForEach(load => load.Customers = 1);
            var cure = $" Correct {builder.Wording.ComponentsFile}, or set {builder.Wording.Flag("weigh-by-kw")}.";
            builder.Warnings.Add(
                $"{Words.Count(uncounted.Count, "load")} with no customer count: each counts as one customer."
                    + (options.WeighByKw ? "" : cure)
            );
        }

        if (options.Sources.Count == 0)
        {
            WarnOfManySources(builder, loads.Count);
        }

        WarnOfLumps(builder, loads.FindAll(load => load is { Kw: > 0, Customers: > 0 }), options.WeighByKw);
        if (options.WeighByKw)
        {
            Weigh(builder, where, loads);
        }
    }

    private static void ResolveSources(NetworkBuilder builder, string where, IReadOnlyList<string> named)
    {
        if (named.Count > 0)
        {
            builder.Parts.ForEach(part => part.IsSource = false);
        }

        foreach (var name in named)
        {
            var found = Named(builder, name);
            found.ForEach(part => part.IsSource = true);
            if (found.Count == 0)
            {
                builder.Faults.Add(
                    builder.Wording.Name("source"),
                    $"{Words.Quote(name)} is neither an id nor a type in the network. Correct it."
                );
            }
        }

        if (named.Count == 0 && !builder.Parts.Exists(part => part.IsSource))
        {
            var types = builder
                .Parts.Where(part => part.IsNode)
                .Select(part => part.Type)
                .OfType<string>()
                .Distinct()
                .ToList();
            builder.Faults.Add(
                where,
                $"Nothing shows where {builder.Network} enters. Set {builder.Wording.Name("source")} to an id or a type"
                    + (types.Count > 0 ? $": {Words.Few(types)}." : ".")
            );
        }
    }

    /// <summary>By its id, by its type, by the file's own name for it (a bus's first), or by its kind.</summary>
    private static List<ImportedComponent> Named(NetworkBuilder builder, string name)
    {
        List<ImportedComponent>? Having(Func<ImportedComponent, string?> label, string wanted) =>
            builder.Parts.FindAll(part => wanted.Equals(label(part), StringComparison.OrdinalIgnoreCase))
                is [_, ..] found
                ? found
                : null;

        return Having(part => part.Id, name)
            ?? Having(part => part.Type, name)
            ?? Having(part => part.Id, $"Bus.{name}")
            ?? Having(part => part.Id.Split('.', 2)[^1], name)
            ?? Having(part => part.IsNode ? part.Kind : null, name)
            ?? [];
    }

    /// <summary>Some tables give each source the people of all that it feeds.</summary>
    private static void CountOnce(NetworkBuilder builder)
    {
        var sources = builder.Parts.FindAll(part => part.IsSource);
        var atSources = sources.Sum(part => part.Customers ?? 0);
        var elsewhere = builder.Parts.Sum(part => part.Customers ?? 0) - atSources;
        if (atSources > 0 && Math.Abs(atSources - elsewhere) <= 0.01 * elsewhere)
        {
            foreach (var source in sources)
            {
                source.Customers = 0;
                source.Kw = null;
            }

            builder.Assumed.Add(
                $"The {Words.Count(atSources, "customer")} on the sources are those of the other nodes again, "
                    + "and are counted once."
            );
        }
        else if (atSources > 0 && elsewhere > 0)
        {
            builder.Warnings.Add(
                $"{Words.Count(atSources, "customer")} stand on sources. "
                    + "If that is the total of what they feed, they count twice: "
                    + $"clear it in {builder.Wording.ComponentsFile}."
            );
        }
    }

    private static void WarnOfManySources(NetworkBuilder builder, int loads)
    {
        var sources = builder.Parts.Count(part => part.IsSource);
        if (sources > ManySources && loads < FewLoadsPerSource * sources)
        {
            builder.Warnings.Add(
                $"{Words.Count(sources, "source")} are many for {Words.Count(loads, "load")}. "
                    + "If some are generators, damage darkens too few customers. "
                    + $"Name the connections to the grid with {builder.Wording.Name("source")}."
            );
        }
    }

    private static void WarnOfLumps(NetworkBuilder builder, List<ImportedComponent> loads, bool isWeighed)
    {
        static double KwEach(ImportedComponent load) => load.Kw!.Value / load.Customers!.Value;

        var median = loads.Select(KwEach).MedianBy(kw => kw);
        if (loads.FindAll(load => KwEach(load) > Math.Max(LumpedKw, LumpedTimesMedian * median)) is [_, ..] lumps)
        {
            builder.Warnings.Add(
                $"{Words.Count(lumps.Count, "lumped load")} with "
                    + $"{100 * lumps.Sum(load => load.Kw) / loads.Sum(load => load.Kw):0}% "
                    + "of all kW may stand for other feeders, "
                    + $"and {(isWeighed ? "outweigh the rest" : "would count for too little")}: "
                    + $"{Words.Few([.. lumps.Select(load => load.Id)])}. "
                    + $"Correct the customers or the priority in {builder.Wording.ComponentsFile}."
            );
        }
    }

    private static void Weigh(NetworkBuilder builder, string where, List<ImportedComponent> loads)
    {
        var known = loads.FindAll(load => load is { Kw: not null, Customers: > 0 });
        known.ForEach(load => load.Priority *= Math.Round(Math.Max(0, load.Kw!.Value) / load.Customers!.Value, 6));
        builder.Assumed.Add("Each load's priority is its kW a customer, so plans seek the least energy not supplied.");
        if (known.Count == 0)
        {
            builder.Faults.Add(
                where,
                $"{builder.Wording.Name("weigh-by-kw")}: no load has a kW figure. "
                    + $"Name its column with {builder.Wording.Columns("kw=HEADING")}."
            );
        }
        else if (
            loads.Where(load => load.Customers > 0).Except(known).Select(load => load.Id).ToList() is [_, ..] unknown
        )
        {
            builder.Warnings.Add($"Loads with no kW figure weigh 1 kW a customer: {Words.Few(unknown)}.");
        }
    }
}
