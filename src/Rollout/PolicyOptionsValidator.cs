using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>Refuses options that make no sense, in the words of the command line.</summary>
internal static class PolicyOptionsValidator
{
    private const long MaxRollouts = 1_000_000_000;

    public static void Check(PolicyOptions options)
    {
        var registry = options.Registry;
        var faults = new Faults();
        void Require(bool holds, string option, string remedy)
        {
            if (!holds)
            {
                faults.Add(option, remedy);
            }
        }

        Require(
            registry.Names.Contains(options.Name),
            "--policy",
            $"{Words.Quote(options.Name)} is not a policy. {Words.Suggest(options.Name, registry.Names)}"
        );
        foreach (var name in options.BasePolicies)
        {
            Require(
                registry.RuleNames.Contains(name),
                "--base-policy",
                $"{Words.Quote(name)} is not a rule. {Words.Suggest(name, registry.RuleNames)}"
            );
        }

        Require(
            options.BasePolicies.Length <= 1 || registry.Find(options.Name) is not { TakesOneBaseRule: true },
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
        var named = options.BasePolicies.Add(options.Name).Select(registry.Find);
        Require(
            !options.Priorities.IsEmpty || !named.Any(algorithm => algorithm is { NeedsPriorityList: true }),
            "--priorities",
            "priority-list needs your order of repairs. Give a file with a 'component' column and at least one row."
        );
        faults.ThrowIfAny();
    }
}
