namespace Recovery.Domain;

/// <summary>How a generator or a backup stood when estimates were made. Journals hold it as JSON.</summary>
/// <param name="Chance">That what the component needs is back before it stops.</param>
/// <param name="AtRiskSince">Null while that is more likely than not.</param>
internal sealed record BackupOutlook(
    ComponentId Component,
    DateTimeOffset StopsAt,
    double Chance,
    DateTimeOffset? AtRiskSince
);

/// <summary>The alerts on backups that will probably run out.</summary>
internal static class BackupAlerts
{
    public static IEnumerable<Alert> Of(RecoveryState state) =>
        from outlook in state.Estimates?.Backups ?? []
        let part = state.Case.Network.Find(outlook.Component)!
        where outlook.AtRiskSince is not null && state.Backups.StopOf(part) == outlook.StopsAt
        select new Alert(AlertKind.BackupRunningOut, outlook.AtRiskSince!.Value, TextOf(state, part, outlook))
        {
            Component = outlook.Component,
        };

    private static string TextOf(RecoveryState state, Component part, BackupOutlook outlook)
    {
        var needs = Words.Few([.. (part.Lifeline.Needs?.Ids ?? []).Select(id => id.Value)]);
        var hasGenerator = state.Backups.HasGenerator(part.Id);
        var source = hasGenerator ? "generator" : "backup";
        var cure = hasGenerator ? "Refuel it" : "Bring a generator";
        return $"{part.Id} runs on its {source} until {state.InWords(outlook.StopsAt)}. What it needs, {needs}, has a "
            + $"chance of {Math.Round(100 * outlook.Chance)}% of being back by then. {cure}, or send more crews.";
    }
}
