using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>Something that will befall a simulated field, whatever its crews do.</summary>
/// <param name="KnownAt">When it is reported. No policy hears of it sooner.</param>
/// <param name="Time">When it happened.</param>
/// <param name="OpensJob">False for a correction to a job, which means nothing once the job is done.</param>
internal sealed record ScheduledEvent(DateTimeOffset KnownAt, DateTimeOffset Time, RecoveryEvent Event, bool OpensJob)
{
    /// <summary>The work that the job really takes, if that is known.</summary>
    public double? WorkHours { get; init; }
}
