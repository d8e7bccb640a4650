using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// The field model in flat arrays: places, skills, shifts and the work that is left. Shared by all threads, and never
/// written.
/// </summary>
internal sealed class FieldModel
{
    /// <summary>The quantiles that stand for the work left in a job that has been begun.</summary>
    private const int Quantiles = 64;

    /// <summary>Skills are bits of a float. Any beyond these share the last.</summary>
    private const int MaxSkills = 29;

    // A simulated crew looks at the head of the queue alone. A longer one costs time, and its tail is seldom worth a
    // drive.
    private const int CandidatesPerCrew = 4;
    private const int MinCandidates = 64;

    /// <summary>The simulator names a candidate in eight bits.</summary>
    private const int MaxCandidates = 256;

    // What simulating one job costs, in the kernel's steps. They only size budgets, so they need not be exact.
    private const long StepsPerJob = 700;
    private const long StepsPerCandidate = 5;

    private readonly SampledDurations durations;
    private readonly float[] hours;
    private readonly float[]?[] quantilesLeft;

    public FieldModel(WorkableJobs work, SampledDurations durations)
    {
        var state = work.State;
        this.durations = durations;
        var travel = state.Travel;
        Drives = travel
            .TableOf([.. work.Jobs.Select(job => job.Place)], [.. work.AvailableCrews.Select(state.PlaceOf)])
            .Times((float)state.DriveFactor);

        // Where closed roads part the land, to be on the right side of them is as a skill.
        (string, int?) KindOf(Job job) => (job.Skill ?? "", travel.RegionOf(job.Place));
        bool IsAble(Crew crew, Job job) =>
            crew.HasSkillFor(job) && state.IsInRegionOf(crew, job.Place);
        var skilled = work.Jobs.DistinctBy(KindOf).Index().ToList();
        var bits = skilled.ToDictionary(entry => KindOf(entry.Item), entry => 1 << Math.Min(entry.Index, MaxSkills));
        JobSkills = [.. work.Jobs.Select(job => bits[KindOf(job)])];
        Crews =
        [
            .. work.AvailableCrews.Select((crew, number) => new SimulatedCrew(
                work.Count + number,
                skilled
                    .Where(entry => IsAble(crew, entry.Item))
                    .Aggregate(0, (set, entry) => set | bits[KindOf(entry.Item)]),
                ShiftCycle.Of(crew.Shift, state),
                crew.Holding is null ? WorkableJobs.None : work.JobNumbers[crew.Holding.Component],
                crew.Holding is null ? 0 : (float)state.DriveHours(crew, state.Jobs[crew.Holding.Component])
            )),
        ];
        WorkOrders = WorkOrderModel.IsNeeded(work) ? new WorkOrderModel(work) : null;
        hours = [.. work.Jobs.Select(job => (float)job.WorkHours)];
        quantilesLeft =
        [
            .. work.All.Select(job =>
                work.HoursWorked[job] == 0
                    ? null
                    : QuantilesOf(work.SpreadOf(job), work.Jobs[job].WorkHours, work.HoursWorked[job])
            ),
        ];
    }

    /// <summary>Null where every job is one crew's from its start to its end, and can be begun at any time.</summary>
    public WorkOrderModel? WorkOrders { get; }

    public int JobCount => JobSkills.Length;

    /// <summary>Its sites are the jobs, and then where each crew is now.</summary>
    public DriveTable Drives { get; }

    /// <summary>The bit of the skill that each job needs. Needing none is a skill that all have.</summary>
    public int[] JobSkills { get; }

    public SimulatedCrew[] Crews { get; }

    /// <summary>How many jobs from the head of the queue a simulated crew chooses among.</summary>
    public int CandidateWindow =>
        RoundUp(Math.Min(JobCount, Math.Clamp(CandidatesPerCrew * Crews.Length, MinCandidates, MaxCandidates)));

    /// <summary>The work of one rollout, in the steps of <see cref="KernelModel.StepsPerRollout"/>.</summary>
    public long StepsPerRollout =>
        Math.Max(
            1,
            JobCount
                * (WorkOrders?.StepsPerJob ?? (StepsPerJob + (StepsPerCandidate * CandidateWindow) + Crews.Length))
        );

    public static int RoundUp(int count) => (count + SampleBlock.Size - 1) / SampleBlock.Size * SampleBlock.Size;

    /// <summary>From where the crew is now.</summary>
    public float DriveHours(int crew, int job) =>
        Crews[crew].HeldJob == job ? Crews[crew].DriveHoursLeft : Drives.Hours(Crews[crew].Site, job);

    /// <summary>The work left in each job, in each future of a block.</summary>
    public void SampleWork(int block, Span<float> work)
    {
        for (var job = 0; job < hours.Length; job++)
        {
            var row = work.Slice(job * SampleBlock.Size, SampleBlock.Size);
            var factors = durations.Of(job, block);
            var strata = durations.StrataOf(job, block);
            for (var future = 0; future < row.Length; future++)
            {
                row[future] = quantilesLeft[job] is { } quantiles
                    ? quantiles[strata[future] / (SampledDurations.Strata / Quantiles)]
                    : factors[future] * hours[job];
            }
        }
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
