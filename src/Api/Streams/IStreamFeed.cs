using System.Net.ServerSentEvents;

namespace Recovery.Api;

/// <summary>What one reader of a stream gets. It remembers what it has given.</summary>
internal interface IStreamFeed
{
    /// <summary>Is there more to read at once, without waiting for a change?</summary>
    bool HasMore { get; }

    /// <summary>The events that are new since the last call, each with JSON as its data.</summary>
    IAsyncEnumerable<SseItem<byte[]>> ReadAsync(CancellationToken cancel);
}
