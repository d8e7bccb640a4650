namespace Recovery.Rollout;

/// <summary>
/// Next is the job with the most weighted customers downstream. On a tie, the one nearer the source goes first.
/// </summary>
internal sealed class MostCustomersRule() : Rule("most-customers")
{
    public static MostCustomersRule Instance { get; } = new();

    public override ChosenOrder Choose(DecisionProblem problem)
    {
        var work = problem.Work;
        var depth = new int[work.Count];
        foreach (var job in work.TopDown.Where(job => work.Parent[job] != WorkableJobs.None))
        {
            depth[job] = depth[work.Parent[job]] + 1;
        }

        var order = work.All.OrderByDescending(job => work.WeightBehind[job]).ThenBy(job => depth[job]);
        return new ChosenOrder(work.Prerequisites.First([.. order]), _ => "");
    }
}
