namespace Recovery.Rollout;

/// <summary>The work that is left in each job, in each future.</summary>
internal sealed class SampledWork(WorkableJobs work, SampledDurations durations, Dice dice)
{
    /// <summary>The quantiles that stand for the work left in a job that has been begun.</summary>
    private const int Quantiles = 64;

    private readonly float[] hours = [.. work.Jobs.Select(job => (float)job.WorkHours)];

    private readonly SampledFaults? faults = work.HiddenJobs.Count == 0 ? null : new(work, dice.For("faults"));

    private readonly float[]?[] quantilesLeft =
    [
        .. work.All.Select(job =>
            work.HoursWorked[job] == 0
                ? null
                : QuantilesOf(work.SpreadOf(job), work.Jobs[job].WorkHours, work.HoursWorked[job])
        ),
    ];

    /// <param name="rows">Gets a row of the block's futures for each job.</param>
    public void Fill(int block, Span<float> rows)
    {
        for (var job = 0; job < hours.Length; job++)
        {
            var row = rows.Slice(job * SampleBlock.Size, SampleBlock.Size);
            if (quantilesLeft[job] is { } quantiles)
            {
                var strata = durations.StrataOf(job, block);
                for (var future = 0; future < row.Length; future++)
                {
                    row[future] = quantiles[strata[future] / (SampledDurations.Strata / Quantiles)];
                }
            }
            else
            {
                var factors = durations.Of(job, block);
                for (var future = 0; future < row.Length; future++)
                {
                    row[future] = factors[future] * hours[job];
                }
            }
        }

        faults?.ApplyTo(rows, block);
    }

    private static float[] QuantilesOf(WorkSpread spread, double expected, double worked)
    {
        var values = Enumerable
            .Range(0, Quantiles)
            .Select(index => WorkTimes.HoursLeftAt(spread, expected, worked, (index + 0.5) / Quantiles))
            .ToArray();
        // The top one takes what makes the mean exact.
        values[^1] += Math.Max(0, (Quantiles * WorkTimes.MeanHoursLeft(spread, expected, worked)) - values.Sum());
        return [.. values.Select(value => (float)value)];
    }
}
