using Recovery.Planner;

namespace Recovery.Tests;

public class PlanningScheduleTests
{
    private static readonly RecoveryState Unplanned = new Story(Story.CaseOf()).State;
    private static readonly RecoveryState Planned = Unplanned with { Plan = HoldPlan.Of(Unplanned, "1", "A test.") };

    private readonly PlanningSchedule schedule = new();

    [Fact]
    public void One_decision_runs_at_a_time_and_only_for_a_state_that_needs_one()
    {
        Assert.Null(schedule.BeginDecision(Planned));
        Assert.NotNull(schedule.BeginDecision(Unplanned));
        Assert.Null(schedule.BeginDecision(Unplanned with { Epoch = 1 }));

        Assert.Null(schedule.EndDecision(Unplanned with { Epoch = 1 }, TimeSpan.Zero));
        Assert.NotNull(schedule.BeginDecision(Unplanned with { Epoch = 1 }));
    }

    [Fact]
    public void A_flood_hurries_the_decision_and_throttles_the_next()
    {
        var flooded = Unplanned with { Epoch = 100 };
        var hurry = schedule.BeginDecision(Unplanned)!.Value;

        schedule.BeginDecision(Unplanned with { Epoch = 99 });
        Assert.False(hurry.IsCancellationRequested);
        schedule.BeginDecision(flooded);
        Assert.True(hurry.IsCancellationRequested);

        Assert.Equal(TimeSpan.FromMilliseconds(650), schedule.EndDecision(flooded, TimeSpan.FromMilliseconds(100)));
        Assert.Null(schedule.BeginDecision(flooded));
        schedule.EndThrottle();
        Assert.NotNull(schedule.BeginDecision(flooded));
    }

    [Fact]
    public void A_large_batch_hurries_the_decision_at_once_and_another_follows_even_if_it_changed_nothing()
    {
        var hurry = schedule.BeginDecision(Unplanned)!.Value;

        schedule.BatchArrived(99);
        Assert.False(hurry.IsCancellationRequested);
        schedule.BatchArrived(100);
        Assert.True(hurry.IsCancellationRequested);

        schedule.EndDecision(Planned, TimeSpan.Zero);
        Assert.NotNull(schedule.BeginDecision(Planned));
    }

    [Fact]
    public void Estimates_wait_for_the_end_of_a_flood()
    {
        var flooded = Planned with { Epoch = 100 };
        schedule.BeginDecision(Unplanned);
        schedule.EndDecision(flooded, TimeSpan.FromSeconds(1));
        Assert.False(schedule.BeginEstimates(flooded));

        schedule.BeginDecision(flooded);
        schedule.EndDecision(flooded, TimeSpan.FromSeconds(1));
        Assert.True(schedule.BeginEstimates(flooded));
    }

    [Fact]
    public void A_takeover_plans_once_even_if_the_plan_is_current()
    {
        schedule.BeginTakeover();

        Assert.NotNull(schedule.BeginDecision(Planned));
        schedule.EndDecision(Planned, TimeSpan.Zero);
        Assert.Equal((true, false), (schedule.EndTakeover(), schedule.EndTakeover()));
        Assert.Null(schedule.BeginDecision(Planned));
    }

    [Fact]
    public void A_decision_answers_the_oldest_event_that_came_before_it_began()
    {
        schedule.EventArrived(10);
        schedule.EventArrived(20);
        schedule.BeginDecision(Unplanned);
        schedule.EventArrived(30);
        Assert.Equal(10, schedule.OldestAnswered);

        schedule.EndDecision(Unplanned, TimeSpan.Zero);
        schedule.BeginDecision(Unplanned);
        Assert.Equal(30, schedule.OldestAnswered);
    }

    [Fact]
    public void Estimates_follow_a_plan_and_wait_until_they_are_allowed_again()
    {
        Assert.False(schedule.BeginEstimates(Unplanned));
        Assert.True(schedule.BeginEstimates(Planned));
        Assert.False(schedule.BeginEstimates(Planned));
        Assert.False(schedule.IsSettled(Planned));

        schedule.AllowEstimates();
        Assert.True(schedule.BeginEstimates(Planned));
    }
}
