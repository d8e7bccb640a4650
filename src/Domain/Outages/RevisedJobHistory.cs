namespace Recovery.Domain;

/// <summary>
/// A job's past as it is known today. A false alarm was never out, a duplicate was never a second outage, and a ticket
/// lay behind its parent all along, whenever that was found out.
/// </summary>
internal static class RevisedJobHistory
{
    /// <summary>Can this event change what earlier events of its job meant?</summary>
    public static bool Revises(RecoveryEvent happened) =>
        happened is JobChange and not JobAmended
        || (
            happened.FieldsGiven is { } fields
            && (fields.Details.IsNested || (fields.Cleared & (JobField.Parent | JobField.At)) != 0)
        );

    /// <summary>The states that these jobs have had, in the order of time.</summary>
    /// <param name="linkedFrom">
    /// From when a ticket behind them has been out. Their own links count from then on.
    /// </param>
    public static List<RevisedJobState> StatesOf(IEnumerable<JobEvent> events, DateTimeOffset linkedFrom)
    {
        // An id that was merged without ever being reported still passes on the links that name it.
        var changes = new JobTimeline(events)
            .Changes.Where(change => (change.After.IsReported || change.After.MergedInto is not null) && !change.IsVoid)
            .ToList();
        var outcomes = new Dictionary<Outage, WorkOrder>();
        foreach (var change in changes)
        {
            outcomes[new Outage(change.Job, change.After.OpenedAt)] = change.After;
        }

        var ends = EndsOfDuplicates(outcomes);
        RevisedJobState Revised(JobTimeline.Change change)
        {
            var outage = new Outage(change.Job, change.After.OpenedAt);
            var outcome = outcomes[outage];
            var isVoid =
                outcome.Ending == Ending.Cancelled || (ends.TryGetValue(outage, out var end) && change.Time >= end);
            return new(change.Time, change.Job, isVoid ? outcome : WithNestingOf(change.After, outcome));
        }

        var handedOn = ends.Where(end => end.Value > end.Key.OpenedAt)
            .Select(end => new RevisedJobState(end.Value, end.Key.Job, outcomes[end.Key]));
        var notOutYet =
            from change in changes.DistinctBy(change => change.Job)
            where linkedFrom < change.Time
            let outcome = outcomes[new Outage(change.Job, change.After.OpenedAt)]
            let ended = outcome with { Ending = outcome.Ending ?? Ending.Completed }
            select new RevisedJobState(linkedFrom, change.Job, ended);
        return [.. notOutYet.Concat(changes.Select(Revised)).Concat(handedOn).OrderBy(state => state.Time)];
    }

    /// <summary>
    /// A duplicate that was reported before its original shows when the outage began. It counts until the next report
    /// of the same outage.
    /// </summary>
    private static Dictionary<Outage, DateTimeOffset> EndsOfDuplicates(Dictionary<Outage, WorkOrder> outcomes)
    {
        var originals = new Dictionary<Outage, Outage>();
        Outage OriginalOf(Outage outage)
        {
            var passed = new HashSet<Outage>();
            while (
                !originals.ContainsKey(outage)
                && outcomes.GetValueOrDefault(outage) is { MergedInto: { } into } duplicate
                && passed.Add(outage)
            )
            {
                outage = new Outage(into, duplicate.Merger!.TargetOpenedAt);
            }

            var original = originals.GetValueOrDefault(outage, outage);
            passed.ToList().ForEach(each => originals[each] = original);
            return original;
        }

        var ends = new Dictionary<Outage, DateTimeOffset>();
        foreach (
            var duplicates in outcomes.Keys.Where(outage => outcomes[outage].MergedInto is not null).GroupBy(OriginalOf)
        )
        {
            var isReal = outcomes.GetValueOrDefault(duplicates.Key) is { Ending: not Ending.Cancelled };
            var next = (isReal ? duplicates.Key.OpenedAt : null) ?? DateTimeOffset.MinValue;
            foreach (
                var duplicate in duplicates.OrderByDescending(outage => outage.OpenedAt).ThenBy(outage => outage.Job)
            )
            {
                ends[duplicate] = next;
                next = duplicate.OpenedAt < next ? duplicate.OpenedAt.Value : next;
            }
        }

        return ends;
    }

    private static WorkOrder WithNestingOf(WorkOrder order, WorkOrder outcome)
    {
        var last = outcome.Fields.Details;
        return (order.Fields.Details.Parent, order.Fields.Details.At) == (last.Parent, last.At)
            ? order
            : order with
            {
                Fields = order.Fields with
                {
                    Details = order.Fields.Details with { Parent = last.Parent, At = last.At },
                },
                NestingGivenAt = outcome.NestingGivenAt,
            };
    }

    /// <summary>An id can have several outages, one after another.</summary>
    private readonly record struct Outage(ComponentId Job, DateTimeOffset? OpenedAt);
}

/// <summary>From this time on, this is how the job stood.</summary>
internal sealed record RevisedJobState(DateTimeOffset Time, ComponentId Job, WorkOrder Order);
