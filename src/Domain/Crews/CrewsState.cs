using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace Recovery.Domain;

/// <summary>A crew as it is, and as it was. One that has joined since was null.</summary>
internal readonly record struct CrewChange(Crew Crew, Crew? Was);

/// <summary>A recovery's crews, and what is known of them. <see cref="CrewEvolution"/> applies events to it.</summary>
internal sealed record CrewsState
{
    public static CrewsState None { get; } = new();

    [JsonIgnore]
    public ImmutableSortedDictionary<CrewId, Crew> All { get; init; } = ImmutableSortedDictionary<CrewId, Crew>.Empty;

    /// <summary>Also for crews that have not joined yet, since a start may overtake its crew's first report.</summary>
    public ImmutableDictionary<CrewId, CrewClaims> Claims { get; init; } = [];

    /// <summary>What tells whether each crew may be on a line. See <see cref="CrewsOnLine"/>.</summary>
    public ImmutableDictionary<CrewId, ImmutableList<LineReport>> LineReports { get; init; } = [];

    /// <summary>Has any crew had a shift?</summary>
    public bool HasShifts { get; init; }

    /// <summary>Has any had a time at which it arrives or leaves?</summary>
    public bool HasStays { get; init; }

    /// <summary>No refusal runs out before this.</summary>
    public DateTimeOffset? NextRefusalEnd { get; init; }

    public static CrewsState Of(Case opening) =>
        new()
        {
            All = opening.Crews.ToImmutableSortedDictionary(profile => profile.Id, Crew.Of),
            HasShifts = opening.Crews.Any(profile => profile.Shift is not null),
            HasStays = opening.Crews.Any(profile => profile.Details.HasStay),
        };

    public CrewsState With(Crew crew) => this with { All = All.SetItem(crew.Id, crew) };

    public CrewsState After(CrewAvailabilityChanged change, Stamp stamp) =>
        With(OrNew(change.Crew).After(change, stamp)) with
        {
            HasShifts = HasShifts || change.Shift is not null,
            HasStays = HasStays || change.Details.HasStay,
        };

    /// <summary>For a row of <c>recovery.amended</c>.</summary>
    public CrewsState After(CrewProfile profile, Stamp stamp, EntryFormat format) =>
        With(OrNew(profile.Id).Replaced(profile, stamp, format)) with
        {
            HasShifts = HasShifts || profile.Shift is not null,
            HasStays = HasStays || profile.Details.HasStay,
        };

    /// <summary>In the order of their ids. It takes a walk over all crews, unless none has changed.</summary>
    public List<CrewChange> ChangedSince(CrewsState before)
    {
        var changes = new List<CrewChange>();
        if (All == before.All)
        {
            return changes;
        }

        // Crews only ever join, so the two lists run side by side, and none need be looked up.
        using var earlier = before.All.GetEnumerator();
        var hasEarlier = earlier.MoveNext();
        foreach (var (id, crew) in All)
        {
            var was = hasEarlier && earlier.Current.Key == id ? earlier.Current.Value : null;
            hasEarlier = was is null ? hasEarlier : earlier.MoveNext();
            if (!ReferenceEquals(was, crew))
            {
                changes.Add(new CrewChange(crew, was));
            }
        }

        return changes;
    }

    private Crew OrNew(CrewId id) => All.GetValueOrDefault(id) ?? new Crew(id);
}
