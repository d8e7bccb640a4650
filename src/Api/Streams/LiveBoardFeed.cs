using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace Recovery.Api;

/// <summary>The board's view: whole at first, and then what has changed in it.</summary>
internal sealed class LiveBoardFeed(Func<Task<JsonElement>> read) : IStreamFeed
{
    /// <summary>A flood of events must leave the processor to the planner, and the link to the browser.</summary>
    private static readonly TimeSpan MinInterval = TimeSpan.FromMilliseconds(100);

    private JsonElement? sent;

    public bool HasMore => false;

    public async IAsyncEnumerable<SseItem<byte[]>> ReadAsync([EnumeratorCancellation] CancellationToken cancel)
    {
        var view = await read();
        if (sent is not { } before)
        {
            yield return ViewFeed.TimeOfDay();
            yield return new(JsonMarshal.GetRawUtf8Value(view).ToArray(), "desk");
        }
        else if (MergePatch.Between(before, view) is { } patch)
        {
            yield return new(patch, "patch");
        }

        sent = view;
        await Task.Delay(MinInterval, cancel);
    }
}
