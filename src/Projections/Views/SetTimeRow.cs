using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>A time that is set for customers, and how it stands. It is for staff.</summary>
/// <param name="Component">With neither this nor <paramref name="Area"/>, it is for everyone.</param>
/// <param name="Passed">Customers are no longer told it.</param>
/// <param name="Chance">That it is met. Null until it has been estimated, and while nobody waits for it.</param>
/// <param name="LikelyBy">The median of the time at which all its customers have power.</param>
internal sealed record SetTimeRow(
    ComponentId? Component,
    string? Area,
    DateTimeOffset BackBy,
    string? SetBy,
    bool Passed,
    double? Chance,
    DateTimeOffset? LikelyBy,
    bool AtRisk
)
{
    /// <summary>The earliest first.</summary>
    public static List<SetTimeRow> AllOf(RecoveryState state) =>
        [
            .. from promise in state.Promises.All
            let outlook = state.Estimates?.Promises?.FirstOrDefault(each => each.IsOf(promise))
            select new SetTimeRow(
                promise.Scope.Component,
                promise.Scope.Area,
                promise.BackBy,
                promise.By,
                promise.BackBy <= state.KnownTime,
                outlook?.Chance,
                outlook?.LikelyBy,
                outlook?.AtRiskSince is not null
            ),
        ];
}
