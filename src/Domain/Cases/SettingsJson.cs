using System.Text.Json;
using System.Text.Json.Nodes;

namespace Recovery.Domain;

/// <summary>
/// Settings as case.json. Every value is written out, so that a stored recovery does not change with a later default.
/// </summary>
internal static class SettingsJson
{
    public const string Learning = "learning";

    public static readonly string[] Keys =
    [
        "objective",
        "threshold",
        "preemption",
        "repair_times",
        "sigma",
        "travel_kmh",
        "detour",
        "repair_hours",
        "customers_total",
        "clock",
        "skills",
        "start",
        "time_zone",
        "handover",
        "overtime_hours",
        RestRule.Key,
        "switching",
        HiddenDamageSettings.Key,
        RoadSpeeds.Key,
        Learning,
    ];

    private static readonly string[] Remarks =
    [
        "name",
        "title",
        "description",
        "comment",
        "comments",
        "note",
        "notes",
        "remarks",
        "$schema",
    ];

    public static Settings Read(JsonRow row)
    {
        foreach (var key in row.Names.Except(Keys).Except(Remarks))
        {
            row.Fault(key, $"{Words.Quote(key)} is not a setting. {Words.Suggest(key, Keys)}");
        }

        // A remark is for people, so nothing is lost where it is not stored.
        Array.ForEach(Remarks, row.Use);
        var defaults = new Settings();
        var zone = ReadZone(row);
        var settings = new Settings
        {
            Objective = row.Keyword<Objective>("objective") ?? defaults.Objective,
            Threshold = row.Number("threshold", 0, 1) ?? defaults.Threshold,
            Preemption = row.Flag("preemption") ?? defaults.Preemption,
            RepairTimes = row.Keyword<RepairTimes>("repair_times") ?? defaults.RepairTimes,
            Sigma = row.Number("sigma", 0, 3) ?? defaults.Sigma,
            TravelKmh = ReadSpeed(row) ?? defaults.TravelKmh,
            Detour = row.Number("detour", 1, 100) ?? defaults.Detour,
            RepairHours = row.Child("repair_hours") is { } table
                ? defaults.RepairHours.With(table)
                : defaults.RepairHours,
            CustomersTotal = row.Number("customers_total"),
            Clock = row.Keyword<Clock>("clock") ?? defaults.Clock,
            Skills = defaults.Skills.SetItems(row.Child("skills") is { } skills ? ReadSkills(skills) : []),
            Start = ReadStart(row, zone),
            TimeZone = zone,
            RoadKmh = RoadSpeeds.Read(row),
            Handover = row.Flag("handover") ?? defaults.Handover,
            OvertimeHours = Shift.ReadOvertime(row) ?? defaults.OvertimeHours,
            Switching = row.Child("switching") is { } switching
                ? SwitchingSettings.Read(switching)
                : defaults.Switching,
            HiddenDamage = ReadPart(
                row,
                HiddenDamageSettings.Key,
                HiddenDamageSettings.Default,
                HiddenDamageSettings.Read
            ),
            Rest = ReadPart(row, RestRule.Key, RestRule.Usual, RestRule.Read),
        };
        var learning = row.Flag(Learning);
        if (learning == true && !settings.CanLearn)
        {
            row.Warn("learning has no effect with fixed work, or in the paper's model.");
        }

        return settings with { Learning = learning != false && settings.CanLearn };
    }

    /// <summary>A stored case names every setting of its time, so one without <c>learning</c> never had it.</summary>
    public static Case AsStored(this Case opening, JsonRow stored) =>
        stored.Child("settings")?.Value(Learning) is null
            ? opening with
            {
                Settings = opening.Settings with { Learning = null },
            }
            : opening;

    /// <param name="hasSwitches">Without any, the settings of switching are left out unless they were changed.</param>
    public static JsonObject ToJson(this Settings settings, bool hasSwitches)
    {
        var json = FirstKeysOf(settings);
        if (settings.IsOfFirstFormat)
        {
            return json;
        }

        json.Set("handover", settings.Handover).Set("overtime_hours", settings.OvertimeHours);
        if (settings.Learning is not null)
        {
            json.Set(Learning, settings.IsLearning);
        }

        if (settings.RoadKmh is { } speeds)
        {
            json.Set(RoadSpeeds.Key, speeds.ToJson());
        }

        if (settings.HiddenDamage is { } hidden)
        {
            json.Set(HiddenDamageSettings.Key, hidden.ToJson());
        }

        if (settings.Rest is { } rest)
        {
            json.Set(RestRule.Key, rest.ToJson());
        }

        return hasSwitches || settings.Switching != SwitchingSettings.Default
            ? json.Set("switching", settings.Switching.ToJson())
            : json;
    }

    private static JsonObject FirstKeysOf(Settings settings) =>
        new JsonObject
        {
            ["objective"] = Words.Keyword(settings.Objective),
            ["threshold"] = settings.Threshold,
            ["preemption"] = settings.Preemption,
            ["repair_times"] = Words.Keyword(settings.RepairTimes),
            ["sigma"] = settings.Sigma,
            ["travel_kmh"] = settings.TravelKmh,
            ["detour"] = settings.Detour,
            ["repair_hours"] = settings.RepairHours.ToJson(),
            ["clock"] = Words.Keyword(settings.Clock),
            ["skills"] = settings.Skills.Aggregate(new JsonObject(), (skills, entry) =>
                skills.With(entry.Key, entry.Value)
            ),
        }
            .With("customers_total", settings.CustomersTotal)
            .With("start", settings.Start is { } start ? Words.Time(start) : null)
            .With("time_zone", settings.TimeZone?.Id);

    /// <summary>True stands for all defaults, and false for none.</summary>
    private static T? ReadPart<T>(JsonRow row, string key, T usual, Func<JsonRow, T> read)
        where T : class =>
        row.Value(key)?.ValueKind switch
        {
            null or JsonValueKind.False => null,
            JsonValueKind.True => usual,
            _ => read(row.Child(key)!),
        };

    private static double? ReadSpeed(Row row) =>
        row.Number("travel_kmh", 0, 10_000) switch
        {
            > 0 and < 1 => row.Bad<double?>("travel_kmh", "is too slow. Use at least 1, or 0 for no travel."),
            var speed => speed,
        };

    private static IEnumerable<KeyValuePair<string, string>> ReadSkills(JsonRow skills) =>
        from kind in skills.Names
        let skill = skills.Text(kind)
        where skill is not null
        select KeyValuePair.Create(kind.Trim().ToLowerInvariant(), skill.ToLowerInvariant());

    private static TimeZoneInfo? ReadZone(Row row)
    {
        if (row.Text("time_zone") is not { } id)
        {
            return null;
        }

        if (TimeZoneInfo.TryFindSystemTimeZoneById(id, out var zone))
        {
            return zone;
        }

        return row.Bad<TimeZoneInfo>("time_zone", "is not known. Use a name such as America/Los_Angeles.");
    }

    private static DateTimeOffset? ReadStart(Row row, TimeZoneInfo? zone)
    {
        try
        {
            return row.Time("start")?.In(zone);
        }
        catch (InvalidInputException error)
        {
            row.Fault("start", $"start {error.Message}");
            return null;
        }
    }
}
