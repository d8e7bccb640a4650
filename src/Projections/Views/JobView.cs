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

    [JsonInclude]
    internal JobStatus Status { get; init; }

    /// <summary>Every crew that holds it. <see cref="Crew"/> is the first.</summary>
    public IReadOnlyList<CrewId> Crews { get; init; } = [];

    public int CrewsNeeded { get; init; } = 1;

    /// <summary>As it was given. <see cref="WaitsFor"/> has those jobs that are still open.</summary>
    public IReadOnlyList<ComponentId> After { get; init; } = [];

    public IReadOnlyList<ComponentId> WaitsFor { get; init; } = [];

    public ComponentId? Parent { get; init; }

    public ComponentId? At { get; init; }

    public string? Skill { get; init; }

    public string? Address { get; init; }

    public string? Note { get; init; }

    public string? Hazard { get; init; }

    public bool WireDown { get; init; }

    /// <summary>The job's site: a component of each section that stays dead for it, and its devices.</summary>
    public IReadOnlyList<ComponentId> Protects { get; init; } = [];

    /// <summary>The switches and fuses that make its site dead from every side.</summary>
    public IReadOnlyList<ComponentId> IsolationPoints { get; init; } = [];

    /// <summary>The crews whose sites its completion would make live.</summary>
    public IReadOnlyList<CrewId> CrewsBehind { get; init; } = [];

    /// <summary>When its customers are likely to have power. Null until it is estimated, set or withheld.</summary>
    public JobEstimate? Etr { get; init; }

    /// <inheritdoc cref="Job.BlockedUntil"/>
    [JsonInclude]
    internal DateTimeOffset? BlockedUntil { get; init; }

    /// <inheritdoc cref="Job.NotBefore"/>
    [JsonInclude]
    internal DateTimeOffset? NotBefore { get; init; }

    [JsonInclude]
    internal string? Area { get; init; }

    /// <summary>The crew that is sent to stand by its wire down. It is not among <see cref="Crews"/>.</summary>
    [JsonInclude]
    internal CrewId? Guard { get; init; }

    [JsonInclude]
    internal RecordView? Record { get; init; }

    /// <summary>The jobs that crews hold, then the queue in its order.</summary>
    /// <param name="only">Null for all.</param>
    internal static List<JobView> AllOf(RecoveryState state, IReadOnlySet<ComponentId>? only = null)
    {
        var plan = Fitting.Current(state);
        var holders = state
            .Crews.Values.Where(crew => crew.Holding is not null)
            .ToLookup(crew => crew.Holding!.Component, crew => crew.Id);
        var sequence = new JobSequence(state);
        var isolation = JobIsolation.In(state);
        var estimates = JobEstimate.AllOf(state);
        var reasons = plan is null
            ? state.Jobs.Keys.Select(id => (Job: id, Reason: "The first plan is being made."))
            : plan
                .Assignments.Where(row => row.IsRepair)
                .Select(row => (Job: row.Component, row.Reason))
                .Concat(plan.Waiting.Select(row => (Job: row.Component, row.Reason)));
        return
        [
            .. from row in reasons.DistinctBy(row => row.Job)
            where only?.Contains(row.Job) ?? true
            let job = state.Jobs[row.Job]
            select new JobView(
                job.Id,
                job.State,
                job.Ticket?.Customers,
                job.WorkHours,
                job.Urgent,
                job.BlockedBy,
                job.Place,
                holders.Contains(job.Id) ? holders[job.Id].First() : null,
                row.Reason
            )
            {
                Status = JobList.StatusOf(job, holders[job.Id].Select(crew => state.Crews[crew])),
                Crews = [.. holders[job.Id]],
                CrewsNeeded = job.CrewsNeeded,
                After = job.Details.After?.Ids ?? [],
                WaitsFor = sequence.PrerequisitesOf(job.Id),
                Parent = job.Details.Parent,
                At = job.Details.At,
                Skill = job.Skill,
                Address = job.Details.Address,
                Note = job.Details.Note,
                Hazard = job.Details.Hazard,
                WireDown = job.Details.WireDown,
                Protects = isolation.Protects(job.Id),
                IsolationPoints = isolation.IsolationPoints(job.Id),
                CrewsBehind = isolation.CrewsBehind(job.Id),
                Etr = estimates[job.Id],
                BlockedUntil = job.BlockedUntil,
                NotBefore = job.NotBefore,
                Area = state.AreaOf(job.Id),
                Guard = job.Details.WireDown ? GuardWork.GuardOf(state, job.Id)?.Id : null,
                Record = RecordView.Of(job.Details.Record),
            },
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
