using System.Text.Json;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Reads and checks a mapping file.</summary>
internal static class MappingJson
{
    private static readonly string[] Keys =
    [
        .. "name id time fields type status events records whole_list list_time list_count".Split(' '),
        .. "time_zone date_order decimal_mark encoding topic recovery description comment".Split(' '),
    ];

    private static readonly string[] EventKeys = ["type", "time", "fields"];
    private static readonly string[] ValueKeys = ["column", "value", "values", "prefix"];
    private static readonly string[] TypesInList = ["outage.reported", "repair.completed", "job.cancelled"];

    /// <summary>The data of these is more than a row.</summary>
    private static readonly string[] TypesOfDocuments = ["recovery.opened", "recovery.amended", "power.batch"];

    /// <exception cref="InvalidInputException">With every fault.</exception>
    public static Mapping ReadFile(string path)
    {
        var file = TextFile.ReadJson(path, TextFile.ReadBytes(path), new Faults());
        CheckKeys(file, Keys);
        var wording = new OptionWording(OptionStyle.Mapping);
        var mapping = new Mapping(file.Text("name", TextLimits.Id / 2) ?? SourceFile.StemOf(path), EventsIn(file))
        {
            Id = ValueIn(file, "id"),
            Status = ValueIn(file, "status"),
            Records = file.Text("records"),
            IsWholeList = file.Flag("whole_list") ?? false,
            ListTime = ValueIn(file, "list_time"),
            ListCount = ValueIn(file, "list_count"),
            Zone = ZoneIn(file),
            Spelling = new Spelling
            {
                Wording = wording,
                DateOrder = file.Keyword<DateOrder>("date_order"),
                DecimalMark = file.Keyword<DecimalMark>("decimal_mark"),
                CodePage = file.Text("encoding") is { } name ? Spelling.CodePageNamed(name, wording) : null,
            },
            Topic = file.Text("topic"),
            Recovery = file.Text("recovery") is { } id ? RecoveryId.From(id) : null,
        };
        file.Faults.ThrowIfAny();
        CheckWhole(file, mapping);
        file.Faults.ThrowIfAny();
        return mapping;
    }

    private static void CheckWhole(JsonRow file, Mapping mapping)
    {
        var types = mapping.Events.Values.SelectMany(events => events).Select(each => each.Type).ToList();
        if (mapping.IsWholeList && types.Find(type => !TypesInList.Contains(type.Name)) is { } other)
        {
            file.Fault("whole_list", $"A whole list gives only {string.Join(", ", TypesInList)}, and no {other.Name}.");
        }

        if (mapping.IsWholeList && mapping.Events.Values.Any(events => events.Length > 1))
        {
            file.Fault("whole_list", "In a whole list, a row becomes one event at most.");
        }

        if (!mapping.IsWholeList && (mapping.ListTime ?? mapping.ListCount) is not null)
        {
            file.Fault("list_time and list_count need \"whole_list\": true.");
        }

        if (mapping is { Topic: not null, Recovery: null })
        {
            file.Fault("topic", "A topic needs 'recovery': the id of the recovery that its messages are for.");
        }

        if (mapping.KeyColumns.Count == 0)
        {
            file.Fault("No column says what a row is about. Set 'id', or component, meter or crew in 'fields'.");
        }

        if (file.Child("fields") is { } fields)
        {
            CheckKeys(fields, [.. types.SelectMany(type => type.Fields).Distinct().Order(StringComparer.Ordinal)]);
        }
    }

    private static void CheckKeys(JsonRow row, string[] known) => row.RefuseOtherThan(known, "has no meaning here");

    private static TimeZoneInfo? ZoneIn(JsonRow file) =>
        file.Text("time_zone") switch
        {
            null => null,
            var id when TimeZoneInfo.TryFindSystemTimeZoneById(id, out var zone) => zone,
            _ => file.Bad<TimeZoneInfo>("time_zone", "is not known. Use a name such as America/Los_Angeles."),
        };

    private static Dictionary<string, MappedEvent[]> EventsIn(JsonRow file)
    {
        var all = new Dictionary<string, MappedEvent[]>(StringComparer.OrdinalIgnoreCase);
        if (file.Child("events") is { } events && file.HasValue("status") && !file.HasValue("type"))
        {
            foreach (var member in events.Element.EnumerateObject())
            {
                var given = ItemsOf(member.Value).Select(each => EventOf(each, events, member.Name, file));
                all[member.Name.Trim()] = [.. given.OfType<MappedEvent>()];
            }
        }
        else if (file.Value("type") is { } type && !file.HasValue("status") && !file.HasValue("events"))
        {
            var given = ItemsOf(type).Select(each => EventOf(each, file, "type", file));
            all[MappedValue.Others] = [.. given.OfType<MappedEvent>()];
        }
        else
        {
            file.Fault(
                "Give 'type', the event that every row becomes. "
                    + "Or give 'status', a column, and 'events', the event that each status means."
            );
        }

        return all;
    }

    private static IEnumerable<JsonElement> ItemsOf(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Array => value.EnumerateArray(),
            JsonValueKind.Null => [],
            _ => [value],
        };

    /// <param name="given">A type, or an object with one and with fields of its own.</param>
    private static MappedEvent? EventOf(JsonElement given, JsonRow parent, string key, JsonRow file)
    {
        var isObject = given.ValueKind == JsonValueKind.Object;
        var own = isObject ? new JsonRow(given, $"{parent.Where}, {key}", file.Faults) : null;
        var name = own is null ? JsonRecords.TextOf(given) : own.Text("type") ?? "";
        var usable = EventTypes.Incoming.Except(TypesOfDocuments).Order(StringComparer.Ordinal).ToList();
        if (EventTypes.Named(name) is not { } type || !usable.Contains(type.Name))
        {
            parent.Fault(key, $"A row cannot become {Words.Quote(name)}. {Words.Suggest(name, usable)}");
            return null;
        }

        var fields = new Dictionary<string, MappedValue>();
        var isAboutComponent = type.Fields.Contains("component") && !type.Fields.Contains("meter");
        if (isAboutComponent && ValueIn(file, "id") is { } id)
        {
            fields["component"] = id;
        }

        AddFields(fields, type, file);
        if (own is not null)
        {
            CheckKeys(own, EventKeys);
            AddFields(fields, type, own);
            if (own.Child("fields") is { } ownFields)
            {
                CheckKeys(ownFields, [.. type.Fields.Order(StringComparer.Ordinal)]);
            }
        }

        return new MappedEvent(type, fields);
    }

    private static void AddFields(Dictionary<string, MappedValue> fields, EventType type, JsonRow holder)
    {
        if (ValueIn(holder, "time") is { } time)
        {
            fields["time"] = time;
        }

        var given = holder.Child("fields");
        foreach (var name in given?.Names.Where(type.Fields.Contains) ?? [])
        {
            if (ValueIn(given!, name) is { } value)
            {
                fields[name] = value;
            }
            else
            {
                fields.Remove(name);
            }
        }
    }

    private static MappedValue? ValueIn(JsonRow row, string key) =>
        row.Value(key) switch
        {
            null => null,
            { ValueKind: JsonValueKind.Object } => ValueOf(row.Child(key)!),
            { ValueKind: JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False } =>
                new MappedValue([]) { Constant = row.Text(key) },
            { } columns => new MappedValue([.. ItemsOf(columns).Select(JsonRecords.TextOf)]),
        };

    private static MappedValue ValueOf(JsonRow given)
    {
        CheckKeys(given, ValueKeys);
        if (given.HasValue("column") == given.HasValue("value"))
        {
            given.Fault("Give either 'column' or a constant 'value'.");
        }

        return new MappedValue(ValueIn(given, "column")?.Columns ?? [])
        {
            Constant = given.Text("value"),
            Prefix = given.Text("prefix") ?? "",
            Values = given.Child("values") is { } values
                ? values
                    .Names.DistinctBy(cell => cell.Trim(), StringComparer.OrdinalIgnoreCase)
                    .ToDictionary(cell => cell.Trim(), values.Text, StringComparer.OrdinalIgnoreCase)
                : null,
        };
    }
}
