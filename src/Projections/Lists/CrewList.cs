using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>The crews. A filter that is null lets all through.</summary>
internal sealed record CrewList(CrewStatus? Status, string? Skill, VehiclePositions Vehicles)
{
    public Page<CrewView> PageOf(RecoveryState state, Paging paging)
    {
        var ids =
            from crew in state.ListedCrews
            where Status is null || state.StatusOf(crew) == Status
            where Skill is null || crew.Skills.IsEmpty || crew.Skills.Contains(Skill.ToLowerInvariant())
            select crew.Id;
        CrewView ViewOf(CrewId id) =>
            Vehicles.Located(state, CrewViewBuilder.Of(state, state.Crews[id], withWay: false))!;
        return paging.Of(state, ids, shown => shown.Select(ViewOf));
    }
}
