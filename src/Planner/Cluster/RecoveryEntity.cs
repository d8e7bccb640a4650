using Akka.Actor;
using Akka.Cluster.Sharding;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>A recovery's address in the cluster. It unpacks parcels for the same planner that a single node has.</summary>
internal sealed class RecoveryEntity : ReceiveActor
{
    private static readonly TimeSpan Idle = TimeSpan.FromSeconds(40);

    private readonly Dictionary<Guid, List<byte>> arriving = [];
    private readonly RecoveryId id;
    private readonly PlannerSettings settings;
    private readonly IActorRef planner;

    public RecoveryEntity(RecoveryId id, PlannerSettings settings)
    {
        (this.id, this.settings, planner) = (id, settings, Context.ActorOf(PlannerKeeper.For(id, settings)));
        Receive<byte[]>(Take);
        Receive<Outcome>(outcome => Context.SetReceiveTimeout(outcome.IsUnknown || arriving.Count > 0 ? Idle : null));
        Receive<ReceiveTimeout>(_ =>
        {
            // A mistyped id keeps no actor, and a sender that died halfway keeps no memory.
            if (arriving.Count == 0)
            {
                Context.Parent.Tell(new Passivate(PoisonPill.Instance));
            }

            arriving.Clear();
            Context.SetReceiveTimeout(null);
        });
    }

    protected override void PostStop() => settings.Left(id);

    private void Take(byte[] parcel)
    {
        var (consignment, isLast, part) = Parcels.Open(parcel);
        (arriving.GetValueOrDefault(consignment) ?? (arriving[consignment] = [])).AddRange(part);
        Context.SetReceiveTimeout(isLast ? null : Idle);
        if (isLast && arriving.Remove(consignment, out var whole))
        {
            AnswerAsync([.. whole], Self).PipeTo(Sender, failure: error => error.GetBaseException().Message);
        }
        else
        {
            Sender.Tell(Array.Empty<byte>());
        }
    }

    /// <summary>A small submission reaches the planner before this returns, so those of one sender keep their order.</summary>
    private async Task<byte[]> AnswerAsync(byte[] whole, IActorRef self)
    {
        var answer = await planner.Ask<Answer>(new Submission(id, Parcels.Unpack(whole)), Planners.Patience).ConfigureAwait(false);
        self.Tell(new Outcome(answer.Verdicts is [.., Refused { Kind: Refusal.UnknownRecovery }]));
        return Parcels.Pack(answer);
    }

    private sealed record Outcome(bool IsUnknown) : INoSerializationVerificationNeeded;
}
