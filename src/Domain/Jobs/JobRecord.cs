using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Recovery.Domain;

internal sealed record Material(string Item, double Quantity);

internal sealed record JobAttribute(string Name, string Value);

/// <summary>What is kept of a job for the records afterwards. No plan depends on it. Null is not given.</summary>
internal sealed record JobRecord
{
    private const int MaxInList = 50;

    public static JobRecord None { get; } = new();

    public string? Cause { get; init; }

    /// <summary>The part that has failed.</summary>
    public string? Equipment { get; init; }

    public ValueList<Material>? Materials { get; init; }

    /// <summary>In the order of their names.</summary>
    public ValueList<JobAttribute>? Attributes { get; init; }

    /// <summary>These, changed where <paramref name="later"/> gives or clears one. Attributes merge by name.</summary>
    public JobRecord With(JobRecord later, JobField cleared = JobField.None)
    {
        T? Keep<T>(JobField field, T? earlier) => (cleared & field) == 0 ? earlier : default;

        var kept = Keep(JobField.Attributes, Attributes);
        return new()
        {
            Cause = later.Cause ?? Keep(JobField.Cause, Cause),
            Equipment = later.Equipment ?? Keep(JobField.Equipment, Equipment),
            Materials = later.Materials ?? Keep(JobField.Materials, Materials),
            Attributes = later.Attributes is { } given ? InOrder([.. given, .. kept?.Items ?? []]) : kept,
        };
    }

    public JsonObject AddTo(JsonObject json)
    {
        json.With("cause", Cause).With("equipment", Equipment);
        if (Materials is not null)
        {
            json.Set("materials", JsonSerializer.SerializeToNode(Materials.Items, Json.Options));
        }

        var attributes = Attributes?.Aggregate(new JsonObject(), (all, each) => all.Set(each.Name, each.Value));
        return attributes is null ? json : json.Set("attributes", attributes);
    }

    /// <summary>A list of <c>item</c> and <c>quantity</c>, or in a table <c>pole:1|fuse:3</c>.</summary>
    public static ValueList<Material>? ReadMaterials(Row row)
    {
        var isList = (row as JsonRow)?.Value("materials") is { ValueKind: JsonValueKind.Array } array
            && array.EnumerateArray().All(item => item.ValueKind == JsonValueKind.Object);
        var materials = isList
            ? ((JsonRow)row).Rows("materials")!.Select(MaterialIn)
            : PairsIn(row, "materials", ':').Select(pair => MaterialOf(row, pair.Name, pair.Value));
        return Limited(row, "materials", [.. materials]);
    }

    /// <summary>An object, or in a table <c>pole class=3|tree owner=city</c>.</summary>
    public static ValueList<JobAttribute>? ReadAttributes(Row row)
    {
        var pairs = (row as JsonRow)?.Value("attributes") is { ValueKind: JsonValueKind.Object } members
            ? members.EnumerateObject().Select(member => (member.Name, Value: TextOf(member.Value)))
            : PairsIn(row, "attributes", '=');
        var attributes = pairs.Select(pair =>
            new JobAttribute(Words.Cut(pair.Name, TextLimits.Id), Words.Cut(pair.Value ?? "", TextLimits.Label))
        );
        return Limited(row, "attributes", [.. InOrder(attributes)]);
    }

    private static string? TextOf(JsonElement value) =>
        value.ValueKind is JsonValueKind.String or JsonValueKind.Null ? value.GetString() : value.GetRawText();

    /// <summary>Of two with one name, the first counts.</summary>
    private static ValueList<JobAttribute> InOrder(IEnumerable<JobAttribute> attributes) =>
        new([.. attributes.DistinctBy(each => each.Name).OrderBy(each => each.Name, StringComparer.Ordinal)]);

    private static IEnumerable<(string Name, string? Value)> PairsIn(Row row, string field, char separator) =>
        from pair in row.List(field) ?? []
        let at = pair.LastIndexOf(separator)
        select at < 0 ? (pair, null) : (pair[..at].Trim(), pair[(at + 1)..].Trim());

    private static Material MaterialIn(Row row) =>
        new(row.Text("item", TextLimits.Id) ?? row.Missing("item", ""), row.Number("quantity") ?? 1);

    private static Material MaterialOf(Row row, string item, string? quantity) =>
        double.TryParse(quantity ?? "1", NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var count)
        && count <= Row.Largest
        && item.Length > 0
            ? new Material(Words.Cut(item, TextLimits.Id), count)
            : row.Bad<Material>("materials", "is not a list of items and quantities. Write it as in pole:1|fuse:3.")!;

    private static ValueList<T>? Limited<T>(Row row, string field, List<T> items)
    {
        if (items.Count > MaxInList)
        {
            row.Fault(field, $"{field} holds at most {MaxInList} entries.");
        }

        return items.Count is 0 or > MaxInList ? null : new([.. items]);
    }
}
