namespace Recovery.Domain;

/// <summary>A recovery's work as the field has shown it to be. It follows from the state alone.</summary>
internal static class LearnedWork
{
    /// <summary>
    /// For each group that has an open job or a timed repair. Empty where the recovery does not learn.
    /// </summary>
    public static SortedDictionary<WorkGroup, LearnedGroup> Learn(this RecoveryState state) =>
        state.Learned ?? (state.Settings.IsLearning ? WorkPosterior.Of(state.Settings, ObservedIn(state)) : []);

    /// <summary>
    /// With each job's hours and sigma as they have been learned, for planning. Such a state is never stored. A crew's
    /// own estimate stands as it was given.
    /// </summary>
    public static RecoveryState WithLearnedWork(this RecoveryState state)
    {
        if (state.Learned is not null || !state.Settings.IsLearning)
        {
            return state;
        }

        var learned = state.Learn();
        var changed =
            from job in state.Jobs.Values
            let known = learned[WorkGroup.Of(job, state.Case)]
            where known.Factor != 1 || known.Sigma != state.Settings.Sigma
            select KeyValuePair.Create(
                job.Id,
                job with
                {
                    ExpectedHours = job.ExpectedHours * known.Factor,
                    Sigma = known.Sigma,
                }
            );
        return state with { Learned = learned, Jobs = state.Jobs.SetItems(changed) };
    }

    private static SortedDictionary<WorkGroup, List<Observed>> ObservedIn(RecoveryState state)
    {
        var observed = new Dictionary<WorkGroup, List<Observed>>();
        List<Observed> SampleOf(WorkGroup group)
        {
            if (!observed.TryGetValue(group, out var sample))
            {
                sample = [];
                observed[group] = sample;
            }

            return sample;
        }

        foreach (var ((group, hasOwnHours, step), count) in state.Timings.Repairs)
        {
            var expected = hasOwnHours ? 1 : group.HoursIn(state.Settings.RepairHours);
            if (expected > 0)
            {
                SampleOf(group).Add(new Observed(FieldTimings.LogarithmAt(step) - Math.Log(expected), count));
            }
        }

        if (state.HiddenDamage is not null)
        {
            SampleOf(WorkGroup.OfHiddenDamage(state.Case.Network));
        }

        // Short repairs end first, so the finished ones alone would make work look short.
        var periods = state.PeriodsOfOpenJobs();
        foreach (var job in state.Jobs.Values)
        {
            var sample = SampleOf(WorkGroup.Of(job, state.Case));
            if (job.ExpectedHours > 0 && HoursSoFar(state, job, periods) is > 0 and var hours)
            {
                sample.Add(new Observed(Math.Log(hours / job.ExpectedHours), 1, IsUnderWay: true));
            }
        }

        return new(observed);
    }

    private static double? HoursSoFar(RecoveryState state, Job job, ILookup<ComponentId, WorkPeriod> periods)
    {
        if (periods.Contains(job.Id))
        {
            return state.HoursOfWork(
                TimingEvolution.FromFirstStart(state.FactsOf(job.Id), periods[job.Id]),
                job.CrewsNeeded
            );
        }

        return job.StartedAt is null ? null : TimingEvolution.HoursSinceStart(state.FactsOf(job.Id), state.Now);
    }
}
