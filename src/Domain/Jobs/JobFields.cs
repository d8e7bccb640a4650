namespace Recovery.Domain;

/// <summary>
/// What one event says of a job, or what several have said together. Null is a field that is not given.
/// </summary>
internal sealed record JobFields
{
    public static JobFields None { get; } = new();

    public DamageState? State { get; init; }

    public double? Customers { get; init; }

    public double? Priority { get; init; }

    public Place? Place { get; init; }

    public double? RepairHours { get; init; }

    public string? Skill { get; init; }

    public bool Urgent { get; init; }

    public JobDetails Details { get; init; } = JobDetails.None;

    /// <summary>The fields whose earlier values end here, whether or not a new one is given.</summary>
    public JobField Cleared { get; init; }

    public static JobFields Of(Ticket ticket, JobField cleared) =>
        new()
        {
            Customers = ticket.Customers,
            Priority = ticket.Priority == 1 ? null : ticket.Priority,
            Place = ticket.Place,
            RepairHours = ticket.RepairHours,
            Skill = ticket.Skill,
            Urgent = ticket.Urgent,
            Details = ticket.Details,
            Cleared = cleared,
        };

    public static JobFields Of(Damage damage, JobField cleared) =>
        new()
        {
            State = damage.State,
            RepairHours = damage.RepairHours,
            Skill = damage.Skill,
            Urgent = damage.Urgent,
            Details = damage.Details,
            Cleared = cleared,
        };

    public Ticket ToTicket(ComponentId id) =>
        new(id, Customers ?? 0)
        {
            Priority = Priority ?? 1,
            Place = Place,
            RepairHours = RepairHours,
            Skill = Skill,
            Urgent = Urgent,
            Details = Details,
        };

    public Damage ToDamage(ComponentId id) =>
        new(id, State ?? DamageState.None, RepairHours, Skill, Urgent) { Details = Details };

    /// <summary>These fields, changed where <paramref name="later"/> gives or clears one.</summary>
    public JobFields With(JobFields later) =>
        new()
        {
            State = later.State ?? State,
            Customers = later.Customers ?? Customers,
            Priority = later.Priority ?? later.Keep(JobField.Priority, Priority),
            Place = later.Place ?? later.Keep(JobField.Place, Place),
            RepairHours = later.RepairHours ?? later.Keep(JobField.RepairHours, RepairHours),
            Skill = later.Skill ?? later.Keep(JobField.Skill, Skill),
            Urgent = later.Urgent || later.Keep(JobField.Urgent, Urgent),
            Details = later.DetailsOver(Details),
        };

    private JobDetails DetailsOver(JobDetails earlier) =>
        ReferenceEquals(earlier, JobDetails.None)
            ? Details
            : new JobDetails
            {
                After = Details.After ?? Keep(JobField.After, earlier.After),
                CrewsNeeded = Details.CrewsNeeded ?? Keep(JobField.CrewsNeeded, earlier.CrewsNeeded),
                Parent = Details.Parent ?? Keep(JobField.Parent, earlier.Parent),
                At = Details.At ?? Keep(JobField.At, earlier.At),
                Address = Details.Address ?? Keep(JobField.Address, earlier.Address),
                Note = Details.Note ?? Keep(JobField.Note, earlier.Note),
                Hazard = Details.Hazard ?? Keep(JobField.Hazard, earlier.Hazard),
                WireDown = Details.WireDown || Keep(JobField.WireDown, earlier.WireDown),
                Area = Details.Area ?? Keep(JobField.Area, earlier.Area),
                NotBefore = Details.NotBefore ?? Keep(JobField.NotBefore, earlier.NotBefore),
                Record = earlier.Record.With(Details.Record, Cleared),
            };

    private T? Keep<T>(JobField field, T? earlier) => (Cleared & field) == 0 ? earlier : default;
}
