using System.Text.Json.Nodes;

namespace Recovery.Domain;

/// <summary>A time that an event gives, or takes away.</summary>
internal readonly record struct GivenTime(WrittenTime? Time)
{
    /// <summary>Null if the row says nothing of it.</summary>
    public static GivenTime? Read(Row row, string name)
    {
        if (row.IsCleared(name))
        {
            return new GivenTime(null);
        }

        return row.Time(name) is { } time ? new GivenTime(time) : null;
    }
}

/// <summary>A crew's vehicle and its terms, as a row or an event gives them. Null is not given.</summary>
internal sealed record CrewDetails
{
    public static readonly string[] Names = ["vehicle", "company", "available_from", "available_until"];

    public static CrewDetails None { get; } = new();

    /// <summary>The id under which its vehicle reports positions.</summary>
    public string? Vehicle { get; init; }

    public string? Company { get; init; }

    public double? HourlyCost { get; init; }

    public GivenTime? AvailableFrom { get; init; }

    public GivenTime? AvailableUntil { get; init; }

    public bool HasStay => (AvailableFrom?.Time ?? AvailableUntil?.Time) is not null;

    /// <summary>A time that cannot be read is a fault: without it, a crew that is far away would be sent out.</summary>
    public static CrewDetails Read(Row row)
    {
        var read = new CrewDetails
        {
            Vehicle = row.Tolerating(cells => cells.OptionalId("vehicle")),
            Company = row.Tolerating(cells => cells.Text("company", TextLimits.Id)),
            HourlyCost = row.Tolerating(cells => cells.Number("hourly_cost")),
            AvailableFrom = GivenTime.Read(row, "available_from"),
            AvailableUntil = GivenTime.Read(row, "available_until"),
        };
        return read == None ? None : read;
    }

    public JsonObject AddTo(JsonObject json)
    {
        json.With("vehicle", Vehicle).With("company", Company).With("hourly_cost", HourlyCost);
        json = AvailableFrom is { } from ? json.Set("available_from", from.Time?.ToString()) : json;
        return AvailableUntil is { } until ? json.Set("available_until", until.Time?.ToString()) : json;
    }

    /// <summary>Null if its times are known, and in order.</summary>
    public string? WhyUnusable(TimeZoneInfo? zone)
    {
        var from = AvailableFrom?.Time;
        var until = AvailableUntil?.Time;
        if (Array.Find([from, until], time => time is { } given && given.TryIn(zone) is null) is { } vague)
        {
            return $"'{vague}' does not tell when the crew is available. Add Z or an offset, or set time_zone.";
        }

        return until?.In(zone) <= from?.In(zone)
            ? $"available_until '{until}' is not after available_from '{from}'."
            : null;
    }
}

/// <summary>The latest word on each of a crew's <see cref="CrewDetails"/>.</summary>
internal sealed record KnownCrewDetails(
    Stamped<string?>? Vehicle = null,
    Stamped<string?>? Company = null,
    Stamped<double?>? HourlyCost = null,
    Stamped<WrittenTime?>? AvailableFrom = null,
    Stamped<WrittenTime?>? AvailableUntil = null
)
{
    public static KnownCrewDetails None { get; } = new();

    /// <param name="isWhole">Does what is not given have no value, as in a row that replaces the crew's?</param>
    public KnownCrewDetails After(CrewDetails given, Stamp stamp, bool isWhole = false)
    {
        Stamped<T>? Merged<T>(Stamped<T>? known, bool isGiven, T value) =>
            isGiven || isWhole ? known.Merge(stamp, value) : known;

        return given == CrewDetails.None && !isWhole
            ? this
            : new(
                Merged(Vehicle, given.Vehicle is not null, given.Vehicle),
                Merged(Company, given.Company is not null, given.Company),
                Merged(HourlyCost, given.HourlyCost is not null, given.HourlyCost),
                Merged(AvailableFrom, given.AvailableFrom is not null, given.AvailableFrom?.Time),
                Merged(AvailableUntil, given.AvailableUntil is not null, given.AvailableUntil?.Time)
            );
    }
}
