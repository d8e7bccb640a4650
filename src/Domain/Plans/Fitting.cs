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

    /// <summary>One second.</summary>
    private const double InstantHours = 1.0 / 3600;

    public static Plan Fit(RecoveryState state, Ranking ranking, int mostWaiting = StoredWaiting)
    {
        var proposed = ranking.Switching ?? [];
        var steps = StepFitting.Fit(state, proposed);
        var plan = Fit(state, ranking, steps, mostWaiting);

        // A crew that has no way to drive is on the line as soon as the plan sends it, and steps may then have to wait.
        while (proposed.Count > 0 && plan.Assignments.Any(row => IsThereAtOnce(state, row)))
        {
            var issued = Decision.Issue(state, new PlanIssued(plan), state.Now);
            var refitted = StepFitting.Fit(Evolution.Follow(state, issued) with { Now = issued.Time }, proposed);
            if (refitted.Safe.Count >= steps.Safe.Count)
            {
                return plan with { SwitchingHeld = refitted.Held };
            }

            steps = refitted;
            plan = Fit(state, ranking, steps, mostWaiting);
        }

        return plan;
    }

    /// <summary>How the reason for an assignment begins.</summary>
    internal static string DangersText(bool wireDown, string? hazard) =>
        (wireDown ? "Wire down. " : "") + (hazard is null ? "" : $"Hazard: {hazard.TrimEnd('.')}. ");

    private static bool IsThereAtOnce(RecoveryState state, Assignment row) =>
        row.IsRepair
        && state.Crews[row.Crew].Holding?.Component != row.Component
        && state.HoursToDrive(state.PlaceOf(state.Crews[row.Crew]), row.Place) < InstantHours;

    private static Plan Fit(RecoveryState state, Ranking ranking, FittedSteps steps, int mostWaiting)
    {
        var planning = PlanningState.Of(state, steps.Proposed, ranking.Patrols);
        var lines = LineAlerts.In(state);
        var ranked = ranking.Order.ToHashSet();
        var precedence = ranking.Choices is null ? JobPrecedence.Of(planning) : JobPrecedence.UrgentOnly;
        var queue = JobQueue.Of(planning, ranking.Order, precedence);
        var matching = new CrewMatching(planning, queue, ranking.Choices, ranking.PaysToMove);

        // A crew is held back only on what the policy saw. After any news it takes work, as ever.
        var isCurrent =
            ranking.Epoch >= state.UnexpectedChangeEpoch
            && state.Now - ranking.Basis.Time < RecoveryState.LongestStandBy;
        var heldBack = isCurrent ? ranking.StandingBy : [];
        if (!state.IsClosed)
        {
            matching.MatchAll(heldBack);
        }

        var roster = matching.Roster;
        var posts = GuardWork.Posts(state);
        bool HasOrders(Crew crew) => roster.Jobs.ContainsKey(crew.Id) || posts.ContainsKey(crew.Id);
        var waiting = queue.FindAll(job => roster.CrewsOn(job).Count == 0 && !PlanningTask.Is(job.Id));
        var reasons = new PlanReasons(planning);
        var others = new JobStatusText(planning, roster.CrewsOn);
        string WhyRanked(Job job) => ranking.WhyWithOthers?.Invoke(job.Id, others.Of) ?? ranking.Why(job.Id);

        string Why(Job job)
        {
            var reason = ranked.Contains(job.Id) ? WhyRanked(job) : "Reported since this plan was begun.";
            reason = job.IsGuarded ? $"A guard is posted. {reason}" : reason;
            return precedence.ClassOf(job) switch
            {
                JobClass.Urgent => $"Urgent. {reason}",
                JobClass.ScarceSkill => $"Needs the scarce skill {job.Skill}. {reason}",
                _ => reason,
            };
        }

        Assignment Assign(Crew crew)
        {
            if (posts.TryGetValue(crew.Id, out var wire))
            {
                return GuardWork.AssignmentOf(state, crew, wire);
            }

            var job = roster.Jobs[crew.Id];
            if (SwitchingWork.Is(job.Id))
            {
                var row = SwitchingWork.AssignmentOf(
                    state,
                    crew,
                    steps.Safe.First(each => each.Proposed.Crew == crew.Id).Step
                );
                return row with { Reason = lines.WithWarning(crew.Id, row.Reason) };
            }

            if (PatrolWork.Is(job.Id))
            {
                var device = PatrolWork.DeviceOf(job.Id);
                var why = ranking.Patrols?.FirstOrDefault(patrol => patrol.Device == device)?.Reason;
                why = lines.WithWarning(crew.Id, why ?? "Finish the patrol.");
                return PatrolWork.AssignmentOf(state, crew, device, why);
            }

            var kept = crew.Holding?.Component == job.Id ? crew.Holding : null;
            var reason =
                DangersText(job.Details.WireDown, job.Details.Hazard)
                + WhyAssigned(planning, planning.Crews[crew.Id], job, kept, Why)
                + Teammates(crew, roster.CrewsOn(job));
            return new Assignment(
                crew.Id,
                job.Id,
                lines.WithWarning(crew.Id, reason),
                kept?.SinceEpoch ?? state.Epoch,
                state.Jobs[job.Id].Place
            );
        }

        Assignment WithDrive(Assignment row) =>
            ranking.GivesDrives && Drive.Of(state, state.Crews[row.Crew], row.Component, row.Place) is { } drive
                ? row with { DriveKm = drive.Km, DriveMinutes = drive.Minutes }
                : row;

        IdleCrew StandBy(Crew crew)
        {
            var reservedFor = roster.Reserved.GetValueOrDefault(crew.Id).Job;
            var reason = heldBack.Contains(crew.Id)
                ? PlanReasons.OthersAreSooner
                : reasons.WhyIdle(planning.Crews[crew.Id], waiting, crew.Holding?.Component, reservedFor);
            return new IdleCrew(crew.Id, lines.WithWarning(crew.Id, reason));
        }

        return new Plan
        {
            Epoch = ranking.Epoch,
            Policy = ranking.Policy,
            Rollouts = ranking.Rollouts,
            ElapsedMs = ranking.ElapsedMs,
            Assignments = [.. state.Crews.Values.Where(HasOrders).Select(Assign).Select(WithDrive)],
            Waiting =
            [
                .. waiting
                    .Take(mostWaiting)
                    .Select(
                        (job, index) =>
                            new WaitingJob(
                                job.Id,
                                reasons.Obstacle(job) ?? $"Number {index + 1} in the queue. {Why(job)}"
                            )
                    ),
            ],
            WaitingTotal = waiting.Count,
            StandingBy = [.. state.Crews.Values.Where(crew => !HasOrders(crew)).Select(StandBy)],
            Switching = ranking.Switching is null ? null : steps.Steps,
            SwitchingHeld = ranking.Switching is null ? null : steps.Held,
            Routes = CrewRoute.Within(ranking.Routes, waiting.Select(job => job.Id)),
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

        var steps = StepFitting.Current(state);
        bool Stands(Assignment row) =>
            row.IsRepair
                ? state.Crews[row.Crew].Holding?.Component == row.Component
                : state.Crews[row.Crew].DeviceTask is { } task
                    && (task.Open is null || (steps ?? []).Any(step => step.Component == row.Component));

        var assignments = plan.Assignments.RemoveAll(row => !Stands(row));
        var listed = plan.Waiting.RemoveAll(row => !state.Jobs.ContainsKey(row.Component));
        var shown = assignments
            .Where(row => row.IsRepair)
            .Select(row => row.Component)
            .Concat(listed.Select(row => row.Component))
            .ToHashSet();
        var reasons = new PlanReasons(state);
        var rest = state
            .Jobs.Values.Where(job => !shown.Contains(job.Id))
            .Select(job => new WaitingJob(
                job.Id,
                reasons.Obstacle(job)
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
                Switching = steps,
                SwitchingHeld = StepFitting.CurrentlyHeld(state),
                Routes = CrewRoute.Within(plan.Routes, waiting.Select(row => row.Component)),
            }
        ).WithShortReasons();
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

    private static string Teammates(Crew crew, IReadOnlyList<Crew> team)
    {
        var others = team.Select(other => other.Id).Where(id => id != crew.Id).Order();
        return team.Count < 2 ? "" : $" With {Words.Few([.. others.Select(id => id.Value)])}.";
    }
}
