using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>An open job in the board's list. What has its usual value is null, and so is not sent.</summary>
internal sealed record JobRow
{
    /// <summary>Null for a ticket.</summary>
    public DamageState? State { get; init; }

    /// <summary>A ticket's own, or those whom a component normally supplies.</summary>
    public double Customers { get; init; }

    /// <summary>As it was reported, or as the case's table has it.</summary>
    public double WorkHours { get; init; }

    /// <summary>Only if it was reported.</summary>
    public double? RepairHours { get; init; }

    /// <summary>The field's latest word on the work that is left.</summary>
    public double? RemainingHours { get; init; }

    /// <summary>For damage that reports had pointed to before it was found, the first of those.</summary>
    public DateTimeOffset OpenedAt { get; init; }

    public Place? Place { get; init; }

    public bool? Urgent { get; init; }

    public string? BlockedBy { get; init; }

    /// <inheritdoc cref="Job.BlockedUntil"/>
    public DateTimeOffset? BlockedUntil { get; init; }

    /// <inheritdoc cref="Job.NotBefore"/>
    public DateTimeOffset? NotBefore { get; init; }

    /// <summary>Only a ticket's own.</summary>
    public string? Area { get; init; }

    public string? Cause { get; init; }

    public string? Equipment { get; init; }

    public IReadOnlyList<Material>? Materials { get; init; }

    /// <summary>What else keeps every crew from it.</summary>
    public string? Obstacle { get; init; }

    public int? CrewsNeeded { get; init; }

    public IReadOnlyList<ComponentId>? After { get; init; }

    public ComponentId? Parent { get; init; }

    public ComponentId? At { get; init; }

    public string? Skill { get; init; }

    public string? Address { get; init; }

    public string? Note { get; init; }

    public string? Hazard { get; init; }

    public bool? WireDown { get; init; }

    public bool? FoundByCrew { get; init; }

    /// <inheritdoc cref="CrewsOnLine.NeedsReporter"/>
    public bool? NeedsReporter { get; init; }

    /// <inheritdoc cref="JobEstimate.TellCustomers"/>
    public DateTimeOffset? TellCustomers { get; init; }

    /// <inheritdoc cref="JobEstimate.IsSet"/>
    public bool? IsSet { get; init; }

    /// <inheritdoc cref="JobEstimate.Assessing"/>
    public bool? Assessing { get; init; }

    /// <inheritdoc cref="Customers"/>
    public static double CustomersOf(RecoveryState state, Job job) =>
        job.Ticket?.Customers ?? state.Case.Network.Feeders.CustomersBehind[state.Case.Network.IndexOf(job.Id)];

    public static Dictionary<string, JobRow> AllOf(RecoveryState state)
    {
        var reasons = new PlanReasons(state);
        var estimates = JobEstimate.AllOf(state);
        var held = state.Crews.Values.Select(crew => crew.Holding?.Component).ToHashSet();
        JobRow RowOf(Job job) =>
            new()
            {
                State = job.State,
                Customers = CustomersOf(state, job),
                WorkHours = Math.Round(job.WorkHours, 2),
                RepairHours = state.OrderOf(job.Id).Fields.RepairHours,
                RemainingHours = job.Estimate?.RemainingHours,
                OpenedAt = state.NotBeforeOpening(OutSince(state, job)),
                Place = job.Place,
                Urgent = job.Urgent ? true : null,
                BlockedBy = job.BlockedBy,
                BlockedUntil = job.BlockedUntil,
                NotBefore = job.NotBefore,
                Area = job.Details.Area,
                Cause = job.Details.Record.Cause,
                Equipment = job.Details.Record.Equipment,
                Materials = job.Details.Record.Materials?.Items,
                Obstacle = !job.IsOnHold && !held.Contains(job.Id) ? reasons.Obstacle(job) : null,
                CrewsNeeded = job.Details.CrewsNeeded,
                After = job.Details.After?.Ids,
                Parent = job.Details.Parent,
                At = job.Details.At,
                Skill = job.Skill,
                Address = job.Details.Address,
                Note = job.Details.Note,
                Hazard = job.Details.Hazard,
                WireDown = job.Details.WireDown ? true : null,
                FoundByCrew = FoundDamage.IsFound(job.Id) ? true : null,
                NeedsReporter = CrewsOnLine.NeedsReporter(state, job.Id) ? true : null,
                TellCustomers = estimates[job.Id]?.TellCustomers,
                IsSet = estimates[job.Id]?.IsSet == true ? true : null,
                Assessing = estimates[job.Id]?.Assessing == true ? true : null,
            };

        return state.Jobs.Values.ToDictionary(job => job.Id.Value, RowOf);
    }

    private static DateTimeOffset OutSince(RecoveryState state, Job job)
    {
        var opened = state.OrderOf(job.Id).OpenedAt!.Value;
        return state
            .FactsOf(job.Id)
            .Events.Where(each => each is { Event: DamageReported } && each.Stamp.Time == opened)
            .Select(each => state.PowerReports.FirstSigns.GetValueOrDefault(PowerEvents.IdOf(each.Stamp.Key), opened))
            .Append(opened)
            .Min();
    }
}
