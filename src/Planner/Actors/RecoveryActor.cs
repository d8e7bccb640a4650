using Akka.Actor;
using Akka.Persistence;
using Recovery.Domain;
using Recovery.Runtime;

namespace Recovery.Planner;

/// <summary>
/// One recovery's only writer: a shell around decide and evolve. It answers after the write. Planning and estimates are
/// in RecoveryActor.Planning.cs: they run off this thread, and no failure of theirs keeps an event from being stored.
/// </summary>
internal sealed partial class RecoveryActor : ReceivePersistentActor, IWithTimers
{
    private const long UsualEntriesBetweenSnapshots = 200;
    private const long RowsOfCaseForEntry = 400;

    private readonly RecoveryId id;
    private readonly PlannerSettings settings;
    private readonly UnstoredPositions positions = new();
    private RecoveryState? state;
    private long snapshotPosition;
    private long lastSubmissionAt;
    private bool isOwner;
    private IActorRef awaitingWrite = ActorRefs.Nobody;

    public RecoveryActor(RecoveryId id, PlannerSettings settings)
    {
        this.id = id;
        this.settings = settings;
        policy = new DeadlinePolicyRunner(
            settings.Rank ?? settings.Policy.Rank,
            settings.FallBack ?? settings.Policy.FallBack,
            settings.Deadline
        );

        Recover<SnapshotOffer>(offer =>
        {
            state = (RecoveryState)offer.Snapshot;
            snapshotPosition = offer.Metadata.SequenceNr;
        });
        Recover<Entry>(entry => state = Evolution.Evolve(state, entry));
        Recover<PlanChanges>(changes => state = Evolution.Evolve(state, changes.ApplyTo(state!.Plan!)));
        Recover<RecoveryCompleted>(_ =>
        {
            // A journal of format 1 may have entries whose sequence lags their row's, if a replay once passed over
            // some.
            state = state is null ? null : state with { Position = LastSequenceNr };
            settings.Health.Loading.Clear(id.Value);
            var confirmation = settings.ConfirmOwnership?.Invoke() ?? Task.FromResult(true);
            confirmation.PipeTo(
                Self,
                success: isConfirmed => new OwnershipChecked(isConfirmed),
                failure: _ => new OwnershipChecked(false)
            );
        });

        Command<OwnershipChecked>(OnOwnershipChecked);
        Command<Submission>(_ => !isOwner, _ => Stash.Stash());
        Command<Submission>(HandleSubmission);
        Command<ClockIsDue>(_ => CatchUpWithClock());
        Command<IdleCheck>(_ => UnloadIfIdle());
        Command<SaveSnapshotSuccess>(saved =>
            DeleteSnapshots(new SnapshotSelectionCriteria(saved.Metadata.SequenceNr - 1))
        );
        Command<SaveSnapshotFailure>(failure => settings.Logger.SnapshotFailed(id.Value, failure.Cause.Message));
        Command<DeleteSnapshotsSuccess>(_ => { });
        RegisterPlanningHandlers();
    }

    public override string PersistenceId => id.Value;

    public ITimerScheduler Timers { get; set; } = null!;

    private DateTimeOffset Now => settings.Time.GetUtcNow();

    /// <summary>Each snapshot holds the case, so those of a huge one would cost more than they save.</summary>
    private long MinEntriesBetweenSnapshots =>
        Math.Max(UsualEntriesBetweenSnapshots, (state?.Case.Rows ?? 0) / RowsOfCaseForEntry);

    protected override void OnRecoveryFailure(Exception reason, object? message = null)
    {
        var cause = $"{JournalUnavailableException.UnreadableRecovery}: {reason.GetBaseException().Message}";
        if (settings.Health.Loading.Report(id.Value, Trouble.Degraded(cause)))
        {
            base.OnRecoveryFailure(reason, message);
        }
    }

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr)
    {
        var failure = $"The journal could not be written: {cause.Message}";
        settings.Health.WriteFailed(failure);
        awaitingWrite.Tell(new Status.Failure(new JournalUnavailableException(failure, cause)));
        base.OnPersistFailure(cause, @event, sequenceNr);
    }

    /// <summary>
    /// Akka would go on without the event, with its sequence number used up. Starting again from the journal is safe.
    /// </summary>
    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr)
    {
        OnPersistFailure(cause, @event, sequenceNr);
        Context.Stop(Self);
    }

    /// <summary>
    /// A node that takes over a recovery first writes a plan. This fences off the previous owner: if that one was only
    /// paused, its next write fails on the duplicate sequence number, and the cluster does not confirm it again.
    /// </summary>
    private void OnOwnershipChecked(OwnershipChecked ownership)
    {
        if (!ownership.IsConfirmed)
        {
            Context.Stop(Self);
            return;
        }

        isOwner = true;
        Stash.UnstashAll();
        RestartIdleTime();
        if (state is null)
        {
            return;
        }

        var isInCluster = settings.ConfirmOwnership is not null;
        ResumePlanning(takesOver: isInCluster && !state.IsClosed);
        settings.Resumed(state);
        if (isInCluster && state.IsClosed)
        {
            // A closed recovery gets no more plans, so there is nobody to fence off.
            settings.TookOver(id);
        }
        else
        {
            settings.Stored(id);
        }

        CatchUpWithClock();
    }

    private void HandleSubmission(Submission submission)
    {
        var arrived = settings.Time.GetTimestamp();
        schedule.BatchArrived(submission.Reports.Count(report => report.Event is not CrewsLocated));
        var decision = new ReportBatchVerdicts(state, submission.Reports, new WallClock(Now, settings.AllowedSkew));
        var sender = Sender;
        awaitingWrite = sender;
        if (decision.Positions.Count > 0)
        {
            decision.Positions.ForEach(positions.Note);
            settings.Located(id, decision.Positions);
        }

        if (decision.State?.Epoch != state?.Epoch)
        {
            schedule.EventArrived(arrived);
            if (positions.EntryForPlan(decision.State!, Now) is { } located)
            {
                decision.Add(located);
            }
        }

        Store(decision.Entries, decision.State, () =>
        {
            awaitingWrite = ActorRefs.Nobody;
            sender.Tell(decision.Answer);
            decision.Verdicts.ForEach(outcome =>
                settings.Logger.EventDecided(outcome.Report, outcome.Verdict, outcome.Epoch)
            );
            RestartIdleTime();
        });
    }

    private void CatchUpWithClock()
    {
        if (state is not null && NextClockTick() <= Now)
        {
            var entry = Decision.Issue(state, new ClockAdvanced(), Now);
            Store([EncodedEntry.Text(entry)], Evolution.Evolve(state, entry), () => { });
        }
        else
        {
            ScheduleFollowUpWork();
        }
    }

    /// <summary>
    /// Other commands wait until the write is over, so <paramref name="next"/> is still the state that follows.
    /// </summary>
    private void Store(List<EncodedEntry> entries, RecoveryState? next, Action stored)
    {
        if (entries.Count == 0)
        {
            stored();
            return;
        }

        PersistAll(entries, entry =>
        {
            if (ReferenceEquals(entry, entries[^1]))
            {
                state = next;
                stored();
                settings.Stored(id);
                SnapshotIfDue();
                ScheduleFollowUpWork();
            }
        });
    }

    private void ScheduleFollowUpWork()
    {
        if (state is null)
        {
            return;
        }

        PlanIfNeeded(state);
        EstimateIfNeeded(state);
        if (UntilClockTick() is { } wait)
        {
            Timers.StartSingleTimer(nameof(ClockIsDue), new ClockIsDue(), wait);
        }
    }

    /// <summary>
    /// When a shift changes, a refusal runs out, or an alert or new estimates are due. On event time only events move
    /// the clock.
    /// </summary>
    private DateTimeOffset? NextClockTick()
    {
        if (state is not { Settings.Clock: Clock.Wall, IsClosed: false })
        {
            return null;
        }

        var alert = state.NeedsPlan ? null : TimedAlerts.Next(state);
        var estimates = state.EstimatesDueAt;
        return new[] { state.NextChangeByTime(), alert, estimates > state.Now ? estimates : null }.Min();
    }

    private TimeSpan? UntilClockTick() =>
        NextClockTick() is { } change ? TimeSpan.FromTicks(Math.Max(1, (change - Now).Ticks)) : null;

    // A snapshot grows with the journal, so they get rarer as it grows and their total size stays linear.
    private void SnapshotIfDue()
    {
        var entriesBetween = Math.Max(
            MinEntriesBetweenSnapshots,
            schedule.IsThrottled ? snapshotPosition : snapshotPosition / 4
        );
        if (!schedule.IsFlooded)
        {
            SnapshotIfBehind(entriesBetween);
        }
    }

    private void SnapshotIfBehind(long entries)
    {
        if (state?.Position - snapshotPosition >= entries)
        {
            snapshotPosition = state!.Position;
            SaveSnapshot(state);
        }
    }

    private void RestartIdleTime()
    {
        lastSubmissionAt = settings.Time.GetTimestamp();
        Timers.StartSingleTimer(nameof(IdleCheck), new IdleCheck(), settings.Idle.Of(state));
    }

    private void UnloadIfIdle()
    {
        Timers.StartSingleTimer(nameof(IdleCheck), new IdleCheck(), settings.Idle.Of(state));
        if (state is null or { IsClosed: true, NeedsPlan: false } || (schedule.IsSettled(state) && !HasHoldPlan(state)))
        {
            SnapshotIfBehind(MinEntriesBetweenSnapshots);
            Context.Parent.Tell(new PlannerIdle(lastSubmissionAt, UntilClockTick()));
        }
    }

    private sealed record OwnershipChecked(bool IsConfirmed);

    private sealed record ClockIsDue;

    private sealed record IdleCheck;
}
