using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>
/// Turns a ranking into a plan for the state as it is now, which may be later than the state that was ranked.
/// Every policy goes through here, so none can send a crew to finished, blocked or declined work, or overrule a pin.
/// </summary>
public static class Fitting
{
    /// <summary>
    /// A stored plan lists this many waiting jobs: listing all, every epoch, would grow the journal with the square of
    /// the damage.
    /// </summary>
    public const int StoredWaiting = 200;

    public static Plan Fit(RecoveryState state, Ranking ranking, int mostWaiting = StoredWaiting)
    {
        var ranked = ranking.Order.ToHashSet();
        var precedence = ranking.Choices is null ? JobPrecedence.Of(state) : JobPrecedence.UrgentOnly;
        var queue = QueueOf(state, ranking.Order, ranked, precedence);
        var jobs = state.IsClosed ? [] : CrewMatching.Match(state, ranking, queue);
        var taken = jobs.Values.Select(job => job.Id).ToHashSet();
        var waiting = queue.Where(job => !taken.Contains(job.Id)).ToList();
        var onDuty = state.Crews.Values.Where(state.IsOnDuty).ToList();

        string Why(Job job)
        {
            var reason = ranked.Contains(job.Id) ? ranking.Why(job.Id) : "Reported since this plan was begun.";
            return precedence.ClassOf(job) switch
            {
                JobClass.Urgent => $"Urgent. {reason}",
                JobClass.ScarceSkill => $"Needs the scarce skill {job.Skill}. {reason}",
                _ => reason,
            };
        }

        return new Plan
        {
            Epoch = ranking.Epoch,
            Policy = ranking.Policy,
            Rollouts = ranking.Rollouts,
            ElapsedMs = ranking.ElapsedMs,
            Assignments =
            [
                .. state
                    .Crews.Values.Where(crew => jobs.ContainsKey(crew.Id))
                    .Select(crew => Assign(state, crew, jobs[crew.Id], Why)),
            ],
            Waiting =
            [
                .. waiting
                    .Take(mostWaiting)
                    .Select((job, index) => new WaitingJob(job.Id, WhyWaiting(state, onDuty, job, index, Why))),
            ],
            WaitingTotal = waiting.Count,
            StandingBy =
            [
                .. state
                    .Crews.Values.Where(crew => !jobs.ContainsKey(crew.Id))
                    .Select(crew => new IdleCrew(crew.Id, WhyIdle(state, crew, waiting))),
            ],
            Forecast = ranking.Forecast,
            Basis = ranking.Basis,
            Note = ranking.Note,
            Fallback = ranking.Fallback,
        }.WithShortReasons();
    }

    /// <summary>
    /// The stored plan as a reader should see it now: without what has been finished or given up since it was made,
    /// and with the tail of the queue that the journal leaves out.
    /// </summary>
    public static Plan? Current(RecoveryState state)
    {
        if (state.Plan is not { } plan)
        {
            return null;
        }

        var assignments = plan.Assignments.RemoveAll(row => state.Crews[row.Crew].Holding?.Component != row.Component);
        var listed = plan.Waiting.RemoveAll(row => !state.Jobs.ContainsKey(row.Component));
        var shown = assignments.Select(row => row.Component).Concat(listed.Select(row => row.Component)).ToHashSet();
        var onDuty = state.Crews.Values.Where(state.IsOnDuty).ToList();
        var rest = state
            .Jobs.Values.Where(job => !shown.Contains(job.Id))
            .Select(job => new WaitingJob(
                job.Id,
                Obstacle(state, onDuty, job)
                    ?? (
                        state.NeedsPlan
                            ? "Waits for the next plan."
                            : $"Waits behind the first {StoredWaiting} in the queue."
                    )
            ));
        ImmutableArray<WaitingJob> waiting = [.. listed, .. rest];
        return (
            plan with
            {
                Assignments = assignments,
                Waiting = waiting,
                WaitingTotal = waiting.Length,
            }
        ).WithShortReasons();
    }

    /// <summary>
    /// Urgent work, then what only specialists can do, and blocked work last. Jobs that the policy did not see follow
    /// those that it did.
    /// </summary>
    private static List<Job> QueueOf(
        RecoveryState state,
        ImmutableArray<ComponentId> order,
        HashSet<ComponentId> ranked,
        JobPrecedence precedence
    )
    {
        var open = state.Jobs.Values.ToDictionary(job => job.Id);
        return
        [
            .. order
                .Where(open.ContainsKey)
                .Select(id => open[id])
                .Concat(state.Jobs.Values.Where(job => !ranked.Contains(job.Id)))
                .OrderBy(job => job.BlockedBy is null ? (int)precedence.ClassOf(job) : int.MaxValue),
        ];
    }

    private static Assignment Assign(RecoveryState state, Crew crew, Job job, Func<Job, string> why)
    {
        var kept = crew.Holding?.Component == job.Id ? crew.Holding : null;
        var reason = WhyAssigned(state, crew, job, kept, why);
        return new Assignment(crew.Id, job.Id, reason, kept?.SinceEpoch ?? state.Epoch, job.Place);
    }

    /// <param name="kept">The crew's holding, if it keeps its job.</param>
    private static string WhyAssigned(RecoveryState state, Crew crew, Job job, Holding? kept, Func<Job, string> why)
    {
        if (kept is { IsPinned: true })
        {
            return "Pinned by the dispatcher.";
        }

        if (!state.IsOnDuty(crew))
        {
            return "Resumes after the crew's rest.";
        }

        var driveHours = kept is null ? state.DriveHours(crew, job) : 0;
        return driveHours >= 1 / 60.0
            ? $"{why(job)} {Words.Count(Math.Round(driveHours * 60), "minute")} away."
            : why(job);
    }

    private static string WhyWaiting(
        RecoveryState state,
        List<Crew> onDuty,
        Job job,
        int ahead,
        Func<Job, string> why
    ) => Obstacle(state, onDuty, job) ?? $"Number {ahead + 1} in the queue. {why(job)}";

    private static string? Obstacle(RecoveryState state, List<Crew> onDuty, Job job)
    {
        if (state.IsClosed)
        {
            return "The recovery is closed.";
        }

        if (job.BlockedBy is not null)
        {
            return $"Blocked: {job.BlockedBy}";
        }

        if (onDuty.Count == 0)
        {
            return "No crew is on duty.";
        }

        if (!onDuty.Exists(crew => crew.HasSkillFor(job)))
        {
            return $"No crew on duty has the skill {job.Skill}.";
        }

        if (!onDuty.Exists(crew => crew.MayTake(job)))
        {
            return "Every able crew on duty has declined it.";
        }

        return null;
    }

    private static string WhyIdle(RecoveryState state, Crew crew, List<Job> waiting)
    {
        if (state.IsClosed)
        {
            return "The recovery is closed.";
        }

        if (!crew.IsAvailable)
        {
            return "Off duty.";
        }

        if (!state.IsOnDuty(crew))
        {
            return "Resting until the next shift.";
        }

        if (waiting.Count == 0)
        {
            return "Stand by: no job is waiting.";
        }

        if (waiting.Exists(job => job.BlockedBy is null && crew.MayTake(job)))
        {
            return "Stand by: the shift ends before the crew could get to a waiting job.";
        }

        return "Stand by: the waiting jobs are blocked, need another skill, or were declined.";
    }
}
