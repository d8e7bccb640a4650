namespace Recovery.Domain;

/// <summary>A job's links to others, the crews that it needs, and the texts for those who work on it.</summary>
internal sealed record JobDetails
{
    public static JobDetails None { get; } = new();

    /// <summary>The jobs that must be done first.</summary>
    public IdSet? After { get; init; }

    /// <summary>The crews that must be on site together.</summary>
    public int? CrewsNeeded { get; init; }

    /// <summary>The ticket among whose customers this ticket's are.</summary>
    public ComponentId? Parent { get; init; }

    /// <summary>The component at or behind which this ticket's customers are supplied.</summary>
    public ComponentId? At { get; init; }

    public string? Address { get; init; }

    public string? Note { get; init; }

    public string? Hazard { get; init; }

    /// <summary>A conductor lies within people's reach, so its line must be dead.</summary>
    public bool WireDown { get; init; }

    /// <summary>The ticket's. A component has its own in the network.</summary>
    public string? Area { get; init; }

    /// <summary>No crew is sent before then.</summary>
    public WrittenTime? NotBefore { get; init; }

    public JobRecord Record { get; init; } = JobRecord.None;

    /// <summary>Are the ticket's customers also counted elsewhere?</summary>
    internal bool IsNested => Parent is not null || At is not null;

    /// <summary>Every id that a link names.</summary>
    internal IEnumerable<ComponentId> Linked => new[] { Parent, At }.OfType<ComponentId>().Concat(After?.Ids ?? []);
}
