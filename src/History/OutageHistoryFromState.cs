using Recovery.Domain;

namespace Recovery.History;

/// <summary>Makes an <see cref="OutageHistory"/> without reading the journal.</summary>
internal static class OutageHistoryFromState
{
    /// <summary>Null if the state may come from a snapshot of an earlier format that kept less.</summary>
    public static OutageHistory? Of(RecoveryState state)
    {
        var mayLackMoves = !state.SwitchesState.Logs.IsEmpty && !state.Case.Network.HasZones;
        if (state.HasReceiptOf(format => !format.KeepsJobEventsInSnapshot || (mayLackMoves && !format.GuardsLines)))
        {
            return null;
        }

        return OutageHistory.From(state);
    }
}
