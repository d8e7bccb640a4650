namespace Recovery.Grid;

/// <summary>What a search weighs, for each node and all in one unit.</summary>
/// <param name="OfPower">That the node has power.</param>
/// <param name="CostOfMoving">That the switch is moved. It is negative where that is wanted.</param>
/// <param name="CostOfTransfer">That a node with power loses it for a moment, to have it from another side.</param>
internal sealed record SwitchingValues(double[] OfPower, double[] CostOfMoving, double[] CostOfTransfer);
