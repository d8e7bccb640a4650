using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Recovery.Domain;

/// <summary>The one dialect of JSON that Recovery writes, and the way in for JSON that others wrote.</summary>
public static class Json
{
    public static JsonSerializerOptions Options { get; } = CreateOptions();

    private static readonly JsonDocumentOptions Reading = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        AllowDuplicateProperties = false,
    };

    /// <exception cref="InvalidInputException">The bytes are not JSON.</exception>
    public static JsonElement Parse(ReadOnlySpan<byte> utf8, string where = "")
    {
        utf8 = utf8.StartsWith(Encoding.UTF8.Preamble) ? utf8[Encoding.UTF8.Preamble.Length..] : utf8;
        if (!System.Text.Unicode.Utf8.IsValid(utf8))
        {
            throw new InvalidInputException(where, "Malformed JSON: the text is not UTF-8.");
        }

        try
        {
            return JsonElement.Parse(utf8, Reading);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw Malformed(where, error);
        }
    }

    internal static InvalidInputException Malformed(string where, Exception error)
    {
        var at = error is JsonException { LineNumber: { } line, BytePositionInLine: { } column }
            ? $" at line {line + 1}, column {column + 1}"
            : "";
        return new InvalidInputException(where, $"Malformed JSON{at}: {error.Message.Split(" LineNumber:")[0]}");
    }

    private static JsonSerializerOptions CreateOptions()
    {
        var options = new JsonSerializerOptions
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            // This JSON goes to files, topics and API clients, never into a page as markup.
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower), new TimeConverter() },
            TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        };
        options.MakeReadOnly();
        return options;
    }

    private sealed class TimeConverter : JsonConverter<DateTimeOffset>
    {
        public override DateTimeOffset Read(
            ref Utf8JsonReader reader,
            Type typeToConvert,
            JsonSerializerOptions options
        ) => reader.GetDateTimeOffset();

        public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) =>
            writer.WriteStringValue(Words.Time(value));
    }
}
