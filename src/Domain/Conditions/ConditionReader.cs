using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Recovery.Domain;

/// <summary>Reads <see cref="Condition.Field"/>. Any part that cannot be judged refuses the event.</summary>
internal static class ConditionReader
{
    private static readonly Dictionary<string, Subject> Subjects = Enum.GetValues<Subject>()
        .ToDictionary(Words.Keyword);

    /// <summary>Null if the row has none. In a table it is JSON in a cell.</summary>
    /// <exception cref="InvalidInputException">It is no condition.</exception>
    public static Condition? Read(Row row)
    {
        if (!row.HasValue(Condition.Field))
        {
            return null;
        }

        var json = (row as JsonRow)?.Value(Condition.Field) is { ValueKind: not JsonValueKind.String } given
            ? given
            : Json.Parse(Encoding.UTF8.GetBytes(row.Text(Condition.Field) ?? ""), Condition.Field);
        return Read(json);
    }

    /// <inheritdoc cref="Read(Row)"/>
    public static Condition Read(JsonElement json)
    {
        try
        {
            return new Condition([.. MembersOf(json, Condition.Field).SelectMany(ValuesOf)]);
        }
        catch (Exception error) when (error is InvalidOperationException or JsonException)
        {
            throw new InvalidInputException(Condition.Field, "It holds half of a Unicode surrogate pair.");
        }
    }

    private static IEnumerable<FieldValue> ValuesOf(JsonProperty kind)
    {
        var where = $"{Condition.Field}, {Words.Plain(kind.Name)}";
        if (!Subjects.TryGetValue(kind.Name, out var subject))
        {
            throw new InvalidInputException(where, $"This is not known. {Words.Suggest(kind.Name, Subjects.Keys)}");
        }

        return subject == Subject.Recovery
            ? FieldsOf(subject, null, kind.Value, where)
            : MembersOf(kind.Value, where)
                .SelectMany(each => FieldsOf(subject, each.Name, each.Value, $"{where}, {Words.Plain(each.Name)}"));
    }

    private static IEnumerable<FieldValue> FieldsOf(Subject subject, string? id, JsonElement json, string where)
    {
        var known = CurrentValues.FieldsOf(subject);
        foreach (var member in MembersOf(json, where))
        {
            if (!known.Contains(member.Name))
            {
                var advice = Words.Suggest(member.Name, known);
                throw new InvalidInputException(where, $"{Words.Quote(member.Name)} cannot be compared. {advice}");
            }

            // Writing it out finds text that could not be compared or passed on.
            var value = JsonNode.Parse(JsonSerializer.SerializeToUtf8Bytes(member.Value));
            yield return new FieldValue(subject, id, member.Name, value);
        }
    }

    private static JsonElement.ObjectEnumerator MembersOf(JsonElement json, string where) =>
        json.ValueKind == JsonValueKind.Object
            ? json.EnumerateObject()
            : throw new InvalidInputException(
                where,
                $"Expected an object, but found {Words.Quote(json.GetRawText())}. "
                    + """Write the condition as in {"jobs": {"T1": {"hazard": null}}}."""
            );
}
