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

    /// <summary>False once it has dropped out or left. A crew that rests, or is yet to arrive, is available.</summary>
    [JsonIgnore]
    public bool IsAvailable => Availability is { Value: true } && Stay is not { IsOver: true };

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

    /// <summary>When each of those refusals runs out. One of the first format never does.</summary>
    [JsonInclude]
    internal ImmutableSortedDictionary<ComponentId, DateTimeOffset> RefusalEnds { get; init; } =
        ImmutableSortedDictionary<ComponentId, DateTimeOffset>.Empty;

    /// <summary>Of the latest event that gave the shift; null while it is the case's.</summary>
    [JsonInclude]
    internal Stamp? ShiftStamp { get; init; }

    /// <summary>Without a value, the case's holds.</summary>
    [JsonInclude]
    internal Stamped<double?>? OvertimeHours { get; init; }

    [JsonInclude]
    internal Stamped<string?>? Name { get; init; }

    [JsonInclude]
    internal KnownCrewDetails Details { get; init; } = KnownCrewDetails.None;

    /// <summary>What is left of its <c>available_from</c> and <c>available_until</c>; null if nothing is.</summary>
    [JsonInclude]
    internal Stay? Stay { get; init; }

    /// <summary>Null for a crew that is rested, and for one with a shift.</summary>
    [JsonInclude]
    internal WorkStint? Stint { get; init; }

    /// <summary>The latest that was stored, with its time.</summary>
    [JsonInclude]
    internal CrewPosition? Position { get; init; }

    /// <summary>The latest time past its shift for which the crew has stayed on the job that it holds.</summary>
    [JsonInclude]
    internal WorkPeriod? Overtime { get; init; }

    /// <summary>When the crew got the job that it holds; null if that was in the first format.</summary>
    [JsonInclude]
    internal DateTimeOffset? AssignedAt { get; init; }

    /// <summary>The switch or the patrol that the crew is sent to. It then holds no job.</summary>
    [JsonInclude]
    internal DeviceTask? DeviceTask { get; init; }

    /// <summary>Of its latest removal from the lists.</summary>
    [JsonInclude]
    internal Stamp? Removal { get; init; }

    /// <summary>Any later word on its duty brings it back.</summary>
    internal bool IsRemoved => Removal is not null && Removal == Availability?.Stamp;

    /// <summary>Its job, or else the device that it is sent to.</summary>
    internal ComponentId? Destination => Holding?.Component ?? DeviceTask?.Component;

    internal string? Vehicle => Details.Vehicle?.Value;

    internal string? Company => Details.Company?.Value;

    internal double? HourlyCost => Details.HourlyCost?.Value;

    /// <summary>When it works: in its shift, or else as the case's rule for rest has it.</summary>
    internal Shift? Hours => Stint?.AsShift ?? Shift;

    /// <summary>The times at which its duty changes, beside those of its <see cref="Hours"/>.</summary>
    internal DateTimeOffset?[] OtherChangesOfDuty =>
        [Overtime?.To, Stay?.From, Stay?.Until, Stint is { Rule: not null } ? Stint.RestedAt : null];

    /// <summary>Does it stand by wires down, and do no repairs?</summary>
    internal bool IsGuard => Skills.Contains(GuardWork.Skill) && !Skills.Any(IsForRepairs);

    public bool HasSkillFor(Job job) =>
        Skills.IsEmpty || (job.Skill is null ? Skills.Any(IsForRepairs) : Skills.Contains(job.Skill));

    public bool MayTake(Job job) => HasSkillFor(job) && !Declined.Contains(job.Id);

    internal static Crew Of(CrewProfile profile) =>
        new Crew(profile.Id) { Shift = profile.Shift }.After(
            new CrewAvailabilityChanged(profile.Id, true, profile.Skills, profile.Place)
            {
                OvertimeHours = profile.OvertimeHours,
                Name = profile.Name,
                Details = profile.Details,
            },
            Stamp.Opening
        );

    internal Crew After(CrewAvailabilityChanged change, Stamp stamp) =>
        (change.Shift is null ? this : WithShift(change.Shift, stamp)).At(change.Place, stamp) with
        {
            OvertimeHours = change.OvertimeHours is null
                ? OvertimeHours
                : OvertimeHours.Merge(stamp, change.OvertimeHours),
            Name = change.Name is null ? Name : Name.Merge(stamp, change.Name),
            Details = Details.After(change.Details, stamp),
            Availability = Availability.Merge(stamp, change.Available),
            Removal = change.IsRemoved ? Stamp.Latest(Removal, stamp) : Removal,
            KnownSkills = change.Skills is { } skills ? KnownSkills.Merge(stamp, skills) : KnownSkills,
        };

    /// <summary>The crew as a row of <c>recovery.amended</c> describes it. That says nothing of its duty.</summary>
    internal Crew Replaced(CrewProfile profile, Stamp stamp, EntryFormat format) =>
        WithShift(profile.Shift, stamp).At(profile.Place, stamp) with
        {
            Availability = Availability ?? new Stamped<bool>(Stamp.Opening, true),
            KnownSkills = KnownSkills.Merge(stamp, profile.Skills),
            OvertimeHours = OvertimeHours.Merge(stamp, profile.OvertimeHours),
            Name = Name.Merge(stamp, profile.Name),
            Details = Details.After(profile.Details, stamp, isWhole: format.KnowsCrewDetails),
        };

    internal Crew SentTo(Holding holding, RecoveryState state) =>
        this with
        {
            Holding = holding,
            AssignedAt = state.Format.KeepsTimeOfAssignment ? state.Now : null,
        };

    internal Crew At(Place? place, Stamp stamp) =>
        place is null ? this : this with { KnownPlace = KnownPlace.Merge(stamp, place) };

    /// <summary>Would a dispatcher see any difference? Stamps are not seen.</summary>
    internal bool LooksSameAs(Crew? other) =>
        PlansSameAs(other) && (Place, Holding, DeviceTask) == (other?.Place, other?.Holding, other?.DeviceTask);

    /// <summary>
    /// Is there nothing that calls for other assignments? That a crew accepts its job, or gets there, was expected.
    /// </summary>
    internal bool PlansSameAs(Crew? other) =>
        other is not null
        && (IsAvailable, Holding?.Component, Holding?.IsPinned)
            == (other.IsAvailable, other.Holding?.Component, other.Holding?.IsPinned)
        && Skills.SequenceEqual(other.Skills)
        && Declined.SetEquals(other.Declined)
        && (Shift, OvertimeHours?.Value, Stay) == (other.Shift, other.OvertimeHours?.Value, other.Stay);

    private static bool IsForRepairs(string skill) => skill is not (Patrols.Skill or GuardWork.Skill);

    private Crew WithShift(Shift? shift, Stamp stamp) =>
        Stamp.IsLater(stamp, ShiftStamp) ? this with { Shift = shift, ShiftStamp = stamp } : this;
}
