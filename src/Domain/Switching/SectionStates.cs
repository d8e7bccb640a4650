using Recovery.Grid;

namespace Recovery.Domain;

internal enum SectionState
{
    /// <summary>It has power by its normal way.</summary>
    Normal,

    /// <summary>It has power through a tie.</summary>
    BackFed,

    /// <summary>It is damaged, or in the zone of a fault.</summary>
    Faulted,

    /// <summary>It is sound, and has no power.</summary>
    Dark,
}

internal static class SectionStates
{
    /// <summary>For each component.</summary>
    public static SectionState[] Of(RecoveryState state)
    {
        var grid = new SwitchingState(state);
        var supply = new Energization(grid.Graph).Trace(grid.Conditions.IsOpen, grid.Conditions.IsDamaged);
        var ofNodes = Enumerable.Repeat(SectionState.Dark, grid.Graph.Count).ToArray();
        foreach (var node in supply.Live)
        {
            var inherited =
                supply.Suppliers[node] == Circuit.None ? SectionState.Normal : ofNodes[supply.Suppliers[node]];
            ofNodes[node] = grid.Graph.NormallyOpen[node] ? SectionState.BackFed : inherited;
        }

        var states = Array.ConvertAll(grid.Graph.NodeOf, node => ofNodes[node]);
        PowerSupply
            .Faulted(state, PowerSupply.OpenSwitches(state))
            .ForEach(index => states[index] = SectionState.Faulted);
        return states;
    }
}
