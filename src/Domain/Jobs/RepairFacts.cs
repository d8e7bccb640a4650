using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace Recovery.Domain;

/// <summary>All that has been said about one component or ticket.</summary>
internal sealed record RepairFacts
{
    public static RepairFacts None { get; } = new();

    /// <summary>
    /// The events that name it, in their order. They are kept since a late one can change what they mean.
    /// </summary>
    public ImmutableList<JobEvent> Events { get; init; } = [];

    /// <summary>This job and all that any merger has tied to it; null if there are none.</summary>
    public IdSet? Family { get; init; }

    /// <summary>What the events of the family come to.</summary>
    public WorkOrder Order { get; init; } = WorkOrder.None;

    /// <summary>The latest block, even if it has been lifted. It ends every earlier claim.</summary>
    public Stamp? LastBlock { get; init; }

    /// <summary>Each crew's latest pin, start and refusal here. Null if there is none.</summary>
    public ImmutableSortedDictionary<CrewId, JobClaims>? Claims { get; init; }

    /// <summary>The work that had been done when the job ended, which it has again if it is reopened.</summary>
    public ImmutableList<WorkPeriod> WorkBeforeEnd { get; init; } = [];

    /// <summary>Null unless the length of its latest repair is known and has been learned from.</summary>
    public CountedRepair? Counted { get; init; }

    [JsonIgnore]
    public bool IsReported => Order.IsReported;
}
