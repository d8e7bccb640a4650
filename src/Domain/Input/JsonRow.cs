using System.Collections.Immutable;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Recovery.Domain;

/// <summary>A JSON object as a row. Numbers and flags may come as text, and ids as numbers.</summary>
public sealed class JsonRow : Row
{
    private Dictionary<string, IReadOnlyList<JsonRow>>? parts;

    public JsonRow(JsonElement json, string where, Faults faults)
        : base(where, faults)
    {
        Element =
            json.ValueKind == JsonValueKind.Object
                ? json
                : throw new InvalidInputException(
                    where,
                    $"Expected a JSON object in braces, but found {Words.Quote(json.GetRawText())}."
                );
    }

    internal JsonElement Element { get; }

    /// <summary>The objects within it that have been read as rows since <see cref="Row.NoteUse"/>, by field.</summary>
    internal IEnumerable<KeyValuePair<string, IReadOnlyList<JsonRow>>> Parts => parts ?? [];

    private protected override IEnumerable<string> FieldNames => Names;

    /// <summary>The whole document and the line on which it begins, where that is a file.</summary>
    private (string Name, JsonElement Root, int Line)? File { get; init; }

    /// <summary>The object in a file. A fault of one of its fields names the field's line.</summary>
    /// <exception cref="InvalidInputException">The file holds something else.</exception>
    public static JsonRow OfFile(string name, ReadOnlySpan<byte> utf8, Faults faults)
    {
        var root = Json.Parse(utf8, name);
        var line = 1 + utf8[..Math.Max(0, utf8.IndexOf(JsonMarshal.GetRawUtf8Value(root)))].Count((byte)'\n');
        return new JsonRow(root, name, faults) { File = name.Length == 0 ? null : (name, root, line) };
    }

    public IEnumerable<string> Names => Element.EnumerateObject().Select(property => property.Name);

    /// <param name="why">Follows the unknown name, as in "is not a setting".</param>
    internal void RefuseOtherThan(string[] known, string why)
    {
        foreach (var name in Names.Except(known))
        {
            Fault(name, $"{Words.Quote(name)} {why}. {Words.Suggest(name, known)}");
        }
    }

    public override ImmutableArray<string>? List(string name) =>
        Value(name) is { ValueKind: JsonValueKind.Array } array
            ?
            [
                .. array
                    .EnumerateArray()
                    .Select(item => Scalar(name, item)?.Trim() ?? "")
                    .Where(item => item.Length > 0),
            ]
            : base.List(name);

    internal JsonElement? Value(string name)
    {
        if (!Element.TryGetProperty(name, out var value) || value.ValueKind == JsonValueKind.Null)
        {
            return null;
        }

        Use(name);
        return value;
    }

    internal override bool IsCleared(string name)
    {
        if (!Element.TryGetProperty(name, out var value))
        {
            return false;
        }

        Use(name);
        return value.ValueKind is JsonValueKind.Null or JsonValueKind.False
            || (value.ValueKind == JsonValueKind.Array && value.GetArrayLength() == 0);
    }

    internal override bool HasValue(string name) =>
        Element.TryGetProperty(name, out var value)
        && value.ValueKind != JsonValueKind.Null
        && !(value.ValueKind == JsonValueKind.String && JsonMarshal.GetRawUtf8Value(value).Trim("\" "u8).IsEmpty);

    internal override bool Says(string name, string? text) =>
        Element.TryGetProperty(name, out var value)
        && text is not null
        && (value.ValueKind == JsonValueKind.String ? value.ValueEquals(text) : value.GetRawText() == text);

    internal JsonRow? Child(string name)
    {
        if (parts?.GetValueOrDefault(name) is [var known])
        {
            return known;
        }

        return Value(name) is { } value
            ? WithUseNoted(name, [new JsonRow(value, PathTo(name), Faults) { File = File }])[0]
            : null;
    }

    /// <summary>An object that is taken as it stands, so that none of its fields is unused.</summary>
    internal JsonElement? Whole(string name) =>
        Value(name) is { } value ? new JsonRow(value, PathTo(name), Faults).Element : null;

    internal override void Fault(string name, string message)
    {
        if (
            File is var (file, root, first)
            && Element.TryGetProperty(name, out var value)
            && JsonMarshal.GetRawUtf8Value(root).Overlaps(JsonMarshal.GetRawUtf8Value(value), out var offset)
        )
        {
            var line = first + JsonMarshal.GetRawUtf8Value(root)[..offset].Count((byte)'\n');
            Faults.Add($"{file}, line {line}{Where[file.Length..]}", message);
        }
        else
        {
            Fault(message);
        }
    }

    /// <summary>The objects of an array; null when there is no such field.</summary>
    internal IReadOnlyList<Row>? Rows(string name) =>
        Value(name) switch
        {
            null => null,
            { ValueKind: JsonValueKind.Array } array => WithUseNoted(
                name,
                [.. array.EnumerateArray().Select((item, at) => new JsonRow(item, $"{PathTo(name)}[{at}]", Faults))]
            ),
            _ => throw new InvalidInputException(Where, $"'{name}' must be an array of objects."),
        };

    protected override string? Cell(string name) => Value(name) is { } value ? Scalar(name, value) : null;

    private JsonRow[] WithUseNoted(string name, JsonRow[] rows)
    {
        if (NotesUse)
        {
            Array.ForEach(rows, row => row.NoteUse());
            parts ??= [];
            parts[name] = rows;
        }

        return rows;
    }

    private string PathTo(string name) => Where.Length == 0 ? name : $"{Where}, {name}";

    private string? Scalar(string name, JsonElement value)
    {
        if (value.ValueKind is JsonValueKind.Object or JsonValueKind.Array)
        {
            Fault(name, $"{name} {Words.Quote(value.GetRawText())} must be a single value.");
            return null;
        }

        try
        {
            return value.ValueKind is JsonValueKind.String or JsonValueKind.Null
                ? value.GetString()
                : value.GetRawText();
        }
        catch (InvalidOperationException)
        {
            Fault($"{name} holds half of a Unicode surrogate pair. Send whole characters.");
            return null;
        }
    }
}
