using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>A <see cref="JobRecord"/>, in the form in which events give it.</summary>
internal sealed record RecordView(
    string? Cause,
    string? Equipment,
    IReadOnlyList<Material> Materials,
    Dictionary<string, string> Attributes
)
{
    /// <summary>Null if nothing is on record.</summary>
    public static RecordView? Of(JobRecord record) =>
        record == JobRecord.None
            ? null
            : new(
                record.Cause,
                record.Equipment,
                record.Materials?.Items ?? [],
                (record.Attributes?.Items ?? []).ToDictionary(each => each.Name, each => each.Value)
            );
}
