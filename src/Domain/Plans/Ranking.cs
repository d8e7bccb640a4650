using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>
/// A policy's answer: the jobs in the order in which they deserve a crew. <see cref="Fitting"/> makes a plan of it.
/// </summary>
/// <param name="Epoch">The epoch of the state that was ranked.</param>
/// <param name="Why">
/// The reason for a job's place in <paramref name="Order"/>. Asked only for jobs that a plan shows.
/// </param>
public sealed record Ranking(
    long Epoch,
    string Policy,
    ImmutableArray<ComponentId> Order,
    Func<ComponentId, string> Why,
    Basis Basis
)
{
    /// <summary>Why a job has its place. A caller's own reasons replace the policy's altogether.</summary>
    public Func<ComponentId, string> Why
    {
        get;
        init
        {
            field = value;
            WhyWithOthers = null;
        }
    } = Why;

    /// <summary>
    /// Which crew should go where, from a policy that weighs drives. No other crew is then moved, but for urgent work.
    /// </summary>
    public ImmutableArray<(CrewId Crew, ComponentId Job)>? Choices { get; init; }

    /// <summary>
    /// Where there are no <see cref="Choices"/>: is it worth the drive to take this crew off its job for one that ranks
    /// higher?
    /// </summary>
    public Func<Crew, Job, bool> PaysToMove { get; init; } = (_, _) => true;

    public long Rollouts { get; init; }

    public double ElapsedMs { get; init; }

    public Forecast Forecast { get; init; } = new(CustomerHours: null);

    public string? Note { get; init; }

    public string? Fallback { get; init; }

    /// <summary>
    /// <see cref="Why"/>, given how to name another job with its crew and its time. Those are known only once the
    /// ranking is fitted. Null where a plan of an earlier engine is made again.
    /// </summary>
    internal Func<ComponentId, Func<ComponentId, string>, string>? WhyWithOthers { get; init; }

    /// <summary>Null from a policy that seeks no routes.</summary>
    internal IReadOnlyList<CrewRoute>? Routes { get; init; }

    /// <summary>
    /// Free crews that are to take no waiting job, since other crews will get to each of them sooner.
    /// </summary>
    internal ImmutableHashSet<CrewId> StandingBy { get; init; } = [];

    /// <summary>False where a plan of the first engine is made again.</summary>
    internal bool GivesDrives { get; init; } = true;

    /// <summary>Those that <see cref="Order"/> has among the jobs. Null where no hidden damage is expected.</summary>
    internal IReadOnlyList<Patrol>? Patrols { get; init; }

    /// <summary>In order, the held ones last. Null where the network has no switch.</summary>
    internal IReadOnlyList<ProposedStep>? Switching { get; init; }
}
