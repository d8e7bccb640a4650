using System.Diagnostics;
using System.Net.ServerSentEvents;
using System.Text;
using System.Text.Json;
using Json.Schema;
using NetTopologySuite.Features;
using NetTopologySuite.IO.Converters;

namespace Recovery.Tests;

/// <summary>What outside programs are promised: the topics' schemas, the stream and GeoJSON.</summary>
public sealed class ContractTests : IDisposable
{
    private static readonly JsonSerializerOptions GeoJson = new() { Converters = { new GeoJsonConverterFactory() } };

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Real_messages_hold_to_the_schemas_that_the_AsyncAPI_file_names()
    {
        using var broker = new Broker();
        await using var served = await Served.StartAsync(folder, broker.Settings);
        await broker.SendAsync("g", Report.Opening(new("g"), Scenarios.Gilroy.Draw(6)));
        await broker.SendAsync("g", new { type = "crew.unavailable", crew = "C1" });
        await broker.SendAsync(
            "g",
            new
            {
                type = "damage.reported",
                component = "nowhere",
                state = "minor",
            }
        );
        var channels = (await served.Api.GetAsync("/asyncapi.json")).Json.GetProperty("channels");

        foreach (var channel in channels.EnumerateObject().Select(entry => entry.Value))
        {
            var part = channel.GetProperty("messages").EnumerateObject().Single().Value.EnumerateObject().Last();
            var schema = JsonSchema.Build((await served.Api.GetAsync($"/{part.Value.Text("$ref")}")).Json);
            var messages = broker.Watch(
                channel.Text("address")!.Replace("recovery", broker.Settings.Intake.Group, StringComparison.Ordinal)
            );
            await Until(
                () => messages.Count,
                count => count >= (part.Value.Text("$ref")!.Contains("assignment", StringComparison.Ordinal) ? 29 : 1)
            );

            Assert.All(messages, message =>
                Assert.True(
                    schema
                        .Evaluate(
                            part.Name == "headers"
                                ? JsonSerializer.SerializeToElement(
                                    message.Headers.ToDictionary(
                                        header => header.Key,
                                        header => Encoding.UTF8.GetString(header.GetValueBytes())
                                    )
                                )
                                : JsonElement.Parse(message.Value)
                        )
                        .IsValid
                )
            );
            Assert.False(schema.Evaluate(JsonElement.Parse("""{"type": "repair.completed"}""")).IsValid);
        }

        var metrics = (await served.Api.GetAsync("/metrics")).Body;
        Assert.All(
            ["consumer_lag", "event_to_assignment_seconds_bucket", "decision_seconds_bucket", "fallbacks_total"],
            name => Assert.Contains($"recovery_{name}", metrics, StringComparison.Ordinal)
        );
        Assert.Matches(@"recovery_dead_letters_total\S* 1\b", metrics);
    }

    [Fact]
    public async Task The_stream_resumes_after_a_restart_with_nothing_missed_or_repeated()
    {
        List<SseItem<string>> before;
        await using (var first = await Served.StartAsync(folder))
        {
            await first.Api.PutAsync("storm", new { components = Story.Feeder });
            await first.Api.SettledAsync("storm");
            before = await ReadAsync(first, null, "plan.issued");
            await first.Api.PostAsync(
                "storm",
                new
                {
                    type = "damage.reported",
                    component = "A",
                    state = "minor",
                }
            );
        }

        await using var second = await Served.StartAsync(folder);
        var reading = ReadAsync(second, before[^1].EventId, "repair.completed");
        await second.Api.PostAsync("storm", new { type = "repair.completed", component = "A" });

        var ids = before.Concat(await reading).Select(item => int.Parse(item.EventId!, null)).ToList();
        Assert.Equal(Enumerable.Range(2, ids.Count), ids);
        Assert.Contains(await reading, item => item.EventType == "damage.reported");
    }

    [Fact]
    public async Task A_reader_that_reads_nothing_holds_up_nobody()
    {
        await using var served = await Served.StartAsync(folder);
        await served.Api.PutAsync("storm", new { components = Story.Feeder });
        using var stalled = await served.Api.Http.GetAsync(
            "storm/stream",
            HttpCompletionOption.ResponseHeadersRead,
            Cancel
        );

        // More than the sockets' buffers hold: each of these letters takes three bytes.
        var blocks = Enumerable.Repeat(
            new
            {
                type = "repair.blocked",
                component = "A",
                reason = new string('水', 500),
            },
            500
        );
        for (var round = 0; round < 30; round++)
        {
            Assert.Equal(200, (await served.Api.PostAsync("storm", blocks)).Status);
        }

        await served.Api.PostAsync("storm", new { type = "recovery.closed" });
        Assert.Equal(
            15_000,
            (await ReadAsync(served, "0", "recovery.closed")).Count(item => item.EventType == "repair.blocked")
        );
    }

    [Fact]
    public async Task GeoJson_reads_in_a_GIS_library_and_an_amendment_cannot_reopen_finished_work()
    {
        await using var served = await Served.StartAsync(folder);
        await served.Api.PutAsync("g", JsonSerializer.SerializeToNode(Scenarios.Gilroy.Draw(6), Domain.Json.Options)!);
        var job = (await served.Api.GetAsync("g/plan")).Json.Assignments()["C1"];
        var amendment = (await served.Api.GetAsync($"g/jobs/{job}")).Json.GetProperty("amendment");
        await served.Api.PostAsync("g", new { type = "repair.completed", component = job });
        Assert.Equal(200, (await served.Api.PostAsync("g", amendment)).Status);

        var layers = JsonSerializer
            .Deserialize<FeatureCollection>((await served.Api.GetAsync("g/geojson")).Body, GeoJson)!
            .ToLookup(feature => (string)feature.Attributes["layer"]);

        Assert.Equal([327, 326, 29], new[] { "component", "link", "crew" }.Select(layer => layers[layer].Count()));
        Assert.Equal(
            -121.557244,
            layers["component"].Single(feature => "Llagas".Equals(feature.Attributes["id"])).Geometry.Coordinate.X
        );
        Assert.Equal(
            "none",
            layers["component"].Single(feature => job.Equals(feature.Attributes["id"])).Attributes["damage"]
        );
    }

    [Fact]
    public async Task The_sample_apps_read_an_assignment_and_report_it_done()
    {
        Array.ForEach(["node", "kcat", "jq"], program => Needs.Program(program));
        using var broker = new Broker();
        await using var served = await Served.StartAsync(folder, broker.Settings);
        var assignments = broker.Watch(broker.Settings.Publishing.AssignmentsTopic);
        await served.Api.PutAsync("storm", JsonSerializer.SerializeToNode(Story.CaseOf(), Domain.Json.Options)!);
        static async Task<string> RunAsync(string program, string app, params string[] args)
        {
            using var process = Process.Start(
                new ProcessStartInfo(program, [Path.Combine(Needs.Root, "samples", "apps", app), .. args])
                {
                    RedirectStandardOutput = true,
                }
            )!;
            return await process.StandardOutput.ReadToEndAsync(Cancel).WaitAsync(Patience, Cancel);
        }

        Assert.Equal(
            "C1: A\nC1: B\n",
            await RunAsync("node", "crew-app.mjs", served.Url.ToString().TrimEnd('/'), "storm", "C1")
        );
        await Until(() => Broker.LastOrders(assignments, "storm"), orders => orders == "C1:B");
        Assert.Equal(
            "C1: B\n",
            await RunAsync("sh", "crew-app.sh", broker.Settings.Brokers, "storm", "C1", broker.Settings.Intake.Group)
        );
        Assert.Equal(10, (await served.Api.SettledAsync("storm", 2)).Number("customers_out"));
    }

    private static async Task<List<SseItem<string>>> ReadAsync(Served served, string? lastId, string until)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "storm/stream");
        request.Headers.Add("Last-Event-ID", lastId);
        using var response = await served.Api.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, Cancel);
        var items = new List<SseItem<string>>();
        await foreach (
            var item in SseParser.Create(await response.Content.ReadAsStreamAsync(Cancel)).EnumerateAsync(Cancel)
        )
        {
            items.Add(item);
            if (item.EventType == until)
            {
                break;
            }
        }

        return items;
    }
}
