namespace Recovery.Grid;

internal enum BreachKind
{
    NotConverged,
    TooFewPhases,
    LowVoltage,
    Overload,
}

/// <param name="Value">The voltage or the loading, where the kind has one.</param>
internal sealed record Breach(BreachKind Kind, int Element, double Value = 0);

/// <summary>
/// What each element must keep to. Where the normal state already breaks a limit, the normal figure is the limit.
/// </summary>
internal sealed record OperatingLimits
{
    /// <summary>
    /// The share by which such a figure may stray. A transformer that is always overloaded draws a trifle more whenever
    /// its feeder's voltage falls, and that alone should not rule out every back-feed.
    /// </summary>
    private const double Slack = 1e-4;

    public OperatingLimits(Circuit circuit, double minVoltage)
    {
        var normal = circuit.NormalFlow;
        MinVoltages = [.. Enumerable.Repeat(minVoltage, circuit.Count)];
        MaxCurrents = Array.ConvertAll(circuit.Elements, element => element.RatingMva);
        PhasesNeeded = [.. normal.Phases];
        for (var index = 0; index < circuit.Count; index++)
        {
            Allow(index, normal.Voltages[index], normal.Currents[index]);
        }
    }

    public double[] MinVoltages { get; private init; }

    /// <summary>As the MVA that each carries at nominal voltage.</summary>
    public double[] MaxCurrents { get; private init; }

    /// <summary>Those that each element normally has.</summary>
    public Phases[] PhasesNeeded { get; private init; }

    /// <summary>It limits only what steps pick up. Null if no load is cold.</summary>
    public ColdLoad? ColdLoad { get; init; }

    /// <summary>One whose arrays may be written.</summary>
    public OperatingLimits Copy() =>
        this with
        {
            MinVoltages = [.. MinVoltages],
            MaxCurrents = [.. MaxCurrents],
            PhasesNeeded = [.. PhasesNeeded],
        };

    /// <param name="part">The circuit of just these elements.</param>
    public OperatingLimits ForPart(Circuit part, int[] elements) =>
        this with
        {
            MinVoltages = Array.ConvertAll(elements, index => MinVoltages[index]),
            MaxCurrents = Array.ConvertAll(elements, index => MaxCurrents[index]),
            PhasesNeeded = Array.ConvertAll(elements, index => PhasesNeeded[index]),
            ColdLoad = ColdLoad?.ForPart(part, elements),
        };

    /// <summary>Where both flows break a limit, the better of their figures becomes the limit.</summary>
    public OperatingLimits AllowingWhatBothBreak(FlowReport one, FlowReport other)
    {
        var eased = Copy();
        foreach (var index in one.Live.Intersect(other.Live))
        {
            var voltage = Math.Max(one.Voltages[index], other.Voltages[index]);
            var current = Math.Min(one.Currents[index], other.Currents[index]);
            eased.Allow(index, voltage, current);
            eased.PhasesNeeded[index] &= one.Phases[index] | other.Phases[index];
        }

        return eased;
    }

    /// <summary>The worst of each kind.</summary>
    public IEnumerable<Breach> BreachesIn(FlowReport flow) => BreachesIn(flow, [.. flow.Live]);

    /// <summary>The worst of each kind on some of the feeders.</summary>
    /// <param name="elements">All those of the feeders.</param>
    public IEnumerable<Breach> BreachesIn(FlowReport flow, List<int> elements)
    {
        var circuit = flow.Circuit;
        var ties = elements.Where(index => circuit.NormallyOpen[index]);
        var withTies = ties.Select(tie => flow.Feeders[tie]).ToHashSet();

        // A feeder whose normal state has no solution is no worse off with a part of it.
        var judged = elements.Where(index =>
            !circuit.NormalFlow.HasFailedAt(flow.Feeders[index]) || withTies.Contains(flow.Feeders[index])
        );
        var collapsed = elements
            .Where(index => circuit.Elements[index].IsSource && flow.Statuses[index] == FlowStatus.NotConverged)
            .Where(source => circuit.NormalFlow.Statuses[source] != FlowStatus.NotConverged)
            .Select(source => new Breach(BreachKind.NotConverged, source));
        var unfed = judged
            .Where(index => (PhasesNeeded[index] & ~flow.Phases[index]) != 0)
            .Select(index => new Breach(BreachKind.TooFewPhases, index));
        var low = judged
            .Where(index => flow.Voltages[index] < MinVoltages[index])
            .Select(index => new Breach(BreachKind.LowVoltage, index, flow.Voltages[index]))
            .OrderBy(breach => breach.Value);
        var overloaded = judged
            .Where(index => flow.Currents[index] > MaxCurrents[index])
            .Select(index => new Breach(BreachKind.Overload, index, flow.LoadingOf(index)!.Value))
            .OrderByDescending(breach => breach.Value);
        return [.. collapsed.Take(1), .. unfed.Take(1), .. low.Take(1), .. overloaded.Take(1)];
    }

    private void Allow(int index, double voltage, double current)
    {
        if (voltage < MinVoltages[index])
        {
            MinVoltages[index] = voltage * (1 - Slack);
        }

        if (current > MaxCurrents[index])
        {
            MaxCurrents[index] = current * (1 + Slack);
        }
    }
}
