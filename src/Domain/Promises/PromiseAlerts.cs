namespace Recovery.Domain;

/// <summary>How a set time stood when estimates were made. Journals hold it as JSON.</summary>
/// <param name="Chance">That all the customers who are told it have power by then.</param>
/// <param name="LikelyBy">The median of the time at which they all do; null if some have no estimate.</param>
/// <param name="AtRiskSince">Null while it is more likely met than missed.</param>
internal sealed record PromiseOutlook(
    ComponentId? Component,
    string? Area,
    DateTimeOffset BackBy,
    double Chance,
    DateTimeOffset? LikelyBy,
    DateTimeOffset? AtRiskSince
)
{
    internal PromiseScope Scope => new(Component, Area);

    public bool IsOf(Promise promise) => (Scope, BackBy) == (promise.Scope, promise.BackBy);
}

/// <summary>The alerts on set times that will probably be missed, or have been.</summary>
internal static class PromiseAlerts
{
    public static IEnumerable<Alert> Of(RecoveryState state) =>
        from outlook in state.Estimates?.Promises ?? []
        where outlook.AtRiskSince is not null && state.Promises.All.Any(outlook.IsOf)
        select new Alert(AlertKind.PromiseAtRisk, outlook.AtRiskSince!.Value, TextOf(state, outlook))
        {
            Component = outlook.Component,
        };

    private static string TextOf(RecoveryState state, PromiseOutlook outlook)
    {
        var risk = outlook.BackBy <= state.Now
            ? "has been missed"
            : $"has a chance of {Math.Round(100 * outlook.Chance)}% of being met";
        var likely = outlook.LikelyBy is { } time
            ? $"Power is likely to be back by {state.InWords(time)}."
            : "Some of its customers have no estimate.";
        return $"The time set for {outlook.Scope}, {state.InWords(outlook.BackBy)}, {risk}. {likely} "
            + "Send more crews, or set a later time.";
    }
}
