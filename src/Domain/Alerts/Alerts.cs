namespace Recovery.Domain;

/// <summary>All that needs a person. Alerts follow from the state, so a replay has them too.</summary>
internal static class Alerts
{
    /// <summary>These come first, and the other kinds in the order of their declaration.</summary>
    private static readonly AlertKind[] Gravest =
    [
        AlertKind.CrewOnLiveLine,
        AlertKind.LiveWireDown,
        AlertKind.ClosedOntoFault,
        AlertKind.DangerOnEndedJob,
        AlertKind.CrewNotClear,
        AlertKind.UnexplainedTrip,
        AlertKind.ClearNeeded,
    ];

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
                .Concat(UnfinishedWorkAlerts.Of(state))
                .Concat(LinkAlerts.Of(state))
                .Concat(SwitchingAlerts.Of(state))
                .Concat(HazardAlerts.Of(state))
                .Concat(PlaceAlerts.Of(state))
                .Concat(PromiseAlerts.Of(state))
                .Concat(BackupAlerts.Of(state))
                .Concat(TimedAlerts.Of(state).Where(alert => alert.Since <= state.Now));
        return
        [
            .. derived
                .Concat(LineAlerts.In(state).All())
                .Select(alert => alert with { Since = state.NotBeforeOpening(alert.Since) })
                .Where(alert => !IsDismissed(alert))
                .Concat(log.Raised.Values.SelectMany(alerts => alerts).Select(AlertRaising.AsShown))
                .Concat(log.NotClear.Values)
                .OrderBy(alert => (RankOf(alert.Kind), alert.Since, alert.Component, alert.Crew)),
        ];
    }

    /// <summary>Does it stand for a danger on a line, which stays when the alert is dismissed?</summary>
    public static bool IsOfLine(AlertKind kind) => Gravest.Contains(kind);

    private static int RankOf(AlertKind kind) =>
        Gravest.Contains(kind) ? Array.IndexOf(Gravest, kind) : Gravest.Length + (int)kind;
}
