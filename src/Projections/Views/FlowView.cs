using Recovery.Domain;
using Recovery.Grid;

namespace Recovery.Projections;

/// <summary>The figures are null for a component that has no power, or lies in a part that is not solved.</summary>
/// <param name="VoltagePu">At its far end.</param>
/// <param name="Kva">What flows through it.</param>
/// <param name="Loading">Its current, as a share of the current that its rating stands for.</param>
internal sealed record ComponentFlow(
    ComponentId Id,
    bool Power,
    double? VoltagePu,
    double? Kva,
    double? LossesKw,
    double? Loading
);

/// <summary>The load flow of a recovery as it stands. The sums are over the parts that are solved.</summary>
/// <param name="Converged">Is some part solved, and has none failed to converge?</param>
/// <param name="Unsolved">For each feeder that is not solved, why.</param>
internal sealed record FlowView(
    bool Converged,
    double? LoadKw,
    double? LossesKw,
    double? MinVoltagePu,
    ComponentId? MinVoltageAt,
    double? MaxLoading,
    ComponentId? MaxLoadingAt,
    List<string> Unsolved,
    List<ComponentFlow> Components
)
{
    public static FlowView Of(RecoveryState state)
    {
        var network = state.Case.Network;
        var hasPower = state.Energized();
        var flow = FlowReport.Of(network.Circuit, Array.ConvertAll(hasPower, power => !power));
        var solved = flow.Solved.ToList();
        double? Kilo(Func<int, double> mega) => solved.Count == 0 ? null : Rounded(1000 * solved.Sum(mega));
        ComponentId? First(IEnumerable<int> indexes) =>
            indexes.Select(index => (ComponentId?)network.Components[index].Id).FirstOrDefault();

        // A bus has the voltage of the line that ends at it, and is the one that an engineer would name.
        var lowest = solved.OrderBy(index => (flow.Voltages[index], network.Components[index].Kind != Kinds.Bus));
        return new FlowView(
            solved.Count > 0 && !flow.Statuses.Contains(FlowStatus.NotConverged),
            Kilo(index => network.Circuit.Elements[index].LoadMw),
            Kilo(index => flow.LossesMw[index]),
            Rounded(flow.MinVoltage),
            First(lowest),
            Rounded(flow.MaxLoading),
            First(solved.Where(index => flow.LoadingOf(index) is not null).OrderByDescending(flow.LoadingOf)),
            [
                .. network
                    .PowerSources.Where(source => flow.Feeders[source] == source)
                    .Select(source => WhyUnsolved(network.Components[source].Id, flow.Statuses[source]))
                    .OfType<string>(),
            ],
            [
                .. from index in Enumerable.Range(0, network.Components.Length)
                where network.Components[index].Lifeline.IsPower
                select new ComponentFlow(
                    network.Components[index].Id,
                    hasPower[index],
                    Rounded(flow.Voltages[index]),
                    Rounded(1000 * flow.Mva[index]),
                    Rounded(1000 * flow.LossesMw[index]),
                    Rounded(flow.LoadingOf(index))
                ),
            ]
        );
    }

    private static string? WhyUnsolved(ComponentId source, FlowStatus? status) =>
        status switch
        {
            FlowStatus.NotConverged =>
                $"The load flow from {source} does not converge: the lines cannot carry the load. "
                    + "Check that loads are in kW, and impedances in ohms at the kv that is given.",
            FlowStatus.TooManyLoops =>
                $"What {source} feeds has over {LoopCompensation.MaxLoops} loops. Only weak meshes are solved.",
            FlowStatus.NoData => $"What {source} feeds has no load, or no electrical data. "
                + "It needs kw, and kv with r_ohm and x_ohm, or rating_kva.",
            _ => null,
        };

    private static double? Rounded(double? value) =>
        value is { } number && double.IsFinite(number) ? Math.Round(number, 6) : null;
}
