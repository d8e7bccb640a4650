using System.Collections;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Avro;
using Avro.Generic;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Avro values as plain JSON. Avro's own JSON wraps every optional value in the name of its type.</summary>
internal static class AvroJson
{
    public static JsonNode? Of(object? value) =>
        value switch
        {
            null => null,
            GenericRecord record => ObjectOf(record.Schema.Fields.Select(field => (field.Name, record[field.Name]))),
            IDictionary<string, object> map => ObjectOf(map.Select(entry => (entry.Key, entry.Value))),
            GenericEnum symbol => symbol.Value,
            GenericFixed bytes => Convert.ToBase64String(bytes.Value),
            byte[] bytes => Convert.ToBase64String(bytes),
            string text => text,
            IEnumerable items => new JsonArray([.. items.Cast<object?>().Select(Of)]),
            DateTime time => TextOf(time),
            AvroDecimal number => (decimal)number,
            double.NaN or float.NaN => null,
            bool or int or long or float or double => JsonSerializer.SerializeToNode(value),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };

    /// <summary>The library reads such a record by recursion, so a deep one would end the process.</summary>
    /// <param name="around">The names of the records that this part of a schema lies in.</param>
    public static bool ContainsItself(JsonElement schema, string[] around)
    {
        static string ShortName(JsonElement name) => name.GetString()!.Split('.')[^1];

        if (schema.ValueKind != JsonValueKind.Object)
        {
            return schema.ValueKind == JsonValueKind.Array
                ? schema.EnumerateArray().Any(part => ContainsItself(part, around))
                : schema.ValueKind == JsonValueKind.String && around.Contains(ShortName(schema));
        }

        var isRecord = schema.TryGetProperty("fields", out _) && schema.TryGetProperty("name", out _);
        string[] within = isRecord ? [.. around, ShortName(schema.GetProperty("name"))] : around;
        return schema
            .EnumerateObject()
            .Where(member => member.Name is "type" or "fields" or "items" or "values")
            .Any(member => ContainsItself(member.Value, within));
    }

    /// <summary>Avro cannot leave a field out, so a null one says nothing, and must clear nothing.</summary>
    private static JsonObject ObjectOf(IEnumerable<(string Name, object Value)> members) =>
        new(
            members
                .Select(member => KeyValuePair.Create(member.Name, Of(member.Value)))
                .Where(member => member.Value is not null)
        );

    /// <summary>The library takes a local timestamp for UTC, and moves it into this machine's zone.</summary>
    private static string TextOf(DateTime time) =>
        time.Kind == DateTimeKind.Local
            ? time.ToUniversalTime().ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture)
            : Words.Time(new DateTimeOffset(time.Ticks, TimeSpan.Zero));
}
