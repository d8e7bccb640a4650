using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using Avro.Generic;
using Confluent.Kafka;
using Confluent.SchemaRegistry;
using Confluent.SchemaRegistry.Serdes;
using Newtonsoft.Json;
using Recovery.Domain;
using Recovery.Runtime;

namespace Recovery.Ingest;

/// <summary>The registry does not answer. The message may be good, and must be read again.</summary>
internal sealed class RegistryUnavailableException(string message, Exception cause) : IOException(message, cause);

/// <summary>Turns keys and values in Confluent's framing into JSON: a zero byte, a schema's id, and the data.</summary>
internal sealed class SchemaRegistry : IDisposable
{
    private const int FrameBytes = 5;
    private const int SchemaNotFound = 40403;
    private const string Reading = "reading";
    private const string Probing = "probing";

    private readonly CachedSchemaRegistryClient client;
    private readonly AvroDeserializer<GenericRecord> records;
    private readonly AvroDeserializer<string> texts;
    private readonly ConcurrentDictionary<string, bool> isRecursive = [];
    private readonly string address;

    /// <param name="settings">Those of Confluent's client, <c>schema.registry.url</c> among them.</param>
    /// <exception cref="InvalidInputException">The client refuses them.</exception>
    public SchemaRegistry(IReadOnlyDictionary<string, string> settings)
    {
        address = settings[SchemaRegistryConfig.PropertyNames.SchemaRegistryUrl];

        // Intake tries again by itself, and shows in health that it waits. The client counts the first try as one.
        var config = new Dictionary<string, string>(settings);
        config.TryAdd(SchemaRegistryConfig.PropertyNames.SchemaRegistryMaxRetries, "1");
        config.TryAdd(SchemaRegistryConfig.PropertyNames.SchemaRegistryRequestTimeoutMs, "5000");
        try
        {
            client = new CachedSchemaRegistryClient(config);
        }
        catch (Exception error) when (error is ArgumentException or CryptographicException)
        {
            throw new InvalidInputException("--schema-registry-setting", error.Message);
        }

        var byTopic = new AvroDeserializerConfig { SubjectNameStrategy = SubjectNameStrategy.Topic };
        records = new AvroDeserializer<GenericRecord>(client, byTopic);
        texts = new AvroDeserializer<string>(client, byTopic);
    }

    public PartHealth Health { get; } = new();

    /// <summary>Text in UTF-16 or UTF-32 may begin with a zero too, but not like an id that a registry gives.</summary>
    public static bool IsFramed(byte[]? bytes) =>
        bytes is [0, < 9, _, _, _, ..] and not [0, 0, 0xFE, 0xFF, ..];

    /// <exception cref="InvalidInputException">The bytes will never be readable.</exception>
    /// <exception cref="RegistryUnavailableException">They may be later.</exception>
    public async Task<byte[]> DecodeAsync(byte[] framed, SerializationContext context)
    {
        var id = BinaryPrimitives.ReadInt32BigEndian(framed.AsSpan(1));
        Schema? schema = null;
        try
        {
            schema = await client.GetSchemaAsync(id);
            var decoded = await DecodeAsync(framed, schema, context);
            Health.Clear(Reading);
            return decoded;
        }
        catch (Exception error) when (!IsNotFound(error) && (schema is null || IsOfRequest(error)))
        {
            Health.Report(Reading, Trouble.Down($"{CauseOf(error)} Messages from Kafka wait for it."));
            throw new RegistryUnavailableException(CauseOf(error), error);
        }
        catch (Exception error)
        {
            Health.Clear(Reading);
            throw new InvalidInputException($"The message cannot be read with schema {id}: {error.Message}");
        }
    }

    /// <summary>To hear that there is no such schema takes no more rights than reading does.</summary>
    public async Task ProbeAsync()
    {
        try
        {
            await client.GetSchemaAsync(int.MaxValue);
            Health.Clear(Probing);
        }
        catch (Exception error) when (IsNotFound(error))
        {
            Health.Clear(Probing);
        }
        catch (Exception error)
        {
            Health.Report(Probing, Trouble.Degraded($"{CauseOf(error)} Messages with a new schema will wait for it."));
        }
    }

    public void Dispose() => client.Dispose();

    /// <summary>Only the registry's own word that it has no such schema is the message's fault.</summary>
    private static bool IsNotFound(Exception error) => error is SchemaRegistryException { ErrorCode: SchemaNotFound };

    /// <summary>The library asks the registry again while it decodes.</summary>
    private static bool IsOfRequest(Exception error) =>
        error is SchemaRegistryException or HttpRequestException or OperationCanceledException or JsonException;

    private async Task<byte[]> DecodeAsync(byte[] framed, Schema schema, SerializationContext context)
    {
        switch (schema.SchemaType)
        {
            case SchemaType.Json:
                // The library's reader would rewrite times and numbers. Events are checked by their own rules anyway.
                return framed[FrameBytes..];
            case SchemaType.Avro when await ContainsItselfAsync(schema):
                throw new InvalidInputException("A record that contains itself is not read.");
            case SchemaType.Avro when schema.SchemaString.Trim() is "\"string\"" or """{"type":"string"}""":
                return Encoding.UTF8.GetBytes(await texts.DeserializeAsync(framed, isNull: false, context));
            case SchemaType.Avro:
                var record = await records.DeserializeAsync(framed, isNull: false, context);
                return Encoding.UTF8.GetBytes(AvroJson.Of(record)!.ToJsonString());
            default:
                throw new InvalidInputException($"{schema.SchemaType} is not read. Use Avro or JSON Schema.");
        }
    }

    private async Task<bool> ContainsItselfAsync(Schema schema)
    {
        foreach (var reference in schema.References ?? [])
        {
            var named = await client.GetRegisteredSchemaAsync(reference.Subject, reference.Version, false);
            if (await ContainsItselfAsync(named.Schema))
            {
                return true;
            }
        }

        return isRecursive.GetOrAdd(
            schema.SchemaString,
            text => AvroJson.ContainsItself(Json.Parse(Encoding.UTF8.GetBytes(text)), [])
        );
    }

    private string CauseOf(Exception error) =>
        $"The schema registry at {address} cannot be used: {Words.Cut(error.Message, TextLimits.Reason).TrimEnd('.')}.";
}
