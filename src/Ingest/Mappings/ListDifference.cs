using System.Text.Json;
using System.Text.Json.Nodes;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>What a whole list is compared with.</summary>
/// <param name="Zone">Of times that still have no offset.</param>
/// <param name="SentAt">The time of a list that has none of its own; null for the time of receipt.</param>
internal sealed record KnownTickets(JobsState Jobs, DateTimeOffset Now, TimeZoneInfo? Zone, WrittenTime? SentAt)
{
    /// <param name="sentAt">By the wall clock, and so of no use on event time.</param>
    public static KnownTickets Of(RecoveryState state, DateTimeOffset? sentAt)
    {
        var isLive = state.Settings.Clock == Clock.Wall;
        var time = isLive && sentAt is { } sent ? WrittenTime.Of(sent) : (WrittenTime?)null;
        return new(state.JobsState, isLive ? DateTimeOffset.UtcNow : state.Now, state.Settings.TimeZone, time);
    }
}

/// <summary>
/// The reports, changes and completions that follow from a list of all open outages. It is compared with what the same
/// source said before, so that an unchanged row overrules no dispatcher.
/// </summary>
/// <param name="time">Of the list; null for the time of receipt.</param>
internal sealed class ListDifference(Mapping mapping, KnownTickets known, WrittenTime? time, Origin origin)
{
    /// <summary>An outage system hears of a repair later than Recovery does, but hardly later than this.</summary>
    private static readonly TimeSpan Lag = TimeSpan.FromHours(1);

    private static readonly string[][] Places =
    [
        ["lat", "lon"],
        ["x_km", "y_km"],
    ];

    private readonly JobsState jobs = known.Jobs;
    private readonly DateTimeOffset? listedAt = time?.In(known.Zone);
    private readonly ReadEvents found = new([], []);

    /// <param name="whyNotWhole">Null if an outage that the list lacks is over.</param>
    public ReadEvents Of(List<MappedRecord> records, string? whyNotWhole)
    {
        var first = new Dictionary<ComponentId, MappedRecord>();
        foreach (var record in records)
        {
            if (record.Job is { } id && !first.TryAdd(id, record))
            {
                NoteRepeat(record, first[id]);
                continue;
            }

            record.Arrivals.ForEach(Compare);
        }

        var listed = first.Keys.Select(jobs.OriginalOf).ToHashSet();
        var missing = jobs.Open.Values.Where(job => !listed.Contains(job.Id) && IsReported(job.Id) && !IsNewer(job.Id));
        End([.. missing], whyNotWhole);
        return found;
    }

    private static JsonObject FieldsOf(RecoveryEvent happened) => EventTypes.DataOf(happened).AsObject();

    private void NoteRepeat(MappedRecord record, MappedRecord first)
    {
        static IEnumerable<RecoveryEvent?> EventsOf(MappedRecord row) =>
            row.Arrivals.Select(each => each.Report?.Event);

        if (!EventsOf(record).SequenceEqual(EventsOf(first)))
        {
            var cause = $"{record.Where}: {record.Job} already stands at {first.Where}. Give each outage one row.";
            found.Arrivals.Add(new Arrival(null, new Refused(Refusal.Malformed, cause)));
        }
    }

    private void Compare(Arrival arrival)
    {
        switch (arrival.Report)
        {
            case null:
                found.Arrivals.Add(arrival);
                break;
            case { Event.Job: { } id } when IsNewer(id):
                // A later list has overtaken this one.
                break;
            case { Event: OutageReported outage } report:
                Compare(report, outage);
                break;
            case { Event.Job: { } id } ending when jobs.Open.ContainsKey(id):
                Add(ending.Event, ending.Time ?? time, ending.Warning);
                break;
        }
    }

    private void Compare(Report report, OutageReported outage)
    {
        var id = outage.Ticket.Component;
        var order = jobs.OrderOf(id);
        var isStillOut = order.Ending == Ending.Completed && (listedAt ?? known.Now) - order.EndedAt > Lag;
        if (!IsReported(id) || isStillOut)
        {
            // With its own date, a row that was ended before would stay ended.
            var isOlderThanEnd = report.Time?.TryIn(known.Zone) <= order.EndedAt;
            Add(outage, isOlderThanEnd ? time : report.Time ?? time, report.Warning);
        }
        else if (order.IsOpen && ChangesTo(outage) is { } changes)
        {
            Add(new JobAmended(id, changes), time, report.Warning);
        }
    }

    /// <summary>Null if the row says what the source said before.</summary>
    private JobFields? ChangesTo(OutageReported outage)
    {
        var said = new Dictionary<string, JsonNode?>();
        foreach (var (name, value) in OwnEventsOf(outage.Ticket.Component).SelectMany(each => FieldsOf(each.Event)))
        {
            said[name] = value;
        }

        var fields = FieldsOf(outage);
        var changed = fields
            .Select(each => each.Key)
            .Where(name => !said.TryGetValue(name, out var was) || !JsonNode.DeepEquals(was, fields[name]))
            .SelectMany(name => Array.Find(Places, place => place.Contains(name)) ?? [name])
            .Distinct()
            .ToDictionary(name => name, name => fields[name]);
        return changed.Count == 0
            ? null
            : JobFieldsReader.OfAmendment(new JsonRow(JsonSerializer.SerializeToElement(changed), "", new Faults()));
    }

    private void End(List<Job> missing, string? whyNotWhole)
    {
        if (whyNotWhole is not null && missing.Count > 0)
        {
            var ids = Words.Few(missing.ConvertAll(job => job.Id.Value));
            found.Warnings.Add($"No outage is ended for being missing, since {whyNotWhole}. Still open: {ids}.");
            return;
        }

        foreach (var job in missing)
        {
            if (job.Details.WireDown)
            {
                found.Warnings.Add($"{job.Id} has left the list, but has a wire down. A person must end it.");
            }
            else
            {
                Add(new RepairCompleted(job.Id), time, warning: null);
            }
        }
    }

    private IEnumerable<JobEvent> OwnEventsOf(ComponentId id) =>
        jobs.FactsOf(id).Events.Where(each => each.Stamp.Key.Source == mapping.Source);

    /// <summary>Was the source's last word that this outage is open?</summary>
    private bool IsReported(ComponentId id) => OwnEventsOf(id).LastOrDefault()?.Event is OutageReported or JobAmended;

    private bool IsNewer(ComponentId id) => OwnEventsOf(id).LastOrDefault()?.Stamp.Time > listedAt;

    private void Add(RecoveryEvent happened, WrittenTime? at, string? warning)
    {
        var id = at is { } dated ? ReportReader.ContentId(happened, dated) : $"{origin.Id}-{found.Arrivals.Count}";
        var report = new Report(RecoveryId.From(origin.Recovery!), new EventKey(mapping.Source, id), at, happened);
        found.Arrivals.Add(new Arrival(report with { Warning = warning }, null));
    }
}
