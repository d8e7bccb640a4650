using System.Collections.Concurrent;
using System.Collections.Immutable;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>Where maps show crews. It has the positions that are newer than the journal's, in memory alone.</summary>
internal sealed class VehiclePositions
{
    /// <summary>After this long, reckoning from a crew's orders is better than its last position.</summary>
    private static readonly TimeSpan Fresh = TimeSpan.FromMinutes(10);

    private readonly ConcurrentDictionary<RecoveryId, ImmutableDictionary<CrewId, CrewPosition>> latest = new();

    /// <param name="positions">With their times.</param>
    public void Note(RecoveryId id, IReadOnlyList<CrewPosition> positions) =>
        latest.AddOrUpdate(id, _ => With([], positions), (_, known) => With(known, positions));

    /// <summary>Another object after each change.</summary>
    public object? VersionOf(RecoveryId id) => latest.GetValueOrDefault(id);

    public Place? PlaceOf(RecoveryState state, Crew crew)
    {
        var unstored = latest.GetValueOrDefault(state.Id)?.GetValueOrDefault(crew.Id);
        var position = unstored is null || crew.Position?.Time > unstored.Time ? crew.Position : unstored;
        return position is { Time: { } time } && state.Now - time < Fresh && !(crew.KnownPlace?.Stamp.Time > time)
            ? position.Place
            : state.PlaceOf(crew);
    }

    public CrewView? Located(RecoveryState state, CrewView? view) =>
        view is null ? null : view with { At = PlaceOf(state, state.Crews[view.Crew]) };

    private static ImmutableDictionary<CrewId, CrewPosition> With(
        ImmutableDictionary<CrewId, CrewPosition> known,
        IEnumerable<CrewPosition> positions
    ) =>
        positions.Aggregate(known, (all, position) =>
            all.GetValueOrDefault(position.Crew)?.Time > position.Time ? all : all.SetItem(position.Crew, position)
        );
}
