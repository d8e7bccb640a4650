using System.Globalization;
using System.Text;
using System.Text.Json;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Every list of objects in a JSON file as a table, however deep it is wrapped.</summary>
internal sealed class JsonRecords(string name)
{
    /// <summary>GeoJSON, ArcGIS and OpenDataSoft put a record's own fields under these.</summary>
    private static readonly string[] FieldHolders = ["properties", "attributes", "fields"];

    private readonly Dictionary<string, RowList> lists = [];
    private long cellsKept;

    /// <summary>The single values outside every list.</summary>
    public Dictionary<string, JsonElement> Wrapper { get; } = [];

    public static bool Is(string text) => text.AsSpan().TrimStart() is ['{' or '[', ..] or ['/', '/' or '*', ..];

    /// <param name="text">One value, or one on each line.</param>
    /// <exception cref="InvalidInputException">It is not JSON.</exception>
    public static JsonRecords Read(string name, string text)
    {
        var records = new JsonRecords(name);
        var values = Parse(name, text);
        if (values is [{ ValueKind: JsonValueKind.Object } wrapper] && !IsKeyedList(wrapper))
        {
            Flatten(wrapper, "", records.Wrapper);
            records.FindLists(wrapper, "", records.Wrapper);
        }
        else
        {
            records.AddList(
                "",
                values is [var only] ? ItemsOf(only) : values.Select(value => ((string?)null, value)),
                []
            );
        }

        return records;
    }

    /// <summary>A map says that nobody is out with an empty list, or with null where its records would be.</summary>
    public bool SaysNone(string? path) =>
        lists.Any(list => list.Value.Empty.Count > 0 && IsWhereRecordsAre(list.Key, path))
        || Wrapper.GetValueOrDefault(path?.Split("[]")[0] ?? "").ValueKind == JsonValueKind.Null;

    /// <summary>Does it say that the server failed, in a value or in a list of errors?</summary>
    public bool SaysError() =>
        Wrapper.Any(member => SavedError.IsShownBy(member.Key, TextOf(member.Value)))
        || lists.GetValueOrDefault("errors") is { Empty: [] };

    public static string TextOf(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => value.GetString()!,
            JsonValueKind.Null or JsonValueKind.Undefined => "",
            _ => value.GetRawText(),
        };

    /// <summary>The longest first, and of two alike the deeper.</summary>
    public IEnumerable<RecordTable> Tables() =>
        from list in lists
        orderby list.Value.Rows.Count descending, list.Key.Length descending
        select list.Value.ToTable(name) with { JsonPath = list.Key };

    /// <summary>An empty list elsewhere belongs to another kind of file, and says nothing of outages.</summary>
    private static bool IsWhereRecordsAre(string list, string? records) =>
        records is null
        || records == list
        || records.StartsWith($"{list}[]", StringComparison.Ordinal);

    private static List<JsonElement> Parse(string name, string text)
    {
        var utf8 = Encoding.UTF8.GetBytes(LooseJson.Mended(text));
        LimitedJson.Check(utf8, name);
        var reader = new Utf8JsonReader(utf8, LimitedJson.Loose);
        var values = new List<JsonElement>();
        try
        {
            while (reader.Read())
            {
                Limit.Records.Check(values.Count, name);
                values.Add(JsonElement.ParseValue(ref reader));
            }
        }
        catch (JsonException error)
        {
            throw Json.Malformed(name, error);
        }

        return values;
    }

    /// <summary>An object whose names are ids or times, and whose values are records or lists of them.</summary>
    private static bool IsKeyedList(JsonElement value) =>
        value.ValueKind == JsonValueKind.Object
        && value.EnumerateObject().Any()
        && value
            .EnumerateObject()
            .All(member =>
                member.Value.ValueKind is JsonValueKind.Object or JsonValueKind.Array
                && member.Name.Any(char.IsAsciiDigit)
            );

    private static IEnumerable<(string? Key, JsonElement Value)> ItemsOf(JsonElement list) =>
        list.ValueKind == JsonValueKind.Array
            ? list.EnumerateArray().Select(item => ((string?)null, item))
            : list.EnumerateObject().Select(member => ((string?)member.Name, member.Value));

    private static void Flatten(JsonElement record, string prefix, Dictionary<string, JsonElement> cells)
    {
        // A record's own fields go last, so that they overrule the id of the feature around them.
        foreach (var member in record.EnumerateObject().OrderBy(member => FieldHolders.Contains(member.Name)))
        {
            MemoryGuard.Check();
            if (member.Value.ValueKind == JsonValueKind.Object && !IsKeyedList(member.Value))
            {
                Flatten(member.Value, FieldHolders.Contains(member.Name) ? prefix : $"{prefix}{member.Name}.", cells);
            }
            else if (member.Name == "coordinates" && PointsOf(member.Value).ToList() is [_, ..] points)
            {
                cells[$"{prefix}lon"] = Number(points.Average(point => point[0].GetDouble()));
                cells[$"{prefix}lat"] = Number(points.Average(point => point[1].GetDouble()));
            }
            else if (member.Value.ValueKind is not (JsonValueKind.Array or JsonValueKind.Object))
            {
                cells[prefix + member.Name] = member.Value;
            }
        }
    }

    private static JsonElement Number(double value) =>
        JsonElement.Parse(double.IsFinite(value) ? value.ToString(CultureInfo.InvariantCulture) : "null");

    private static IEnumerable<JsonElement> PointsOf(JsonElement coordinates)
    {
        if (coordinates.ValueKind != JsonValueKind.Array)
        {
            return [];
        }

        return coordinates.EnumerateArray().Take(2).Count(item => item.ValueKind == JsonValueKind.Number) == 2
            ? [coordinates]
            : coordinates.EnumerateArray().SelectMany(PointsOf);
    }

    private void FindLists(JsonElement record, string path, Dictionary<string, JsonElement> around)
    {
        foreach (var member in record.EnumerateObject().Where(member => member.Name != "coordinates"))
        {
            var inner = path.Length == 0 ? member.Name : $"{path}.{member.Name}";
            if (member.Value.ValueKind == JsonValueKind.Array || IsKeyedList(member.Value))
            {
                AddList(inner, ItemsOf(member.Value), around);
            }
            else if (member.Value.ValueKind == JsonValueKind.Object)
            {
                FindLists(member.Value, inner, around);
            }
        }
    }

    private void AddList(
        string path,
        IEnumerable<(string? Key, JsonElement Value)> items,
        Dictionary<string, JsonElement> around
    )
    {
        lists.TryAdd(path, new RowList());
        Limit.JsonLists.Check(lists.Count, name);
        var list = lists[path];
        var isEmpty = true;
        foreach (var (key, item) in items)
        {
            isEmpty = false;
            var own = new Dictionary<string, JsonElement>();

            // Each record gets a copy of the values around it.
            cellsKept += item.ValueKind == JsonValueKind.Object || key is not null ? 1 + around.Count : 0;
            Limit.Values.Check(cellsKept, name);
            if (item.ValueKind == JsonValueKind.Array && key is not null)
            {
                own["time"] = JsonSerializer.SerializeToElement(key);
                AddList($"{path}[]", ItemsOf(item), Overlaid(around, own));
            }
            else if (item.ValueKind == JsonValueKind.Object)
            {
                Flatten(item, "", own);
                if (key is not null)
                {
                    own.TryAdd("key", JsonSerializer.SerializeToElement(key));
                }

                list.Rows.Add((around, own));
                FindLists(item, $"{path}[]", around.Count == 0 ? own : Overlaid(around, own));
            }
        }

        if (isEmpty)
        {
            list.Empty.Add(around);
        }
    }

    private static Dictionary<string, JsonElement> Overlaid(
        Dictionary<string, JsonElement> around,
        Dictionary<string, JsonElement> own
    ) => own.UnionBy(around, cell => cell.Key).ToDictionary();

    /// <summary>The objects at one path, each with the values around it.</summary>
    private sealed class RowList
    {
        public List<(Dictionary<string, JsonElement> Around, Dictionary<string, JsonElement> Own)> Rows { get; } = [];

        public List<Dictionary<string, JsonElement>> Empty { get; } = [];

        public RecordTable ToTable(string name)
        {
            var own = Rows.SelectMany(row => row.Own.Keys).Distinct().ToList();
            var arounds = Rows.Select(row => row.Around).Concat(Empty).Distinct();
            var inherited = arounds.SelectMany(around => around.Keys).Except(own).ToList();
            Limit.Values.Check((long)(Rows.Count + Empty.Count) * (own.Count + inherited.Count), name);
            CsvRecord RecordOf(
                int number,
                Dictionary<string, JsonElement> around,
                Dictionary<string, JsonElement> cells
            )
            {
                JsonElement[] values =
                [
                    .. own.Select(cells.GetValueOrDefault),
                    .. inherited.Select(around.GetValueOrDefault),
                ];
                return new CsvRecord(number, Array.ConvertAll(values, TextOf), false)
                {
                    AreNumbers = Array.ConvertAll(values, value => value.ValueKind == JsonValueKind.Number),
                };
            }

            var rows = Rows.Select((row, index) => RecordOf(index + 1, row.Around, row.Own));
            return new RecordTable(name, [.. own, .. inherited], rows)
            {
                Inherited = [.. inherited],
                EmptyLists = Empty.ConvertAll(around => RecordOf(0, around, [])),
            };
        }
    }
}
