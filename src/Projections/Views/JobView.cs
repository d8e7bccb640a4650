using System.Text.Json;
using System.Text.Json.Serialization;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>An open job.</summary>
/// <param name="State">Null for a ticket, which has <paramref name="Customers"/> instead.</param>
/// <param name="Crew">The crew that holds it.</param>
public sealed record JobView(
    ComponentId Component,
    DamageState? State,
    double? Customers,
    double WorkHours,
    bool Urgent,
    string? BlockedBy,
    Place? Place,
    CrewId? Crew,
    string Reason
)
{
    /// <summary>
    /// The event that says what is known of the job, dated just after its report. Sent back with a change, such as
    /// <c>urgent</c>, it amends the job, and cannot reopen it if it has been finished meanwhile.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public JsonElement? Amendment { get; init; }

    /// <summary>The jobs that crews hold, then the queue in its order.</summary>
    internal static List<JobView> AllOf(RecoveryState state)
    {
        var plan = Fitting.Current(state);
        var holders = state
            .Crews.Values.Where(crew => crew.Holding is not null)
            .ToDictionary(crew => crew.Holding!.Component, crew => (CrewId?)crew.Id);
        var reasons = plan is null
            ? state.Jobs.Keys.Select(id => (Job: id, Reason: "The first plan is being made."))
            : plan
                .Assignments.Select(row => (Job: row.Component, row.Reason))
                .Concat(plan.Waiting.Select(row => (Job: row.Component, row.Reason)));
        return
        [
            .. from row in reasons
            let job = state.Jobs[row.Job]
            select new JobView(
                job.Id,
                job.State,
                job.Ticket?.Customers,
                job.WorkHours,
                job.Urgent,
                job.BlockedBy,
                job.Place,
                holders.GetValueOrDefault(job.Id),
                row.Reason
            ),
        ];
    }

    /// <summary>Null where there is nothing to repair.</summary>
    public static JobView? Of(RecoveryState state, ComponentId id) =>
        state.AmendmentOf(id) is { } amendment
            ? AllOf(state).First(job => job.Component == id) with
            {
                Amendment = JsonElement.Parse(CloudEventJson.Write(amendment)),
            }
            : null;
}
