using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// A policy of your own. Add it with <see cref="PolicyRegistry.With"/>. It only orders jobs: pins, skills, shifts and
/// urgent work are seen to afterwards, as for every policy.
/// </summary>
public interface ICustomPolicy
{
    /// <summary>For <see cref="PolicyOptions.Name"/> and <see cref="PolicyOptions.BasePolicies"/>.</summary>
    string Name { get; }

    /// <summary>
    /// The jobs in the order in which they should get a crew. Any that are left out follow in the order of
    /// <c>ratio</c>. It may be called on several threads at once, and must give the same order for the same arguments.
    /// </summary>
    /// <param name="jobs">Those that crews can do now, in the order of their ids.</param>
    /// <param name="dice">The only source of chance to use. It depends on the seed and the epoch.</param>
    IEnumerable<CandidateJob> Rank(IReadOnlyList<CandidateJob> jobs, RecoveryState state, Dice dice);
}

/// <summary>
/// A job as a policy sees it. In a meshed network each customer counts on the path with the least work.
/// </summary>
/// <param name="HoursLeft">The expected work that is left. True durations are never known.</param>
/// <param name="Upstream">The next open job towards the source; null if there is none.</param>
/// <param name="Customers">Those who have power once this job and all upstream of it are done.</param>
/// <param name="CustomersDownstream">Those, and all who are behind further jobs.</param>
public sealed record CandidateJob(
    Job Job,
    double HoursLeft,
    ComponentId? Upstream,
    double Customers,
    double CustomersDownstream
);
