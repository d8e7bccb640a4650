using System.Text.Json.Serialization;

namespace Recovery.Domain;

/// <summary>What an alert is about. Programs may hold these numbers, so new kinds go last.</summary>
public enum AlertKind
{
    /// <summary>The job has ended by somebody else's report, and this crew may still be on the line.</summary>
    CrewNotClear,

    /// <summary>The switches stand so that a loop is closed, or two sources are joined.</summary>
    LoopClosed,

    /// <summary>The switches stand so that a voltage is too low, a rating is exceeded, or a phase is missing.</summary>
    LimitBroken,

    UrgentWithoutCrew,

    /// <summary>A crew has completed or blocked a job that another holds.</summary>
    HeldByAnother,

    /// <summary>A report has lost to one that is dated later.</summary>
    Overruled,

    /// <summary>A job was reported again within an hour of its completion.</summary>
    ReportedAgain,

    /// <summary>Nobody can or will take a job, or too few can.</summary>
    NoCrew,

    NotAccepted,

    /// <summary>Work has run past its 90th percentile.</summary>
    Overrun,

    OldBlock,

    FarPlace,

    /// <summary>An event is dated weeks before the recovery began.</summary>
    EarlyTime,

    CircularLink,

    /// <summary>A link or a merger names an id that has not been reported.</summary>
    UnknownLink,

    /// <summary>The next switching step has not been confirmed, well after it was due.</summary>
    SwitchingOverdue,

    PossibleDuplicate,

    /// <summary>A site has gone from dead to live while a crew may be on it.</summary>
    CrewOnLiveLine,

    /// <summary>A switch is reported closed onto damage or a wire down.</summary>
    ClosedOntoFault,

    /// <summary>A wire is down on a line that has power, or on no line that is known.</summary>
    LiveWireDown,

    /// <summary>A device has opened, and nobody knows why.</summary>
    UnexplainedTrip,

    /// <summary>A closing waits only for crews to get clear.</summary>
    ClearNeeded,

    /// <summary>A pin has ended although its job is open, and nobody has unpinned the crew.</summary>
    PinEnded,

    /// <summary>A crew has gone off duty with its job half done.</summary>
    UnfinishedWork,

    /// <summary>A late report has ended a job for which a danger was reported after its date.</summary>
    DangerOnEndedJob,

    /// <summary>A time that was set for customers is more likely missed than met, or has been missed.</summary>
    PromiseAtRisk,

    /// <summary>A crew with no shift has worked for 16 hours, and the case has no rule for rest.</summary>
    LongHours,

    /// <summary>A generator or a backup will probably run out before what its component needs is back.</summary>
    BackupRunningOut,
}

/// <summary>Something that needs a person.</summary>
public sealed record Alert(AlertKind Kind, DateTimeOffset Since, string Text)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ComponentId? Component { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CrewId? Crew { get; init; }

    /// <summary>For a possible duplicate, the ticket to merge it into.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ComponentId? Into { get; init; }

    internal bool Matches(AlertKind kind, ComponentId? component, CrewId? crew) =>
        Kind == kind && (component is null || component == Component) && (crew is null || crew == Crew);
}
