using System.Text.Json;
using Avro;
using Avro.Generic;
using Confluent.Kafka;
using Confluent.SchemaRegistry;
using Confluent.SchemaRegistry.Serdes;
using Microsoft.AspNetCore.Http;
using Recovery.Ingest;

namespace Recovery.Tests;

/// <summary>Confluent's own serializers write the messages. The registry is a stand-in.</summary>
public sealed class SchemaRegistryTests : IDisposable
{
    private static readonly RecordSchema EventSchema = (RecordSchema)
        Avro.Schema.Parse("""
            {"type": "record", "name": "FieldEvent", "fields": [
              {"name": "type", "type": "string"},
              {"name": "time", "type": {"type": "long", "logicalType": "timestamp-millis"}},
              {"name": "component", "type": "string"},
              {"name": "customers", "type": ["null", "int"]},
              {"name": "urgent", "type": ["null", "boolean"]}
            ]}
            """);

    private readonly Folder folder = new();
    private readonly Broker broker = new();
    private readonly List<JsonElement> schemas = [];
    private volatile int failure;

    private string Topic => broker.Settings.Intake.EventsTopic;

    public void Dispose()
    {
        broker.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task Avro_and_json_schema_are_read_and_a_null_clears_nothing()
    {
        await using var registry = await StartRegistryAsync();
        using var client = ClientOf(registry);
        await using var served = await StartAsync(registry);
        var byTopic = SubjectNameStrategy.Topic;
        var key = await new AvroSerializer<string>(client, new AvroSerializerConfig { SubjectNameStrategy = byTopic })
            .SerializeAsync("storm", new SerializationContext(MessageComponentType.Key, Topic));
        var json = await new JsonSerializer<Ticket>(client, new JsonSerializerConfig { SubjectNameStrategy = byTopic })
            .SerializeAsync(new Ticket("outage.reported", "J", 100), new(MessageComponentType.Value, Topic));
        var config = new ProducerConfig { BootstrapServers = broker.Settings.Brokers };
        using var framed = new ProducerBuilder<byte[], byte[]>(config).Build();

        var report = await AvroAsync(client, "outage.reported", 1, 5, true);
        await framed.ProduceAsync(Topic, new() { Key = key, Value = report }, Cancel);
        await SendAsync(await AvroAsync(client, "job.amended", 2, 7, null));
        await SendAsync(json);

        await OutAsync(served, 107);
        Assert.True((await served.Api.GetAsync("storm/jobs/T")).Json.GetProperty("urgent").GetBoolean());
        var log = await served.Api.LogAsync("storm");
        var first = log.First(entry => entry.Event is OutageReported { Ticket.Urgent: true });
        Assert.Equal(Story.Start.AddHours(1), first.Time);
        var credentials = $"Basic {Convert.ToBase64String("me:p@ss"u8)}";
        Assert.Contains(registry.Requests, request => request.Authorization == credentials);
        Assert.DoesNotContain("p%40ss", served.Log);
    }

    [Theory]
    [InlineData(503)]
    [InlineData(401)]
    [InlineData(404)]
    [InlineData(200)]
    public async Task A_registry_that_is_down_holds_intake_shows_in_health_and_makes_no_dead_letter(int status)
    {
        await using var registry = await StartRegistryAsync();
        using var client = ClientOf(registry);
        var message = await AvroAsync(client, "outage.reported", 1, 5, null);
        failure = status;
        await using var served = await StartAsync(registry);
        await served.Api.PartIsAsync("schema_registry", "degraded", "will wait");

        await SendAsync(message);
        await broker.SendAsync("storm", new { type = "outage.reported", component = "After", customers = 1 });

        await served.Api.PartIsAsync("schema_registry", "down", "Messages from Kafka wait");
        await served.ReadyAsync();
        await OutAsync(served, 0);
        failure = 0;
        await OutAsync(served, 6);
        await served.Api.PartIsAsync("schema_registry", "up");
        Assert.Empty((await served.Api.GetAsync("/api/dead-letters")).Json.EnumerateArray());
    }

    [Fact]
    public async Task A_message_that_can_never_be_read_is_a_dead_letter_and_holds_up_nothing()
    {
        await using var registry = await StartRegistryAsync();
        using var client = ClientOf(registry);
        await using var served = await StartAsync(registry);
        var good = await AvroAsync(client, "outage.reported", 1, 5, null);
        const string Chain = """{"type": "record", "name": "N", "fields": [{"name": "next", "type": ["null", "N"]}]}""";
        schemas.Add(JsonSerializer.SerializeToElement(new { schema = Chain }));
        schemas.Add(JsonSerializer.SerializeToElement(new { schema = "syntax = 'proto3';", schemaType = "PROTOBUF" }));

        await SendAsync([0, 0, 0, 0, 99, 1]);
        await SendAsync(good[..9]);
        await SendAsync([0, 0, 0, 0, 2, .. Enumerable.Repeat((byte)2, 500_000), 0]);
        await SendAsync([0, 0, 0, 0, 3, 0]);
        await SendAsync(good);

        await OutAsync(served, 5);
        var letters = await Until(
            async () => (await served.Api.GetAsync("/api/dead-letters")).Json.EnumerateArray().ToList(),
            all => all.Count == 4
        );
        string[] causes = ["schema 99", "schema 1", "contains itself", "Protobuf is not read"];
        Assert.Equal(causes, letters.Select(each => each.Text("cause")!), (part, all) => all.Contains(part));
    }

    [Fact]
    public async Task Without_a_registry_the_dead_letter_names_the_option()
    {
        var message = new ConsumeResult<byte[]?, byte[]?> { Message = new() { Value = [0, 0, 0, 0, 1, 2] } };

        var arrival = Assert.Single(await MessageReader.Plain.ReadAsync(message));

        Assert.Contains("--schema-registry", arrival.Refusal!.Cause);
    }

    private static CachedSchemaRegistryClient ClientOf(StandIn registry) =>
        new(new SchemaRegistryConfig { Url = registry.Url.ToString() });

    private static async Task OutAsync(Served served, int customers) =>
        await Until(
            async () => (Out: (await served.Api.GetAsync("storm")).Json.Number("customers_out"), served.Log),
            seen => seen.Out == customers
        );

    private Task<byte[]> AvroAsync(ISchemaRegistryClient client, string type, int hour, int customers, bool? urgent)
    {
        var record = new GenericRecord(EventSchema);
        record.Add("type", type);
        record.Add("time", Story.Start.AddHours(hour).UtcDateTime);
        record.Add("component", "T");
        record.Add("customers", customers);
        record.Add("urgent", urgent);
        var config = new AvroSerializerConfig { SubjectNameStrategy = SubjectNameStrategy.Topic };
        return new AvroSerializer<GenericRecord>(client, config)
            .SerializeAsync(record, new(MessageComponentType.Value, Topic));
    }

    private async Task SendAsync(byte[] value) => await broker.SendAsync(new() { Key = "storm", Value = value });

    private async Task<StandIn> StartRegistryAsync()
    {
        var registry = await StandIn.StartAsync();
        registry.Answer = Answer;
        return registry;
    }

    private string Answer(StandIn.Request request, HttpResponse response)
    {
        if (failure != 0)
        {
            response.StatusCode = failure;
            return "<html>A proxy's page</html>";
        }

        if (request.Path.EndsWith("/versions", StringComparison.Ordinal))
        {
            schemas.Add(JsonElement.Parse(request.Body));
            return $$"""{"id": {{schemas.Count}}}""";
        }

        var id = int.Parse(request.Path.Split("/schemas/ids/")[1], null);
        response.StatusCode = id >= 1 && id <= schemas.Count ? 200 : 404;
        return response.StatusCode == 200
            ? schemas[id - 1].GetRawText()
            : """{"error_code": 40403, "message": "Schema not found"}""";
    }

    private async Task<Served> StartAsync(StandIn registry)
    {
        var address = $"http://me:p%40ss@{registry.Url.Authority}";
        string[] args = ["--data", folder.Path, "--schema-registry", address, .. broker.ServeArguments];
        var served = await Served.StartCommandAsync(args);
        await served.ReadyAsync();
        await served.Api.PutAsync("storm", new { settings = new { clock = "event", start = Words.Time(Story.Start) } });
        return served;
    }

    private sealed record Ticket(
        [property: Newtonsoft.Json.JsonProperty("type")] string Type,
        [property: Newtonsoft.Json.JsonProperty("component")] string Component,
        [property: Newtonsoft.Json.JsonProperty("customers")] int Customers
    );
}
