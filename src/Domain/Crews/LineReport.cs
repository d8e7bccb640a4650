namespace Recovery.Domain;

internal enum LineReportKind
{
    /// <summary>The crew's modelled drive has ended, or a start that names no crew is taken for its own.</summary>
    Arrived,

    Started,
    Clear,
}

/// <summary>A reason to think that a crew is on a line, or its word that it is not.</summary>
/// <param name="Job">Null for a crew that is clear of all.</param>
internal sealed record LineReport(LineReportKind Kind, ComponentId? Job, DateTimeOffset Time)
{
    /// <summary>When the crew set out, for an arrival. It may finish the job before the model has it there.</summary>
    public DateTimeOffset? SentAt { get; init; }

    /// <summary>
    /// Where the job was as far as anybody knew then. A correction may be dated earlier and come later.
    /// </summary>
    public IReadOnlyList<JobSite> Sites { get; init; } = [];

    /// <summary>When it was learned that power had been put on the site, or on the line in front of it.</summary>
    public DateTimeOffset? EnergizedAt { get; init; }

    public static LineReport Clear(ComponentId? job, DateTimeOffset time) => new(LineReportKind.Clear, job, time);
}
