using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// When repairs would end if crews took them in a given order and each took its expected time, with a typical drive.
/// It is rough, and only weighs switching. The rollouts send the crews.
/// </summary>
internal sealed class RepairSchedule
{
    private readonly WorkableJobs work;
    private readonly double[] hours;
    private readonly int[] held;
    private readonly double[] freeAt;

    public RepairSchedule(WorkableJobs work)
    {
        this.work = work;
        TypicalDriveHours = DecisionProblem.TypicalDriveHoursIn(work);
        var own = work.All.Select(job => (work.HoursLeft[job] + TypicalDriveHours) * work.Jobs[job].CrewsNeeded);
        hours = [.. own];
        held = [.. work.All.Where(work.IsHeld)];
        var onDuty = work.AvailableCrews.Sum(crew => (crew.Shift?.Hours ?? Shift.HoursInDay) / Shift.HoursInDay);
        freeAt = new double[Math.Max(1, (int)Math.Round(onDuty))];
        Finishes = new double[work.Count];
    }

    public double TypicalDriveHours { get; }

    /// <summary>How many crews are on duty at a time.</summary>
    public int Crews => freeAt.Length;

    /// <summary>Hours from now for each job, of the last <see cref="Run"/>.</summary>
    public double[] Finishes { get; }

    /// <summary>Infinite for a job that nobody can do now.</summary>
    public double FinishOf(ComponentId job) =>
        work.JobNumbers.TryGetValue(job, out var number) ? Finishes[number] : double.PositiveInfinity;

    /// <summary>Begins anew, with the jobs that crews hold.</summary>
    public RepairSchedule Run(ReadOnlySpan<int> order)
    {
        Array.Clear(freeAt);
        Array.Clear(Finishes);
        Continue(held);
        Continue(order);
        return this;
    }

    /// <summary>Jobs that have been taken already are passed over.</summary>
    public void Continue(ReadOnlySpan<int> jobs)
    {
        foreach (var job in jobs)
        {
            if (Finishes[job] == 0)
            {
                var crew = 0;
                for (var other = 1; other < freeAt.Length; other++)
                {
                    crew = freeAt[other] < freeAt[crew] ? other : crew;
                }

                freeAt[crew] += hours[job];
                Finishes[job] = freeAt[crew];
            }
        }
    }
}
