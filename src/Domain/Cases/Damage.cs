using System.Text.Json.Nodes;

namespace Recovery.Domain;

public enum DamageState
{
    None,
    Minor,
    Moderate,
    Extensive,
    Complete,
}

/// <summary>An assessment of one component: a row of damage.csv, or the content of <c>damage.reported</c>.</summary>
/// <param name="RepairHours">The expected work, in place of the table's.</param>
/// <param name="Urgent">A danger to life, which goes before all other work.</param>
public sealed record Damage(
    ComponentId Component,
    DamageState State,
    double? RepairHours = null,
    string? Skill = null,
    bool Urgent = false
)
{
    internal static (string, DamageState) Slight => ("slight", DamageState.Minor);

    internal static Damage Read(Row row) =>
        new(
            new ComponentId(row.Id("component")),
            row.Keyword("state", Slight) ?? row.Missing("state", DamageState.None),
            row.Hours("repair_hours"),
            row.Text("skill")?.ToLowerInvariant(),
            row.Flag("urgent") ?? false
        );

    internal JsonObject ToJson() =>
        new JsonObject()
            .With("component", Component.Value)
            .With("state", Words.Keyword(State))
            .With("repair_hours", RepairHours)
            .With("skill", Skill)
            .WithFlag("urgent", Urgent);
}

/// <summary>A job with its own customers, for users with no network model.</summary>
public sealed record Ticket(ComponentId Component, double Customers)
{
    public double Priority { get; init; } = 1;

    public Place? Place { get; init; }

    public double? RepairHours { get; init; }

    public string? Skill { get; init; }

    public bool Urgent { get; init; }

    internal static Ticket Read(Row row) =>
        new(new ComponentId(row.Id("component")), row.Number("customers") ?? row.Missing("customers", 0.0))
        {
            Priority = row.Number("priority") ?? 1,
            Place = Place.Read(row),
            RepairHours = row.Hours("repair_hours"),
            Skill = row.Text("skill")?.ToLowerInvariant(),
            Urgent = row.Flag("urgent") ?? false,
        };

    internal JsonObject ToJson() =>
        new JsonObject()
            .With("component", Component.Value)
            .With("customers", Customers)
            .With("priority", Priority == 1 ? null : Priority)
            .With(Place)
            .With("repair_hours", RepairHours)
            .With("skill", Skill)
            .WithFlag("urgent", Urgent);
}
