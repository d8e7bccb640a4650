using MathNet.Numerics.Distributions;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// Gives each future a scale and a spread of work of its own, drawn from the posterior. A wrong table is wrong for all
/// its jobs at once, which is what makes early bands wide.
/// </summary>
internal sealed class PosteriorDraws
{
    private readonly Dice dice;
    private readonly List<(WorkGroup Group, LearnedGroup Learned, List<int> Jobs)> groups;
    private readonly WorkableJobs work;

    public PosteriorDraws(WorkableJobs work, Dice dice)
    {
        this.work = work;
        this.dice = dice;
        var learned = work.State.Learn();
        groups =
        [
            .. from job in work.All
            where learned.Count > 0 && work.Jobs[job].Estimate is null
            where work.Jobs[job].Group is not null || !PlanningTask.Is(work.Jobs[job].Id)
            group job by WorkGroup.Of(work.Jobs[job], work.State.Case) into jobs
            select (jobs.Key, learned[jobs.Key], jobs.ToList()),
        ];
    }

    /// <param name="hours">A row of futures for each job, as they are at the posterior's centre.</param>
    public void ApplyTo(Span<float> hours, int block)
    {
        for (var future = 0; future < SampleBlock.Size; future++)
        {
            var ofFuture = dice.For((block * SampleBlock.Size) + future);
            foreach (var (group, learned, jobs) in groups)
            {
                var scale = Math.Exp(Deviation(learned.Scale, group, ofFuture.For("scale")));
                var spread = Math.Exp(Deviation(learned.Spread, group, ofFuture.For("spread")));
                var medianOverMean = Math.Exp(-learned.Sigma * learned.Sigma / 2);
                foreach (var job in jobs)
                {
                    ref var drawn = ref hours[(job * SampleBlock.Size) + future];
                    var median = work.Jobs[job].WorkHours * medianOverMean;
                    var isWhole = work.HoursWorked[job] == 0 && drawn > 0;
                    drawn = (float)(scale * (isWhole ? median * Math.Pow(drawn / median, spread) : drawn));
                }
            }
        }
    }

    private static double Deviation(Belief belief, WorkGroup group, Dice dice)
    {
        static double Score(Dice stream) => Normal.InvCDF(0, 1, stream.NextShare());

        var ofKind = dice.For(group.Kind);
        return (belief.Common * Score(dice))
            + (belief.OfKind * Score(ofKind))
            + (belief.Own * Score(ofKind.For((long)(group.State ?? DamageState.None))));
    }
}
