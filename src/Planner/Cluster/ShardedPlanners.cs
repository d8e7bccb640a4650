using Akka.Actor;
using Akka.Cluster.Sharding;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>The way to a recovery's planner on whichever node holds it.</summary>
internal sealed class ShardedPlanners
{
    /// <summary>Never changes: nodes that disagreed on it would each keep a planner for one recovery.</summary>
    private const int ShardCount = 60;

    private static readonly TimeSpan ResendInterval = TimeSpan.FromSeconds(2);

    private readonly IActorRef region;

    public ShardedPlanners(ActorSystem system, PlannerSettings settings) =>
        region = ClusterSharding
            .Get(system)
            .Start(
                "recoveries",
                name =>
                    Props.Create(() => new ShardEntityActor(new RecoveryId(Uri.UnescapeDataString(name)), settings)),
                ClusterShardingSettings.Create(system),
                HashCodeMessageExtractor.Create(ShardCount, _ => null)
            );

    public async Task<Answer> SubmitAsync(RecoveryId recovery, IReadOnlyList<Report> reports, CancellationToken cancel)
    {
        var chunks = ClusterMessageSerializer.Serialize(reports);
        var reply = (object)"";
        using var over = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        foreach (var chunk in chunks)
        {
            Task<object> Send() =>
                region.Ask<object>(
                    new ShardingEnvelope(Uri.EscapeDataString(recovery.Value), chunk),
                    Planners.TimeLimit,
                    over.Token
                );

            // What was sent to a node that has died is lost. Reports take effect once, so a whole submission may go
            // again.
            List<Task<object>> attempts = [Send()];
            while (
                chunks.Count == 1
                && await Task.WhenAny([.. attempts, Task.Delay(ResendInterval, over.Token)]) is not Task<object>
                && !cancel.IsCancellationRequested
            )
            {
                attempts.Add(Send());
            }

            reply = await await Task.WhenAny(attempts);
        }

        await over.CancelAsync();
        return reply is byte[] bytes
            ? ClusterMessageSerializer.Deserialize(bytes, reports)
            : throw new JournalUnavailableException($"{reply}");
    }
}
