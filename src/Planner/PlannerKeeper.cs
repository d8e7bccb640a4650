using Akka.Actor;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// A recovery's address on its node. It stops the planner when that is idle, so that the state leaves memory, and starts it
/// again for the next submission or change of shift.
/// </summary>
internal sealed class PlannerKeeper : ReceiveActor, IWithTimers
{
    private readonly RecoveryId id;
    private readonly PlannerSettings settings;
    private IActorRef? planner;
    private long lastForwardedAt;

    public PlannerKeeper(RecoveryId id, PlannerSettings settings)
    {
        this.id = id;
        this.settings = settings;
        Receive<Submission>(submission =>
        {
            lastForwardedAt = settings.Time.GetTimestamp();
            Load().Forward(submission);
        });
        Receive<PlannerIdle>(Unload);
        Receive<ShiftChanges>(_ => Load());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props For(RecoveryId id, PlannerSettings settings) => Props.Create(() => new PlannerKeeper(id, settings));

    protected override void PreStart() => Load();

    protected override void PostStop()
    {
        settings.Health.CountLoaded(planner is null ? 0 : -1);
        settings.Health.Forget(id);
    }

    private IActorRef Load()
    {
        if (planner is null)
        {
            planner = Context.ActorOf(RecoveryActor.Supervised(id, settings, Self));
            settings.Health.CountLoaded(1);
        }

        return planner;
    }

    private void Unload(PlannerIdle idle)
    {
        // A submission may have crossed the planner's word.
        if (planner is null || lastForwardedAt > idle.Since)
        {
            return;
        }

        Context.Stop(planner);
        planner = null;
        settings.Health.CountLoaded(-1);
        if (idle.UntilShiftChange is { } wait)
        {
            Timers.StartSingleTimer(nameof(ShiftChanges), new ShiftChanges(), wait);
        }
    }

    private sealed record ShiftChanges;
}

/// <summary>A planner has had no submission since that timestamp, and has nothing left to do.</summary>
internal sealed record PlannerIdle(long Since, TimeSpan? UntilShiftChange);
