namespace Recovery.Domain;

/// <summary>The changes to crews from which the rules of the fold, and a plan's trial states, are made.</summary>
internal static class CrewEdits
{
    public static RecoveryState With(this RecoveryState state, Crew crew) => state.With(state.CrewsState.With(crew));

    public static RecoveryState ChangeEachCrew(this RecoveryState state, Func<Crew, Crew> change)
    {
        var crews = state.Crews;
        foreach (var crew in state.Crews.Values)
        {
            var changed = change(crew);
            if (!ReferenceEquals(changed, crew))
            {
                crews = crews.SetItem(crew.Id, changed);
            }
        }

        return crews == state.Crews ? state : state with { Crews = crews };
    }

    public static RecoveryState ChangeCrew(this RecoveryState state, CrewId id, Func<Crew, Crew> change) =>
        state.Crews.TryGetValue(id, out var crew) && change(crew) is var changed && !ReferenceEquals(changed, crew)
            ? state.With(changed)
            : state;

    /// <summary>
    /// Pins and starts overrule both the plan and the crew's own earlier refusal. Other crews stay as they are.
    /// </summary>
    public static RecoveryState Give(
        this RecoveryState state,
        CrewId id,
        ComponentId job,
        Func<Holding, Holding> mark
    ) => state.ChangeCrew(id, crew =>
        {
            var sent = crew.Holding?.Component == job ? crew : crew.SentTo(new Holding(job, state.Epoch + 1), state);
            return sent.WithoutRefusal(job) with { Holding = mark(sent.Holding!) };
        });

    public static RecoveryState Unpin(this RecoveryState state, CrewId id) =>
        state.ChangeCrew(id, crew =>
            crew.Holding is null ? crew : crew with { Holding = crew.Holding with { IsPinned = false } }
        );

    public static Crew Without(this Crew crew, ComponentId job) =>
        crew.Holding?.Component == job ? crew with { Holding = null } : crew;
}
