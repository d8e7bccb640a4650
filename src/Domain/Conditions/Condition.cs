using System.Text.Json;
using System.Text.Json.Nodes;

namespace Recovery.Domain;

/// <summary>One value of a job, a crew, a switch or the recovery.</summary>
/// <param name="Id">Null for the recovery.</param>
internal sealed record FieldValue(Subject Subject, string? Id, string Field, JsonNode? Value);

/// <summary>A value that is no longer as a report's sender saw it.</summary>
internal sealed record ChangedValue(Subject Subject, string? Id, string Field, JsonNode? Seen, JsonNode? Now)
{
    public override string ToString() => $"{Field} of {Id ?? "the recovery"} is now {Text(Now)}, not {Text(Seen)}";

    private static string Text(JsonNode? value) =>
        Words.Cut(value?.ToJsonString(Json.Options) ?? "null", TextLimits.Label);
}

/// <summary>
/// What the sender of a report saw. The report is refused if any of it has changed. It is judged once, and is in no
/// journal.
/// </summary>
internal sealed record Condition(IReadOnlyList<FieldValue> Values)
{
    public const string Field = "if_unchanged";

    public List<ChangedValue> ChangesIn(RecoveryState state) =>
        [
            .. from seen in Values
            let now = CurrentValues.Of(state, seen)
            where !AreSame(seen.Value, now)
            select new ChangedValue(seen.Subject, seen.Id, seen.Field, seen.Value, now),
        ];

    /// <summary>The same fields, with the values that they have now.</summary>
    public Condition AsIn(RecoveryState state) =>
        new([.. Values.Select(seen => seen with { Value = CurrentValues.Of(state, seen) })]);

    public JsonObject ToJson()
    {
        var json = new JsonObject();
        foreach (var (subject, id, field, value) in Values)
        {
            var ofKind = json[Words.Keyword(subject)] ??= new JsonObject();
            var fields = id is null ? ofKind : ofKind[id] ??= new JsonObject();
            fields[field] = value?.DeepClone();
        }

        return json;
    }

    /// <summary>A list is the same in any order, and all ways to say "none" are one.</summary>
    private static bool AreSame(JsonNode? seen, JsonNode? now)
    {
        if (IsNone(seen) || IsNone(now))
        {
            return IsNone(seen) && IsNone(now);
        }

        return (seen, now) switch
        {
            (JsonArray some, JsonArray others) => Includes(some, others) && Includes(others, some),
            (JsonObject one, JsonObject other) =>
                one.Concat(other).All(member => AreSame(one[member.Key], other[member.Key])),
            _ => JsonNode.DeepEquals(seen, now),
        };
    }

    private static bool Includes(JsonArray list, JsonArray items) =>
        items.All(item => list.Any(other => AreSame(item, other)));

    private static bool IsNone(JsonNode? value) =>
        value is null or JsonArray { Count: 0 }
        || value.GetValueKind() == JsonValueKind.False
        || (value.GetValueKind() == JsonValueKind.String && value.GetValue<string>().Length == 0);
}
