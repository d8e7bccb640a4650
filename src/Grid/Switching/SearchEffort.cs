namespace Recovery.Grid;

/// <param name="RoundsForPower">While limits or costs keep some node dark that could have power.</param>
/// <param name="RoundsForCost">Once only the number of operations can be bettered.</param>
/// <param name="MaxSteps">Ends the search sooner in a large network. See <see cref="SafetyRules.Steps"/>.</param>
internal readonly record struct SearchEffort(int RoundsForPower, int RoundsForCost, long MaxSteps);
