namespace Recovery.Domain;

/// <summary>
/// Urgent work goes to the crew that would finish it first, with shifts counted. An able crew that can be there sooner
/// goes too, to make it safe.
/// </summary>
internal sealed class UrgentMatching(RecoveryState state, Roster roster, CrewOutlook outlook)
{
    /// <summary>Drives are not known better than this, so no crew leaves its work to gain less.</summary>
    private const double HoursWorthAMove = 5 / 60.0;

    /// <summary>Where all crews are equally quick, urgent work is matched as any other is.</summary>
    public static bool Applies(RecoveryState state, IEnumerable<Job> jobs) =>
        state.Format.MatchesUrgentWorkApart
        && (state.HasShifts || !state.Travel.IsInstant || jobs.Any(job => job.CrewsNeeded > 1));

    /// <param name="urgent">The most deserving first.</param>
    public void Match(List<Job> urgent)
    {
        foreach (var job in urgent.Where(job => roster.Missing(job) > 0))
        {
            TryStaff(job, []);
        }

        // Only now that each has its crews may one get another.
        foreach (var job in urgent.Where(job => roster.Missing(job) == 0))
        {
            if ((QuickerCrew(job) ?? (job.IsGuarded ? null : NearerCrew(job))) is { } crew)
            {
                Send(crew, job);
            }
        }
    }

    private bool TryStaff(Job job, HashSet<CrewId> tried, int more = 0)
    {
        var missing = roster.Missing(job) + more;
        var crews = Candidates(job)
            .OrderBy(crew => Rank(crew, job, outlook.FinishIfSentNow(crew, job)))
            .Take(missing)
            .ToList();
        if (crews.Count < missing && missing == 1)
        {
            // The only able crew may just have gone to other urgent work, which somebody else could do.
            crews =
            [
                .. roster
                    .Sent.ToList()
                    .Where(crew =>
                        state.CanTake(crew, job)
                        && roster.Jobs[crew.Id] != job
                        && tried.Add(crew.Id)
                        && TryStaff(roster.Jobs[crew.Id], tried, more: 1)
                    )
                    .Take(1),
            ];
        }

        if (crews.Count < missing)
        {
            return false;
        }

        crews.ForEach(crew => Send(crew, job));
        return true;
    }

    /// <summary>For a job whose crew would have to rest before it is done.</summary>
    private Crew? QuickerCrew(Job job)
    {
        var slowest = roster.CrewsOn(job).MaxBy(crew => outlook.FinishIfSentNow(crew, job))!;
        var finish = outlook.FinishIfSentNow(slowest, job);
        var isInterrupted = finish > outlook.HoursFor(slowest, job) + DutyWindow.Tolerance;
        return isInterrupted ? Best(job, crew => outlook.FinishIfSentNow(crew, job), finish) : null;
    }

    private Crew? NearerCrew(Job job) =>
        Best(
            job,
            crew => state.DriveHours(crew, job),
            roster.CrewsOn(job).Min(crew => outlook.DutyOf(crew).Start + state.DriveHours(crew, job))
        );

    private Crew? Best(Job job, Func<Crew, double> hoursOf, double toBeat) =>
        Candidates(job)
            .Where(crew => hoursOf(crew) < toBeat - HoursWorthAMove)
            .MinBy(crew => Rank(crew, job, hoursOf(crew)));

    private IEnumerable<Crew> Candidates(Job job) =>
        roster
            .Free.Concat(roster.Movable.Where(crew => !job.IsGuarded && !roster.Jobs[crew.Id].Urgent))
            .Where(crew => state.CanTake(crew, job));

    /// <summary>Of crews that are equally quick, the least versatile goes, and then the nearest.</summary>
    private (double Hours, int Skills, double Km) Rank(Crew crew, Job job, double hours) =>
        roster.Jobs.ContainsKey(crew.Id)
            ? (hours + HoursWorthAMove, 0, 0)
            : (
                hours,
                crew.Skills.IsEmpty ? int.MaxValue : crew.Skills.Length,
                state.Travel.DistanceKm(crew.Place, job.Place)
            );

    /// <summary>
    /// The crews that this leaves short-handed are free again, unless they have started or are pinned.
    /// </summary>
    private void Send(Crew crew, Job job)
    {
        var left = roster.Jobs.GetValueOrDefault(crew.Id);
        roster.Send(crew, job);
        if (left is { Urgent: false } && roster.Missing(left) > 0 && roster.CrewsOn(left).All(IsOnlySent))
        {
            roster.CrewsOn(left).ToList().ForEach(roster.Release);
        }
    }

    private bool IsOnlySent(Crew crew) =>
        crew.Holding is { IsStarted: false, IsPinned: false } && state.IsOnDuty(crew);
}
