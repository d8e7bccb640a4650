using System.Collections.Immutable;
using System.Text.Json.Nodes;
using static Recovery.Domain.EventFields;

namespace Recovery.Domain;

/// <summary>Where a crew's vehicle was.</summary>
/// <param name="Time">Null for that of its event.</param>
internal sealed record CrewPosition(CrewId Crew, Place Place, DateTimeOffset? Time = null);

/// <summary><c>crew.located</c>: one position, or many that are stored as one entry. It says nothing of duty.</summary>
internal sealed record CrewsLocated(ImmutableArray<CrewPosition> Positions) : RecoveryEvent
{
    /// <summary>Null if it has the form for many.</summary>
    public CrewPosition? Only => Positions is [{ Time: null } only] ? only : null;

    public static CrewsLocated Read(Row row)
    {
        static CrewPosition ReadOne(Row each) =>
            new(CrewOf(each), Place.Read(each) ?? each.Missing("lat", Place.OnGlobe(0, 0)));

        return row is JsonRow json && json.Rows("positions") is { } rows
            ? new([.. rows.Select(each => ReadOne(each) with { Time = each.Time("time")?.In(null) })])
            : new([ReadOne(row)]);
    }

    public JsonObject ToJson()
    {
        static JsonObject Write(CrewPosition each) =>
            Naming(null, each.Crew).With(each.Place).With("time", each.Time is { } time ? Words.Time(time) : null);

        return Only is { } only
            ? Write(only)
            : new JsonObject().Set("positions", new JsonArray([.. Positions.Select(Write)]));
    }

    public IEnumerable<CrewPosition> DatedBy(Entry entry) =>
        Positions.Select(position => position with { Time = position.Time ?? entry.Time });
}
