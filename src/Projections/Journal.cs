using Akka;
using Akka.Persistence.Query;
using Akka.Streams;
using Akka.Streams.Dsl;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>
/// The journal's read side. Every query ends at what is stored now: a reader is woken after a write and goes on from
/// where it was, which costs nothing while idle and leaves no live query for an outage to break.
/// </summary>
public sealed class Journal(IReadJournal queries, IMaterializer materializer)
{
    internal IMaterializer Materializer => materializer;

    public async Task<IReadOnlyList<RecoveryId>> ListAsync()
    {
        var ids = await Guarded(
            ((ICurrentPersistenceIdsQuery)queries).CurrentPersistenceIds().RunWith(Sink.Seq<string>(), materializer)
        );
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

    /// <exception cref="JournalReadException">The database does not answer.</exception>
    public async Task<IReadOnlyList<Entry>> ReadAsync(RecoveryId recovery, long from, int most) =>
        await Guarded(Read(recovery, from, from + most - 1).RunWith(Sink.Seq<Entry>(), materializer));

    internal Task ForEachAsync(RecoveryId recovery, long from, Action<Entry> see) =>
        Guarded(Read(recovery, from).RunWith(Sink.ForEach(see), materializer));

    internal Source<Entry, NotUsed> Read(RecoveryId recovery, long from, long to = long.MaxValue) =>
        ((ICurrentEventsByPersistenceIdQuery)queries)
            .CurrentEventsByPersistenceId(recovery.Value, from, to)
            .Select(envelope => (Entry)envelope.Event);

    private static async Task<T> Guarded<T>(Task<T> query)
    {
        try
        {
            return await query;
        }
        catch (Exception error)
        {
            throw new JournalReadException($"The journal cannot be read: {error.GetBaseException().Message}", error);
        }
    }
}

/// <summary>The database does not answer, or holds what this release cannot read.</summary>
public sealed class JournalReadException(string message, Exception cause) : IOException(message, cause);
