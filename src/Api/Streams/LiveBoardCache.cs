using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using Recovery.Domain;
using Recovery.Projections;

namespace Recovery.Api;

/// <summary>Builds the board's view once for each change, however many boards are open.</summary>
internal sealed class LiveBoardCache(ReadModel model, Notices notices)
{
    private static readonly JsonSerializerOptions WithoutNulls = new(Json.Options)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    /// <summary>A view leaves memory with its recovery.</summary>
    private readonly ConditionalWeakTable<RecoveryFold, Latest> built = [];

    public async Task<JsonElement> OfAsync(RecoveryId id)
    {
        var fold = await model.FoldAsync(id);
        var refused = notices.RefusalsOf(id).Take(RecoveryFold.RecentKept).ToList();
        var latest = built.GetOrCreateValue(fold);
        lock (latest)
        {
            if (latest.Version != (fold.State!.Position, refused.FirstOrDefault()))
            {
                var (state, measures, recent) = fold.Measure()!.Value;
                var view = new LiveBoardView(state, measures, fold.Activity, recent, refused);
                latest.View = JsonSerializer.SerializeToElement(view, WithoutNulls);
                latest.Version = (state.Position, refused.FirstOrDefault());
            }

            return latest.View;
        }
    }

    private sealed class Latest
    {
        public (long Position, RefusedEvent? Refused) Version { get; set; }

        public JsonElement View { get; set; }
    }
}
