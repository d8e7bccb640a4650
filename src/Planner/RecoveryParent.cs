using Akka.Actor;
using Akka.Pattern;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// Keeps one actor for each recovery, and starts it again from the journal when a write fails. A mistyped id gets no actor.
/// </summary>
internal sealed class RecoveryParent : ReceiveActor
{
    private readonly Dictionary<RecoveryId, IActorRef> children = [];
    private readonly PlannerSettings settings;

    public RecoveryParent(IReadOnlyList<RecoveryId> known, PlannerSettings settings)
    {
        this.settings = settings;
        foreach (var id in known)
        {
            ChildFor(id);
        }

        Receive<Submission>(submission =>
        {
            if (children.ContainsKey(submission.Recovery) || submission.Reports.Any(report => report.Event is RecoveryOpened))
            {
                ChildFor(submission.Recovery).Forward(submission);
            }
            else
            {
                Sender.Tell(new Answer([.. submission.Reports.Select(_ => Refused.UnknownRecovery(submission.Recovery))], 0));
            }
        });
    }

    private IActorRef ChildFor(RecoveryId id)
    {
        if (!children.TryGetValue(id, out var child))
        {
            var actor = Props.Create(() => new RecoveryActor(id, settings));
            var backoff = Backoff
                .OnStop(actor, "planner", TimeSpan.FromMilliseconds(200), TimeSpan.FromSeconds(5), 0.2, -1)
                .WithSupervisorStrategy(new OneForOneStrategy(_ => Directive.Stop))
                .WithReplyWhileStopped(
                    new Status.Failure(new JournalUnavailableException("The recovery is being read from the journal again."))
                );
            child = children[id] = Context.ActorOf(BackoffSupervisor.Props(backoff), $"r-{Uri.EscapeDataString(id.Value)}");
        }

        return child;
    }
}
