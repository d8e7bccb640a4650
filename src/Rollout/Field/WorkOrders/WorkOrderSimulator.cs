using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// Simulates the field where jobs wait for each other, need several crews, or pass from shift to shift. It goes from
/// event to event, by the rules of dispatch: <see cref="Handover"/>, <see cref="Duty"/> and <see cref="TeamMatching"/>.
/// Tests hold it to the simulated field, which follows those. It has no vectors, and is several times slower than the
/// plain one.
/// </summary>
internal sealed class WorkOrderSimulator : FieldSimulator
{
    private const int None = WorkableJobs.None;

    private readonly WorkOrderModel model;
    private readonly SimulatedStorm storm;
    private readonly SimulatedDispatch dispatch;
    private int future;

    public WorkOrderSimulator(FieldModel fieldModel)
        : base(fieldModel)
    {
        model = fieldModel.WorkOrders!;
        storm = new SimulatedStorm(fieldModel, model);
        dispatch = new SimulatedDispatch(fieldModel, storm);
    }

    /// <param name="first">A crew whose job lacks other crews waits for them.</param>
    public override void Run(BasePolicy basePolicy, ReadOnlySpan<int> first)
    {
        NextJobs.AsSpan().Fill(None);
        dispatch.Follow(basePolicy);
        for (future = 0; future < SampleBlock.Size; future++)
        {
            SendToFirstJobs(first);
            var left = model.Jobs.Length;
            while (left > 0 && storm.NextCrew() is not None and var crew)
            {
                left -= Step(crew) ? 1 : 0;
            }

            if (left > 0)
            {
                FinishDeadlockedJobs();
            }
        }
    }

    private void SendToFirstJobs(ReadOnlySpan<int> first)
    {
        storm.Reset(Work, future);
        for (var crew = 0; crew < first.Length; crew++)
        {
            if (first[crew] != None)
            {
                storm.Join(crew, first[crew], Field.DriveHours(crew, first[crew]));
                storm.Crews[crew].IsPinned = model.Crews[crew].IsPinned;
                storm.Crews[crew].IsOnOvertime = model.Crews[crew].IsOnOvertime;
            }
        }

        for (var crew = 0; crew < first.Length; crew++)
        {
            if (first[crew] is not None and var job && (job == Field.Crews[crew].HeldJob || dispatch.Missing(job) <= 0))
            {
                storm.SetOut(crew);
            }
        }

        dispatch.Reset();
    }

    /// <returns>Was a job finished?</returns>
    private bool Step(int crew)
    {
        var job = storm.Crews[crew].Job;
        if (job == None)
        {
            ref var next = ref NextJobs[(crew * SampleBlock.Size) + future];
            var taken = dispatch.GiveJobTo(crew);
            next = next == None ? taken : next;
            return false;
        }

        if (storm.Jobs[job].FinishAt <= storm.Now + DutyWindow.Tolerance)
        {
            Complete(job);
            return true;
        }

        storm.Pause(crew);
        if (storm.IsDutyOver(crew))
        {
            EndDuty(crew, job);
        }

        if (storm.Crews[crew].Job != None)
        {
            storm.Resume(crew);
        }

        return false;
    }

    private void Complete(int job)
    {
        Finishes[(job * SampleBlock.Size) + future] = (float)storm.Jobs[job].FinishAt;
        storm.Jobs[job].IsDone = true;
        while (storm.Jobs[job].FirstCrew is not None and var crew)
        {
            storm.Leave(crew);
        }

        foreach (var follower in model.Prerequisites.FollowersOf(job))
        {
            storm.Jobs[follower].Prerequisites--;
            dispatch.Offer(follower);
        }
    }

    private void EndDuty(int crew, int job)
    {
        ref var state = ref storm.Crews[crew];
        if (
            state.HasSetOut
            && dispatch.Missing(job) <= 0
            && state.Duty.Overtime > 0
            && state.Duty.Fits(storm.Now, storm.BusyHours(crew))
        )
        {
            storm.StayOn(crew);
            return;
        }

        storm.Rest(crew);
        if (!state.HasSetOut || (!state.IsPinned && (dispatch.Missing(job) < 0 || IsAnotherSooner(crew, job))))
        {
            storm.Leave(crew);
            dispatch.Offer(job);
        }
    }

    private bool IsAnotherSooner(int crew, int job)
    {
        var left = storm.ExpectedHoursLeft(job);
        var ownFinish = storm.DutyOf(crew).Finish(storm.Now, storm.BusyHours(crew));
        var wanted = model.Jobs[job].CrewsNeeded;
        for (var member = storm.Jobs[job].FirstCrew; member != None; member = storm.Crews[member].NextCrew)
        {
            wanted -= storm.IsOnDuty(member) ? 1 : 0;
        }

        for (var other = 0; other < model.Crews.Length && wanted > 0 && model.Settings.Handover; other++)
        {
            if (storm.Crews[other].Job != job && dispatch.IsAble(other, job))
            {
                var hours = storm.BusyHours(other) + storm.DriveHours(other, job) + left;
                wanted -= storm.DutyOf(other).Finish(storm.Now, hours) < ownFinish - DutyWindow.Tolerance ? 1 : 0;
            }
        }

        return wanted <= 0;
    }

    /// <summary>Pins can keep each of two teams short of the other's crew. A dispatcher will end that.</summary>
    private void FinishDeadlockedJobs()
    {
        var time = storm.Now;
        for (var job = 0; job < model.Jobs.Length; job++)
        {
            if (!storm.Jobs[job].IsDone)
            {
                time += storm.Jobs[job].TrueHoursLeft;
                Finishes[(job * SampleBlock.Size) + future] = (float)time;
            }
        }
    }
}
