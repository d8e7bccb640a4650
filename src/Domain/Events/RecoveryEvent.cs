namespace Recovery.Domain;

/// <summary>
/// Something that happened in a recovery. <see cref="EventTypes"/> gives each its name and JSON form.
/// </summary>
public abstract record RecoveryEvent
{
    /// <summary>
    /// The job that this is a fact about; null for what is said of a crew, a switch or the whole recovery.
    /// </summary>
    public ComponentId? Job => Subject.Job;

    /// <summary>The crew that the event names, if it names one.</summary>
    public CrewId? CrewNamed => Subject.Crew;

    /// <summary>The job that the event names, also where it is about a crew's assignment.</summary>
    internal ComponentId? JobNamed => Subject.JobNamed;

    /// <summary>The switch or device that the event is about; null for other events.</summary>
    internal ComponentId? SwitchNamed => Subject.Switch;

    /// <summary>Whatever the event has as its <c>component</c>.</summary>
    internal ComponentId? ComponentNamed => SwitchNamed ?? JobNamed ?? Subject.Site;

    internal EventType Type =>
        EventTypes.Find(this) ?? throw new ArgumentOutOfRangeException(null, this, "This event has no name.");

    /// <summary>What a report or an amendment says of its job; null for other events.</summary>
    internal JobFields? FieldsGiven =>
        this switch
        {
            DamageReported e => e.Fields,
            OutageReported e => e.Fields,
            JobAmended e => e.Fields,
            _ => null,
        };

    private EventSubject Subject => EventTypes.Find(this)?.SubjectOf(this) ?? default;
}
