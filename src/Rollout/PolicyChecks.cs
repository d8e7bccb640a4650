using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>What a policy refuses, in the words of the command line and of case.json.</summary>
internal static class PolicyChecks
{
    private const long MaxRollouts = 1_000_000_000;

    public static void Check(PolicyOptions options)
    {
        var faults = new Faults();
        void Require(bool holds, string option, string remedy)
        {
            if (!holds)
            {
                faults.Add(option, remedy);
            }
        }

        Require(
            Policy.Names.Contains(options.Name),
            "--policy",
            $"{Words.Quote(options.Name)} is not a policy. {Words.Suggest(options.Name, Policy.Names)}"
        );
        foreach (var name in options.BasePolicies)
        {
            Require(
                Rule.Names.Contains(name),
                "--base-policy",
                $"{Words.Quote(name)} is not a rule. {Words.Suggest(name, Rule.Names)}"
            );
        }

        Require(
            options.BasePolicies.Length <= 1 || !PaperRollout.Names.Contains(options.Name),
            "--base-policy",
            $"{options.Name} takes one rule. Name only one."
        );
        Require(
            options.Budget is null or (>= 0 and <= MaxRollouts),
            "--budget",
            $"{options.Budget} is out of range. Use 0 to {Words.Number(MaxRollouts)}."
        );
        Require(
            options.Threads is >= 1 and <= 1024,
            "--threads",
            $"{options.Threads} is out of range. Use 1 to 1,024."
        );
        Require(
            options.Horizon is null or >= 1,
            "--horizon",
            $"{options.Horizon} is out of range. Use 1 or more epochs."
        );
        Require(
            options.Discount is null or (> 0 and <= 1),
            "--discount",
            "The value is out of range. Use a number above 0, and 1 at most."
        );
        Require(
            options.Candidates is null or >= 1,
            "--candidates",
            $"{options.Candidates} is out of range. Use 1 or more."
        );
        Require(options.Samples is null or >= 1, "--samples", $"{options.Samples} is out of range. Use 1 or more.");
        Require(
            !options.Priorities.IsEmpty || !options.BasePolicies.Add(options.Name).Contains(Rule.PriorityList),
            "--priorities",
            "priority-list needs your order of repairs. Give a file with a 'component' column and at least one row."
        );
        faults.ThrowIfAny();
    }

    /// <summary>The ways in which a recovery departs from the paper's model, by their names in the case.</summary>
    public static List<string> BeyondPaperModel(Workload work)
    {
        var settings = work.State.Settings;
        (bool Departs, string Setting)[] checks =
        [
            (!settings.Preemption, "preemption is false"),
            (settings.RepairTimes != RepairTimes.Exponential, $"repair_times is {Words.Keyword(settings.RepairTimes)}"),
            (
                settings.TravelKmh > 0 && work.Jobs.Any(job => job.Place is not null),
                $"travel_kmh is {Words.Number(settings.TravelKmh)}"
            ),
            (work.State.Crews.Values.Any(crew => crew.Shift is { Hours: < 24 }), "crews work in shifts"),
            (
                work.Jobs.DistinctBy(job => job.Skill)
                    .Any(job => work.AvailableCrews.Any(crew => !crew.HasSkillFor(job))),
                "crews differ in skills"
            ),
        ];
        return [.. checks.Where(check => check.Departs).Select(check => check.Setting)];
    }

    /// <exception cref="InvalidInputException">The recovery departs from the paper's model.</exception>
    public static void RequirePaperModel(string policy, Workload work)
    {
        if (BeyondPaperModel(work) is { Count: > 0 } departures)
        {
            throw new InvalidInputException(
                $"{policy} plans only the paper's model, but here {string.Join(", and ", departures)}. Use --policy adaptive, or give "
                    + """the case identical crews and {"preemption": true, "repair_times": "exponential", "travel_kmh": 0}."""
            );
        }
    }
}
