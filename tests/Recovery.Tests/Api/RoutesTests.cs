using System.Text;

namespace Recovery.Tests;

public sealed class RoutesTests : IAsyncLifetime
{
    private static readonly object Opening = new
    {
        components = Story.Feeder,
        damage = new[] { new { component = "A", state = "minor" }, new { component = "C", state = "minor" } },
        crews = new[] { new { id = "Line 1/north" } },
    };

    private readonly Folder data = new();
    private Served served = null!;

    private Api Api => served.Api;

    public async ValueTask InitializeAsync()
    {
        served = await Served.StartAsync(data);
        Assert.Equal(201, (await Api.PutAsync("storm", Opening)).Status);
    }

    public async ValueTask DisposeAsync()
    {
        await served.DisposeAsync();
        data.Dispose();
    }

    [Fact]
    public async Task A_recovery_runs_over_HTTP_alone()
    {
        Assert.Equal("A", (await Api.GetAsync("storm/plan")).Json.Assignments()["Line 1/north"]);
        var done = new
        {
            id = "e1",
            type = "repair.completed",
            component = "A",
        };

        Assert.Equal(
            """{"accepted":1,"duplicates":0,"epoch":1,"warnings":[]}""",
            (await Api.PostAsync("storm", done)).Body
        );
        var status = (await Api.GetAsync("storm")).Json;
        Assert.Equal(
            (1, 1, 160, 10),
            (
                status.Number("epoch"),
                status.Number("damaged"),
                status.Number("customers_total"),
                status.Number("customers_out")
            )
        );
        Assert.Equal(
            """{"accepted":0,"duplicates":1,"epoch":1,"warnings":[]}""",
            (await Api.PostAsync("storm", done)).Body
        );

        await Api.SettledAsync("storm");
        var crew = (await Api.GetAsync("storm/crews/Line%201%2Fnorth")).Json;
        Assert.Equal(("C", "assigned"), (crew.Text("component"), crew.Text("status")));
        Assert.Equal("storm", Assert.Single((await Api.GetAsync("/api/recoveries")).Json.EnumerateArray()).Text("id"));
        Assert.Equal(200, (await Api.GetAsync("/health/ready")).Status);

        var estimates = (
            await Until(() => Api.GetAsync("storm/estimates"), reply => reply.Json.Number("epoch") == 1)
        ).Json;
        var load = Assert.Single(estimates.Items("loads"));
        Assert.Equal(("C", 10), (load.Text("component"), load.Number("customers")));
        Assert.True(load.GetProperty("p10").GetDateTimeOffset() < load.GetProperty("p90").GetDateTimeOffset());

        var log = (await Api.GetAsync("storm/log")).Body;
        Assert.Equal(
            ["recovery.opened", "plan.issued", "repair.completed", "plan.issued"],
            log.TrimEnd()
                .Split('\n')
                .Select(line => Domain.Json.Parse(Encoding.UTF8.GetBytes(line)).Text("type"))
                .Where(type => type != "estimates.issued")
        );
        Assert.Equal(log, (await Cli.RunAsync("export", "storm", "--data", data.Path)).Out);
        Assert.Contains("Did you mean 'storm'?", (await Cli.RunAsync("export", "strm", "--data", data.Path)).Errors);
    }

    [Fact]
    public async Task Errors_are_problem_details_with_the_cause()
    {
        await Api.PostAsync(
            "storm",
            new
            {
                id = "e1",
                type = "repair.completed",
                component = "A",
            }
        );
        (Api.Reply Reply, int Status, string Cause)[] errors =
        [
            (await Api.PostAsync("storm", new StringContent("{oops")), 400, "Malformed JSON"),
            (
                await Api.PostAsync(
                    "storm",
                    new
                    {
                        id = "e1",
                        type = "repair.completed",
                        component = "C",
                    }
                ),
                409,
                "different content"
            ),
            (
                await Api.PostAsync(
                    "storm",
                    new
                    {
                        type = "damage.reported",
                        component = "Z",
                        state = "minor",
                    }
                ),
                422,
                "Unknown component"
            ),
            (
                await Api.PostAsync("storm", new { type = "recovery.closed", recovery = "other" }),
                422,
                "is for recovery"
            ),
            (await Api.PostAsync("nowhere", new { type = "recovery.closed" }), 404, "Unknown recovery"),
            (await Api.GetAsync("nowhere/plan"), 404, "Unknown recovery"),
            (await Api.GetAsync("storm/crews/nobody"), 404, "Unknown crew"),
            (await Api.GetAsync("/nothing"), 404, "Not Found"),
            (await Api.PutAsync("storm", new { }), 409, "already open"),
            (
                await Api.PutAsync("bad", new { components = new[] { new { id = "A", customers = -1 } } }),
                400,
                "components[0]: customers"
            ),
        ];

        Assert.All(errors, error =>
        {
            Assert.Equal((error.Status, "application/problem+json"), (error.Reply.Status, error.Reply.MediaType));
            Assert.Contains(error.Cause, error.Reply.Body);
        });
    }

    [Fact]
    public async Task The_good_events_of_an_array_are_stored_and_the_bad_one_is_named()
    {
        var reply = await Api.PostAsync(
            "storm",
            new[]
            {
                new { type = "repair.completed", component = "A" },
                new { type = "repair.done", component = "B" },
                new { type = "repair.completed", component = "C" },
            }
        );

        Assert.Equal(
            (400, 2, 1),
            (reply.Status, reply.Json.Number("accepted"), Assert.Single(reply.Json.Items("refused")).Number("index"))
        );
        Assert.Equal(0, (await Api.GetAsync("storm")).Json.Number("damaged"));
    }

    [Fact]
    public async Task A_recovery_opens_from_case_files_and_opening_it_again_changes_nothing()
    {
        static MultipartFormDataContent Form() =>
            new()
            {
                { new StringContent("id;source;customers\nS;yes;1.200\n"), "files", "components.csv" },
                { new StringContent("component,state\nS,minor\n"), "damage", "survey 3.csv" },
            };

        Assert.Equal(201, (await Api.PutAsync("Süd feeder", Form())).Status);
        Assert.Equal(200, (await Api.PutAsync("Süd feeder", Form())).Status);
        Assert.Equal(1200, (await Api.SettledAsync("Süd feeder")).Number("customers_out"));
    }

    [Theory]
    [InlineData("Host", "rebound.example")]
    [InlineData("Origin", "http://other.example")]
    public async Task Another_sites_page_is_refused(string header, string value)
    {
        Api.Http.DefaultRequestHeaders.Add(header, value);

        Assert.Equal(403, (await Api.PostAsync("storm", new { type = "recovery.closed" })).Status);
    }

    [Fact]
    public async Task A_second_service_on_the_folder_is_refused()
    {
        var second = await Cli.RunAsync("serve", "--data", data.Path, "--urls", "http://127.0.0.1:0");

        Assert.Equal(2, second.Status);
        Assert.Contains("Another Recovery service", second.Errors);
    }
}
