namespace Recovery.Domain;

/// <summary>A proposal to move one switch, once the steps before it are done. It is no switching order.</summary>
/// <param name="Step">Its place in the plan, from 1.</param>
/// <param name="By"><c>remote</c>, or the crew that is to do it.</param>
/// <param name="Restores">The customers who get power by this step.</param>
/// <param name="Checked">Has a load flow with all loads shown that the limits hold after it?</param>
/// <param name="MinVoltagePu">The lowest in the network after the step; null if it is not checked.</param>
/// <param name="MaxLoading">The highest flow as a share of its rating; null also where nothing has a rating.</param>
public sealed record SwitchingStep(
    int Step,
    ComponentId Component,
    bool Open,
    string By,
    double Restores,
    string Reason,
    bool Checked,
    double? MinVoltagePu,
    double? MaxLoading
)
{
    internal const string Remote = "remote";

    /// <summary>The customers who lose power by this step.</summary>
    public double Interrupts { get; init; }

    /// <summary>When it should be done, with the drives and the steps before it.</summary>
    public DateTimeOffset ExpectedAt { get; init; }
}

/// <summary>A step as a policy gives it. <see cref="StepFitting"/> checks it and adds its figures.</summary>
/// <param name="Crew">Null for a remote switch.</param>
/// <param name="IsCrewSent">False if the crew first has a job to finish, or rests.</param>
internal sealed record ProposedStep(
    ComponentId Component,
    bool Open,
    CrewId? Crew,
    bool IsCrewSent,
    DateTimeOffset ExpectedAt,
    string Reason
);
