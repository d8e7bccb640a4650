namespace Recovery.Domain;

/// <summary>The fields of a job that an event can clear.</summary>
[Flags]
internal enum JobField
{
    None = 0,
    Priority = 1 << 0,
    Place = 1 << 1,
    RepairHours = 1 << 2,
    Skill = 1 << 3,
    Urgent = 1 << 4,
    After = 1 << 5,
    CrewsNeeded = 1 << 6,
    Parent = 1 << 7,
    At = 1 << 8,
    Address = 1 << 9,
    Note = 1 << 10,
    Hazard = 1 << 11,
    WireDown = 1 << 12,
    Area = 1 << 13,
    NotBefore = 1 << 14,
    Cause = 1 << 15,
    Equipment = 1 << 16,
    Materials = 1 << 17,
    Attributes = 1 << 18,
    OfThirdFormat = WireDown | Area | NotBefore | Cause | Equipment | Materials | Attributes,
    All = (1 << 19) - 1,
}
