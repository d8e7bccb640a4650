using System.Text.Json;
using Confluent.Kafka;

namespace Recovery.Tests;

/// <summary>
/// Each kind of fault, from its beginning to its end. A delay here is the length of a fault, not a hope that something
/// has happened.
/// </summary>
internal sealed class FaultInjector(Deployment site, Random random)
{
    private int count;

    /// <summary>Recoveries that a fault has opened, each of which must end with 15 customers out.</summary>
    public List<string> SideRecoveries { get; } = [];

    /// <summary>The texts of the messages that must be dead letters.</summary>
    public List<string> BadMessages { get; } = [];

    /// <summary>Each kind once. Then, to make 25, more of those that have found the most.</summary>
    public (string Name, Func<Task> Inject)[] Round => [.. Kinds, Kinds[0], Kinds[0], Kinds[0], .. Kinds[1..8]];

    public (string Name, Func<Task> Inject)[] Kinds =>
        [
            ("kill -9", KillAsync),
            ("broker outage", () => DuringAsync(() => site.Mock.SetUp(false), LastAsync, () => site.Mock.SetUp(true))),
            ("database outage", () => DuringAsync(site.Database.Crash, LastAsync, site.Database.Start)),
            ("refused writes", RefuseWritesAsync),
            ("rebalance", site.Broker.IntrudeAsync),
            ("fatal producer error", () => FailProduceAsync(ErrorCode.ClusterAuthorizationFailed)),
            ("read-only database", ReadOnlyAsync),
            ("plans topic refused", RefusePlansAsync),
            ("message too large", () => FailProduceAsync(ErrorCode.MsgSizeTooLarge)),
            ("dead-letter topic missing", MissDeadLetterTopicAsync),
            ("events topic forbidden", ForbidEventsAsync),
            ("events before their opening", () => OpenSideRecoveryAsync(isLate: true)),
            ("start without the skill", () => OpenSideRecoveryAsync(isLate: false)),
            ("sign-in provider down", LoseProviderAsync),
            ("token withdrawn", WithdrawAsync),
        ];

    private static async Task DuringAsync(Action begin, Func<Task> meanwhile, Action end)
    {
        begin();
        await meanwhile();
        end();
    }

    private Task LastAsync() => Task.Delay(random.Next(200, 2500), Cancel);

    private Task SomeNodeSaysAsync(string cause) =>
        site.UntilAnswersAsync("/health", replies =>
            replies.Any(reply => reply.Status == 503 && reply.Body.Contains(cause, StringComparison.Ordinal))
        );

    private async Task KillAsync()
    {
        site.Nodes.Kill(random.Next(site.Nodes.Count));
        await LastAsync();
        await site.Nodes.StartAsync();
    }

    private Task RefuseWritesAsync() =>
        DuringAsync(
            () => Database.Sql(site.Connection, "ALTER TABLE journal ADD CONSTRAINT full_disk CHECK (false) NOT VALID"),
            LastAsync,
            () => Database.Sql(site.Connection, "ALTER TABLE journal DROP CONSTRAINT full_disk")
        );

    private Task FailProduceAsync(ErrorCode error)
    {
        site.Mock.FailNext(FaultyBroker.Request.Produce, error, random.Next(2, 8));
        return LastAsync();
    }

    private Task ReadOnlyAsync() =>
        DuringAsync(
            () => site.Database.SetReadOnly(true),
            () =>
                site.UntilAnswersAsync("/health/ready", replies =>
                    replies.All(reply => reply.Body.Contains("read-only", StringComparison.Ordinal))
                ),
            () => site.Database.SetReadOnly(false)
        );

    private Task RefusePlansAsync()
    {
        var topic = site.Broker.Settings.Publishing.PlansTopic;
        var error = random.Next(2) == 0 ? ErrorCode.TopicAuthorizationFailed : ErrorCode.UnknownTopicOrPart;
        return DuringAsync(
            () => site.Mock.SetTopicError(topic, error),
            () => SomeNodeSaysAsync(topic),
            () => site.Mock.SetTopicError(topic, ErrorCode.NoError)
        );
    }

    private async Task MissDeadLetterTopicAsync()
    {
        var topic = site.Broker.Settings.Intake.DeadLetterTopic;
        site.Mock.SetTopicError(topic, ErrorCode.UnknownTopicOrPart);
        BadMessages.Add($"not an event {++count}");
        await site.ProduceAsync("north", BadMessages[^1]);
        await SomeNodeSaysAsync($"{topic} is missing");
        await site.UntilAnswersAsync("/api/dead-letters", replies =>
            replies[0].Body.Contains($"\"{BadMessages[^1]}\"", StringComparison.Ordinal)
        );
        site.Mock.SetTopicError(topic, ErrorCode.NoError);
    }

    private Task ForbidEventsAsync() =>
        DuringAsync(
            () => site.Mock.FailNext(FaultyBroker.Request.Fetch, ErrorCode.TopicAuthorizationFailed, 100_000),
            () => SomeNodeSaysAsync($"not authorised for the topic {site.Broker.Settings.Intake.EventsTopic}"),
            () => site.Mock.StopFailing(FaultyBroker.Request.Fetch)
        );

    private async Task OpenSideRecoveryAsync(bool isLate)
    {
        var id = $"side-{++count}";
        var opening = new
        {
            type = "recovery.opened",
            crews = new[] { new { id = "A", skills = "line" }, new { id = "B", skills = "cable" } },
        };
        object[] events =
        [
            new
            {
                id = "1",
                type = "outage.reported",
                component = "T",
                customers = 10,
                skill = "cable",
            },
            new
            {
                id = "2",
                type = "repair.started",
                component = "T",
                crew = "A",
            },
            new
            {
                id = "3",
                type = "crew.unavailable",
                crew = "B",
            },
            Events.Ticket("U", 5),
        ];
        SideRecoveries.Add(id);
        foreach (var happened in isLate ? events : events.Prepend(opening))
        {
            await site.ProduceAsync(id, happened);
        }

        if (isLate)
        {
            await site.UntilAnswersAsync($"/api/dead-letters?recovery={id}", replies =>
                replies[0].Body.Contains("held", StringComparison.Ordinal)
            );
            await site.PostAsync($"{id}/events", JsonSerializer.SerializeToUtf8Bytes(opening), random.Next(3));
        }
    }

    private async Task LoseProviderAsync()
    {
        site.Provider.IsUp = false;
        site.RotateKey();
        await site.UntilAnswersAsync("/api/me", replies => replies.All(reply => reply.Status == 503));
        site.Provider.IsUp = true;
    }

    private async Task WithdrawAsync()
    {
        var name = $"lost {++count}";
        var token = site.LocalToken(name);
        await site.UntilAnswersAsync("/api/me", replies => replies.All(reply => reply.Status == 200), token);
        await site.PostAsync("/api/withdrawals", JsonSerializer.SerializeToUtf8Bytes(new { name }), random.Next(3));
        await site.UntilAnswersAsync("/api/me", replies => replies.All(reply => reply.Status == 401), token);
    }
}
