using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace Recovery.Domain;

public enum CrewStatus
{
    OffDuty,
    StandingBy,
    Assigned,
    Working,
}

/// <summary>The job that a crew holds.</summary>
/// <param name="SinceEpoch">The epoch in which the crew got it, which tells a second visit from the first.</param>
public sealed record Holding(ComponentId Component, long SinceEpoch)
{
    public bool IsAccepted { get; init; }

    public bool IsStarted { get; init; }

    public bool IsPinned { get; init; }
}

/// <summary>A crew as it stands now.</summary>
public sealed record Crew(CrewId Id)
{
    public Shift? Shift { get; init; }

    public Holding? Holding { get; init; }

    /// <summary>False once the crew has dropped out. A crew that rests between shifts is still available.</summary>
    [JsonIgnore]
    public bool IsAvailable => Availability?.Value ?? false;

    /// <summary>Empty means all.</summary>
    [JsonIgnore]
    public ImmutableArray<string> Skills => KnownSkills?.Value ?? [];

    /// <summary>Where the crew last reported from, or was reckoned to be when it left a job.</summary>
    [JsonIgnore]
    public Place? Place => KnownPlace?.Value;

    [JsonInclude]
    internal Stamped<bool>? Availability { get; init; }

    [JsonInclude]
    internal Stamped<ImmutableArray<string>>? KnownSkills { get; init; }

    [JsonInclude]
    internal Stamped<Place>? KnownPlace { get; init; }

    /// <summary>Null when the crew holds no job, and in a model where neither drives nor work done matter.</summary>
    [JsonInclude]
    internal Trip? Trip { get; init; }

    /// <summary>The open jobs that this crew has declined.</summary>
    [JsonInclude]
    internal ImmutableSortedSet<ComponentId> Declined { get; init; } = [];

    /// <summary>
    /// When the crew last started or finished something. An older start does not tell where it is now.
    /// </summary>
    [JsonInclude]
    internal DateTimeOffset? LastSeenAt { get; init; }

    public bool HasSkillFor(Job job) => job.Skill is null || Skills.IsEmpty || Skills.Contains(job.Skill);

    public bool MayTake(Job job) => HasSkillFor(job) && !Declined.Contains(job.Id);

    internal static Crew Of(CrewProfile profile) =>
        new Crew(profile.Id) { Shift = profile.Shift }.After(
            new CrewAvailabilityChanged(profile.Id, true, profile.Skills, profile.Place),
            Stamp.Opening
        );

    internal Crew After(CrewAvailabilityChanged change, Stamp stamp) =>
        At(change.Place, stamp) with
        {
            Availability = Availability.Merge(stamp, change.Available),
            KnownSkills = change.Skills is { } skills ? KnownSkills.Merge(stamp, skills) : KnownSkills,
        };

    internal Crew At(Place? place, Stamp stamp) =>
        place is null ? this : this with { KnownPlace = KnownPlace.Merge(stamp, place) };

    /// <summary>Would a dispatcher see any difference? Stamps are not seen.</summary>
    internal bool LooksSameAs(Crew? other) => PlansSameAs(other) && (Place, Holding) == (other?.Place, other?.Holding);

    /// <summary>
    /// Is there nothing that calls for other assignments? That a crew accepts its job, or gets there, was expected.
    /// </summary>
    internal bool PlansSameAs(Crew? other) =>
        other is not null
        && (IsAvailable, Holding?.Component, Holding?.IsPinned)
            == (other.IsAvailable, other.Holding?.Component, other.Holding?.IsPinned)
        && Skills.SequenceEqual(other.Skills)
        && Declined.SetEquals(other.Declined);
}
