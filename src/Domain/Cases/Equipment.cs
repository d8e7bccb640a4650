using System.Text.Json.Nodes;
using Recovery.Grid;

namespace Recovery.Domain;

internal enum SwitchKind
{
    Manual,
    Remote,
}

/// <summary>The columns of components.csv that switching, load flow and patrols need. Each may be missing.</summary>
internal sealed record Equipment
{
    public static readonly string[] Texts =
    [
        "switch",
        "protection",
        "phases",
        "missing_load",
        "monitored",
        "scada_point",
    ];

    public static readonly string[] Numbers =
    [
        "kw",
        "kvar",
        "kv",
        "r_ohm",
        "x_ohm",
        "rating_kva",
        "voltage_pu",
        "regulator_range",
        "tap_ratio",
        "charging_kvar",
        "length_km",
        "damage_chance",
    ];

    public static Equipment None { get; } = new();

    public SwitchKind? Switch { get; init; }

    /// <summary>A breaker, a recloser or a fuse: it clears a fault by itself.</summary>
    public bool IsProtective { get; init; }

    public Phases? Phases { get; init; }

    public double? Kw { get; init; }

    public double? Kvar { get; init; }

    /// <summary>Line to line. Where it is missing, that of the nearest component that has one.</summary>
    public double? Kv { get; init; }

    public double? ROhm { get; init; }

    public double? XOhm { get; init; }

    public double? RatingKva { get; init; }

    /// <inheritdoc cref="Element.HeldVoltage"/>
    public double? VoltagePu { get; init; }

    /// <inheritdoc cref="Element.RegulatorRange"/>
    public double? RegulatorRange { get; init; }

    /// <inheritdoc cref="Element.TapRatio"/>
    public double? TapRatio { get; init; }

    /// <inheritdoc cref="Element.ChargingMvar"/>
    public double? ChargingKvar { get; init; }

    /// <inheritdoc cref="Element.IsLoadMissing"/>
    public bool IsLoadMissing { get; init; }

    /// <summary>Where it is missing, the distance from its supplier.</summary>
    public double? LengthKm { get; init; }

    /// <summary>In the storm, before anything is reported. Where it is missing, it follows from the length.</summary>
    public double? DamageChance { get; init; }

    /// <inheritdoc cref="Component.IsMonitored"/>
    public bool? IsMonitored { get; init; }

    /// <summary>The id under which a control system reports the device's position.</summary>
    public string? ScadaPoint { get; init; }

    /// <summary>Each column's name and value. A value is text, a number, a flag or null.</summary>
    public (string Name, object? Value)[] Cells() =>
        [
            ("switch", Switch is { } kind ? Words.Keyword(kind) : null),
            ("protection", IsProtective ? true : null),
            (
                "phases",
                Phases
                    ?.ToString()
                    .Replace("All", "ABC", StringComparison.Ordinal)
                    .Replace(", ", "", StringComparison.Ordinal)
            ),
            ("kw", Kw),
            ("kvar", Kvar),
            ("kv", Kv),
            ("r_ohm", ROhm),
            ("x_ohm", XOhm),
            ("rating_kva", RatingKva),
            ("voltage_pu", VoltagePu),
            ("regulator_range", RegulatorRange),
            ("tap_ratio", TapRatio),
            ("charging_kvar", ChargingKvar),
            ("missing_load", IsLoadMissing ? true : null),
            ("length_km", LengthKm),
            ("damage_chance", DamageChance),
            ("monitored", IsMonitored),
            ("scada_point", ScadaPoint),
        ];

    /// <summary>
    /// An older case may have columns of these names, so a value that cannot be read is only a warning.
    /// </summary>
    public static Equipment Read(Row row) => HasAny(row, Texts) || HasAny(row, Numbers) ? ReadColumns(row) : None;

    public JsonObject AddTo(JsonObject json)
    {
        foreach (var (name, value) in ReferenceEquals(this, None) ? [] : Cells())
        {
            json.With(name, value as string).With(name, value as double?);
            if (value is bool flag)
            {
                json.Set(name, flag);
            }
        }

        return json;
    }

    /// <summary>Most cases have none of the columns, and a large one should not pay for them.</summary>
    private static bool HasAny(Row row, string[] columns)
    {
        foreach (var column in columns)
        {
            if (row.Text(column) is not null)
            {
                return true;
            }
        }

        return false;
    }

    private static Equipment ReadColumns(Row row)
    {
        double? Number(string name, double least, double most = Row.Largest) =>
            row.Text(name) is null ? null : row.Tolerating(cells => cells.Number(name, least, most));

        // Tables write a rating or a voltage that they do not know as zero.
        double? Positive(string name) => Number(name, 0, double.MaxValue) is > 0 and var number ? number : null;

        var read = new Equipment
        {
            Switch = row.Tolerating(ReadSwitch),
            IsProtective = row.Tolerating(ReadProtection) ?? false,
            Phases = row.Tolerating(ReadPhases),
            Kw = Number("kw", -Row.Largest),
            Kvar = Number("kvar", -Row.Largest),
            Kv = Positive("kv"),
            ROhm = Number("r_ohm", 0),
            XOhm = Number("x_ohm", -Row.Largest),
            RatingKva = Positive("rating_kva"),
            VoltagePu = Number("voltage_pu", 0.5, 1.5),
            RegulatorRange = Number("regulator_range", 0, 1),
            TapRatio = Number("tap_ratio", 0.5, 2),
            ChargingKvar = Number("charging_kvar", -Row.Largest),
            IsLoadMissing = row.Tolerating(cells => cells.Flag("missing_load")) ?? false,
            LengthKm = Number("length_km", 0, 10_000),
            DamageChance = Number("damage_chance", 0, 1),
            IsMonitored = row.Tolerating(cells => cells.Flag("monitored")),
            ScadaPoint = row.Tolerating(cells => cells.OptionalId("scada_point")),
        };
        return read == None ? None : read;
    }

    private static SwitchKind? ReadSwitch(Row row) =>
        row.Text("switch")?.ToUpperInvariant() switch
        {
            null or "NONE" or "FALSE" or "NO" or "0" => null,
            "MANUAL" or "TRUE" or "YES" => SwitchKind.Manual,
            "REMOTE" or "SCADA" or "AUTOMATIC" => SwitchKind.Remote,
            _ => row.Bad<SwitchKind?>("switch", "is not known. Use manual or remote."),
        };

    private static bool? ReadProtection(Row row) =>
        row.Text("protection")?.ToUpperInvariant() switch
        {
            "BREAKER" or "RECLOSER" or "FUSE" or "RELAY" => true,
            "NONE" => false,
            _ => row.Flag("protection"),
        };

    private static Phases? ReadPhases(Row row)
    {
        if (row.Text("phases") is not { } text)
        {
            return null;
        }

        var letters = (text == "3" ? "ABC" : text)
            .ToUpperInvariant()
            .Where(letter => letter is not ('N' or ' ' or '-' or '|'))
            .ToList();
        return letters.Count > 0 && letters.TrueForAll(letter => letter is 'A' or 'B' or 'C')
            ? letters.Aggregate(Grid.Phases.None, (phases, letter) => phases | (Phases)(1 << (letter - 'A')))
            : row.Bad<Phases?>("phases", "does not name phases. Write them as in ABC or B.");
    }
}
