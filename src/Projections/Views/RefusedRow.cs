using System.Text.Json.Serialization;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>One event of a request that is, or would be, refused.</summary>
/// <param name="Index">Of the event in its request.</param>
internal sealed record RefusedRow(int Index, string? Id, string Cause)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RefusalCode? Code { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ChangedValue>? Changed { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsIdUsed { get; init; }

    public static List<RefusedRow> AllOf(IEnumerable<(Report? Report, Verdict? Verdict)> events) =>
        [
            .. from entry in events.Index()
            let refused = entry.Item.Verdict as Refused
            where refused is not null
            select new RefusedRow(entry.Index, entry.Item.Report?.Key.Id, refused.Cause)
            {
                Code = refused.Code,
                Changed = refused.Changed,
                IsIdUsed = refused.IsIdUsed,
            },
        ];
}
