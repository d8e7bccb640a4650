using Recovery.Domain;
using Recovery.History;

namespace Recovery.Projections;

internal enum Publication
{
    Set,
    Withdrawn,
    Withheld,
    Released,
}

/// <summary>One word of the utility on what customers are told. With no component and no area it is for all.</summary>
/// <param name="By">Null where the service asked for no tokens.</param>
internal sealed record PublishedTime(
    DateTimeOffset Time,
    string? By,
    Publication Action,
    ComponentId? Component = null,
    string? Area = null,
    DateTimeOffset? BackBy = null
)
{
    /// <summary>When the next word on the same subject took its place.</summary>
    public DateTimeOffset? ReplacedAt { get; init; }

    /// <summary>The loads and tickets that were given this time. Null unless one was set.</summary>
    public int? Told { get; init; }

    /// <summary>Those of them that had no power at that time.</summary>
    public int? Late { get; init; }

    /// <summary>When the last of them had power; null if one still has none.</summary>
    public DateTimeOffset? RestoredAt { get; init; }

    /// <summary>Null if nobody was told it, or the log ends too soon to say.</summary>
    public bool? Held { get; init; }
}

/// <summary>Lists the times that were set, and judges each by those who were told it, even if it was moved.</summary>
internal sealed class PublishedTimes
{
    private readonly List<Word> words = [];

    public bool IsEmpty => words.Count == 0;

    /// <summary>A word that arrives after a later one was never published.</summary>
    public void Add(Step step)
    {
        var (_, entry, after) = step;
        var promises = after.Promises;
        if (entry.Event is EstimatesWithheld withheld && promises.Withheld!.Stamp == Stamp.Of(entry))
        {
            var action = withheld.IsWithheld ? Publication.Withheld : Publication.Released;
            words.Add(new Word(new PublishedTime(after.Now, entry.By, action), null, null, promises));
        }

        if (entry.Event is EstimateSet { Scope: var scope } && promises.Latest[scope].Stamp == Stamp.Of(entry))
        {
            var promise = promises.Latest[scope].Value;
            var action = promise is null ? Publication.Withdrawn : Publication.Set;
            var row = new PublishedTime(after.Now, entry.By, action, scope.Component, scope.Area, promise?.BackBy);
            words.Add(new Word(row, scope, promise, promises));
        }
    }

    public List<PublishedTime> Judged(
        RecoveryState state,
        IEnumerable<OutageSpan> spans,
        IEnumerable<Repair> repairs,
        DateTimeOffset end
    )
    {
        var told = WhoWasTold(state, DarkTimes(state, spans, repairs), end);
        return
        [
            .. words.Select(
                (word, index) =>
                    (word.Promise is { } promise ? Judged(word.Row, [.. told[promise]], end) : word.Row) with
                    {
                        ReplacedAt = words.Skip(index + 1).FirstOrDefault(next => next.Scope == word.Scope)?.Row.Time,
                    }
            ),
        ];
    }

    private static PublishedTime Judged(PublishedTime row, List<DarkTime> told, DateTimeOffset end)
    {
        var late = told.Where(dark => dark.To > row.BackBy || (dark.To is null && end >= row.BackBy)).ToList();
        var areAllBack = told.Count > 0 && told.TrueForAll(dark => dark.To is not null);
        return row with
        {
            Told = told.DistinctBy(dark => dark.Id).Count(),
            Late = late.DistinctBy(dark => dark.Id).Count(),
            RestoredAt = areAllBack ? told.Max(dark => dark.To) : null,
            Held = areAllBack || late.Count > 0 ? late.Count == 0 : null,
        };
    }

    /// <summary>A ticket that is done stays dark for as long as what it lies behind.</summary>
    private static List<DarkTime> DarkTimes(
        RecoveryState state,
        IEnumerable<OutageSpan> spans,
        IEnumerable<Repair> repairs
    )
    {
        var loads = spans
            .Where(span => state.Case.Network.Find(span.Id) is not null)
            .Select(span => new DarkTime(span.Id, span.From, span.To))
            .ToList();
        var jobs = repairs.Select(repair => new DarkTime(repair.Job.Id, repair.ReportedAt, repair.EndedAt)).ToList();
        var byId = loads.Concat(jobs).ToLookup(dark => dark.Id);
        DarkTime Prolonged(DarkTime ticket, DarkTime above) =>
            above.From < ticket.To && !(above.To <= ticket.To) ? ticket with { To = above.To } : ticket;

        var tickets =
            from job in jobs
            where state.Case.Network.Find(job.Id) is null
            select state.WithAllBefore(job.Id).Skip(1).SelectMany(id => byId[id]).Aggregate(job, Prolonged);
        return [.. loads, .. tickets];
    }

    /// <summary>What a load is told changes only with a word, or when a set time passes.</summary>
    private ILookup<Promise, DarkTime> WhoWasTold(RecoveryState state, List<DarkTime> darkTimes, DateTimeOffset end)
    {
        var moments = words
            .SelectMany(word => new[] { word.Row.Time, word.Row.BackBy })
            .OfType<DateTimeOffset>()
            .Where(time => time <= end)
            .Distinct()
            .ToList();
        Promise? ToldAt(ComponentId id, DateTimeOffset time) =>
            words.FindLast(word => word.Row.Time <= time) is { } last
                ? (state with { Now = time, Promises = last.After }).ToldTo(id, null).Promise
                : null;

        var told =
            from dark in darkTimes
            from time in moments.Where(time => time > dark.From && !(dark.To <= time)).Append(dark.From)
            let promise = ToldAt(dark.Id, time)
            where promise is not null
            select (Promise: promise, Dark: dark);

        // The same time may be set twice.
        IEqualityComparer<Promise> identity = ReferenceEqualityComparer.Instance;
        return told.ToLookup(each => each.Promise, each => each.Dark, identity);
    }

    /// <param name="Scope">Null for a word on withholding.</param>
    private sealed record Word(PublishedTime Row, PromiseScope? Scope, Promise? Promise, Promises After);

    /// <param name="To">Null if the load or ticket is still out.</param>
    private sealed record DarkTime(ComponentId Id, DateTimeOffset From, DateTimeOffset? To);
}
