using System.Text.Json;
using System.Text.Json.Serialization;

namespace Recovery.Domain;

/// <summary>
/// An id that is written as plain text. Ids are case-sensitive and sort as people count: L2 before L10.
/// </summary>
public interface ITextId<TSelf> : IComparable<TSelf>
    where TSelf : ITextId<TSelf>
{
    string Value { get; }

    static abstract TSelf From(string value);
}

[JsonConverter(typeof(TextIdConverter<ComponentId>))]
public readonly record struct ComponentId(string Value) : ITextId<ComponentId>
{
    public static ComponentId From(string value) => new(value);

    public int CompareTo(ComponentId other) => NaturalOrder.Compare(Value, other.Value);

    public override string ToString() => Value;
}

[JsonConverter(typeof(TextIdConverter<CrewId>))]
public readonly record struct CrewId(string Value) : ITextId<CrewId>
{
    public static CrewId From(string value) => new(value);

    public int CompareTo(CrewId other) => NaturalOrder.Compare(Value, other.Value);

    public override string ToString() => Value;
}

[JsonConverter(typeof(TextIdConverter<RecoveryId>))]
public readonly record struct RecoveryId(string Value) : ITextId<RecoveryId>
{
    private const int MaxLength = 200;

    /// <summary>The journal keeps its own records under ids that begin so.</summary>
    private static readonly string[] ReservedStarts = ["/", "published/"];

    /// <summary>
    /// The first half of a <c>recovery/crew</c> key. An id with a slash is escaped, and begins with a slash so that it
    /// is no other's.
    /// </summary>
    internal string InKey => Value.Contains('/', StringComparison.Ordinal) ? $"/{Uri.EscapeDataString(Value)}" : Value;

    /// <summary>Checks the text: a recovery's id is a path segment, and its id in the journal.</summary>
    /// <exception cref="InvalidInputException">The text cannot name a recovery.</exception>
    public static RecoveryId From(string value) =>
        value.Trim() is { Length: > 0 and <= MaxLength } id
        && id is not ("." or "..")
        && !id.Any(char.IsControl)
        && !Array.Exists(ReservedStarts, start => id.StartsWith(start, StringComparison.Ordinal))
            ? new(id)
            : throw new InvalidInputException(
                $"{Words.Quote(value)} cannot name a recovery. "
                    + $"Use 1 to {MaxLength} characters on one line, not just dots, "
                    + "and begin with neither '/' nor 'published/'."
            );

    public int CompareTo(RecoveryId other) => NaturalOrder.Compare(Value, other.Value);

    public override string ToString() => Value;
}

internal sealed class TextIdConverter<T> : JsonConverter<T>
    where T : ITextId<T>
{
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        T.From(reader.GetString() ?? throw new JsonException("An id cannot be null."));

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.Value);

    public override T ReadAsPropertyName(
        ref Utf8JsonReader reader,
        Type typeToConvert,
        JsonSerializerOptions options
    ) => Read(ref reader, typeToConvert, options);

    public override void WriteAsPropertyName(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WritePropertyName(value.Value);
}
