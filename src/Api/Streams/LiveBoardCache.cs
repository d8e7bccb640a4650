using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using Recovery.Domain;
using Recovery.Projections;

namespace Recovery.Api;

/// <summary>Builds the board's view once for each change, however many boards are open.</summary>
internal sealed class LiveBoardCache(ReadModel model, Notices notices, VehiclePositions vehicles)
{
    /// <summary>Trucks move all the time, and a large board takes long to build.</summary>
    private static readonly TimeSpan BetweenMoves = TimeSpan.FromSeconds(2);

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
            var positions = vehicles.VersionOf(id);
            var haveMoved = positions != latest.Positions && Stopwatch.GetElapsedTime(latest.BuiltAt) > BetweenMoves;
            if (haveMoved || latest.Version != (fold.State!.Position, refused.FirstOrDefault()))
            {
                var (state, measures, recent) = fold.Measure()!.Value;
                var view = new LiveBoardView(state, measures, fold.Activity, recent, refused, vehicles);
                latest.View = JsonSerializer.SerializeToElement(view, WithoutNulls);
                latest.Version = (state.Position, refused.FirstOrDefault());
                latest.Positions = positions;
                latest.BuiltAt = Stopwatch.GetTimestamp();
            }

            return latest.View;
        }
    }

    private sealed class Latest
    {
        public (long Position, RefusedEvent? Refused) Version { get; set; }

        public object? Positions { get; set; }

        public long BuiltAt { get; set; }

        public JsonElement View { get; set; }
    }
}
