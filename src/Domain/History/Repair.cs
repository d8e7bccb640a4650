namespace Recovery.Domain;

/// <summary>One job from its report to its end. A component that is damaged twice has two.</summary>
public sealed class Repair
{
    private double customerHours;
    private double mostEarlier;
    private DateTimeOffset countedUntil;

    internal Repair(Job job, string kind, long sequence, DateTimeOffset reportedAt)
    {
        Job = job;
        Kind = kind;
        Sequence = sequence;
        ReportedAt = reportedAt;
        countedUntil = reportedAt;
    }

    /// <summary>As it was last assessed.</summary>
    public Job Job { get; internal set; }

    public string Kind { get; }

    /// <summary>Of the entry that reported it.</summary>
    public long Sequence { get; }

    public DateTimeOffset ReportedAt { get; }

    public DateTimeOffset? EndedAt { get; internal set; }

    /// <summary>The crew that finished it, where the log shows one.</summary>
    public CrewId? Crew { get; internal set; }

    /// <summary>
    /// The hours that crews spent on it. Null unless it was completed, and the log shows when work began.
    /// </summary>
    public double? WorkHours { get; internal set; }

    /// <summary>From the reported start to the end; null if either is unknown, or no time passed.</summary>
    internal double? HoursSinceStart => (EndedAt - Job.StartedAt)?.TotalHours is > 0 and var hours ? hours : null;

    /// <summary>With what its completion said, and any amendment since.</summary>
    internal JobDetails Details => EndedAt is null ? Job.Details : DetailsSinceEnd ?? Job.Details;

    internal JobDetails? DetailsSinceEnd { private get; set; }

    internal double HeldHours { get; set; }

    /// <summary>Have several crews held it at once?</summary>
    internal bool IsShared { get; set; }

    internal bool IsVoid { get; set; }

    /// <summary>Of a ticket, whose count may change.</summary>
    internal double MostCustomers => Math.Max(mostEarlier, Job.Ticket?.Customers ?? 0);

    /// <summary>Of a ticket's own customers.</summary>
    internal double CustomerHoursUntil(DateTimeOffset time) =>
        customerHours + ((Job.Ticket?.Customers ?? 0) * Math.Max(0, (time - countedUntil).TotalHours));

    /// <summary>The count so far has held until then, and another may follow.</summary>
    internal void CountUntil(DateTimeOffset time)
    {
        customerHours = CustomerHoursUntil(time);
        mostEarlier = MostCustomers;
        countedUntil = Progress.Later(time, countedUntil);
    }
}

/// <summary>One stay of a crew at a job.</summary>
/// <param name="SentAt">The same as <paramref name="From"/> if the log shows only that the crew began.</param>
internal sealed record Visit(
    CrewId Crew,
    Repair Repair,
    DateTimeOffset SentAt,
    DateTimeOffset From,
    DateTimeOffset To,
    bool IsStartReported
)
{
    /// <summary>The crew as it was then, with its hours and its terms. Null unless it held the job.</summary>
    public Crew? Holder { get; init; }
}

/// <summary>Repairs that no step has shown. There may be millions, so each is made when it is enumerated.</summary>
internal sealed record RepairsApart(int Count, IEnumerable<Repair> All, IEnumerable<Repair> Timed);
