namespace Recovery.Domain;

/// <summary>When a crew cannot be pinned to a job.</summary>
internal static class PinRefusals
{
    /// <summary>Null if it can.</summary>
    public static Refused? Of(RecoveryState state, AssignmentPinned pin)
    {
        if (state.Crews.GetValueOrDefault(pin.Crew) is not { } crew)
        {
            var cause = $"Unknown crew {Words.Quote(pin.Crew.Value)}. Send crew.available first, or correct the id.";
            return new Refused(Refusal.Invalid, cause) { Code = RefusalCode.UnknownCrew };
        }

        Refused Because(RefusalCode code, string cause) =>
            new(Refusal.Invalid, $"Cannot pin {crew.Id} to {pin.Component}: {cause}.") { Code = code };

        var others = state.CrewsOn(pin.Component).Where(each => each.Id != crew.Id && each.Holding!.IsPinned).ToList();
        return state.Jobs.GetValueOrDefault(pin.Component) switch
        {
            null => Because(RefusalCode.JobNotOpen, "there is nothing to repair there"),
            { BlockedBy: { } reason } => Because(
                RefusalCode.JobBlocked,
                $"the job is blocked ({Words.Cut(reason, TextLimits.Reason)}). Unblock it first"
            ),
            _ when !state.IsOnDuty(crew) => Because(RefusalCode.CrewOffDuty, "the crew is off duty"),
            var job when !crew.HasSkillFor(job) => Because(
                RefusalCode.SkillMissing,
                $"the crew lacks the skill {job.Skill}"
            ),
            var job when others.Count >= job.CrewsNeeded => Because(
                RefusalCode.OtherCrewPinned,
                $"{others[0].Id} is pinned there. Unpin that crew first"
            ),
            _ => null,
        };
    }
}
