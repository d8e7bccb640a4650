using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>The fragility curves of each kind of component.</summary>
public sealed class Fragilities
{
    /// <summary>
    /// Hazus 5.1's substations (low, medium and high voltage), circuits and plants, with anchored or unanchored parts.
    /// </summary>
    internal static readonly Dictionary<string, Fragility> Hazus = new(StringComparer.OrdinalIgnoreCase)
    {
        ["EP.S.L.A"] = new((0.15, 0.7), (0.29, 0.55), (0.45, 0.45), (0.9, 0.45)),
        ["EP.S.L.U"] = Fragility.LowVoltageSubstation,
        ["EP.S.M.A"] = new((0.15, 0.6), (0.25, 0.5), (0.35, 0.4), (0.7, 0.4)),
        ["EP.S.M.U"] = new((0.1, 0.6), (0.2, 0.5), (0.3, 0.4), (0.5, 0.4)),
        ["EP.S.H.A"] = new((0.11, 0.5), (0.15, 0.45), (0.2, 0.35), (0.47, 0.4)),
        ["EP.S.H.U"] = new((0.09, 0.5), (0.13, 0.4), (0.17, 0.35), (0.38, 0.35)),
        ["EP.C.A"] = new((0.28, 0.3), (0.4, 0.2), (0.72, 0.15), (1.1, 0.15)),
        ["EP.C.U"] = Fragility.Circuit,
        ["EP.G.S.A"] = new((0.1, 0.55), (0.21, 0.55), (0.48, 0.5), (0.78, 0.5)),
        ["EP.G.S.U"] = new((0.1, 0.5), (0.17, 0.5), (0.42, 0.5), (0.58, 0.55)),
        ["EP.G.ML.A"] = new((0.1, 0.6), (0.25, 0.6), (0.52, 0.55), (0.92, 0.55)),
        ["EP.G.ML.U"] = new((0.1, 0.6), (0.22, 0.55), (0.49, 0.5), (0.79, 0.5)),
    };

    private const string OfFile = "the file's curves";
    private const double MaxMedianG = 20;
    private const double MaxMedianSpeed = 10_000;

    private readonly Dictionary<string, (string Name, Fragility Curves)> stated;

    /// <summary>Null where Hazus does not stand in for the kinds that are not stated.</summary>
    private readonly string? anchoring;

    private Fragilities(Dictionary<string, (string, Fragility)> stated, string? anchoring)
    {
        this.stated = stated;
        this.anchoring = anchoring;
    }

    /// <summary>Kinds of other networks than power that have no curve. Hazus's electrical ones do not fit.</summary>
    private List<string> Lacking { get; init; } = [];

    /// <summary>Hazus's curves, with those of the rows laid over them.</summary>
    /// <param name="rows">
    /// Each has a <c>kind</c>, and either a <c>hazus</c> class or a <c>state</c>, <c>median_g</c> and <c>beta</c>.
    /// </param>
    /// <exception cref="InvalidInputException">With every fault.</exception>
    public static Fragilities Read(IEnumerable<Row> rows, Network network, bool anchored, Faults faults)
    {
        var stated = new Dictionary<string, (string, Fragility)>();
        foreach (var kind in ByKind(rows, network))
        {
            if (kind.FirstOrDefault(row => row.Text("hazus") is not null) is not { } named)
            {
                stated[kind.Key] = (OfFile, CurvesIn(kind, "median_g", MaxMedianG));
            }
            else if (Hazus.TryGetValue(named.Text("hazus")!, out var curves) && kind.Count() == 1)
            {
                stated[kind.Key] = ($"Hazus {named.Text("hazus")!.ToUpperInvariant()}", curves);
            }
            else
            {
                named.Bad<string>("hazus", $"must be the kind's only row, and one of {string.Join(", ", Hazus.Keys)}.");
            }
        }

        faults.ThrowIfAny();
        var others = network.Components.Where(part => !part.Lifeline.IsPower).Select(part => part.Kind);
        return new Fragilities(stated, anchored ? "A" : "U")
        {
            Lacking = [.. others.Except([Kinds.Bus, Kinds.Load, .. stated.Keys]).Order(StringComparer.Ordinal)],
        };
    }

    /// <summary>
    /// Curves by gust speed, in the unit of their <c>median</c>. A kind without one is never damaged.
    /// </summary>
    /// <exception cref="InvalidInputException">With every fault.</exception>
    internal static Fragilities ReadForWind(IEnumerable<Row> rows, Network network, Faults faults)
    {
        var stated = ByKind(rows, network)
            .ToDictionary(kind => kind.Key, kind => (OfFile, CurvesIn(kind, "median", MaxMedianSpeed)));
        faults.ThrowIfAny();
        return new Fragilities(stated, anchoring: null);
    }

    /// <summary>Whose curves a kind has; null if it has none, and is never damaged.</summary>
    public string? NameFor(string kind) => Lacking.Contains(kind) ? "the share alone" : For(kind)?.Name;

    /// <exception cref="InvalidInputException">A kind outside the power network has no curve for shaking.</exception>
    internal void RequireCurves()
    {
        if (Lacking.Count > 0)
        {
            throw new InvalidInputException(
                $"The built-in fragility curves are for power, and do not fit "
                    + $"{Words.Plain(string.Join(", ", Lacking))}. "
                    + "Give each of these kinds a curve with --fragility, in a table of kind,state,median_g,beta."
            );
        }
    }

    /// <summary>A bus and a load are points of a model, not things that stand in the field.</summary>
    internal (string Name, Fragility Curves)? For(string kind)
    {
        if (stated.TryGetValue(kind, out var entry))
        {
            return entry;
        }

        if (anchoring is null || kind is Kinds.Bus or Kinds.Load)
        {
            return null;
        }

        var name = $"{(kind == Kinds.Substation ? "EP.S.L" : "EP.C")}.{anchoring}";
        return ($"Hazus {name}", Hazus[name]);
    }

    private static List<IGrouping<string, Row>> ByKind(IEnumerable<Row> rows, Network network)
    {
        var kinds = network.Components.Select(part => part.Kind).Distinct().ToList();
        var groups = rows.GroupBy(row => row.Id("kind").ToLowerInvariant()).ToList();
        foreach (var kind in groups)
        {
            if (!kinds.Contains(kind.Key) && Words.Nearest(kind.Key, kinds) is { } meant)
            {
                kind.First().Bad<string>("kind", $"is not in the network. Did you mean '{meant}'?");
            }
        }

        return groups;
    }

    /// <summary>A state with no curve of its own is passed straight through to the next that has one.</summary>
    private static Fragility CurvesIn(IEnumerable<Row> rows, string median, double maxMedian)
    {
        var curves = new SortedDictionary<DamageState, (double MedianG, double Beta)>();
        foreach (var row in rows)
        {
            var state = row.Keyword("state", ("slight", DamageState.Minor)) ?? row.Missing("state", DamageState.Minor);
            var curve = (
                row.Number(median, 0.001, maxMedian) ?? row.Missing(median, 1.0),
                row.Number("beta", 0.001, 5) ?? row.Missing("beta", 1.0)
            );
            if (state == DamageState.None || !curves.TryAdd(state, curve))
            {
                row.Bad<string>("state", "is 'none', or has a curve already. Give each state of damage one row.");
            }
        }

        if (
            !curves
                .Values.Select(curve => curve.MedianG)
                .Order()
                .SequenceEqual(curves.Values.Select(curve => curve.MedianG))
        )
        {
            rows.First().Fault($"A worse state has a lower {median} than a milder one. Correct the medians.");
        }

        return new Fragility([
            .. Enumerable
                .Range(1, (int)curves.Keys.LastOrDefault())
                .Select(state => curves.First(curve => (int)curve.Key >= state).Value),
        ]);
    }
}
