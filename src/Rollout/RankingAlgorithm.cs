using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// One way to rank jobs. It keeps no state, since it serves many threads. <see cref="PolicyRegistry"/> lists them.
/// </summary>
internal abstract class RankingAlgorithm(string name)
{
    /// <summary>As in <c>--policy</c>, and in each plan.</summary>
    public string Name => name;

    public virtual bool TakesOneBaseRule => false;

    public virtual bool NeedsPriorityList => false;

    public virtual SwitchingMode Switching => SwitchingMode.GivenSwitching;

    /// <exception cref="InvalidInputException">It cannot plan such a recovery.</exception>
    public abstract ChosenOrder Choose(DecisionProblem problem);

    /// <summary>The customer-hours to come after a choice that has no forecast of its own.</summary>
    public abstract double Forecast(DecisionProblem problem, ChosenOrder choice);

    /// <summary>What simulated crews follow in place of this policy, for restoration estimates.</summary>
    public abstract BasePolicy AsBasePolicy(DecisionProblem problem);

    /// <summary>The zones that it would have patrolled, in a recovery that expects hidden damage.</summary>
    /// <param name="awaited">The devices of the zones that stay dark until they are.</param>
    public virtual List<Patrol> PatrolsFor(RecoveryState state, HashSet<ComponentId> awaited) =>
        Patrols.Of(state, awaited);

    public virtual EstimatePolicy ForEstimates(DecisionProblem problem) => new(AsBasePolicy(problem));
}
