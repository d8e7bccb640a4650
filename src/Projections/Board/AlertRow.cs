using Recovery.Domain;

namespace Recovery.Projections;

internal enum AlertSeverity
{
    /// <summary>Somebody may be touching a live line.</summary>
    Life,

    Safety,

    Routine,

    /// <summary>A real storm has hundreds of these, and they must not bury the rest.</summary>
    Hint,
}

/// <summary>An alert in the board's list. What has its usual value is null, and so is not sent.</summary>
internal sealed record AlertRow(AlertKind Kind, DateTimeOffset Since, string Text, AlertSeverity Severity)
{
    public ComponentId? Component { get; init; }

    public CrewId? Crew { get; init; }

    /// <inheritdoc cref="Alert.Into"/>
    public ComponentId? Into { get; init; }

    /// <inheritdoc cref="Alerts.IsOfLine"/>
    public bool? IsOfLine { get; init; }

    /// <summary>Dismissing it would count as the crew's word that it is clear.</summary>
    public bool? NeedsCrewsWord { get; init; }

    /// <summary>Its job has ended, and had by the time of the alert. A later end is another matter.</summary>
    public bool? IsAboutEnding { get; init; }

    /// <summary>The same for its job's block.</summary>
    public bool? IsAboutBlock { get; init; }

    public static AlertRow Of(RecoveryState state, Alert alert)
    {
        var order = alert.Component is { } job ? state.OrderOf(job) : null;
        return new AlertRow(alert.Kind, alert.Since, alert.Text, SeverityOf(alert.Kind))
        {
            Component = alert.Component,
            Crew = alert.Crew,
            Into = alert.Into,
            IsOfLine = Alerts.IsOfLine(alert.Kind) ? true : null,
            NeedsCrewsWord = alert.Kind == AlertKind.CrewNotClear ? true : null,
            IsAboutEnding = order is { Ending: not null } && order.EndedAt <= alert.Since ? true : null,
            IsAboutBlock = IsBlockedSince(state, alert) ? true : null,
        };
    }

    private static bool IsBlockedSince(RecoveryState state, Alert alert) =>
        alert.Component is { } id
        && state.Jobs.GetValueOrDefault(id) is { BlockedBy: not null }
        && state.OrderOf(id).Block!.Stamp.Time <= alert.Since;

    private static AlertSeverity SeverityOf(AlertKind kind) =>
        kind switch
        {
            AlertKind.CrewOnLiveLine or AlertKind.LiveWireDown or AlertKind.ClosedOntoFault => AlertSeverity.Life,
            AlertKind.LoopClosed or AlertKind.LimitBroken or AlertKind.UrgentWithoutCrew => AlertSeverity.Safety,
            AlertKind.PossibleDuplicate => AlertSeverity.Hint,
            _ => Alerts.IsOfLine(kind) ? AlertSeverity.Safety : AlertSeverity.Routine,
        };
}
