using System.Text.Json;
using System.Text.Json.Nodes;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Gives the new kinds of an imported network their repair hours and their skill in case.json.</summary>
internal static class KindSettings
{
    private static readonly string[] States = ["minor", "moderate", "extensive", "complete"];

    // Round placeholders, fitted to nothing.
    private static readonly double[] HoursOfLink = [6, 12, 24, 48];
    private static readonly double[] HoursOfSite = [24, 72, 168, 720];

    /// <param name="path">The case's settings, or null if it has none.</param>
    /// <returns>The new file, or null if it needs no change.</returns>
    /// <exception cref="InvalidInputException">The file cannot be written anew without loss.</exception>
    public static byte[]? For(Network network, string? path, List<string> warnings)
    {
        var parts = network.Components.Where(part => !Kinds.BuiltIn.Contains(part.Kind) && !part.Lifeline.IsPower);
        if (!parts.Any())
        {
            return null;
        }

        var text = path is null ? "{}" : TextFile.ReadText(path);
        var settings = Parse(path, text);
        var hours = TableIn(settings, "repair_hours");
        var skills = TableIn(settings, "skills");
        var added = parts.DistinctBy(part => part.Kind).Where(part => !hours.ContainsKey(part.Kind)).ToList();
        if (added.Count == 0)
        {
            return null;
        }

        var kinds = string.Join(", ", added.Select(part => part.Kind));
        if (HasComments(text))
        {
            throw new InvalidInputException(
                path!,
                $"Writing it anew would lose its comments. Remove them, or add repair_hours and skills for {kinds}."
            );
        }

        foreach (var part in added)
        {
            var isLink = part.Kind is LifelineKinds.Pipe or LifelineKinds.Valve
                || part.Kind.EndsWith("_link", StringComparison.Ordinal);
            hours[part.Kind] = States
                .Zip(isLink ? HoursOfLink : HoursOfSite)
                .Aggregate(new JsonObject(), (all, state) => all.With(state.First, state.Second));
            skills.TryAdd(part.Kind, part.Lifeline.Network);
        }

        warnings.Add(
            $"The repair_hours of {kinds} in case.json are placeholders: put in your own. "
                + $"Their repair needs a crew with the skill {added[0].Lifeline.Network}."
        );
        return JsonSerializer.SerializeToUtf8Bytes(settings, CaseWriter.Indented);
    }

    private static JsonObject Parse(string? path, string text)
    {
        try
        {
            var options = new JsonDocumentOptions
            {
                CommentHandling = JsonCommentHandling.Skip,
                AllowTrailingCommas = true,
                AllowDuplicateProperties = false,
            };
            return JsonNode.Parse(text, null, options) as JsonObject ?? throw new JsonException("It is no object.");
        }
        catch (JsonException error)
        {
            throw new InvalidInputException(path!, $"The new kinds cannot be added to it. {error.Message}");
        }
    }

    private static bool HasComments(string text)
    {
        var options = new JsonReaderOptions { CommentHandling = JsonCommentHandling.Allow, AllowTrailingCommas = true };
        var reader = new Utf8JsonReader(System.Text.Encoding.UTF8.GetBytes(text), options);
        while (reader.Read())
        {
            if (reader.TokenType == JsonTokenType.Comment)
            {
                return true;
            }
        }

        return false;
    }

    private static JsonObject TableIn(JsonObject settings, string name)
    {
        if (settings[name] is not JsonObject table)
        {
            table = [];
            settings[name] = table;
        }

        return table;
    }
}
