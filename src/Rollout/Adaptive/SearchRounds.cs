namespace Recovery.Rollout;

/// <summary>
/// Counts the rounds of one decision. A round that is hurried is dropped whole, so the same count gives the same plan
/// again.
/// </summary>
internal sealed class SearchRounds(DecisionProblem problem, int completed)
{
    public int Completed { get; private set; } = completed;

    public bool MayContinue => problem.MayContinue(Completed);

    public void Complete() => Completed++;
}
