using System.Text.RegularExpressions;
using Recovery.Host;

namespace Recovery.Tests;

/// <summary>What the operations page tells an operator to do.</summary>
public sealed class OperationsTests : IDisposable
{
    private readonly Database database = new();
    private readonly Folder folder = new();

    public void Dispose()
    {
        database.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task A_database_and_a_broker_that_are_down_are_waited_for_and_a_stop_is_graceful()
    {
        var connection = database.Create();
        using var mock = new FaultyBroker();
        using var broker = new Broker(mock.Address);
        var renamed = broker.Watch("orders");
        database.Crash();
        mock.SetUp(false);
        using var serve = await ServeProcess.StartAsync(
            [
                "--case",
                "gilroy",
                "--assignments-topic",
                "orders",
                "--kafka-setting",
                "linger.ms=2",
                .. broker.ServeArguments,
            ],
            ("RECOVERY_POSTGRES", connection)
        );
        Task SaysAsync(string cause) =>
            Until(
                () => serve.Api.GetAsync("/health/ready"),
                reply => reply.Status == 503 && reply.Body.Contains(cause, StringComparison.Ordinal)
            );

        await SaysAsync("PostgreSQL at 127.0.0.1");
        Assert.Equal(
            (200, 503),
            ((await serve.Api.GetAsync("/health/live")).Status, (await serve.Api.GetAsync("gilroy")).Status)
        );
        database.Start();
        await SaysAsync("Not reading from Kafka");
        mock.SetUp(true);
        await serve.ReadyAsync();
        var delivery = await broker.SendAsync("gilroy", new { type = "crew.unavailable", crew = "C1" });
        await serve.Api.SettledAsync("gilroy", 1);
        var plan = (await serve.Api.GetAsync("gilroy/plan")).Json;

        serve.Signal("TERM");

        Assert.Equal(0, await serve.ExitAsync());
        Assert.Equal(delivery.Offset.Value + 1, broker.Committed(delivery.TopicPartition));
        await Until(() => Broker.LastOrders(renamed, "gilroy"), orders => orders == Broker.OrdersOf(plan));
        Assert.DoesNotContain(Database.Password, serve.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_backup_taken_under_way_restores_and_a_new_group_fetches_what_came_after_it(bool onPostgres)
    {
        var (live, restored) = onPostgres ? (database.Create(), database.Create()) : (null, null);
        using var broker = new Broker();
        using var copy = new Folder();
        await using (
            var first = await Served.StartAsync(folder, broker.Settings, settings => settings with { Postgres = live })
        )
        {
            await first.Api.PutAsync("storm", new { });
            await broker.SendAsync(
                "storm",
                new
                {
                    type = "outage.reported",
                    component = "T1",
                    customers = 1,
                }
            );
            await first.Api.SettledAsync("storm", 1);
            if (onPostgres)
            {
                database.DumpAndRestore(live!, restored!);
            }
            else
            {
                Assert.Equal(0, (await Cli.RunAsync("backup", "--data", folder.Path, "--out", copy.Path)).Status);
            }

            await broker.SendAsync(
                "storm",
                new
                {
                    type = "outage.reported",
                    component = "T2",
                    customers = 10,
                }
            );
            await first.Api.SettledAsync("storm", 2);
        }

        var exported = await Cli.RunAsync(
            "export",
            "storm",
            onPostgres ? "--postgres" : "--data",
            restored ?? copy.Path
        );
        Assert.Equal(
            (true, false),
            (
                exported.Out.Contains("\"T1\"", StringComparison.Ordinal),
                exported.Out.Contains("\"T2\"", StringComparison.Ordinal)
            )
        );
        var regrouped = broker.Settings with { Intake = broker.Settings.Intake with { Group = "after-restore" } };
        await using var second = await Served.StartAsync(copy, regrouped, settings =>
            settings with
            {
                Postgres = restored,
            }
        );
        Assert.Equal(11, (await second.Api.SettledAsync("storm", 2)).Number("customers_out"));
    }

    [Theory]
    [InlineData("--postgres|Host=;Password=hunter2", "This is not a connection")]
    [InlineData("--kafka|127.0.0.1:1|--kafka-setting|sasl.pasword=hunter2", "sasl.pasword")]
    [InlineData("--kafka|127.0.0.1:1|--kafka-setting|enable.auto.offset.store=true", "is set by Recovery")]
    [InlineData("--cluster-seeds|127.0.0.1:1,127.0.0.1:2,127.0.0.1:3", "Set --postgres")]
    [InlineData("--postgres|Host=127.0.0.1|--cluster-seeds|127.0.0.1:1,127.0.0.1:2", "three or more")]
    [InlineData("--urls|http://0.0.0.0:0", "--token-key")]
    public async Task Settings_that_cannot_work_are_refused_without_their_secrets(string args, string cause)
    {
        var run = await Cli.RunAsync(["serve", .. args.Split('|')]);

        Assert.Equal(2, run.Status);
        Assert.Contains(cause, run.Errors, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_lag_counts_what_the_journal_has_not_taken()
    {
        using var broker = new Broker();
        await using var served = await Served.StartAsync(folder, broker.Settings);
        Task LagIsAsync(int lag) =>
            Until(
                () => served.Api.GetAsync("/metrics"),
                reply => Regex.IsMatch(reply.Body, $@"recovery_consumer_lag\S* {lag}\b")
            );
        await served.Api.PutAsync("storm", new { });
        await served.Api.SettledAsync("storm");
        PlannerRig.Sql(
            folder,
            "CREATE TRIGGER full BEFORE INSERT ON journal BEGIN SELECT RAISE(ABORT, 'disk full'); END"
        );

        await Task.WhenAll("ABC".Select(crew => broker.SendAsync("storm", new { type = "crew.available", crew })));

        await LagIsAsync(3);
        PlannerRig.Sql(folder, "DROP TRIGGER full");
        await LagIsAsync(0);
    }

    [Fact]
    public async Task A_wrong_password_is_not_waited_for()
    {
        var run = await Cli.RunAsync("serve", "--urls", "http://127.0.0.1:0", "--postgres", database.Create() + "x");

        Assert.Equal((2, true), (run.Status, run.Errors.Contains("authentication failed", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR")]
    [InlineData("KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR")]
    [InlineData("KAFKA_TRANSACTION_STATE_LOG_MIN_ISR")]
    public void The_Compose_file_fits_Kafkas_own_topics_to_its_one_broker(string setting) =>
        Assert.Contains(
            $"{setting}: 1\n",
            File.ReadAllText(Path.Combine(Needs.Root, "infra", "compose.yaml")),
            StringComparison.Ordinal
        );

    [Fact]
    public void The_Compose_file_gives_serve_only_settings_that_it_has()
    {
        var known = new ServeCommand(new Terminal(Stream.Null, TextWriter.Null)).Options.Select(option =>
            $"RECOVERY_{option.Name[2..].Replace('-', '_').ToUpperInvariant()}"
        );
        var used = Regex
            .Matches(File.ReadAllText(Path.Combine(Needs.Root, "infra", "compose.yaml")), "RECOVERY_[A-Z_]+")
            .Select(match => match.Value)
            .ToList();

        Assert.Contains("RECOVERY_CLUSTER_SEEDS", used);
        Assert.Empty(used.Except(known));
    }
}
