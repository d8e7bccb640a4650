using System.Collections.Immutable;
using System.Globalization;
using System.Text.Json.Serialization;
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
    /// The rules that crews follow inside a rollout. <c>adaptive</c> takes the best of several; the paper's policies
    /// take one.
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

    /// <summary>
    /// False saves the simulation behind a plan's forecast, where nobody will read it. Assignments are the same.
    /// </summary>
    public bool Forecasts { get; init; } = true;

    /// <summary>False proposes no switching, and ranks repairs with the switches as they stand.</summary>
    public bool Switching { get; init; } = true;

    /// <summary>Where <see cref="Name"/> and <see cref="BasePolicies"/> are looked up.</summary>
    [JsonIgnore]
    public PolicyRegistry Registry { get; init; } = PolicyRegistry.BuiltIn;

    /// <summary>An earlier one only makes a recorded plan again.</summary>
    internal EngineVersion Engine { get; init; } = EngineVersions.Current;

    internal VectorWidth Width { get; init; } = RolloutKernel.Widest;

    /// <summary>In place of the policy's own, for benchmarks.</summary>
    internal SwitchingMode? SwitchingMode { get; init; }

    /// <summary>The options with which a recorded plan comes out again.</summary>
    /// <exception cref="InvalidInputException">The record is not one that a policy wrote.</exception>
    public static PolicyOptions Repeating(Basis basis)
    {
        string? Text(string name) => basis.Options?.GetValueOrDefault(name);
        T? Number<T>(string name)
            where T : struct, IParsable<T>
        {
            if (Text(name) is not { } text)
            {
                return null;
            }

            if (T.TryParse(text, CultureInfo.InvariantCulture, out var number))
            {
                return number;
            }

            throw new InvalidInputException($"{name} {Words.Quote(text)} is not a number.");
        }

        return new PolicyOptions
        {
            Name = Text("policy") ?? Policy.Default,
            Engine = EngineVersions.Find(basis.Engine) ?? EngineVersions.Current,
            Seed = basis.Seed,
            Rounds = basis.Rounds,
            Budget = Number<long>("budget"),
            BasePolicies = [.. Text("base-policy")?.Split(',') ?? []],
            Horizon = Number<int>("horizon"),
            Discount = Number<double>("discount"),
            Candidates = Number<int>("candidates"),
            Samples = Number<int>("samples"),
            Switching = Text("no-switching") is null,
            Priorities = [.. Text("priorities")?.Split('|').Select(ComponentId.From) ?? []],
        };
    }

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
            ["no-switching"] = Switching ? null : "true",
            ["priorities"] = Priorities.IsEmpty ? null : string.Join('|', Priorities),
        }
            .Where(option => option.Value is not null)
            .ToImmutableSortedDictionary(
                option => option.Key,
                option => option.Value!.ToString(CultureInfo.InvariantCulture)
            );
}
