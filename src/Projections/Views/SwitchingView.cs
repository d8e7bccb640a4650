using Recovery.Domain;

namespace Recovery.Projections;

public sealed record BlockedSwitch(ComponentId Component, string Reason);

/// <summary>What the board shows of switching.</summary>
/// <param name="Steps">Those that are still to do, and safe for all that has been reported.</param>
/// <param name="Sections">
/// A letter for each component of the network, in its order: n for normal supply, b for back-fed, f for damaged or in a
/// fault's zone, and d for sound but dark.
/// </param>
public sealed record SwitchingView(
    IReadOnlyList<SwitchingStep> Steps,
    IReadOnlyList<BlockedSwitch> Blocked,
    string Sections
)
{
    /// <summary>Null for a network with no switch and no protective device.</summary>
    internal static SwitchingView? Of(RecoveryState state) =>
        state.Case.Network.HasZones
            ? new(
                StepFitting.Current(state) ?? [],
                [
                    .. from id in state.SwitchBlocks.Keys.Order()
                    let reason = state.BlockOn(id)
                    where reason is not null
                    select new BlockedSwitch(id, reason),
                ],
                new string(Array.ConvertAll(SectionStates.Of(state), section => "nbfd"[(int)section]))
            )
            : null;
}
