using Recovery.Grid;

namespace Recovery.Domain;

/// <summary>
/// Fits proposed steps to the state as it is now, which may be later than the one that they were found for. Every step
/// that is shown goes through here, so none is ever unsafe for what has been reported.
/// </summary>
internal static class StepFitting
{
    /// <summary>The steps that are still to do, up to the first that is no longer safe.</summary>
    public static List<(ProposedStep Proposed, SwitchingStep Step)> Fit(
        RecoveryState state,
        IReadOnlyList<ProposedStep> proposed
    )
    {
        var fitted = new List<(ProposedStep Proposed, SwitchingStep Step)>();
        if (proposed.Count == 0 || state.IsClosed)
        {
            return fitted;
        }

        var grid = new SwitchingState(state);
        var checker = grid.CreateChecker();
        var positions = grid.Conditions.IsOpen;
        var live = checker.LiveWith(positions);
        foreach (var step in proposed.Where(step => !IsDone(state, step)))
        {
            if (
                state.Case.Network.Find(step.Component) is null
                || checker.Move(positions, grid.NodeOf(step.Component)) is not { } result
            )
            {
                // Steps that only prepared the one that fails would interrupt customers for nothing.
                return fitted[..(fitted.FindLastIndex(each => each.Step.Restores > 0) + 1)];
            }

            fitted.Add((step, Described(step, fitted.Count + 1, grid, live, result)));
            positions = StepChecker.Moved(positions, grid.NodeOf(step.Component));
            live = result.IsLive;
        }

        return fitted;
    }

    /// <summary>The steps of the plan in force, as a reader should see them now. Null if it has no switching.</summary>
    public static IReadOnlyList<SwitchingStep>? Current(RecoveryState state) =>
        state is { NeedsPlan: true, Plan.Switching: not null }
            ? Fit(state, ProposalOf(state)).ConvertAll(each => each.Step)
            : state.Plan?.Switching;

    /// <summary>The steps of the plan in force, as they were proposed.</summary>
    public static List<ProposedStep> ProposalOf(RecoveryState state) =>
        [
            .. from step in state.Plan?.Switching ?? []
            let crew = state.IsManualSwitch(step.Component) ? new CrewId(step.By) : (CrewId?)null
            let isSent = crew is { } id && state.Crews.GetValueOrDefault(id)?.SwitchingTask is not null
            select new ProposedStep(step.Component, step.Open, crew, isSent, step.ExpectedAt, step.Reason),
        ];

    private static bool IsDone(RecoveryState state, ProposedStep step) =>
        state.Case.Network.Find(step.Component) is { } part && state.IsOpenSwitch(part) == step.Open;

    private static SwitchingStep Described(
        ProposedStep step,
        int number,
        SwitchingState grid,
        bool[] wasLive,
        StepResult result
    )
    {
        double CustomersOf(bool[] some, bool[] notOthers) =>
            grid.Graph.Nodes.Where(node => some[node] && !notOthers[node]).Sum(node => grid.Customers[node]);
        double? Figure(double? value) => result.IsChecked && value is { } known ? Math.Round(known, 4) : null;

        return new SwitchingStep(
            number,
            step.Component,
            step.Open,
            step.Crew?.Value ?? SwitchingStep.Remote,
            CustomersOf(result.IsLive, wasLive),
            step.Reason,
            result.IsChecked,
            Figure(result.Flow.MinVoltage),
            Figure(result.Flow.MaxLoading)
        )
        {
            Interrupts = CustomersOf(wasLive, result.IsLive),
            ExpectedAt = step.ExpectedAt,
        };
    }
}
