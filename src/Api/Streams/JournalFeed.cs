using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using Recovery.Domain;
using Recovery.Projections;

namespace Recovery.Api;

/// <summary>A recovery's entries, from one sequence on.</summary>
internal sealed class JournalFeed(Journal journal, RecoveryId id, long from) : IStreamFeed
{
    private const int EntriesAtOnce = 200;

    private long next = from;

    public bool HasMore { get; private set; }

    public async IAsyncEnumerable<SseItem<byte[]>> ReadAsync([EnumeratorCancellation] CancellationToken cancel)
    {
        var entries = await journal.ReadAsync(id, next, EntriesAtOnce);
        HasMore = entries.Count == EntriesAtOnce;
        foreach (var entry in entries)
        {
            next = entry.Sequence + 1;
            yield return new(CloudEventJson.Write(entry), EventTypes.NameOf(entry.Event))
            {
                EventId = $"{entry.Sequence}",
            };
        }
    }
}
