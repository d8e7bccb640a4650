using Akka.Actor;
using Recovery.Domain;
using Recovery.Rollout;
using Recovery.Runtime;

namespace Recovery.Planner;

/// <summary>Makes and stores plans and estimates. Whatever fails here is reported, and the next event flows.</summary>
internal sealed partial class RecoveryActor
{
    /// <summary>Many times what the largest case takes, with other recoveries' estimates queued before it.</summary>
    private static readonly TimeSpan EstimateTimeLimit = TimeSpan.FromMinutes(5);

    private readonly DeadlinePolicyRunner policy;
    private readonly PlanningSchedule schedule = new();
    private readonly PlanEncoder encoder = new();

    private static bool HasHoldPlan(RecoveryState state) => state is { Plan.Policy: HoldPlan.Name, IsClosed: false };

    private void RegisterPlanningHandlers()
    {
        Command<Ranking>(StorePlan);
        Command<NoRanking>(StoreHoldPlan);
        Command<PlanStored>(_ => UpdateTicketsOfLoneReports());
        Command<Estimates>(StoreEstimates);
        Command<NoEstimates>(none => ReportEstimatesFailed(none.Error));
        Command<EstimatesAllowed>(_ =>
        {
            schedule.AllowEstimates();
            ScheduleFollowUpWork();
        });
        Command<ThrottleElapsed>(_ =>
        {
            schedule.EndThrottle();
            ScheduleFollowUpWork();
        });
        Command<RetryDue>(_ =>
        {
            schedule.DemandPlan();
            ScheduleFollowUpWork();
        });
    }

    /// <summary>
    /// What kept the last plan from being made may be over, or mended by a new release. A step of an earlier release
    /// that today's rules forbid does not wait for the next event.
    /// </summary>
    private void ResumePlanning(bool takesOver)
    {
        if (takesOver)
        {
            schedule.BeginTakeover();
        }
        else if (HasHoldPlan(state!) || (!state!.Format.GuardsLines && StepFitting.HasUnsafeStep(state)))
        {
            schedule.DemandPlan();
        }
    }

    private void PlanIfNeeded(RecoveryState current)
    {
        if (schedule.BeginDecision(current) is { } flooded)
        {
            policy.RankAsync(current, flooded).PipeTo(Self);
        }
    }

    /// <summary>Estimates follow a plan, off this thread, so they never delay one.</summary>
    private void EstimateIfNeeded(RecoveryState current)
    {
        if (schedule.BeginEstimates(current))
        {
            var estimate = settings.Estimate ?? settings.Policy.Estimate;
            Task.Factory.StartNew(
                    () => estimate(current),
                    CancellationToken.None,
                    TaskCreationOptions.HideScheduler,
                    settings.EstimateScheduler
                )
                .WaitAsync(EstimateTimeLimit)
                .PipeTo(Self, failure: error => new NoEstimates(error));
        }
    }

    private void StorePlan(Ranking ranking)
    {
        if (TryStore(() => Fitting.Fit(state!, ranking), null) is { } error)
        {
            StoreHoldPlan(
                new NoRanking(
                    $"The plan of {ranking.Policy} could not be used: {Words.Cut(error.Message, TextLimits.Reason)}",
                    error
                )
            );
        }
    }

    private void StoreHoldPlan(NoRanking failure)
    {
        Timers.StartSingleTimer(nameof(RetryDue), new RetryDue(), settings.RetryInterval);
        if (!state!.NeedsPlan && !schedule.IsTakingOver)
        {
            // A retry that has failed again changes nothing.
            EndDecision(TimeSpan.Zero);
            ReportPlanning(HoldPlan.Name, failure.Cause, failure.Error);
        }
        else if (TryStore(() => HoldPlan.Of(state, Policy.Engine, failure.Cause), failure.Error) is { } error)
        {
            EndDecision(TimeSpan.Zero);
            ReportPlanning(HoldPlan.Name, error.Message, error);
            schedule.Throttle();
            Timers.StartSingleTimer(nameof(ThrottleElapsed), new ThrottleElapsed(), settings.RetryInterval);
        }
    }

    /// <param name="failure">What kept the policy's plan from going out, for the log.</param>
    /// <returns>Why the plan cannot be stored; null if its write has begun.</returns>
    private Exception? TryStore(Func<Plan> make, Exception? failure)
    {
        Plan plan;
        Entry entry;
        RecoveryState next;
        EncodedEntry encoded;
        try
        {
            plan = make();
            entry = Decision.Issue(state!, new PlanIssued(plan), Now);
            next = Evolution.Evolve(state, entry);
            encoded = encoder.Encode(entry);
        }
        catch (Exception error)
        {
            return error;
        }

        EndDecision(TimeSpan.FromMilliseconds(plan.ElapsedMs));
        Store([encoded], next, () =>
        {
            if (schedule.EndTakeover())
            {
                settings.TookOver(id);
            }

            settings.Logger.PlanStored(entry, plan);
            var waited = schedule.OldestAnswered is { } since ? settings.Time.GetElapsedTime(since) : (TimeSpan?)null;
            settings.Planned(plan, waited);
            ReportPlanning(plan.Policy, plan.Fallback, failure);
            if (next.HiddenDamage is not null)
            {
                Self.Tell(new PlanStored());
            }
        });
        return null;
    }

    private void UpdateTicketsOfLoneReports()
    {
        var wall = new WallClock(Now, settings.AllowedSkew);
        var due = LoneReports.TicketsDue(state!).Concat(LoneReports.CompletionsDue(state!));
        var decision = new ReportBatchVerdicts(state, due, wall);
        Store(decision.Entries, decision.State, () => { });
    }

    private void EndDecision(TimeSpan took)
    {
        if (schedule.EndDecision(state!, took) is { } rest)
        {
            Timers.StartSingleTimer(nameof(ThrottleElapsed), new ThrottleElapsed(), rest);
        }
    }

    /// <param name="cause">Why the plan in force is a fallback; null if it is none.</param>
    private void ReportPlanning(string planner, string? cause, Exception? error)
    {
        if (state!.IsClosed)
        {
            settings.Health.Forget(id);
            return;
        }

        if (planner != HoldPlan.Name)
        {
            Timers.Cancel(nameof(RetryDue));
        }

        if (cause is null)
        {
            if (settings.Health.Planning.Clear(id.Value))
            {
                settings.Logger.PlanningResumed(id.Value, state.Epoch);
            }

            return;
        }

        var trouble =
            planner == HoldPlan.Name
                ? Trouble.Down($"No plan can be made, so crews keep their jobs and get no new ones. {cause}")
                : Trouble.Degraded($"The ratio rule's plans go out. {cause}");
        if (settings.Health.Planning.Report(id.Value, trouble))
        {
            settings.Logger.PlanningFailed(id.Value, state.Epoch, trouble.Cause, error);
        }
    }

    private void StoreEstimates(Estimates estimates)
    {
        try
        {
            var entry = Decision.Issue(state!, new EstimatesIssued(estimates), Now);
            var encoded = EncodedEntry.Compressed(entry);
            var pause = PlanningSchedule.PauseAfter(estimates, encoded.Bytes.Length, settings.BetweenEstimates);
            Store([encoded], Evolution.Evolve(state, entry), () =>
            {
                settings.Health.Estimates.Clear(id.Value);
                Timers.StartSingleTimer(nameof(EstimatesAllowed), new EstimatesAllowed(), pause);
            });
        }
        catch (Exception error)
        {
            ReportEstimatesFailed(error);
        }
    }

    private void ReportEstimatesFailed(Exception error)
    {
        var trouble = Trouble.Degraded(
            $"No estimates can be made, so those shown are old: {error.GetBaseException().Message}"
        );
        if (!state!.IsClosed && settings.Health.Estimates.Report(id.Value, trouble))
        {
            settings.Logger.EstimatesFailed(id.Value, state.Epoch, error);
        }

        Timers.StartSingleTimer(nameof(EstimatesAllowed), new EstimatesAllowed(), settings.RetryInterval);
    }

    private sealed record PlanStored;

    private sealed record ThrottleElapsed;

    private sealed record RetryDue;

    private sealed record EstimatesAllowed;

    private sealed record NoEstimates(Exception Error);
}
