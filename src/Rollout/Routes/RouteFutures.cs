namespace Recovery.Rollout;

/// <summary>
/// The one block of futures on which routes are judged. Each job has every sixteenth of its distribution once, with an
/// exact mean, so the search cannot exploit a lucky draw. The order depends on the job and not on the epoch, so a route
/// that was good at the last decision still is.
/// </summary>
internal static class RouteFutures
{
    /// <returns>A row of futures for each job.</returns>
    public static float[] Of(WorkableJobs work, Dice dice)
    {
        var notBegun = work
            .All.Select(work.SpreadOf)
            .Distinct()
            .ToDictionary(spread => spread, spread => FactorsOf(spread, 1, 0));
        var rows = new float[work.Count * SampleBlock.Size];
        foreach (var job in work.All)
        {
            var worked = work.HoursWorked[job];
            var spread = work.SpreadOf(job);
            var factors = worked == 0 ? notBegun[spread] : FactorsOf(spread, work.Jobs[job].WorkHours, worked);
            var row = rows.AsSpan(job * SampleBlock.Size, SampleBlock.Size);
            for (var future = 0; future < row.Length; future++)
            {
                row[future] = (float)(factors[future] * work.HoursLeft[job]);
            }

            dice.For(work.Jobs[job].Id.Value).Shuffle(row, row.Length);
        }

        return rows;
    }

    private static double[] FactorsOf(WorkSpread spread, double expected, double worked)
    {
        var hours = new double[SampleBlock.Size];
        for (var future = 0; future < hours.Length; future++)
        {
            hours[future] = WorkTimes.HoursLeftAt(spread, expected, worked, (future + 0.5) / hours.Length);
        }

        var mean = hours.Average();
        return Array.ConvertAll(hours, each => mean > 0 ? each / mean : 1);
    }
}
