using Akka.Actor;
using Akka.Pattern;
using Akka.Persistence;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// One recovery's only writer: a shell around decide, evolve and fit. It answers after the write, and plans off its own thread,
/// one decision at a time, so that events are stored while a search runs and are folded into the next.
/// </summary>
internal sealed class RecoveryActor : ReceivePersistentActor, IWithTimers
{
    private const long LeastEntriesBetweenSnapshots = 200;

    /// <summary>When this many events come during one decision, it is cut short, and planning rests to leave the cores to intake.</summary>
    private const long EventsInFlood = 100;

    private static readonly TimeSpan FloodPace = TimeSpan.FromMilliseconds(750);

    private readonly RecoveryId id;
    private readonly PlannerSettings settings;
    private readonly TimelyPolicy policy;
    private RecoveryState? state;
    private long snapshotPosition;
    private bool isResting;
    private bool isHolder;
    private bool isTakingOver;

    /// <summary>The decision that is under way, and the epoch that it saw.</summary>
    private (long Epoch, CancellationTokenSource Overtaken)? planning;
    private long? unplannedSince;
    private long? plannedSince;
    private bool mayEstimate = true;
    private IActorRef awaitingWrite = ActorRefs.Nobody;

    public RecoveryActor(RecoveryId id, PlannerSettings settings)
    {
        (this.id, this.settings) = (id, settings);
        policy = new TimelyPolicy(settings.Rank ?? settings.Policy.Rank, settings.Policy.FallBack, settings.Deadline);

        Recover<SnapshotOffer>(offer => (state, snapshotPosition) = ((RecoveryState)offer.Snapshot, offer.Metadata.SequenceNr));
        Recover<Entry>(entry => state = Evolution.Evolve(state, entry));
        Recover<RecoveryCompleted>(_ =>
            (settings.ConfirmHolder?.Invoke() ?? Task.FromResult(true)).PipeTo(Self, success: isConfirmed => new Holding(isConfirmed))
        );

        Command<Holding>(Begin);
        Command<Submission>(_ => !isHolder, _ => Stash.Stash());

        Command<Submission>(Judge);
        Command<Ranking>(Issue);
        Command<Estimates>(Issue);
        Command<EstimatesFailed>(failed =>
        {
            settings.Logger.EstimatesFailed(id.Value, state!.Epoch, failed.Cause);
            Timers.StartSingleTimer(nameof(EstimatesDue), new EstimatesDue(), TimeSpan.FromMinutes(1));
        });
        Command<EstimatesDue>(_ =>
        {
            mayEstimate = true;
            LookAhead();
        });
        Command<Rested>(_ =>
        {
            isResting = false;
            LookAhead();
        });
        Command<Wake>(_ => CatchUpWithClock());
        Command<Status.Failure>(failure => throw new InvalidOperationException($"No plan could be made for {id}.", failure.Cause));
        Command<SaveSnapshotSuccess>(saved => DeleteSnapshots(new SnapshotSelectionCriteria(saved.Metadata.SequenceNr - 1)));
        Command<DeleteSnapshotsSuccess>(_ => { });
    }

    public override string PersistenceId => id.Value;

    public ITimerScheduler Timers { get; set; } = null!;

    private DateTimeOffset Now => settings.Time.GetUtcNow();

    /// <summary>The planner under a supervisor that starts it again from the journal when a write fails.</summary>
    public static Props Supervised(RecoveryId id, PlannerSettings settings) =>
        BackoffSupervisor.Props(
            Backoff
                .OnStop(
                    Props.Create(() => new RecoveryActor(id, settings)),
                    "planner",
                    TimeSpan.FromMilliseconds(200),
                    TimeSpan.FromSeconds(2),
                    0.2,
                    -1
                )
                .WithSupervisorStrategy(new OneForOneStrategy(_ => Directive.Stop))
                .WithReplyWhileStopped(
                    new Status.Failure(new JournalUnavailableException("The recovery is being read from the journal again."))
                )
        );

    /// <summary>Those who wait hear at once, and need not wait out their time.</summary>
    protected override void PostStop()
    {
        foreach (var waiting in Stash.ClearStash().Where(envelope => envelope.Message is Submission))
        {
            waiting.Sender.Tell(new Status.Failure(new JournalUnavailableException("The recovery is being read from the journal again.")));
        }

        base.PostStop();
    }

    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr)
    {
        awaitingWrite.Tell(
            new Status.Failure(new JournalUnavailableException($"The journal could not be written: {cause.Message}", cause))
        );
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
    private void Begin(Holding holding)
    {
        if (!holding.IsConfirmed)
        {
            Context.Stop(Self);
            return;
        }

        (isHolder, isTakingOver) = (true, settings.ConfirmHolder is not null && state is { IsClosed: false });
        Stash.UnstashAll();
        if (state is not null)
        {
            settings.Resumed(state);
            (settings.ConfirmHolder is not null && state.IsClosed ? settings.TookOver : settings.Stored)(id);
            CatchUpWithClock();
        }
    }

    private void Judge(Submission submission)
    {
        var arrived = settings.Time.GetTimestamp();
        var judgement = Judgement.Of(state, submission.Reports, new WallClock(Now, settings.AllowedSkew));
        var sender = awaitingWrite = Sender;
        unplannedSince ??= judgement.State?.Epoch != state?.Epoch ? arrived : null;
        Store(judgement.Entries, judgement.State, () =>
        {
            awaitingWrite = ActorRefs.Nobody;
            sender.Tell(judgement.Answer);
            judgement.Rulings.ForEach(ruling => settings.Logger.Ruled(ruling.Report, ruling.Verdict, ruling.Epoch));
        });
    }

    private void Issue(Ranking ranking)
    {
        var rest = FloodPace - TimeSpan.FromMilliseconds(ranking.ElapsedMs);
        if (isResting = state!.Epoch - ranking.Epoch >= EventsInFlood && rest > TimeSpan.Zero)
        {
            Timers.StartSingleTimer(nameof(Rested), new Rested(), rest);
        }

        var plan = Fitting.Fit(state, ranking);
        var entry = Decision.Issue(state, new PlanIssued(plan), Now);
        Store([entry], Evolution.Evolve(state, entry), () =>
        {
            if (isTakingOver)
            {
                settings.TookOver(id);
            }

            planning?.Overtaken.Dispose();
            (planning, isTakingOver) = (null, false);
            settings.Logger.Planned(entry, plan);
            settings.Planned(plan, plannedSince is { } since ? settings.Time.GetElapsedTime(since) : null);
        });
    }

    private void Issue(Estimates estimates)
    {
        var entry = Decision.Issue(state!, new EstimatesIssued(estimates), Now);
        var pause = settings.BetweenEstimates * (1 + (estimates.Groups.Sum(group => group.Loads.Length) / 200.0));
        Store([entry], Evolution.Evolve(state, entry), () => Timers.StartSingleTimer(nameof(EstimatesDue), new EstimatesDue(), pause));
    }

    private void CatchUpWithClock()
    {
        if (state is not null && NextShiftChange() <= Now)
        {
            var entry = Decision.Issue(state, new ClockAdvanced(), Now);
            Store([entry], Evolution.Evolve(state, entry), () => { });
        }
        else
        {
            LookAhead();
        }
    }

    /// <summary>Other commands wait until the write is over, so <paramref name="next"/> is still the state that follows.</summary>
    private void Store(IReadOnlyList<Entry> entries, RecoveryState? next, Action stored)
    {
        if (entries.Count == 0)
        {
            stored();
            return;
        }

        PersistAll(entries, entry =>
        {
            if (entry.Sequence == next!.Position)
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
        if (state is not null && (state.NeedsPlan || isTakingOver) && planning is null && !isResting)
        {
            (planning, plannedSince, unplannedSince) = ((state.Epoch, new CancellationTokenSource()), unplannedSince, null);
            policy.RankAsync(state, planning.Value.Overtaken.Token).PipeTo(Self);
        }
        else if (state?.Epoch - planning?.Epoch >= EventsInFlood)
        {
            planning?.Overtaken.Cancel();
        }

        // Estimates follow a plan, off this thread, so they never delay one.
        if (mayEstimate && state is { Plan: { } plan } planned && plan.Epoch > (planned.Estimates?.Epoch ?? -1))
        {
            mayEstimate = false;
            Task.Factory.StartNew(
                    () => settings.Policy.Estimate(planned),
                    CancellationToken.None,
                    TaskCreationOptions.HideScheduler,
                    settings.Estimating
                )
                .PipeTo(Self, failure: error => new EstimatesFailed(error));
        }

        if (NextShiftChange() is { } change)
        {
            Timers.StartSingleTimer(nameof(Wake), new Wake(), TimeSpan.FromTicks(Math.Max(1, (change - Now).Ticks)));
        }
    }

    private DateTimeOffset? NextShiftChange() => state is { Settings.Clock: Clock.Wall, IsClosed: false } ? state.NextShiftChange() : null;

    // A snapshot grows with the journal, so they get rarer as it grows and their total size stays linear.
    private void SnapshotIfDue()
    {
        if (
            state!.Position - snapshotPosition
                >= Math.Max(LeastEntriesBetweenSnapshots, isResting ? snapshotPosition : snapshotPosition / 4)
            && (planning is null || !planning.Value.Overtaken.IsCancellationRequested)
        )
        {
            snapshotPosition = state.Position;
            SaveSnapshot(state);
        }
    }

    private sealed record Holding(bool IsConfirmed);

    private sealed record Wake;

    private sealed record Rested;

    private sealed record EstimatesDue;

    private sealed record EstimatesFailed(Exception Cause);
}
