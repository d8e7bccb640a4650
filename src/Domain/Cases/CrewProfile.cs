using System.Collections.Immutable;
using System.Text.Json.Nodes;

namespace Recovery.Domain;

/// <summary>A crew as the case describes it: a row of crews.csv.</summary>
public sealed record CrewProfile(CrewId Id)
{
    /// <summary>Empty means all.</summary>
    public ImmutableArray<string> Skills { get; init; } = [];

    public Place? Place { get; init; }

    public Shift? Shift { get; init; }

    /// <summary>Null for the case's.</summary>
    internal double? OvertimeHours { get; init; }

    internal string? Name { get; init; }

    internal CrewDetails Details { get; init; } = CrewDetails.None;

    internal static CrewProfile Read(Row row) =>
        new(new CrewId(row.Id("id")))
        {
            Skills = ReadSkills(row) ?? [],
            Place = Place.Read(row),
            Shift = Shift.Read(row),
            OvertimeHours = row.Tolerating(Shift.ReadOvertime),
            Name = row.Tolerating(ReadName),
            Details = CrewDetails.Read(row),
        };

    internal static string? ReadName(Row row) => row.Text("name", TextLimits.Id);

    internal static ImmutableArray<string>? ReadSkills(Row row) =>
        row.List("skills")
            ?.Select(skill => skill.ToLowerInvariant())
            .Distinct()
            .Order(StringComparer.Ordinal)
            .ToImmutableArray();

    internal JsonObject ToJson() => Details.AddTo(FirstColumns());

    private JsonObject FirstColumns() =>
        new JsonObject()
            .With("id", Id.Value)
            .With("skills", Skills.IsEmpty ? null : Skills)
            .With(Place)
            .With(Shift)
            .With("overtime_hours", OvertimeHours)
            .With("name", Name);
}
