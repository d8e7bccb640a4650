using System.Text.Json.Serialization;
using Recovery.Domain;

namespace Recovery.Projections;

/// <param name="Reason">That of the latest tag.</param>
public sealed record BlockedSwitch(ComponentId Component, string Reason)
{
    [JsonInclude]
    internal IReadOnlyList<TagView> Tags { get; init; } = [];
}

/// <param name="Crew">Null for the office's.</param>
internal sealed record TagView(CrewId? Crew, string Reason, DateTimeOffset Since)
{
    public static List<TagView> AllOn(RecoveryState state, ComponentId id) =>
        [.. state.LogOf(id).Tags.Select(tag => new TagView(tag.Crew, tag.Reason!, tag.Stamp.Time))];
}

internal sealed record TripView(ComponentId Component, DateTimeOffset Since);

/// <summary>What the board shows of switching.</summary>
/// <param name="Steps">Those that are still to do, and safe for all that has been reported.</param>
/// <param name="Sections">
/// A letter for each component of the network, in its order: n for normal supply, b for back-fed, f for damaged or in a
/// fault's zone, d for sound but dark, and - for a component of another network than power.
/// </param>
public sealed record SwitchingView(
    IReadOnlyList<SwitchingStep> Steps,
    IReadOnlyList<BlockedSwitch> Blocked,
    string Sections
)
{
    internal const char NotPower = '-';

    [JsonInclude]
    internal IReadOnlyList<HeldClosing> Held { get; init; } = [];

    /// <summary>The unexplained ones.</summary>
    [JsonInclude]
    internal IReadOnlyList<TripView> Trips { get; init; } = [];

    /// <summary>Null for a network with no switch and no protective device.</summary>
    internal static SwitchingView? Of(RecoveryState state) =>
        state.Case.Network.HasZones
            ? new(
                StepFitting.Current(state) ?? [],
                [
                    .. from id in state.SwitchesState.Logs.Keys.Order()
                    let tags = TagView.AllOn(state, id)
                    where tags.Count > 0
                    select new BlockedSwitch(id, tags[^1].Reason) { Tags = tags },
                ],
                SectionsOf(state)
            )
            {
                Held = StepFitting.CurrentlyHeld(state) ?? [],
                Trips = UnexplainedTrips.Of(state).ConvertAll(trip => new TripView(trip.Device, trip.Since)),
            }
            : null;

    private static string SectionsOf(RecoveryState state)
    {
        var letters = Array.ConvertAll(SectionStates.Of(state), section => "nbfd"[(int)section]);
        foreach (var index in state.Case.Network.BesidePower)
        {
            letters[index] = NotPower;
        }

        return new string(letters);
    }
}
