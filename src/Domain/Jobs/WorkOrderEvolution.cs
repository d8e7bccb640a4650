namespace Recovery.Domain;

/// <summary>
/// What an event does to one work order, when it is later than all that the order has seen. Mergers and reopenings
/// reach further, and are for <see cref="JobTimeline"/>.
/// </summary>
internal static class WorkOrderEvolution
{
    public static WorkOrder After(this WorkOrder order, JobEvent next) =>
        next.Event switch
        {
            DamageReported e => order.Reported(e.Fields, isTicket: false, next),
            OutageReported e => order.Reported(e.Fields, isTicket: true, next),
            JobAmended e => order.Amended(e.Fields, next),
            RepairCompleted e => order.WithRecord(e.Record).Ended(Ending.Completed, next),
            JobCancelled => order.Ended(Ending.Cancelled, next),
            RepairStarted e => order with { Start = new(next.Stamp, e.Crew) },
            RepairEstimated e => order with { Estimate = new(next.Stamp.Time, e.RemainingHours) },
            RepairBlocked e => order.Blocked(e, next),
            RepairUnblocked => order with { Block = new(next.Stamp, null), BlockEnds = null },
            _ => order,
        };

    public static WorkOrder Ended(this WorkOrder order, Ending ending, JobEvent cause)
    {
        // A false alarm does not become a repair when its crew reports it done.
        var isSettled = order.Ending == Ending.Cancelled && ending == Ending.Completed;
        return order with
        {
            Ending = isSettled ? Ending.Cancelled : ending,
            EndedAt = cause.Stamp.Time,
            ReleasedAt = cause.Stamp.Time,
            Endings = order.Ending is null ? [cause] : order.Endings.Add(cause),
            FieldsSinceEnd = JobFields.None,
            Merger = null,
        };
    }

    /// <summary>With what carries over from a duplicate.</summary>
    public static WorkOrder Absorbing(this WorkOrder order, WorkOrder duplicate, JobEvent merger) =>
        order.IsOpen ? order.Amended(order.CarriedFrom(duplicate.Fields), merger) : order;

    /// <summary>
    /// For an event that names a duplicate of this job. Its fields tell of the duplicate, so they only add to an open
    /// job's.
    /// </summary>
    public static WorkOrder AfterPassedOn(this WorkOrder order, JobEvent next) =>
        order.IsOpen && next is { IsOfThirdFormat: true, Event.FieldsGiven: not null }
            ? order.Amended(order.AddedBy(next.Event), next)
            : order.After(next);

    /// <summary>A crew may not know of a block that stands, so its own is added to that one.</summary>
    private static WorkOrder Blocked(this WorkOrder order, RepairBlocked block, JobEvent cause)
    {
        var own = new TimedBlock(cause.Stamp.Time, block.Until, block.Reason);
        var isAdded =
            cause.IsOfThirdFormat
            && block.Crew is not null
            && order.Block is { Value: not null } earlier
            && !(order.EndedAt >= earlier.Stamp.Time);
        var standing = isAdded ? order.BlockEnds ?? new([new(default, null, order.Block!.Value!)]) : null;
        ValueList<TimedBlock> all = new([.. standing?.Items ?? [], own]);
        return order with
        {
            Block = new(cause.Stamp, Joined(isAdded ? order.Block!.Value : null, block.Reason, TextLimits.Reason)),
            BlockEnds = all.Any(each => each.Until is not null) ? all : null,
        };
    }

    private static WorkOrder WithRecord(this WorkOrder order, JobRecord record)
    {
        var details = order.Fields.Details;
        JobFields Merged() => order.Fields with { Details = details with { Record = details.Record.With(record) } };
        return record == JobRecord.None ? order : order with { Fields = Merged() };
    }

    /// <summary>All that bears on safety, and what this job lacks.</summary>
    private static JobFields CarriedFrom(this WorkOrder order, JobFields duplicate)
    {
        var own = order.Fields.Details;
        var other = duplicate.Details;
        return new JobFields
        {
            Urgent = duplicate.Urgent,
            Place = order is { IsTicket: true, Fields.Place: null } ? duplicate.Place : null,
            Details = new JobDetails
            {
                After = other.After is null ? null : new IdSet([.. own.After?.Ids ?? [], .. other.After.Ids]),
                Parent = own.IsNested ? null : other.Parent,
                At = own.IsNested ? null : other.At,
                Address = own.Address ?? other.Address,
                Note = Joined(own.Note, other.Note, TextLimits.Note),
                Hazard = Joined(own.Hazard, other.Hazard, TextLimits.Label),
                WireDown = other.WireDown,
                Area = own.Area ?? other.Area,
                Record = other.Record.With(own.Record),
            },
        };
    }

    /// <summary>A report repeats all of the duplicate's fields. An amendment gives only those that it means.</summary>
    private static JobFields AddedBy(this WorkOrder order, RecoveryEvent happened)
    {
        var given = happened.FieldsGiven!;
        var added = order.CarriedFrom(given) with
        {
            Customers = given.Customers > order.Fields.Customers ? given.Customers : null,
        };
        return happened is not JobAmended
            ? added
            : added with
            {
                State = given.State == DamageState.None ? null : given.State,
                Priority = given.Priority,
                RepairHours = given.RepairHours,
                Skill = given.Skill,
                Details = added.Details with
                {
                    CrewsNeeded = given.Details.CrewsNeeded,
                    NotBefore = given.Details.NotBefore,
                },
            };
    }

    private static WorkOrder Reported(this WorkOrder order, JobFields given, bool isTicket, JobEvent report)
    {
        if (order.IsReported && order.IsTicket != isTicket)
        {
            // A merger has passed a ticket's report on to a component, or the other way round.
            return order.Amended(given with { Place = null }, report);
        }

        var known = order.IsReported ? order : order with { IsReported = true, IsTicket = isTicket };
        if (given.State == DamageState.None)
        {
            return known.WithFields(given, report).Ended(Ending.Completed, report);
        }

        return (known.IsOpen ? known : known.Opened(report.Stamp.Time)).WithFields(given, report);
    }

    private static WorkOrder Opened(this WorkOrder order, DateTimeOffset time) =>
        order with
        {
            Fields = order.Ending is null ? order.Fields : order.FieldsSinceEnd,
            FieldsSinceEnd = JobFields.None,
            OpenedAt = time,
            AfterGivenAt = time,
            NestingGivenAt = time,
            Ending = null,
            CompletedBefore = order is { Ending: Ending.Completed, OpenedAt: not null } ? order.EndedAt : null,
        };

    private static WorkOrder Amended(this WorkOrder order, JobFields given, JobEvent amendment)
    {
        var amended = order.WithFields(given, amendment);
        if (order.Ending is not null)
        {
            return amended with { FieldsSinceEnd = order.FieldsSinceEnd.With(given) };
        }

        var findsNoDamage = order is { IsOpen: true, IsTicket: false } && given.State == DamageState.None;
        return findsNoDamage ? amended.Ended(Ending.Completed, amendment) : amended;
    }

    private static WorkOrder WithFields(this WorkOrder order, JobFields given, JobEvent cause)
    {
        var time = cause.Stamp.Time;
        var was = order.Fields;
        var fields = was.With(given);
        var isReassessed =
            order.ChangedAt is not null && (fields.State != was.State || fields.RepairHours != was.RepairHours);
        var isNestedAnew = fields.Details.Parent != was.Details.Parent || fields.Details.At != was.Details.At;
        return order with
        {
            Fields = fields,

            // A merger that has waited for its target is older than the target's report.
            ChangedAt = Progress.Later(time, order.ChangedAt),
            Estimate = isReassessed && !cause.KeepsEstimate && order.Estimate?.At < time ? null : order.Estimate,
            AfterGivenAt = fields.Details.After == was.Details.After ? order.AfterGivenAt : time,
            PlaceGivenAt = fields.Place == was.Place ? order.PlaceGivenAt : time,
            NestingGivenAt = isNestedAnew ? time : order.NestingGivenAt,
        };
    }

    public static string? Joined(string? own, string? other, int longest) =>
        own is null || other is null || own.Contains(other, StringComparison.Ordinal)
            ? own ?? other
            : Words.Cut($"{own} / {other}", longest);
}
