using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Tests;

/// <summary>
/// For answers worked out by hand: work is fixed, a moderate repair takes 24 hours, and crews drive at 10 km/h.
/// </summary>
internal static class ByHand
{
    public static readonly object Fixed = new
    {
        repair_times = "fixed",
        travel_kmh = 10,
        detour = 1,
    };

    public static Policy Named(string name) => new(new PolicyOptions { Name = name });

    public static Recovery.Scenarios.Outcome Run(Case opening, string policy) =>
        ClosedLoop.Run(new Field(Story.Id, opening, Truth.Draw(opening.Settings, 1)), Named(policy), cancel: Cancel);
}
