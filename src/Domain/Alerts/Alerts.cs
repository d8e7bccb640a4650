namespace Recovery.Domain;

/// <summary>All that needs a person. Alerts follow from the state, so a replay has them too.</summary>
internal static class Alerts
{
    /// <summary>Those that are in force, the gravest kind first and the oldest of each kind.</summary>
    public static List<Alert> Of(RecoveryState state)
    {
        var log = state.AlertLog;
        var dismissals = log.Dismissals.ToLookup(dismissal => (dismissal.Kind, dismissal.Component));
        bool IsDismissed(Alert alert) =>
            dismissals[(alert.Kind, alert.Component)]
                .Concat(dismissals[(alert.Kind, null)])
                .Any(dismissal =>
                    alert.Since <= dismissal.Time && alert.Matches(dismissal.Kind, dismissal.Component, dismissal.Crew)
                );

        var derived = state.IsClosed
            ? []
            : JobAlerts
                .Of(state)
                .Concat(LinkAlerts.Of(state))
                .Concat(SwitchingAlerts.Of(state))
                .Concat(PlaceAlerts.Of(state))
                .Concat(TimedAlerts.Of(state).Where(alert => alert.Since <= state.Now));
        return
        [
            .. derived
                .Select(alert => alert with { Since = state.NotBeforeOpening(alert.Since) })
                .Where(alert => !IsDismissed(alert))
                .Concat(log.Raised.Values.SelectMany(alerts => alerts))
                .Concat(log.NotClear.Values)
                .OrderBy(alert => (alert.Kind, alert.Since, alert.Component, alert.Crew)),
        ];
    }
}
