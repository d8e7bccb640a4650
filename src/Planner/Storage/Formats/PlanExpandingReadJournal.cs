using System.Collections.Concurrent;
using System.Collections.Immutable;
using Akka;
using Akka.Persistence.Query;
using Akka.Persistence.Sql.Query;
using Akka.Streams;
using Akka.Streams.Dsl;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// The journal's queries, with every plan whole again. Readers see an <see cref="Entry"/> and never its stored form.
/// </summary>
internal sealed class PlanExpandingReadJournal(SqlReadJournal stored, IMaterializer materializer)
    : ICurrentEventsByPersistenceIdQuery,
        IEventsByPersistenceIdQuery,
        ICurrentPersistenceIdsQuery,
        IPersistenceIdsQuery,
        ICurrentAllEventsQuery,
        IAllEventsQuery,
        ICurrentEventsByTagQuery,
        IEventsByTagQuery
{
    /// <summary>Enough for the read model, two publishers and some streams, each a few plans behind.</summary>
    private const int PlansRemembered = 32;

    /// <summary>
    /// A reader that follows a recovery begins a new query for each plan. The references are weak, so that a recovery
    /// that nobody reads leaves memory.
    /// </summary>
    private readonly ConcurrentDictionary<string, ImmutableList<(long Sequence, WeakReference<Plan> Plan)>> recent =
        new();

    public Source<EventEnvelope, NotUsed> CurrentEventsByPersistenceId(
        string persistenceId,
        long fromSequenceNr,
        long toSequenceNr
    ) => WithWholePlans(stored.CurrentEventsByPersistenceId(persistenceId, fromSequenceNr, toSequenceNr));

    public Source<EventEnvelope, NotUsed> EventsByPersistenceId(
        string persistenceId,
        long fromSequenceNr,
        long toSequenceNr
    ) => WithWholePlans(stored.EventsByPersistenceId(persistenceId, fromSequenceNr, toSequenceNr));

    public Source<string, NotUsed> CurrentPersistenceIds() => stored.CurrentPersistenceIds();

    public Source<string, NotUsed> PersistenceIds() => stored.PersistenceIds();

    public Source<EventEnvelope, NotUsed> CurrentAllEvents(Offset offset) =>
        WithWholePlans(stored.CurrentAllEvents(offset));

    public Source<EventEnvelope, NotUsed> AllEvents(Offset offset) => WithWholePlans(stored.AllEvents(offset));

    public Source<EventEnvelope, NotUsed> CurrentEventsByTag(string tag, Offset offset) =>
        stored.CurrentEventsByTag(tag, offset);

    public Source<EventEnvelope, NotUsed> EventsByTag(string tag, Offset offset) => stored.EventsByTag(tag, offset);

    private Source<EventEnvelope, NotUsed> WithWholePlans(Source<EventEnvelope, NotUsed> source)
    {
        // Keeps the query's latest plan from being collected, since the next one needs it.
        var latest = default(Plan);
        return source.SelectAsync(1, async envelope =>
        {
            if (envelope.Event is PlanChanges changes)
            {
                var entry = changes.ApplyTo(await PreviousAsync(envelope.PersistenceId, changes.Rows));
                envelope = new(
                    envelope.Offset,
                    envelope.PersistenceId,
                    envelope.SequenceNr,
                    entry,
                    envelope.Timestamp,
                    envelope.Tags
                );
            }

            if (envelope.Event is Entry { Event: PlanIssued issued })
            {
                latest = issued.Plan;
                Remember(envelope.PersistenceId, envelope.SequenceNr, latest);
            }

            return envelope;
        });
    }

    private void Remember(string id, long sequence, Plan plan) =>
        recent[id] = [
            (sequence, new WeakReference<Plan>(plan)),
            .. recent.GetValueOrDefault(id, []).Take(PlansRemembered - 1),
        ];

    private async Task<Plan> PreviousAsync(string id, PlanChanges.Layout layout)
    {
        foreach (var (sequence, reference) in recent.GetValueOrDefault(id, []))
        {
            if (sequence == layout.Previous && reference.TryGetTarget(out var remembered))
            {
                return remembered;
            }
        }

        // Akka.Streams takes no null as an element, so the plan is kept outside the stream.
        Plan? plan = null;
        await stored
            .CurrentEventsByPersistenceId(id, layout.Whole, layout.Previous)
            .RunForeach(envelope => plan = PlanAfter(plan, envelope.Event), materializer);
        return plan ?? throw new InvalidDataException($"The plan at sequence {layout.Whole} is missing.");
    }

    private static Plan? PlanAfter(Plan? previous, object next) =>
        next switch
        {
            PlanChanges changes when previous is not null => ((PlanIssued)changes.ApplyTo(previous).Event).Plan,
            Entry { Event: PlanIssued issued } => issued.Plan,
            _ => previous,
        };
}
