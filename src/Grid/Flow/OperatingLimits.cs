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
internal sealed class OperatingLimits
{
    /// <summary>
    /// The share by which such a figure may stray. A transformer that is always overloaded draws a trifle more whenever
    /// its feeder's voltage falls, and that alone should not rule out every back-feed.
    /// </summary>
    private const double Slack = 1e-4;

    /// <param name="waivesMeshes">
    /// Sets no limit where the normal state is meshed, and so has no figures of its own.
    /// </param>
    public OperatingLimits(Circuit circuit, double minVoltage, bool waivesMeshes = false)
    {
        var normal = circuit.NormalFlow;
        MinVoltages = Array.ConvertAll(normal.Voltages, voltage =>
            voltage < minVoltage ? voltage * (1 - Slack) : minVoltage
        );
        MaxMva = new double[circuit.Count];
        PhasesNeeded = [.. normal.Phases];
        foreach (var (index, element) in circuit.Elements.Index())
        {
            MaxMva[index] = normal.Mva[index] > element.RatingMva ? normal.Mva[index] * (1 + Slack) : element.RatingMva;
            if (waivesMeshes && normal.Statuses[index] == FlowStatus.Meshed)
            {
                MinVoltages[index] = 0;
                MaxMva[index] = double.PositiveInfinity;
            }
        }
    }

    public double[] MinVoltages { get; }

    public double[] MaxMva { get; }

    /// <summary>Those that each element normally has.</summary>
    public Phases[] PhasesNeeded { get; }

    /// <summary>The worst of each kind.</summary>
    public IEnumerable<Breach> BreachesIn(FlowReport flow)
    {
        var normal = flow.Circuit.NormalFlow;
        var radial = Enumerable
            .Range(0, MinVoltages.Length)
            .Where(index => flow.Statuses[index] is not (null or FlowStatus.Meshed));
        var collapsed = flow
            .Circuit.Sources.Where(source => flow.Statuses[source] == FlowStatus.NotConverged)
            .Where(source => normal.Statuses[source] != FlowStatus.NotConverged)
            .Select(source => new Breach(BreachKind.NotConverged, source));
        var unfed = radial
            .Where(index => (PhasesNeeded[index] & ~flow.Phases[index]) != 0)
            .Select(index => new Breach(BreachKind.TooFewPhases, index));
        var low = radial
            .Where(index => flow.Voltages[index] < MinVoltages[index])
            .Select(index => new Breach(BreachKind.LowVoltage, index, flow.Voltages[index]))
            .OrderBy(breach => breach.Value);
        var overloaded = radial
            .Where(index => flow.Mva[index] > MaxMva[index])
            .Select(index => new Breach(BreachKind.Overload, index, flow.LoadingOf(index)!.Value))
            .OrderByDescending(breach => breach.Value);
        return [.. collapsed.Take(1), .. unfed.Take(1), .. low.Take(1), .. overloaded.Take(1)];
    }
}
