using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// Horn's rule with drives counted: each free crew takes the job with the most value for its work and its drive. Where
/// crews do not drive it is <see cref="RatioRule"/>.
/// </summary>
internal sealed class RatioTravelRule() : Rule("ratio-travel")
{
    /// <summary>
    /// A drive also decides where the crew is for its next job, so it weighs many times its own length. Chosen on three
    /// rural cases that no table of results uses.
    /// </summary>
    public const float DriveWeight = 12;

    public static RatioTravelRule Instance { get; } = new();

    public override ChosenOrder Choose(DecisionProblem problem)
    {
        if (!AppliesTo(problem))
        {
            return RatioRule.Instance.Choose(problem);
        }

        var basePolicy = AsBasePolicy(problem);
        var dispatch = new BaseDispatch(problem, basePolicy);
        var firstJobs = dispatch.Fill(dispatch.SettledJobs);
        return dispatch.ToChoice(firstJobs) with { CustomerHours = problem.Forecast(basePolicy, firstJobs) };
    }

    public override BasePolicy AsBasePolicy(DecisionProblem problem) =>
        AppliesTo(problem)
            ? new(problem.Work, problem.RatioWithDrives.GroupRatio, DriveWeight, JobPrecedence.Of(problem.Work.State))
            : base.AsBasePolicy(problem);

    private static bool AppliesTo(DecisionProblem problem) =>
        problem.Work.CrewCount > 0 && problem.TypicalDriveHours > 0;
}
