using Npgsql;
using Recovery.Planner;

namespace Recovery.Tests;

public sealed class PostgresTests : IDisposable
{
    private readonly Database database = new();
    private readonly Folder folder = new();

    public void Dispose()
    {
        database.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task A_user_that_may_not_make_tables_is_told_at_once_and_works_with_the_least_rights()
    {
        var connection = database.Create();
        var url = database.UrlOf(connection, "service");
        Database.Sql(
            connection,
            $"CREATE USER service PASSWORD '{Database.Password}'; REVOKE CREATE ON SCHEMA public FROM PUBLIC"
        );

        var refused = await ServeProcess.RunAsync("--postgres", url);
        Assert.Equal(2, refused.Status);
        Assert.Contains(
            "may not make the tables",
            Assert.Single(refused.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        );

        database.Psql(connection, "service=service", "infra/postgres/tables.sql");
        Assert.Contains("permission denied for table journal", (await ServeProcess.RunAsync("--postgres", url)).Output);
        Database.Sql(connection, "GRANT SELECT ON journal TO service");
        Assert.Contains("lacks INSERT on journal", (await ServeProcess.RunAsync("--postgres", url)).Output);

        database.Psql(connection, "service=service", "infra/postgres/tables.sql", "infra/postgres/least-rights.sql");
        using var broker = new Broker();
        var letters = broker.Watch(broker.Settings.Intake.DeadLetterTopic);
        await using var serve = await Served.StartCommandAsync(["--postgres", url, .. broker.ServeArguments]);
        await serve.Api.PostAsync("storm", Events.Opening);
        await broker.SendAsync("storm", "not an event");
        foreach (var batch in Enumerable.Range(0, 500).Chunk(250))
        {
            await serve.Api.PostAsync("storm", batch.Select(number => Events.Ticket($"T{number}")));
            await serve.Api.SettledAsync("storm", batch[^1] + 1);
        }

        await Until(() => letters.Count, count => count == 1);
        await Until(
            () => Database.Sql(connection, "SELECT count(DISTINCT persistence_id) FROM snapshot"),
            count => count is 2L
        );
        Assert.Equal(200, (await serve.Api.PostToAsync("/api/withdrawals", new { name = "x" })).Status);
        Assert.Equal(204, (await serve.Api.SendAsync(HttpMethod.Delete, "/api/dead-letters/1")).Status);
        await Until(() => serve.Api.GetAsync("/health"), reply => reply.Json.Text("status") == "up");
        Assert.DoesNotContain("permission denied", serve.Log, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_database_that_turns_read_only_is_not_ready_and_is_waited_for_at_the_start()
    {
        string[] args = ["--postgres", database.Create()];
        static Task IsReadOnlyAsync(Served serve) =>
            Until(
                () => serve.Api.GetAsync("/health/ready"),
                reply => reply.Status == 503 && reply.Body.Contains("read-only", StringComparison.Ordinal)
            );

        await using (var running = await Served.StartCommandAsync(args))
        {
            await running.Api.PostAsync("storm", Events.Opening);
            await running.ReadyAsync();
            database.SetReadOnly(true);

            await IsReadOnlyAsync(running);
            Assert.Equal(503, (await running.Api.PostAsync("storm", Events.Ticket("T1"))).Status);
            Assert.Equal(2, await running.Api.MetricAsync("recovery_health", "journal"));
        }

        await using var started = await Served.StartCommandAsync(args);
        await IsReadOnlyAsync(started);
        database.SetReadOnly(false);
        await started.ReadyAsync();
        Assert.Equal(200, (await started.Api.PostAsync("storm", Events.Ticket("T1"))).Status);
    }

    [Fact]
    public async Task A_URL_with_libpqs_parameters_connects_and_checks_the_certificate()
    {
        var connection = database.Create();
        Certificates.WritePem(folder["server.pem"]).Dispose();
        Certificates.WritePem(folder["other.pem"]).Dispose();
        database.UseTls(folder["server.pem"]);
        string UrlWith(string root) =>
            $"{database.UrlOf(connection)}?sslmode=require&sslrootcert={Uri.EscapeDataString(folder[root])}"
            + "&connect_timeout=10&application_name=storm%20room&target_session_attrs=read-write"
            + "&options=-c%20statement_timeout%3D60000&keepalives=1";

        await using var serve = await Served.StartCommandAsync(["--postgres", UrlWith("server.pem")]);
        await serve.ReadyAsync();

        const string OverTls =
            "SELECT bool_and(ssl) FROM pg_stat_ssl JOIN pg_stat_activity USING "
            + "(pid) WHERE application_name = 'storm room'";
        Assert.Equal(true, Database.Sql(connection, OverTls));
        Assert.Contains("target_session_attrs has no effect", serve.Log, StringComparison.Ordinal);
        using var deceived = new Postgres(UrlWith("other.pem"));
        Assert.Contains("certificate", await deceived.TroubleAsync(Cancel));
    }

    [Theory]
    [InlineData(
        "postgres://u:p%40ss+@db/r?connect_timeout=7",
        "Host=db;Port=5432;Username=u;Password=p@ss+;Database=r;Timeout=7"
    )]
    [InlineData(
        "postgresql://a:1,[::1]/r?target_session_attrs=primary",
        "Host=a:1,[::1]:5432;Database=r;Target Session Attributes=primary"
    )]
    [InlineData(
        "postgresql:///r?host=/run/postgresql&port=5433&user=u",
        "Host=/run/postgresql;Port=5433;Database=r;Username=u"
    )]
    [InlineData("postgresql://%2Frun%2Fpostgresql/r", "Host=/run/postgresql;Port=5432;Database=r")]
    [InlineData(
        "postgresql://db?sslrootcert=system&channel_binding=require",
        "Host=db;Port=5432;SSL Mode=VerifyFull;Channel Binding=Require"
    )]
    [InlineData(
        "postgresql://db?require_auth=scram-sha-256,md5,password&gssencmode=disable",
        "Host=db;Port=5432;Require Auth=ScramSHA256,MD5,Password;GSS Encryption Mode=Disable"
    )]
    [InlineData(
        "postgresql://db?sslmode=verify-full&Maximum+Pool+Size=3",
        "Host=db;Port=5432;SSL Mode=VerifyFull;Maximum Pool Size=3"
    )]
    [InlineData(@"host=db dbname=r password='a \'b'", "Host=db;Port=5432;Database=r;Password=\"a 'b\"")]
    [InlineData("host=db;password=a b=c", "Host=db;Password=a b=c")]
    public void Each_form_gives_the_settings_that_it_means(string given, string meant)
    {
        static string Sorted(NpgsqlConnectionStringBuilder settings) =>
            string.Join(';', settings.ConnectionString.Split(';').Order());

        Assert.Equal(
            Sorted(new NpgsqlConnectionStringBuilder(meant)),
            Sorted(PostgresConnectionString.Parse(given).Settings)
        );
    }

    [Theory]
    [InlineData("sslcrl=x", "sslcrl cannot be honoured")]
    [InlineData("sslrootcert=nowhere", "The file that sslrootcert names")]
    [InlineData("sslmode=hunter2", "'sslmode' is no parameter of libpq or Npgsql, or has a value")]
    [InlineData("conect_timeout=3", "'conect_timeout' is no parameter")]
    public void A_parameter_that_cannot_be_used_is_named_without_the_password(string query, string cause)
    {
        var error = Assert.Throws<InvalidInputException>(() => new Postgres($"postgresql://u:hunter2@db/r?{query}"));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", error.Message, StringComparison.Ordinal);
    }
}
