using System.Runtime.CompilerServices;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>May a free simulated crew on duty be sent to a job now? It goes by what dispatch would know.</summary>
internal sealed class SimulatedRules(ProblemData data, SimulatedWork work)
{
    private const int None = WorkableJobs.None;

    private readonly double[] freeTimes = new double[data.Crews.Length];

    /// <summary>It and the job's other crews must get there before it has to rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool CanTake(int crew, int job)
    {
        if (!data.Eligibility.MayTake(crew, job, work.Now))
        {
            return false;
        }

        ref readonly var duty = ref work.Crews[crew].Duty;
        var drive = work.DriveHours(crew, job);
        var canArrive =
            work.Now + drive <= duty.End
            || data.Jobs[job].IsUrgent
            || Shift.IsFilledBy(duty.ShiftHours, drive)
            || (duty.Overtime > 0 && duty.Fits(work.Now, drive + work.ExpectedHoursLeft(job)));
        return canArrive && (work.Jobs[job].Missing == 1 || work.Now + HoursUntilTeam(crew, job) < duty.End);
    }

    /// <summary>The straight drives for which <see cref="CanTake"/> or <see cref="Fits"/> is surely false.</summary>
    public (float From, float To) DrivesRuledOut(int crew, double hoursToSpare)
    {
        if (data.Drives.IsByRoad)
        {
            return (float.PositiveInfinity, float.PositiveInfinity);
        }

        const double Rounding = 0.01;
        ref readonly var duty = ref work.Crews[crew].Duty;
        var hoursOfDuty = data.HasUrgentJobs ? SimulatedWork.Never : duty.End + duty.Overtime - work.Now;
        var allowedAgain = Shift.DriveThatFills(duty.ShiftHours) - Rounding;
        return hoursToSpare < hoursOfDuty
            ? ((float)(hoursToSpare + Rounding), float.PositiveInfinity)
            : ((float)(hoursOfDuty + Rounding), (float)allowedAgain);
    }

    /// <summary>Should the crew alone be done with the job in so many hours? Any job fits into infinite time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Fits(int crew, int job, double hours) =>
        hours == SimulatedWork.Never
        || (data.Jobs[job].CrewsNeeded == 1 && work.DriveHours(crew, job) + work.ExpectedHoursLeft(job) <= hours);

    /// <summary>Until the job's other crews should be free; infinite if too few will be within their shifts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double HoursUntilTeam(int crew, int job)
    {
        var count = 0;
        for (var other = 0; other < freeTimes.Length; other++)
        {
            var held = work.Crews[other].Job;
            var isCandidate =
                other != crew
                && held != job
                && (held == None || work.Jobs[held].Missing <= 0)
                && data.Eligibility.MayTake(other, job, work.Now)
                && work.IsOnDuty(other);
            if (isCandidate && work.BusyHours(other) is var hours && work.Now + hours < work.DutyOf(other).End)
            {
                freeTimes[count] = hours;
                count++;
            }
        }

        var wanted = work.Jobs[job].Missing - 1;
        freeTimes.AsSpan(0, count).Sort();
        return count < wanted ? SimulatedWork.Never : freeTimes[wanted - 1];
    }
}
