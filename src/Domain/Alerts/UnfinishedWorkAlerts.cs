namespace Recovery.Domain;

/// <summary>The alerts on jobs that a crew has left half done by going off duty.</summary>
internal static class UnfinishedWorkAlerts
{
    /// <summary>A crew that has reported no start is taken to have begun once it has been due for so long.</summary>
    private static readonly TimeSpan TimeToBegin = TimeSpan.FromMinutes(15);

    public static IEnumerable<Alert> Of(RecoveryState state)
    {
        var offDuty = state.Crews.Values.Where(crew => !state.IsOnDuty(crew)).ToList();
        if (offDuty.Count == 0 || !state.Format.AlertsOnLostWork)
        {
            return [];
        }

        var onDuty = state.Crews.Values.Where(state.IsOnDuty).ToLookup(crew => crew.Holding?.Component);
        return offDuty.Select(crew => Of(state, crew, onDuty)).OfType<Alert>();
    }

    private static Alert? Of(RecoveryState state, Crew crew, ILookup<ComponentId?, Crew> onDuty)
    {
        if (LeftAt(state, crew) is not { } left || LastWork(state, crew) is not { } work)
        {
            return null;
        }

        var (id, began, isReported) = work;
        if (state.Jobs.GetValueOrDefault(id) is not { BlockedBy: null } job || state.OrderOf(id).EndedAt >= began)
        {
            return null;
        }

        // Where crews report no starts, the crew that is sent next is all that will be heard of the job.
        var hasBegun = isReported || job.StartedAt is not null;
        var isTakenUp = job.StartedAt >= left || onDuty[id].Any(next => next.Holding!.IsStarted || !hasBegun);
        if (isTakenUp || began > left || (!hasBegun && left - began < TimeToBegin))
        {
            return null;
        }

        var how = crew.IsAvailable ? "has ended its shift" : "has stood down";
        var text = $"{crew.Id} {how} with {id} half done. {WhoGoesOn(crew, id, onDuty[id].FirstOrDefault())} "
            + "Ask how it has left the site.";
        return new Alert(AlertKind.UnfinishedWork, left, text) { Component = id, Crew = crew.Id };
    }

    /// <summary>Null for a crew that has never been on duty.</summary>
    private static DateTimeOffset? LeftAt(RecoveryState state, Crew crew)
    {
        if (!crew.IsAvailable)
        {
            return crew.Stay is { IsOver: true } stay ? stay.Until : crew.Availability?.Stamp.Time;
        }

        var end = crew.Hours?.LastEnd(state.Now, state.ShiftClock);
        return crew.Overtime?.To > end ? crew.Overtime.To : end;
    }

    /// <summary>The job at which the crew last started, or else was due.</summary>
    private static (ComponentId Job, DateTimeOffset Began, bool IsReported)? LastWork(RecoveryState state, Crew crew)
    {
        var reports = state.CrewsState.LineReports.GetValueOrDefault(crew.Id, []);
        var latest = reports
            .Where(report => report.Kind != LineReportKind.Clear)
            .Concat(CrewsOnLine.ArrivalsOf(state, crew, state.Now))
            .MaxBy(report => report.Time);
        if (latest is null)
        {
            return null;
        }

        var job = state.OriginalOf(latest.Job!.Value);
        var own = state.FactsOf(job).Claims?.GetValueOrDefault(crew.Id);
        var hasLeftEarlier = own?.Refusal?.Time > latest.Time || state.FactsOf(job).LastBlock?.Time > latest.Time;
        return hasLeftEarlier ? null : (job, latest.Time, own?.Start is not null);
    }

    private static string WhoGoesOn(Crew crew, ComponentId job, Crew? next)
    {
        if (next is not null)
        {
            return $"{next.Id} is sent to go on with it.";
        }

        return crew.Holding?.Component == job ? "It keeps the job for its next shift." : "No crew has the job now.";
    }
}
