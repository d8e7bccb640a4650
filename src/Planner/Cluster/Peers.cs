using Akka.Actor;
using Akka.Cluster;

namespace Recovery.Planner;

/// <summary>This node's view of the cluster's membership, and messages to the other nodes.</summary>
public sealed class Peers
{
    private const string Name = "peers";

    private readonly ActorSystem system;
    private readonly Cluster cluster;

    /// <param name="hear">Hears what the other nodes tell.</param>
    /// <param name="expelled">
    /// Called when this node is no member any more. It can then only start again as a new one.
    /// </param>
    public Peers(ActorSystem system, Action<string> hear, Action expelled)
    {
        this.system = system;
        cluster = Cluster.Get(system);
        system.ActorOf(Props.Create(() => new Listener(hear)), Name);
        cluster.RegisterOnMemberRemoved(expelled);
    }

    /// <summary>Why this node cannot serve; null if it can.</summary>
    public string? Trouble
    {
        get
        {
            if (cluster.IsTerminated || cluster.SelfMember.Status != MemberStatus.Up)
            {
                return "This node is not in a cluster yet: it waits for a majority of the seeds.";
            }

            if (2 * cluster.State.Unreachable.Count >= cluster.State.Members.Count)
            {
                return "This node cannot reach a majority of the cluster.";
            }

            return null;
        }
    }

    /// <summary>Which nodes are missing from a cluster that still serves; null if none is.</summary>
    internal string? MissingNodes
    {
        get
        {
            var state = cluster.State;
            var present = state.Members.Except(state.Unreachable).Select(member => member.Address);
            var missing = cluster
                .Settings.SeedNodes.Except(present)
                .Select(seed => $"{seed.Host}:{seed.Port}")
                .ToList();
            return missing.Count == 0 ? null : $"The cluster goes on without {string.Join(", ", missing)}.";
        }
    }

    /// <summary>Tells the other nodes, at most once.</summary>
    public void Tell(string news)
    {
        var state = cluster.State;
        foreach (
            var other in state
                .Members.Except(state.Unreachable)
                .Where(member => member.UniqueAddress != cluster.SelfUniqueAddress)
        )
        {
            ListenerOf(other).Tell(news);
        }
    }

    /// <summary>
    /// Does a majority say, now, that this node is a member? Its own view may be as old as its last pause.
    /// </summary>
    internal async Task<bool> IsConfirmedAsync()
    {
        var members = cluster.State.Members;
        var votes = members.Select(member =>
            ListenerOf(member).Ask<int>(cluster.SelfUniqueAddress.Uid, TimeSpan.FromSeconds(2))
        );
        var confirmations = 0;
        await foreach (var vote in Task.WhenEach(votes))
        {
            confirmations += vote.IsCompletedSuccessfully ? await vote : 0;
            if (2 * confirmations > members.Count)
            {
                return true;
            }
        }

        return false;
    }

    private ActorSelection ListenerOf(Member member) =>
        system.ActorSelection(new RootActorPath(member.Address) / "user" / Name);

    private sealed class Listener : ReceiveActor
    {
        public Listener(Action<string> hear)
        {
            Receive(hear);
            Receive<int>(uid =>
                Sender.Tell(
                    Cluster
                        .Get(Context.System)
                        .State.Members.Count(member =>
                            member.UniqueAddress.Uid == uid
                            && member.Status is not (MemberStatus.Down or MemberStatus.Removed)
                        )
                )
            );
        }
    }
}
