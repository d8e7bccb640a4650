using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Projections;

/// <summary>
/// How well each timed repair's length was predicted at its start, with learning and by the table alone.
/// </summary>
internal sealed record BacktestScore(BandScore Learned, BandScore Table);

/// <summary>Predicts each repair from what the log had said before its start, and from nothing later.</summary>
internal sealed class Backtest
{
    /// <summary>In a long log, learning afresh for every start would take far longer than the audit.</summary>
    private static readonly TimeSpan BetweenFits = TimeSpan.FromMinutes(10);

    private readonly Dictionary<(ComponentId, DateTimeOffset?), (Band Learned, Band Table)> predicted = [];
    private SortedDictionary<WorkGroup, LearnedGroup> learned = [];
    private DateTimeOffset learnedAt;

    public void Add(Step step)
    {
        if (
            step is not { Entry.Event: RepairStarted started, Before: { Settings.IsLearning: true } before }
            || !before.Jobs.TryGetValue(started.Component, out var job)
        )
        {
            return;
        }

        var group = WorkGroup.Of(job, before.Case);
        if (before.Now - learnedAt >= BetweenFits || !learned.ContainsKey(group))
        {
            learned = before.Learn();
            learnedAt = before.Now;
        }

        var known = learned[group];
        var model = before.Settings.RepairTimes;
        var sigma = Math.Sqrt((known.Sigma * known.Sigma) + known.Scale.Variance);

        // Doubt about the scale widens the band, and leaves its median where it was.
        var mean = known.Factor * (model == RepairTimes.Lognormal ? Math.Exp(known.Scale.Variance / 2) : 1);
        predicted[(job.Id, step.Entry.Time)] = (
            BandOf(job.ExpectedHours * mean, model, sigma),
            BandOf(job.ExpectedHours, model, before.Settings.Sigma)
        );
    }

    /// <summary>Null where no repair has a reported start and an end, or the case does not learn.</summary>
    public BacktestScore? Score(IEnumerable<Repair> repairs)
    {
        var outcomes = (
            from repair in repairs
            let key = (repair.Job.Id, repair.Job.StartedAt)
            where repair.WorkHours is not null && predicted.ContainsKey(key)
            select (Bands: predicted[key], Hours: repair.WorkHours!.Value)
        ).ToList();
        return outcomes.Count == 0
            ? null
            : new BacktestScore(
                BandScore.Of(outcomes.ConvertAll(outcome => (outcome.Bands.Learned, outcome.Hours)))!,
                BandScore.Of(outcomes.ConvertAll(outcome => (outcome.Bands.Table, outcome.Hours)))!
            );
    }

    private static Band BandOf(double mean, RepairTimes model, double sigma)
    {
        double At(double quantile) => mean * WorkTimes.Factor(model, sigma, quantile);
        return new Band(At(0.1), At(0.5), At(0.9));
    }
}
