namespace Recovery.Domain;

/// <summary>At the end of its shift a crew hands its job back if another able crew would finish it sooner.</summary>
internal static class Handover
{
    public static List<Crew> CrewsThatHandBack(RecoveryState state)
    {
        if (!state.HasShifts)
        {
            return [];
        }

        var outlook = new CrewOutlook(state);
        var available = state.Crews.Values.Where(crew => crew.IsAvailable).ToList();
        var teams = available.Where(crew => crew.Holding is not null).ToLookup(crew => crew.Holding!.Component);
        bool HandsBack(Crew crew)
        {
            var job = state.Jobs[crew.Holding!.Component];
            var missing = job.CrewsNeeded - teams[job.Id].Count(state.IsOnDuty);
            var ownFinish = outlook.FinishIfSentNow(crew, job);
            var sooner = available.Where(other =>
                other.Holding?.Component != job.Id
                && other.MayTake(job)
                && outlook.FinishAfterPresentJob(other, job) < ownFinish - DutyWindow.Tolerance
            );
            return missing <= 0 || (state.Settings.Handover && sooner.Skip(missing - 1).Any());
        }

        return available.FindAll(crew =>
            crew.Holding is { IsPinned: false } && IsResting(state, crew) && HandsBack(crew)
        );
    }

    /// <summary>A crew that has reported a start since its shift ended is at work, whatever the roster says.</summary>
    private static bool IsResting(RecoveryState state, Crew crew) =>
        !state.IsOnDuty(crew)
        && !(crew.Holding!.IsStarted && crew.LastSeenAt >= crew.Hours?.LastEnd(state.Now, state.ShiftClock));
}
