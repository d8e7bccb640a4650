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

    internal JobDetails Details { get; init; } = JobDetails.None;

    internal static Damage Read(Row row) => DamageReported.Read(row).Damage;

    internal JsonObject ToJson() => JobFields.Of(this, JobField.None).ToJson(Component);
}

/// <summary>A job with its own customers, for users with no network model.</summary>
public sealed record Ticket(ComponentId Component, double Customers)
{
    public double Priority { get; init; } = 1;

    public Place? Place { get; init; }

    public double? RepairHours { get; init; }

    public string? Skill { get; init; }

    public bool Urgent { get; init; }

    internal JobDetails Details { get; init; } = JobDetails.None;
}
