using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Confluent.Kafka;

namespace Recovery.Tests;

[Collection(nameof(Alone))]
[Trait(LongRun.Trait, LongRun.Value)]
public sealed class ClusterTests : IDisposable
{
    private readonly Database database = new();
    private readonly Folder folder = new();

    public void Dispose()
    {
        database.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task Nodes_with_different_certificates_form_no_cluster()
    {
        var connection = database.Create();
        var seeds = Enumerable.Range(0, 3).Select(_ => $"127.0.0.1:{Ports.Free()}").ToList();
        string[] ArgumentsOf(int node)
        {
            Certificates.WritePem(folder[$"{node}.pem"]).Dispose();
            return
            [
                "--postgres",
                connection,
                "--cluster-seeds",
                string.Join(',', seeds),
                "--cluster-address",
                seeds[node],
                "--cluster-certificate",
                folder[$"{node}.pem"],
            ];
        }

        // The stranger may be turned away before it listens.
        using var member = await ServeProcess.StartAsync(ArgumentsOf(0));
        using var stranger = ServeProcess.Launch(ArgumentsOf(1));

        await Until(() => member.HasExited || stranger.HasExited, hasEnded => hasEnded);
        Assert.Contains("Certificate pinning failed", member.Output + stranger.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Three_nodes_over_TLS_outlive_a_killed_holder_and_a_paused_one()
    {
        var connection = database.Create();
        using var certificate = Certificates.WritePem(folder["nodes.pem"]);
        using var broker = new Broker();
        using var nodes = new Nodes(
            3,
            [
                "--postgres",
                connection,
                "--case",
                "gilroy",
                "--cluster-certificate",
                folder["nodes.pem"],
                .. broker.ServeArguments,
            ]
        );
        await nodes.StartAsync();
        var assignments = broker.Watch(broker.Settings.Publishing.AssignmentsTopic);
        var work = new Queue<ComponentId>(Scenarios.Gilroy.Draw(6).Damage.Select(damage => damage.Component));
        var sent = 0;
        object NextCompletion() =>
            new
            {
                id = $"e{++sent}",
                type = "repair.completed",
                component = work.Dequeue().Value,
            };
        async Task<int> HolderAsync()
        {
            foreach (var node in nodes.Running)
            {
                Assert.Equal(200, (await node.Api.PostAsync("gilroy", NextCompletion())).Status);
            }

            await nodes[0].Api.SettledAsync("gilroy", sent);
            return await Until(
                () =>
                    Enumerable
                        .Range(0, 3)
                        .FirstOrDefault(
                            index =>
                                nodes[index]
                                    .Output.Contains(
                                        $"event e{sent}: repair.completed stored",
                                        StringComparison.Ordinal
                                    ),
                            -1
                        ),
                index => index >= 0
            );
        }

        Task PublishedAsync(Api api) =>
            Until(
                async () => ((await api.GetAsync("gilroy/plan")).Json, Topic: Broker.LastOrders(assignments, "gilroy")),
                seen => seen.Json.Number("epoch") == sent && Broker.OrdersOf(seen.Json) == seen.Topic
            );

        // A case of several parcels, through every node, so that two of them pass it on.
        var large = new
        {
            components = Enumerable
                .Range(0, 20_000)
                .Select(number => new
                {
                    id = $"N{number}",
                    source = number == 0,
                    connects_to = $"N{number / 2}",
                }),
        };
        Assert.Equal(
            [200, 200, 201],
            (await Task.WhenAll(nodes.Running.Select(node => node.Api.PutAsync("größe x", large))))
                .Select(reply => reply.Status)
                .Order()
        );
        Assert.Equal(404, (await nodes[1].Api.PostAsync("mistyped", new { type = "recovery.closed" })).Status);

        var killed = await HolderAsync();
        var clock = Stopwatch.StartNew();
        nodes.Kill(killed);
        await broker.SendAsync(
            "gilroy",
            new
            {
                id = "stand-down",
                type = "crew.unavailable",
                crew = "C1",
            }
        );
        sent++;
        await PublishedAsync(nodes.Running.First().Api);
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"Assignments were back {clock.Elapsed.TotalSeconds:0.0} s after the kill"
        );

        await nodes.StartAsync();
        var paused = nodes[await HolderAsync()];
        var survivor = nodes.Running.First(node => node != paused).Api;
        paused.Signal("STOP");
        var late = paused.Api.PostAsync(
            "gilroy",
            new
            {
                id = "late",
                type = "crew.unavailable",
                crew = "C2",
            }
        );
        var completion = NextCompletion();
        await Until(() => survivor.PostAsync("gilroy", completion), reply => reply.Status == 200);
        await PublishedAsync(survivor);
        paused.Signal("CONT");

        Assert.Equal(1, await paused.ExitAsync());
        Assert.NotEqual(
            200,
            await late.ContinueWith(reply => reply.IsCompletedSuccessfully ? reply.Result.Status : 0, Cancel)
        );
        Assert.Equal(sent, (await survivor.SettledAsync("gilroy")).Number("epoch"));

        // What a woken node had queued for Kafka, here C1's first orders, does not stay the last word.
        var stale = assignments.First(message => message.Key == "gilroy/C1");
        await broker.SendAsync(
            new Message<string?, byte[]> { Key = stale.Key, Value = stale.Value },
            broker.Settings.Publishing.AssignmentsTopic
        );
        await Until(() => assignments.Count(message => message.Value.SequenceEqual(stale.Value)), count => count > 1);
        await PublishedAsync(survivor);
        var sequences = assignments
            .Where(message => message.Key == stale.Key)
            .Select(message => JsonElement.Parse(Encoding.UTF8.GetString(message.Value)).Number("sequence"))
            .ToList();
        Assert.Equal(sequences.Max(), sequences[^1]);
        Assert.All(nodes.Running, node =>
            Assert.DoesNotContain(Database.Password, node.Output, StringComparison.Ordinal)
        );
    }
}
