namespace Recovery.Domain;

/// <summary>The causes of a refusal that a program words for itself. A cause's own sentence may change.</summary>
internal enum RefusalCode
{
    RecoveryClosed,
    UnknownCrew,
    JobNotOpen,
    JobBlocked,
    CrewOffDuty,
    SkillMissing,
    OtherCrewPinned,
}
