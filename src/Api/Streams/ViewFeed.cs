using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Recovery.Domain;

namespace Recovery.Api;

/// <summary>A whole view of a page, whenever it has changed.</summary>
internal sealed class ViewFeed(string name, Func<Task<object?>> read) : IStreamFeed
{
    /// <summary>A large view comes less often, so that a flood of events does not flood a slow link.</summary>
    private const int MaxBytesASecond = 1 << 20;

    private static readonly TimeSpan MinInterval = TimeSpan.FromMilliseconds(200);

    private byte[] sent = [];

    public bool HasMore => false;

    /// <summary>A device's own clock may be wrong, and its reports must be dated after what it was shown.</summary>
    public static SseItem<byte[]> TimeOfDay() =>
        new(JsonSerializer.SerializeToUtf8Bytes(DateTimeOffset.UtcNow, Json.Options), "now");

    public async IAsyncEnumerable<SseItem<byte[]>> ReadAsync([EnumeratorCancellation] CancellationToken cancel)
    {
        var view = JsonSerializer.SerializeToUtf8Bytes(await read(), Json.Options);
        if (!view.AsSpan().SequenceEqual(sent))
        {
            sent = view;
            yield return TimeOfDay();
            yield return new(view, name);
        }

        await Task.Delay(MinInterval + TimeSpan.FromSeconds((double)view.Length / MaxBytesASecond), cancel);
    }
}
