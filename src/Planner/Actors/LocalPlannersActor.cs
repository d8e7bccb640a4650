using Akka.Actor;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// Keeps one planner for each recovery on a single node. A mistyped id gets no actor.
/// </summary>
internal sealed class LocalPlannersActor : ReceiveActor
{
    private readonly Dictionary<RecoveryId, IActorRef> children = [];
    private readonly PlannerSettings settings;

    public LocalPlannersActor(IReadOnlyList<RecoveryId> known, PlannerSettings settings)
    {
        this.settings = settings;
        foreach (var id in known)
        {
            ChildFor(id);
        }

        Receive<Submission>(submission =>
        {
            if (
                children.ContainsKey(submission.Recovery)
                || submission.Reports.Any(report => report.Event is RecoveryOpened)
            )
            {
                ChildFor(submission.Recovery).Forward(submission);
            }
            else
            {
                Sender.Tell(
                    new Answer([.. submission.Reports.Select(_ => Refused.UnknownRecovery(submission.Recovery))], 0)
                );
            }
        });
    }

    private IActorRef ChildFor(RecoveryId id)
    {
        if (!children.TryGetValue(id, out var child))
        {
            child = Context.ActorOf(PlannerSupervisor.For(id, settings), $"r-{Uri.EscapeDataString(id.Value)}");
            children[id] = child;
        }

        return child;
    }
}
