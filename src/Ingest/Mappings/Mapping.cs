using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Where one value of an event comes from.</summary>
/// <param name="Columns">Their cells are joined by spaces, as a date and a time are. None for a constant.</param>
internal sealed record MappedValue(string[] Columns)
{
    /// <summary>Stands for every cell that is not listed.</summary>
    public const string Others = "*";

    public string? Constant { get; init; }

    /// <summary>What each cell means, whatever its case; null where cells are taken as they are.</summary>
    public Dictionary<string, string?>? Values { get; init; }

    public string Prefix { get; init; } = "";
}

/// <summary>An event that a row becomes.</summary>
/// <param name="Fields">Only those that the type has, and <c>time</c>.</param>
internal sealed record MappedEvent(EventType Type, Dictionary<string, MappedValue> Fields);

/// <summary>How another system's rows or messages become events. <see cref="MappingJson"/> reads one.</summary>
/// <param name="Events">By status, whatever its case. A status with none is passed over.</param>
internal sealed record Mapping(string Name, Dictionary<string, MappedEvent[]> Events)
{
    public MappedValue? Id { get; init; }

    /// <summary>Null where all rows become the same events.</summary>
    public MappedValue? Status { get; init; }

    /// <summary>Where in JSON the rows are; null to look for them.</summary>
    public string? Records { get; init; }

    /// <summary>Is each file or message the list of all outages that are open?</summary>
    public bool IsWholeList { get; init; }

    public MappedValue? ListTime { get; init; }

    /// <summary>The number of rows that a list says it has.</summary>
    public MappedValue? ListCount { get; init; }

    /// <summary>Of times with no offset; null for the case's.</summary>
    public TimeZoneInfo? Zone { get; init; }

    public Spelling Spelling { get; init; } = new();

    public string? Topic { get; init; }

    /// <summary>The one that its topic is for.</summary>
    public RecoveryId? Recovery { get; init; }

    /// <summary>That of its events, by which a list knows its own tickets.</summary>
    public string Source => $"mapping/{Name}";

    /// <summary>Those that a row's events may need.</summary>
    public List<string> Columns =>
        [.. Fields.Select(each => each.Value).Append(Id).Append(Status).SelectMany(ColumnsOf).Distinct()];

    /// <summary>A table with none of these holds something else.</summary>
    public List<string> KeyColumns =>
        [
            .. Fields
                .Where(each => each.Key is "component" or "meter" or "crew" or "way" or "lat")
                .SelectMany(each => each.Value.Columns)
                .Distinct(),
        ];

    /// <summary>Those of all its events.</summary>
    public IEnumerable<KeyValuePair<string, MappedValue>> Fields =>
        Events.Values.SelectMany(events => events).SelectMany(each => each.Fields);

    private static string[] ColumnsOf(MappedValue? value) => value?.Columns ?? [];
}
