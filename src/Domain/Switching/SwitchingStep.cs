using System.Text.Json.Serialization;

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

    /// <summary>
    /// The chance that it puts power onto damage which nobody has seen, fused laterals aside. Null for a step that puts
    /// power on nothing, and where no hidden damage is expected.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Risk { get; init; }

    /// <summary>It makes a wire down dead.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Urgent { get; init; }
}

/// <summary>A step that would give power and would pay, but must wait.</summary>
/// <param name="Restores">The customers who wait for it.</param>
/// <param name="WaitsFor">The ids of crews, jobs and devices.</param>
public sealed record HeldClosing(ComponentId Component, double Restores, IReadOnlyList<string> WaitsFor, string Reason)
{
    /// <summary>True for an opening that would give power, by parting a section from a fault.</summary>
    public bool Open { get; init; }

    /// <summary>Nothing else holds it up, such as a manual step before it. Its crews are asked to get clear.</summary>
    public bool ClearNeeded { get; init; }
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
)
{
    /// <inheritdoc cref="SwitchingStep.Urgent"/>
    public bool IsUrgent { get; init; }

    /// <summary>It is to come once some hazards have ended, and is no proposal yet.</summary>
    public bool IsHeld { get; init; }
}
