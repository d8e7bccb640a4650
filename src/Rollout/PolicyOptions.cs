using System.Collections.Immutable;
using System.Globalization;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>Which policy plans, and how. What is null or empty takes the policy's own default.</summary>
public sealed record PolicyOptions
{
    public string Name { get; init; } = Policy.Default;

    public long Seed { get; init; } = 1;

    /// <summary>The most rollouts in a decision.</summary>
    public long? Budget { get; init; }

    /// <summary>Changes the speed, never the plan.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>
    /// The rules that crews follow inside a rollout. <c>adaptive</c> takes the best of several; the paper's policies take one.
    /// </summary>
    public ImmutableArray<string> BasePolicies { get; init; } = [];

    /// <summary>The epochs that a rollout of the paper's policies looks ahead.</summary>
    public int? Horizon { get; init; }

    /// <summary>The weight of each epoch against the one before, in the paper's policies.</summary>
    public double? Discount { get; init; }

    /// <summary>The actions that the belief model is fitted to.</summary>
    public int? Candidates { get; init; }

    /// <summary>The rollouts for each action in <c>paper-uniform</c> and <c>paper-linear</c>.</summary>
    public int? Samples { get; init; }

    /// <summary>The order for <c>priority-list</c>.</summary>
    public ImmutableArray<ComponentId> Priorities { get; init; } = [];

    /// <summary>Stops a search after this many rounds, to repeat one that its deadline cut short.</summary>
    public int? Rounds { get; init; }

    internal VectorWidth Width { get; init; } = Kernel.Widest;

    /// <summary>The options that shape a plan, for its record.</summary>
    internal ImmutableSortedDictionary<string, string> Describe() =>
        new Dictionary<string, IConvertible?>
        {
            ["policy"] = Name,
            ["budget"] = Budget,
            ["base-policy"] = BasePolicies.IsEmpty ? null : string.Join(',', BasePolicies),
            ["horizon"] = Horizon,
            ["discount"] = Discount,
            ["candidates"] = Candidates,
            ["samples"] = Samples,
            ["priorities"] = Priorities.IsEmpty ? null : string.Join('|', Priorities),
        }
            .Where(option => option.Value is not null)
            .ToImmutableSortedDictionary(option => option.Key, option => option.Value!.ToString(CultureInfo.InvariantCulture));
}
