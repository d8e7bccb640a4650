namespace Recovery.Grid;

/// <summary>The load flow of a whole network. Figures are NaN where there is no power or no solution.</summary>
internal sealed class FlowReport
{
    private FlowReport(Circuit circuit)
    {
        Circuit = circuit;
        Statuses = new FlowStatus?[circuit.Count];
        Phases = new Phases[circuit.Count];
        Voltages = new double[circuit.Count];
        Array.Fill(Voltages, double.NaN);
        Mva = [.. Voltages];
        LossesMw = [.. Voltages];
    }

    public Circuit Circuit { get; }

    /// <summary>For each element, that of the source that feeds it; null if none does.</summary>
    public FlowStatus?[] Statuses { get; }

    /// <summary>None in a meshed part.</summary>
    public Phases[] Phases { get; }

    public double[] Voltages { get; }

    public double[] Mva { get; }

    public double[] LossesMw { get; }

    /// <summary>The sources that feed customers whose load is not known.</summary>
    public HashSet<int> PartlyKnownSources { get; } = [];

    public IEnumerable<int> Solved =>
        Enumerable.Range(0, Circuit.Count).Where(index => Statuses[index] == FlowStatus.Solved);

    public double? MinVoltage => Solved.Min(index => (double?)Voltages[index]);

    /// <summary>Null where nothing has a rating.</summary>
    public double? MaxLoading => Solved.Max(LoadingOf);

    public static FlowReport Of(Circuit circuit, ReadOnlySpan<bool> isCut) =>
        Of(circuit, isCut, new LoadFlow(circuit, keepsEveryElement: true));

    /// <param name="flow">One that keeps every element.</param>
    public static FlowReport Of(Circuit circuit, ReadOnlySpan<bool> isCut, LoadFlow flow)
    {
        var report = new FlowReport(circuit);
        foreach (var source in circuit.Sources)
        {
            if (!isCut[source] && report.Statuses[source] is null)
            {
                report.Add(source, flow.Solve(source, isCut), flow);
            }
        }

        return report;
    }

    /// <summary>The flow as a share of the rating; null if either is not known.</summary>
    public double? LoadingOf(int index) =>
        Circuit.Elements[index].RatingMva is var rating && double.IsFinite(rating + Mva[index])
            ? Mva[index] / rating
            : null;

    private void Add(int source, FlowStatus status, LoadFlow flow)
    {
        foreach (var index in flow.Reached)
        {
            Statuses[index] = status;
            Phases[index] = status == FlowStatus.Meshed ? default : flow.PhasesAt(index);
            if (Circuit.Elements[index].IsLoadUnknown)
            {
                PartlyKnownSources.Add(source);
            }

            if (status == FlowStatus.Solved)
            {
                Voltages[index] = flow.VoltageAt(index);
                Mva[index] = flow.MvaThrough(index);
                LossesMw[index] = flow.LossMwIn(index);
            }
        }
    }
}
