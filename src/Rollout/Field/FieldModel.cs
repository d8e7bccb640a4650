using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// A place on a plane whose distances are hours of driving. <paramref name="IsKnown"/> is 1, or 0 for no place and so no drive.
/// </summary>
internal readonly record struct TravelPoint(float X, float Y, float IsKnown)
{
    public float HoursTo(TravelPoint other) =>
        MathF.Sqrt(((X - other.X) * (X - other.X)) + ((Y - other.Y) * (Y - other.Y))) * IsKnown * other.IsKnown;
}

/// <summary>A daily shift as seen from now.</summary>
internal readonly record struct ShiftCycle(float HoursIntoDay, float Hours)
{
    /// <summary>The hours from now until the crew can begin.</summary>
    public float HoursUntilStart => HoursIntoDay < Hours ? 0 : Math.Max(0, 24 - HoursIntoDay);

    /// <summary>The hours from now until the crew has worked for <paramref name="busy"/> hours.</summary>
    public float TimeAfter(float busy)
    {
        if (Hours >= 24)
        {
            return busy;
        }

        var worked = busy + Math.Min(HoursIntoDay, Hours);
        var nights = Math.Max(0, MathF.Ceiling(worked / Hours) - 1);
        return Math.Max(0, worked + (nights * (24 - Hours)) - HoursIntoDay);
    }
}

/// <param name="Skills">A bit for each skill that the crew has.</param>
/// <param name="HeldJob">Its job, or none; <paramref name="DriveHoursLeft"/> is the drive to that job.</param>
internal readonly record struct SimulatedCrew(
    TravelPoint Position,
    int Skills,
    ShiftCycle Shift,
    int HeldJob,
    float DriveHoursLeft
);

/// <summary>
/// The field model in flat arrays: places, skills, shifts and the work that is left. Shared by all threads, and never written.
/// </summary>
internal sealed class FieldModel
{
    /// <summary>The quantiles that stand for the work left in a job that has been begun.</summary>
    private const int Quantiles = 64;

    /// <summary>Skills are bits of a float. Any beyond these share the last.</summary>
    private const int MaxSkills = 29;

    private readonly SampledDurations futures;
    private readonly float[] hours;
    private readonly float[]?[] quantilesLeft;

    public FieldModel(Workload work, SampledDurations futures)
    {
        var state = work.State;
        var settings = work.State.Settings;
        this.futures = futures;
        var pointOf = Projection(work);
        var skilled = work.Jobs.DistinctBy(job => job.Skill).Index().ToList();
        var bits = skilled.ToDictionary(
            entry => entry.Item.Skill ?? "",
            entry => 1 << Math.Min(entry.Index, MaxSkills)
        );
        JobSites = [.. work.Jobs.Select(job => pointOf(job.Place))];
        JobSkills = [.. work.Jobs.Select(job => bits[job.Skill ?? ""])];
        Crews =
        [
            .. work.AvailableCrews.Select(crew => new SimulatedCrew(
                pointOf(state.PlaceOf(crew)),
                skilled
                    .Where(entry => crew.HasSkillFor(entry.Item))
                    .Aggregate(0, (set, entry) => set | bits[entry.Item.Skill ?? ""]),
                crew.Shift is { Hours: < 24 } shift
                    ? new ShiftCycle((float)state.HoursIntoShift(shift), (float)shift.Hours)
                    : new ShiftCycle(0, 24),
                crew.Holding is null ? Workload.None : work.JobNumbers[crew.Holding.Component],
                crew.Holding is null ? 0 : (float)state.DriveHours(crew, state.Jobs[crew.Holding.Component])
            )),
        ];
        hours = [.. work.Jobs.Select(job => (float)job.WorkHours)];
        quantilesLeft =
        [
            .. work.All.Select(job =>
                work.HoursWorked[job] == 0
                    ? null
                    : QuantilesOf(settings, work.Jobs[job].WorkHours, work.HoursWorked[job])
            ),
        ];
    }

    public TravelPoint[] JobSites { get; }

    /// <summary>The bit of the skill that each job needs. Needing none is a skill that all have.</summary>
    public int[] JobSkills { get; }

    public SimulatedCrew[] Crews { get; }

    /// <summary>How many of the most deserving waiting jobs a simulated crew chooses among.</summary>
    public int CandidateWindow => RoundUp(Math.Min(JobSites.Length, Math.Clamp(4 * Crews.Length, 64, 256)));

    /// <summary>The work of one rollout, in the steps of <see cref="KernelModel.StepsPerRollout"/>.</summary>
    public long StepsPerRollout => Math.Max(1, JobSites.Length * (700L + (5 * CandidateWindow) + Crews.Length));

    public static int RoundUp(int count) => (count + SampleBlock.Size - 1) / SampleBlock.Size * SampleBlock.Size;

    /// <summary>The work left in each job, in each future of a block.</summary>
    public void SampleWork(int block, Span<float> work)
    {
        for (var job = 0; job < hours.Length; job++)
        {
            var row = work.Slice(job * SampleBlock.Size, SampleBlock.Size);
            var factors = futures.Of(job, block);
            var strata = futures.StrataOf(job, block);
            for (var future = 0; future < row.Length; future++)
            {
                row[future] = quantilesLeft[job] is { } quantiles
                    ? quantiles[strata[future] / (SampledDurations.Strata / Quantiles)]
                    : factors[future] * hours[job];
            }
        }
    }

    private static float[] QuantilesOf(Settings settings, double expected, double worked)
    {
        var values = Enumerable
            .Range(0, Quantiles)
            .Select(index => WorkTimes.HoursLeftAt(settings, expected, worked, (index + 0.5) / Quantiles))
            .ToArray();
        // The top one takes what makes the mean exact.
        values[^1] += Math.Max(0, (Quantiles * WorkTimes.MeanHoursLeft(settings, expected, worked)) - values.Sum());
        return [.. values.Select(value => (float)value)];
    }

    /// <summary>Onto a plane that touches the globe at the first job.</summary>
    private static Func<Place?, TravelPoint> Projection(Workload work)
    {
        var settings = work.State.Settings;
        var origin = work.Jobs.Select(job => job.Place).FirstOrDefault(place => place is not null);
        var hoursPerKm = settings.TravelKmh == 0 ? 0 : settings.Detour / settings.TravelKmh;
        TravelPoint At(double eastKm, double northKm) =>
            new((float)(eastKm * hoursPerKm), (float)(northKm * hoursPerKm), 1);
        return place =>
            (origin, place) switch
            {
                ({ XKm: { } x0, YKm: { } y0 }, { XKm: { } x, YKm: { } y }) => At(x - x0, y - y0),
                ({ Lat: { } lat0, Lon: { } lon0 }, { Lat: { } lat, Lon: { } lon }) => At(
                    Math.IEEERemainder(lon - lon0, 360) * Place.KmPerDegree * double.CosPi(lat0 / 180),
                    (lat - lat0) * Place.KmPerDegree
                ),
                _ => default,
            };
    }
}
