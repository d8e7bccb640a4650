using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>The operator, who carries out the plan's steps in their order.</summary>
public sealed partial class Field
{
    /// <summary>False where somebody else carries out the switching.</summary>
    internal bool MovesSwitches { get; set; } = true;

    /// <summary>The first step of the plan, and when it is done; null while its crew is not on the way.</summary>
    private (SwitchOperated Event, DateTimeOffset Time)? NextStep()
    {
        if (!MovesSwitches || StepFitting.Current(State) is not [var step, ..])
        {
            return null;
        }

        var crew = State.Crews.Values.FirstOrDefault(crew =>
            crew.DeviceTask?.Is(step.Component, step.Open) ?? false
        );
        if (State.IsManualSwitch(step.Component) && (crew is null || !State.IsOnDuty(crew)))
        {
            return null;
        }

        // Of two reports on one switch the later holds, so no two may have the same time.
        var earliest = (State.LogOf(step.Component).LastMove?.Stamp.Time + Instant) ?? State.Now;
        var operated = new SwitchOperated(step.Component, step.Open) { Crew = crew?.Id };
        return (operated, step.ExpectedAt > earliest ? step.ExpectedAt : earliest);
    }

    /// <summary>
    /// A crew may be due on the line at this very moment. The step is then withdrawn, and left undone.
    /// </summary>
    private Report Operate(SwitchOperated operated, DateTimeOffset time)
    {
        if (State.NextChangeByTime() <= time)
        {
            return Send(new ClockAdvanced(), time);
        }

        lastProgressAt = time;
        return Send(operated, time);
    }
}
