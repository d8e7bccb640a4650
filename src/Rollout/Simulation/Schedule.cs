using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>A crew's time on one job, up to the end of the job or of its duty. Times are hours from now.</summary>
/// <param name="HandsBack">The crew leaves the job unfinished. Such a stint takes no time.</param>
internal readonly record struct Stint(int Crew, int Job, double From, double ArrivesAt, double To, bool HandsBack);

/// <summary>What the simulator does when every job takes the work that dispatch expects.</summary>
internal sealed class Schedule
{
    private readonly ProblemData data;
    private readonly Simulator<FloatVector128> simulator;

    /// <param name="keepsStints">Otherwise there are none.</param>
    public Schedule(ProblemData data, bool keepsStints = false)
    {
        this.data = data;
        simulator = new Simulator<FloatVector128>(data, keepsStints ? Stints : null);
        foreach (var (number, job) in data.Jobs.Index())
        {
            var hours = Job.HoursLeft(data.Settings.RepairTimes, job.ExpectedHours, job.HoursWorked);
            simulator.TrueHours[number * SampleBlock.Size] = (float)hours;
        }
    }

    /// <summary>Each crew's are in the order of their times.</summary>
    public List<Stint> Stints { get; } = [];

    /// <summary>In hours from now, by the last <see cref="Run"/>.</summary>
    public double FinishOf(int job) => simulator.Finishes[job * SampleBlock.Size];

    /// <summary>Crews finish what they hold, and then follow the policy.</summary>
    public Schedule Run(BasePolicy policy)
    {
        Stints.Clear();
        simulator.Run(policy, data.HeldJobs, horizon: data.Jobs.Length, futures: 1);
        return this;
    }
}
