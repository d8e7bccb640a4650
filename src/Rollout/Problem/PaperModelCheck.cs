using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// Does a recovery fit the paper's model: identical crews that move freely and at once, and memoryless work?
/// </summary>
internal static class PaperModelCheck
{
    public static bool Fits(WorkableJobs work) => Departures(work).Count == 0 && !work.HasSharedJobs;

    /// <summary>The ways in which a recovery departs from the paper's model, by their names in the case.</summary>
    public static List<string> Departures(WorkableJobs work)
    {
        var settings = work.State.Settings;
        (bool Departs, string Setting)[] checks =
        [
            (!settings.Preemption, "preemption is false"),
            (settings.RepairTimes != RepairTimes.Exponential, $"repair_times is {Words.Keyword(settings.RepairTimes)}"),
            (
                !settings.Travel.IsInstant && work.Jobs.Any(job => job.Place is not null),
                $"travel_kmh is {Words.Number(settings.TravelKmh)}"
            ),
            (work.State.Crews.Values.Any(crew => crew.Shift is { IsAllDay: false }), "crews work in shifts"),
            (settings.Rest is not null, "crews rest"),
            (work.AvailableCrews.Any(crew => crew.Stay is not null), "crews arrive or leave"),
            (work.Prerequisites.Timed.Length > 0, "jobs wait for a time"),
            (
                work.Jobs.DistinctBy(job => job.Skill)
                    .Any(job => work.AvailableCrews.Any(crew => !crew.HasSkillFor(job))),
                "crews differ in skills"
            ),
            (work.Hidden?.Patrols.Count > 0, "damage is hidden"),
            (work.Prerequisites.Any && work.HiddenJobs.Count == 0, "jobs come after others"),
            (work.HasTeams, "jobs need several crews"),
        ];
        return [.. checks.Where(check => check.Departs).Select(check => check.Setting)];
    }

    /// <exception cref="InvalidInputException">The recovery departs from the paper's model.</exception>
    public static void Require(string policy, WorkableJobs work)
    {
        if (Departures(work) is { Count: > 0 } departures)
        {
            throw new InvalidInputException(
                $"{policy} plans only the paper's model, but here {string.Join(", and ", departures)}. "
                    + "Use --policy adaptive, or give "
                    + "the case identical crews and "
                    + """{"preemption": true, "repair_times": "exponential", "travel_kmh": 0}."""
            );
        }
    }
}
