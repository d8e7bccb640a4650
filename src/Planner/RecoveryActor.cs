using Akka.Actor;
using Akka.Persistence;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// One recovery's only writer: a shell around decide and evolve. It answers after the write. Planning and estimates are in
/// RecoveryActor.Planning.cs: they run off this thread, and no failure of theirs keeps an event from being stored.
/// </summary>
internal sealed partial class RecoveryActor : ReceivePersistentActor, IWithTimers
{
    private const long LeastEntriesBetweenSnapshots = 200;

    private readonly RecoveryId id;
    private readonly PlannerSettings settings;
    private RecoveryState? state;
    private long snapshotPosition;
    private long lastSubmissionAt;
    private bool isHolder;
    private IActorRef awaitingWrite = ActorRefs.Nobody;

    public RecoveryActor(RecoveryId id, PlannerSettings settings)
    {
        this.id = id;
        this.settings = settings;
        policy = new TimelyPolicy(settings.Rank ?? settings.Policy.Rank, settings.FallBack ?? settings.Policy.FallBack, settings.Deadline);

        Recover<SnapshotOffer>(offer =>
        {
            state = (RecoveryState)offer.Snapshot;
            snapshotPosition = offer.Metadata.SequenceNr;
        });
        Recover<Entry>(entry => state = Evolution.Evolve(state, entry));
        Recover<PlanChanges>(changes => state = Evolution.Evolve(state, changes.ApplyTo(state!.Plan!)));
        Recover<RecoveryCompleted>(_ =>
        {
            settings.Health.Loading.Clear(id.Value);
            var confirmation = settings.ConfirmHolder?.Invoke() ?? Task.FromResult(true);
            confirmation.PipeTo(Self, success: isConfirmed => new Ownership(isConfirmed), failure: _ => new Ownership(false));
        });

        Command<Ownership>(Begin);
        Command<Submission>(_ => !isHolder, _ => Stash.Stash());
        Command<Submission>(Judge);
        Command<ShiftChanges>(_ => CatchUpWithClock());
        Command<IdleCheck>(_ => LeaveIfIdle());
        Command<SaveSnapshotSuccess>(saved => DeleteSnapshots(new SnapshotSelectionCriteria(saved.Metadata.SequenceNr - 1)));
        Command<SaveSnapshotFailure>(failure => settings.Logger.SnapshotFailed(id.Value, failure.Cause.Message));
        Command<DeleteSnapshotsSuccess>(_ => { });
        HandlePlanning();
    }

    public override string PersistenceId => id.Value;

    public ITimerScheduler Timers { get; set; } = null!;

    private DateTimeOffset Now => settings.Time.GetUtcNow();

    protected override void OnRecoveryFailure(Exception reason, object? message = null)
    {
        var cause = $"A recovery cannot be read from the journal, and takes no events: {reason.GetBaseException().Message}";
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

    /// <summary>Akka would go on without the event, with its sequence number used up. Starting again from the journal is safe.</summary>
    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr)
    {
        OnPersistFailure(cause, @event, sequenceNr);
        Context.Stop(Self);
    }

    /// <summary>
    /// A new holder's first act is to store a plan. An earlier holder that wakes then clashes with that entry's sequence, starts again,
    /// and is not confirmed.
    /// </summary>
    private void Begin(Ownership ownership)
    {
        if (!ownership.IsConfirmed)
        {
            Context.Stop(Self);
            return;
        }

        isHolder = true;
        Stash.UnstashAll();
        RestartIdleTime();
        if (state is null)
        {
            return;
        }

        var isInCluster = settings.ConfirmHolder is not null;
        ResumePlanning(takesOver: isInCluster && !state.IsClosed);
        settings.Resumed(state);
        (isInCluster && state.IsClosed ? settings.TookOver : settings.Stored)(id);
        CatchUpWithClock();
    }

    private void Judge(Submission submission)
    {
        var arrived = settings.Time.GetTimestamp();
        var judgement = new Judgement(state, submission.Reports, new WallClock(Now, settings.AllowedSkew));
        var sender = Sender;
        awaitingWrite = sender;
        unplannedSince ??= judgement.State?.Epoch != state?.Epoch ? arrived : null;
        Store(judgement.Entries, judgement.State, () =>
        {
            awaitingWrite = ActorRefs.Nobody;
            sender.Tell(judgement.Answer);
            judgement.Rulings.ForEach(ruling => settings.Logger.Ruled(ruling.Report, ruling.Verdict, ruling.Epoch));
            RestartIdleTime();
        });
    }

    private void CatchUpWithClock()
    {
        if (state is not null && NextShiftChange() <= Now)
        {
            var entry = Decision.Issue(state, new ClockAdvanced(), Now);
            Store([EncodedEntry.Text(entry)], Evolution.Evolve(state, entry), () => { });
        }
        else
        {
            LookAhead();
        }
    }

    /// <summary>Other commands wait until the write is over, so <paramref name="next"/> is still the state that follows.</summary>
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
                LookAhead();
            }
        });
    }

    private void LookAhead()
    {
        if (state is null)
        {
            return;
        }

        PlanIfNeeded(state);
        EstimateIfNeeded(state);
        if (UntilShiftChange() is { } wait)
        {
            Timers.StartSingleTimer(nameof(ShiftChanges), new ShiftChanges(), wait);
        }
    }

    private DateTimeOffset? NextShiftChange() => state is { Settings.Clock: Clock.Wall, IsClosed: false } ? state.NextShiftChange() : null;

    private TimeSpan? UntilShiftChange() => NextShiftChange() is { } change ? TimeSpan.FromTicks(Math.Max(1, (change - Now).Ticks)) : null;

    // A snapshot grows with the journal, so they get rarer as it grows and their total size stays linear.
    private void SnapshotIfDue()
    {
        var entriesBetween = Math.Max(LeastEntriesBetweenSnapshots, schedule.IsResting ? snapshotPosition : snapshotPosition / 4);
        if (!schedule.IsOvertaken)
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

    private void LeaveIfIdle()
    {
        Timers.StartSingleTimer(nameof(IdleCheck), new IdleCheck(), settings.Idle.Of(state));
        if (state is null or { IsClosed: true, NeedsPlan: false } || (schedule.IsSettled(state) && !IsHolding(state)))
        {
            SnapshotIfBehind(LeastEntriesBetweenSnapshots);
            Context.Parent.Tell(new PlannerIdle(lastSubmissionAt, UntilShiftChange()));
        }
    }

    private sealed record Ownership(bool IsConfirmed);

    private sealed record ShiftChanges;

    private sealed record IdleCheck;
}
