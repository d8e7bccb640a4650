namespace Recovery.Domain;

/// <summary>The alerts on jobs that come back, or that get no crew.</summary>
internal static class JobAlerts
{
    private static readonly TimeSpan SoonAfterCompletion = TimeSpan.FromHours(1);

    public static IEnumerable<Alert> Of(RecoveryState state)
    {
        var staffing = new Staffing(state);
        var hasCrews = !state.Crews.IsEmpty || state.Plan is not null;
        bool IsGuarded(Job job) => GuardWork.GuardOf(state, job.Id) is not null && !state.OrderOf(job.Id).Fields.Urgent;

        foreach (var job in state.Jobs.Values)
        {
            var order = state.OrderOf(job.Id);
            var opened = order.OpenedAt!.Value;
            if (Recurrence(job.Id, order) is { } recurrence)
            {
                yield return recurrence;
            }

            if (hasCrews && job.BlockedBy is null && staffing.Shortage(job) is { } shortage)
            {
                var lastRefusal = state.FactsOf(job.Id).Claims?.Values.Max(claims => claims.Refusal?.Time);
                yield return new Alert(
                    AlertKind.NoCrew,
                    Progress.Later(opened, lastRefusal),
                    $"Nobody will take {job.Id}. {shortage}"
                )
                {
                    Component = job.Id,
                };
            }

            // Until the plan has followed an event, it is no news that a job has no crew.
            if (job.Urgent && !state.NeedsPlan && staffing.OnDutyAt(job) < job.CrewsNeeded && !IsGuarded(job))
            {
                yield return new Alert(
                    AlertKind.UrgentWithoutCrew,
                    order.ChangedAt!.Value,
                    $"{job.Id} is urgent, and has no crew at work or on the way."
                )
                {
                    Component = job.Id,
                };
            }
        }
    }

    public static Alert? Recurrence(ComponentId id, WorkOrder order) =>
        order.IsOpen && order.OpenedAt - order.CompletedBefore is { } gap && gap <= SoonAfterCompletion
            ? new Alert(
                AlertKind.ReportedAgain,
                order.OpenedAt!.Value,
                $"{id} is reported again {Words.Count(Math.Round(gap.TotalMinutes), "minute")} after its completion. "
                    + "If it was never done, reopen it. If the report is stale, cancel it."
            )
            {
                Component = id,
            }
            : null;
}
