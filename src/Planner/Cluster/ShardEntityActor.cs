using Akka.Actor;
using Akka.Cluster.Sharding;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// A recovery's address in the cluster. It joins the chunks of each submission, for the same planner that a single node
/// has.
/// </summary>
internal sealed class ShardEntityActor : ReceiveActor
{
    private static readonly TimeSpan IdleTimeLimit = TimeSpan.FromSeconds(40);

    private readonly Dictionary<Guid, List<byte>> arriving = [];
    private readonly RecoveryId id;
    private readonly PlannerSettings settings;
    private readonly IActorRef planner;

    public ShardEntityActor(RecoveryId id, PlannerSettings settings)
    {
        this.id = id;
        this.settings = settings;
        planner = Context.ActorOf(PlannerSupervisor.For(id, settings));
        Receive<byte[]>(ReceiveChunk);
        Receive<Answered>(outcome =>
            Context.SetReceiveTimeout(outcome.IsUnknown || arriving.Count > 0 ? IdleTimeLimit : null)
        );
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

    private void ReceiveChunk(byte[] chunk)
    {
        var (submissionId, isLast, part) = ClusterMessageSerializer.ReadChunk(chunk);
        arriving.TryAdd(submissionId, []);
        arriving[submissionId].AddRange(part);
        Context.SetReceiveTimeout(isLast ? null : IdleTimeLimit);
        if (isLast && arriving.Remove(submissionId, out var whole))
        {
            AnswerAsync([.. whole], Self).PipeTo(Sender, failure: error => error.GetBaseException().Message);
        }
        else
        {
            Sender.Tell(Array.Empty<byte>());
        }
    }

    /// <summary>
    /// A small submission reaches the planner before this returns, so those of one sender keep their order.
    /// </summary>
    private async Task<byte[]> AnswerAsync(byte[] whole, IActorRef self)
    {
        var answer = await planner
            .Ask<Answer>(new Submission(id, ClusterMessageSerializer.Deserialize(whole)), Planners.TimeLimit)
            .ConfigureAwait(false);
        self.Tell(new Answered(answer.Verdicts is [.., Refused { Kind: Refusal.UnknownRecovery }]));
        return ClusterMessageSerializer.Serialize(answer);
    }

    private sealed record Answered(bool IsUnknown) : INoSerializationVerificationNeeded;
}
