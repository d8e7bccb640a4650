namespace Recovery.Domain;

/// <summary>A dispatcher's correction to a job.</summary>
internal abstract record JobChange(ComponentId Component) : RecoveryEvent;

/// <summary>It changes fields, and never opens a job.</summary>
internal sealed record JobAmended(ComponentId Component, JobFields Fields) : JobChange(Component);

/// <summary>A false alarm: the job's customers were never out.</summary>
internal sealed record JobCancelled(ComponentId Component, string? Reason = null) : JobChange(Component);

/// <summary>The job is a duplicate of <paramref name="Into"/>.</summary>
internal sealed record JobMerged(ComponentId Component, ComponentId Into) : JobChange(Component);

/// <summary>Takes back the job's latest completion, cancellation or merger.</summary>
internal sealed record JobReopened(ComponentId Component, string? Reason = null) : JobChange(Component);

/// <summary>Takes back <c>recovery.closed</c>.</summary>
internal sealed record RecoveryReopened : RecoveryEvent;

/// <summary>Ends the alerts of one kind, or only those about the job and the crew that it names.</summary>
internal sealed record AlertDismissed(AlertKind Kind, ComponentId? Component, CrewId? Crew) : RecoveryEvent;
