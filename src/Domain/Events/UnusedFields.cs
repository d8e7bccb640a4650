using System.Collections.Frozen;

namespace Recovery.Domain;

/// <summary>
/// Finds the fields that an event's reader did not take. A field with no value, which is null or empty, says nothing
/// and so loses nothing. The row must have been told to <see cref="Row.NoteUse"/> before it was read.
/// </summary>
internal static class UnusedFields
{
    /// <summary>Of one event. More than this is no event with some fields of its sender's own.</summary>
    private const int MaxNamed = 50;

    /// <summary>
    /// Those of CloudEvents and of its documented extensions, and Recovery's own. In the flat form they stand among
    /// the fields, and any other extension cannot be told from one.
    /// </summary>
    private static readonly FrozenSet<string> Attributes =
    [
        .. "specversion id source type subject time data data_base64 datacontenttype dataschema".Split(' '),
        .. "traceparent tracestate partitionkey sequence sequencetype recordedtime expirytime sampledrate".Split(' '),
        .. "authtype authid authclaims dataref correlationid causationid severitytext severitynumber".Split(' '),
        "recoveryformat",
    ];

    /// <summary>The fields of each part of a case, for finding what a slip was meant to be.</summary>
    private static readonly Dictionary<string, FrozenSet<string>> FieldsOfParts = new()
    {
        ["components"] = FieldNameCollector.FieldsAskedBy(Component.Read),
        ["damage"] = FieldNameCollector.FieldsAskedBy(Damage.Read),
        ["crews"] = FieldNameCollector.FieldsAskedBy(CrewProfile.Read),
        [Meters.Key] = FieldNameCollector.FieldsAskedBy(CustomerMeter.Read),
    };

    /// <summary>A sentence for each. In the flat form the two rows are one.</summary>
    public static List<string> Of(Row attributes, Row data, RecoveryEvent happened, RecoveryId recovery)
    {
        var isFlat = ReferenceEquals(attributes, data);
        var unused = data.Unused().FindAll(name => !IsAttribute(name, attributes, data, recovery));
        if (isFlat && data.HasValue("specversion") && !data.Used.Any(IsField))
        {
            // A CloudEvent with no data: all that it has is its envelope.
            unused.RemoveAll(MayBeExtension);
        }

        var type = EventTypes.NameOf(happened);
        var beside = isFlat ? [] : attributes.Unused().FindAll(name => !Attributes.Contains(name));
        if (unused.Count == 0 && beside.Count == 0)
        {
            return FirstOf(OfParts(data));
        }

        var fields = happened is RecoveryOpened or RecoveryAmended ? [] : happened.Type.Fields;
        bool IsMisplaced(string name) =>
            !MayBeExtension(name) || (IsFieldOf(happened, fields, name) && !data.HasValue(name));

        var lacking = fields.Append("time").Where(field => !data.HasValue(field) && !attributes.HasValue(field));
        return FirstOf(
            unused
                .Select(name => Describe(name, type, fields, lacking))
                .Concat(beside.Where(IsMisplaced).Select(BesideData))
                .Concat(OfParts(data))
        );
    }

    /// <summary>For a case that comes with no envelope.</summary>
    public static List<string> OfCase(JsonRow data) =>
        FirstOf(data.Unused().Select(name => Describe(name, "A case", [], [])).Concat(OfParts(data)));

    /// <summary>The sentence for a field that events of that type do not have.</summary>
    public static string NoSuchField(string type, string name) =>
        $"{type} has no field {Words.Quote(name)}, so it is not stored.";

    private static string BesideData(string name) => $"{Words.Quote(name)} stands outside 'data', and is not stored.";

    private static bool IsField(string name) => !Attributes.Contains(name) && name != "recovery";

    private static bool IsFieldOf(RecoveryEvent happened, FrozenSet<string> fields, string name) =>
        happened is RecoveryOpened or RecoveryAmended
            ? name == "settings" || FieldsOfParts.ContainsKey(name)
            : fields.Contains(name);

    private static bool MayBeExtension(string name) =>
        name.All(letter => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter));

    /// <summary>Is it an attribute in its place, or one that the data only repeats?</summary>
    private static bool IsAttribute(string name, Row attributes, Row data, RecoveryId recovery) =>
        name switch
        {
            "recovery" or "subject" => data.Says(name, recovery.Value),
            _ when ReferenceEquals(attributes, data) => Attributes.Contains(name),
            "specversion" or "id" or "source" or "type" or "time" => data.Says(name, attributes.Text(name)),
            _ => false,
        };

    /// <summary>A column that many rows have is told once.</summary>
    private static IEnumerable<string> OfParts(Row data) =>
        from part in (data as JsonRow)?.Parts ?? []
        let fields = FieldsOfParts.GetValueOrDefault(part.Key, [])
        from sentence in part
            .Value.SelectMany(row => row.Unused(), (row, name) => (Row: row, Name: name))
            .GroupBy(unused => unused.Name, unused => unused.Row)
            .Select(rows => DescribeInPart(rows.Key, [.. rows], fields))
            .Concat(part.Value.SelectMany(OfParts))
        select sentence;

    private static string DescribeInPart(string name, List<JsonRow> rows, FrozenSet<string> fields)
    {
        var more = rows.Count == 1 ? "" : $" and {Words.Count(rows.Count - 1, "more row")}";
        var lacking = fields.Where(field => !rows[0].HasValue(field));
        return $"{rows[0].Where}{more}: {Describe(name, null, fields, lacking)}";
    }

    /// <param name="owner">What would have the field; null where the sentence follows its place.</param>
    private static string Describe(string name, string? owner, FrozenSet<string> fields, IEnumerable<string> lacking)
    {
        if (fields.Contains(name))
        {
            return $"{Words.Quote(name)} is not stored, since other fields take its place.";
        }

        if (!IsField(name) && owner is not null)
        {
            return $"{Words.Quote(name)} is not used here. It is an attribute, which the envelope or the route gives.";
        }

        var noField = $"{Words.Quote(name)} is not a field, and is not stored.";
        if (Words.Nearest(name, lacking.Order(StringComparer.Ordinal)) is { } meant)
        {
            return $"{noField} Did you mean '{meant}'?";
        }

        return owner is null ? noField : NoSuchField(owner, name);
    }

    private static List<string> FirstOf(IEnumerable<string> sentences)
    {
        var first = sentences.Take(MaxNamed + 1).ToList();
        if (first.Count > MaxNamed)
        {
            first[MaxNamed] = $"More fields than these {MaxNamed} are not stored.";
        }

        return first;
    }
}
