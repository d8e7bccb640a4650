using Akka;
using Akka.Persistence.Query;
using Akka.Streams;
using Akka.Streams.Dsl;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>
/// The journal's read side. Every query ends at what is stored now: a reader is woken after a write and goes on from where it was,
/// which costs nothing while idle and leaves no live query for an outage to break.
/// </summary>
public sealed class Journal(IReadJournal queries, IMaterializer materializer)
{
    internal IMaterializer Materializer => materializer;

    public async Task<IReadOnlyList<RecoveryId>> ListAsync()
    {
        var ids = await ((ICurrentPersistenceIdsQuery)queries).CurrentPersistenceIds().RunWith(Sink.Seq<string>(), materializer);
        return [.. ids.Select(id => new RecoveryId(id)).Order()];
    }

    /// <summary>Completes if the database answers a query.</summary>
    public Task PingAsync() => Read(new RecoveryId("/"), 1).RunWith(Sink.Ignore<Entry>(), materializer);

    /// <summary>Writes a recovery's whole log as JSON Lines.</summary>
    public async Task WriteLogAsync(RecoveryId recovery, Stream output, CancellationToken cancel)
    {
        await foreach (var entry in Read(recovery, 1).RunAsAsyncEnumerable(materializer).WithCancellation(cancel))
        {
            await output.WriteAsync((byte[])[.. CloudEventJson.Write(entry), (byte)'\n'], cancel);
        }
    }

    internal Source<Entry, NotUsed> Read(RecoveryId recovery, long from, long to = long.MaxValue) =>
        ((ICurrentEventsByPersistenceIdQuery)queries)
            .CurrentEventsByPersistenceId(recovery.Value, from, to)
            .Select(envelope => (Entry)envelope.Event);
}
