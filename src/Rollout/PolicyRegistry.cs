using System.Collections.Immutable;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// The policies that <see cref="PolicyOptions"/> can name. It never changes: <see cref="With"/> gives a new one.
/// </summary>
public sealed class PolicyRegistry
{
    private readonly ImmutableArray<RankingAlgorithm> algorithms;

    private PolicyRegistry(ImmutableArray<RankingAlgorithm> algorithms)
    {
        this.algorithms = algorithms;
        Names = [.. algorithms.Select(algorithm => algorithm.Name)];
    }

    public static PolicyRegistry BuiltIn { get; } =
        new([
            new AdaptivePolicy(),
            new PaperUniformPolicy(),
            new PaperLinearPolicy(),
            new PaperAdaptivePolicy(),
            RatioRule.Instance,
            RatioTravelRule.Instance,
            MostCustomersRule.Instance,
            new NearestRule(),
            new PriorityListRule(),
            RandomRule.Instance,
            new ExactPolicy(),
            new RollUpRule(),
        ]);

    public ImmutableArray<string> Names { get; }

    /// <summary>The policies that can also be the base policy of a rollout.</summary>
    internal ImmutableArray<string> RuleNames => [.. algorithms.OfType<Rule>().Select(rule => rule.Name)];

    /// <summary>These policies and one of your own, which can also be a base policy.</summary>
    /// <exception cref="ArgumentException">Its name is taken, is empty, or has a comma.</exception>
    public PolicyRegistry With(ICustomPolicy policy)
    {
        var name = policy.Name;
        if (Names.Contains(name) || name == HoldPlan.Name)
        {
            throw new ArgumentException($"There is a policy named {Words.Quote(name)} already.", nameof(policy));
        }

        // A plan records its base policies with commas between them.
        if (string.IsNullOrWhiteSpace(name) || name.Contains(',', StringComparison.Ordinal))
        {
            throw new ArgumentException("A policy needs a name, with no comma in it.", nameof(policy));
        }

        return new PolicyRegistry(algorithms.Add(new CustomPolicyAdapter(policy)));
    }

    internal RankingAlgorithm? Find(string name) => algorithms.FirstOrDefault(algorithm => algorithm.Name == name);
}
