using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;
using Recovery.Domain;

namespace Recovery.Api;

/// <summary>The difference between two JSON objects, as a merge patch of RFC 7396. Neither may hold a null.</summary>
internal static class MergePatch
{
    /// <summary>Null if they are the same.</summary>
    public static byte[]? Between(JsonElement before, JsonElement after)
    {
        if (AreSame(before, after))
        {
            return null;
        }

        var patch = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(patch, new JsonWriterOptions { Encoder = Json.Options.Encoder }))
        {
            Write(writer, before, after);
        }

        return patch.WrittenSpan.ToArray();
    }

    private static void Write(Utf8JsonWriter writer, JsonElement before, JsonElement after)
    {
        if (before.ValueKind != JsonValueKind.Object || after.ValueKind != JsonValueKind.Object)
        {
            after.WriteTo(writer);
            return;
        }

        var unseen = before.EnumerateObject().ToDictionary(member => member.Name, member => member.Value);
        writer.WriteStartObject();
        foreach (var member in after.EnumerateObject())
        {
            if (!unseen.Remove(member.Name, out var earlier) || !AreSame(earlier, member.Value))
            {
                writer.WritePropertyName(member.Name);
                Write(writer, earlier, member.Value);
            }
        }

        foreach (var name in unseen.Keys)
        {
            writer.WriteNull(name);
        }

        writer.WriteEndObject();
    }

    /// <summary>Both come from one serializer, so equal values have equal text.</summary>
    private static bool AreSame(JsonElement one, JsonElement other) =>
        JsonMarshal.GetRawUtf8Value(one).SequenceEqual(JsonMarshal.GetRawUtf8Value(other));
}
