namespace Recovery.Domain;

/// <param name="Safe">The steps that are still to do, up to the first that must wait or is no longer sound.</param>
/// <param name="Later">The sound ones after those.</param>
internal sealed record FittedSteps(List<TracedStep> Safe, List<TracedStep> Later)
{
    public List<ProposedStep> Proposed => Safe.ConvertAll(each => each.Proposed);

    public List<SwitchingStep> Steps => Safe.ConvertAll(each => each.Step);

    public List<HeldClosing> Held => [.. Later.Where(each => each.Hazards.Count > 0).Select(each => each.ToHeld())];
}

/// <summary>
/// Fits proposed steps to the state as it is now, which may be later than the one that they were found for. Every step
/// that is shown goes through here, so none is ever unsafe for what has been reported.
/// </summary>
internal static class StepFitting
{
    public static FittedSteps Fit(RecoveryState state, IReadOnlyList<ProposedStep> proposed)
    {
        if (proposed.Count == 0 || state.IsClosed)
        {
            return new FittedSteps([], []);
        }

        var traced = new StepTracer(new SwitchingState(state)).Trace(proposed, out var isWhole);
        var count = traced.TakeWhile(each => each is { Proposed.IsHeld: false, Hazards: [] }).Count();
        if (count < traced.Count ? !traced[count].Proposed.IsHeld : !isWhole)
        {
            // Steps that only prepared the one that fails would interrupt customers for nothing. If it only has to
            // wait, those that interrupt nobody can be done meanwhile.
            var useful = traced[..count].FindLastIndex(each => each.Step.Restores > 0 || each.Step.Urgent) + 1;
            var harmless = traced[useful..count].TakeWhile(each => each.Step.Interrupts == 0).Count();
            count = useful + (count < traced.Count ? harmless : 0);
        }

        return new FittedSteps(traced[..count], traced[count..]);
    }

    /// <summary>The steps of the plan in force, as a reader should see them now. Null if it has no switching.</summary>
    public static IReadOnlyList<SwitchingStep>? Current(RecoveryState state) =>
        state is { NeedsPlan: true, Plan.Switching: not null }
            ? Fit(state, ProposalOf(state)).Steps
            : state.Plan?.Switching;

    /// <summary>The same for its held closings, with the steps that a report has made wait since.</summary>
    public static IReadOnlyList<HeldClosing>? CurrentlyHeld(RecoveryState state) =>
        state is { NeedsPlan: true, Plan.SwitchingHeld: { } held }
            ? [.. Fit(state, ProposalOf(state)).Held.UnionBy(held, each => each.Component)]
            : state.Plan?.SwitchingHeld;

    /// <summary>Has the plan in force a step that today's rules forbid? An earlier release may have made it.</summary>
    public static bool HasUnsafeStep(RecoveryState state) =>
        state.Plan?.Switching is [_, ..] steps && Fit(state, ProposalOf(state)).Safe.Count < steps.Count;

    /// <summary>The steps of the plan in force, as they were proposed.</summary>
    public static List<ProposedStep> ProposalOf(RecoveryState state) =>
        [
            .. from step in state.Plan?.Switching ?? []
            let crew = state.IsManualSwitch(step.Component) ? new CrewId(step.By) : (CrewId?)null
            let isSent = crew is { } id && state.Crews.GetValueOrDefault(id)?.DeviceTask?.Open is not null
            select new ProposedStep(step.Component, step.Open, crew, isSent, step.ExpectedAt, step.Reason)
            {
                IsUrgent = step.Urgent,
            },
        ];
}
