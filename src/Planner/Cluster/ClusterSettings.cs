using System.Security.Cryptography.X509Certificates;
using Akka.Hosting;
using Akka.Remote.Transport.DotNetty;

namespace Recovery.Planner;

/// <summary>One node's place in a cluster.</summary>
/// <param name="Host">The name by which the other nodes reach this one.</param>
/// <param name="Seeds">The same list of <c>host:port</c> on every node. The first founds the cluster.</param>
public sealed record ClusterSettings(string Host, int Port, IReadOnlyList<string> Seeds)
{
    internal const int MaxFrameBytes = 8 << 20;

    /// <summary>The address to listen on, if it is not <see cref="Host"/>.</summary>
    public string? Bind { get; init; }

    /// <summary>Every node has the same, and talks over TLS only to those that show it.</summary>
    public X509Certificate2? Certificate { get; init; }

    /// <summary>How long a node may be silent before it is suspected. The resolver's waits follow from it.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(2);

    public AkkaConfigurationBuilder AddTo(AkkaConfigurationBuilder akka)
    {
        var scheme = Certificate is null ? "akka.tcp" : "akka.ssl.tcp";
        var pause = (long)Patience.TotalMilliseconds;
        if (Certificate is not null)
        {
            akka.AddSetup(
                new DotNettySslSetup(
                    Certificate,
                    false,
                    true,
                    false,
                    CertificateValidation.PinnedCertificate(Certificate.Thumbprint)
                )
            );
        }

        return akka.AddHocon(
                $$"""
                akka.actor.provider = cluster
                # Nodes exchange bytes and text alone, and no message from outside may name a type to be made.
                akka.actor.serialization-settings.allow-unregistered-types = false
                akka.remote {
                  log-remote-lifecycle-events = off
                  retry-gate-closed-for = 1s
                  # Two nodes that call each other at once after a restart may share one connection, and both go deaf.
                  use-passive-connections = off
                  dot-netty.tcp {
                    hostname = "{{Bind ?? Host}}"
                    public-hostname = "{{Host}}"
                    port = {{Port}}
                    enable-ssl = {{(Certificate is null ? "off" : "on")}}
                    maximum-frame-size = {{MaxFrameBytes}}b
                    connection-timeout = 5s
                  }
                }
                akka.cluster {
                  seed-nodes = [{{string.Join(", ", Seeds.Select(seed => $"\"{scheme}://recovery@{seed}\""))}}]
                  # A first seed that is cut off must not begin alone.
                  min-nr-of-members = {{(Seeds.Count / 2) + 1}}
                  allow-weakly-up-members = off
                  seed-node-timeout = 5s
                  retry-unsuccessful-join-after = 3s
                  gossip-interval = 500ms
                  leader-actions-interval = 500ms
                  unreachable-nodes-reaper-interval = 250ms
                  failure-detector { heartbeat-interval = 500ms, acceptable-heartbeat-pause = {{pause}}ms }
                  downing-provider-class = "Akka.Cluster.SBR.SplitBrainResolverProvider, Akka.Cluster"
                  split-brain-resolver { active-strategy = keep-majority, stable-after = {{pause}}ms }
                  down-removal-margin = {{pause}}ms
                  singleton.hand-over-retry-interval = 500ms
                  sharding {
                    retry-interval = 500ms
                    # A recovery moves with its shard, and starts again without waiting for a message.
                    remember-entities = on
                    # The journal holds recoveries and nothing else.
                    state-store-mode = ddata
                    remember-entities-store = ddata
                    distributed-data.durable.keys = []
                    entity-restart-backoff = 1s
                    waiting-for-state-timeout = 1s
                    updating-state-timeout = 2s
                  }
                }
                """,
                HoconAddMode.Prepend
            )
            .AddHocon(Akka.Cluster.Sharding.ClusterSharding.DefaultConfig(), HoconAddMode.Append)
            .AddHocon(Akka.Cluster.Tools.Singleton.ClusterSingleton.DefaultConfig(), HoconAddMode.Append)
            .AddHocon(Akka.DistributedData.DistributedData.DefaultConfig(), HoconAddMode.Append);
    }
}
