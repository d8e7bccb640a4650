using System.Collections.Immutable;
using System.Globalization;
using System.Text.Json.Nodes;

namespace Recovery.Domain;

/// <summary>A crew as the case describes it: a row of crews.csv.</summary>
public sealed record CrewProfile(CrewId Id)
{
    /// <summary>Empty means all.</summary>
    public ImmutableArray<string> Skills { get; init; } = [];

    public Place? Place { get; init; }

    public Shift? Shift { get; init; }

    internal static CrewProfile Read(Row row) =>
        new(new CrewId(row.Id("id")))
        {
            Skills = ReadSkills(row) ?? [],
            Place = Place.Read(row),
            Shift = Shift.Read(row),
        };

    internal static ImmutableArray<string>? ReadSkills(Row row) =>
        row.List("skills")
            ?.Select(skill => skill.ToLowerInvariant())
            .Distinct()
            .Order(StringComparer.Ordinal)
            .ToImmutableArray();

    internal JsonObject ToJson() =>
        new JsonObject()
            .With("id", Id.Value)
            .With("skills", Skills.IsEmpty ? null : Skills)
            .With(Place)
            .With(
                "shift_start",
                Shift?.Start.ToString(Shift.Start.Second == 0 ? "HH:mm" : "HH:mm:ss", CultureInfo.InvariantCulture)
            )
            .With("shift_hours", Shift?.Hours);
}
