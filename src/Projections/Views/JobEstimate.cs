using System.Text.Json.Serialization;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>The estimated time of restoration of one job or ticket, and what its customers are told.</summary>
public sealed record JobEstimate : TimeBand
{
    private JobEstimate(RecoveryState state, LoadGroup? group, TimeToldToCustomers told)
        : base(Of(group?.Hours, state.Estimates?.Time ?? default))
    {
        Epoch = state.Estimates?.Epoch ?? 0;
        WaitsFor = group?.WaitsFor;
        TellCustomers = told.Time;
        IsSet = told.Promise is not null;
        SetBy = told.Promise?.By;
        Assessing = told.IsAssessing;
    }

    /// <summary>The epoch that was estimated.</summary>
    public long Epoch { get; }

    /// <summary>Why there is no estimate; null if there is one.</summary>
    public string? WaitsFor { get; }

    /// <summary>The time that is set for these customers, or else the model's, unless that is withheld.</summary>
    public DateTimeOffset? TellCustomers { get; }

    /// <summary>Has a person set that time?</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal bool IsSet { get; }

    /// <summary>Who has. It is for staff, and no public view holds it.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal string? SetBy { get; }

    /// <summary>Are they told that damage is being assessed, in place of a time?</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    internal bool Assessing { get; }

    /// <summary>Null where the model has nothing on it, and nobody has said what its customers are told.</summary>
    /// <param name="group">The model's estimate for it, if there is one.</param>
    internal static JobEstimate? Of(RecoveryState state, ComponentId id, LoadGroup? group)
    {
        var told = state.ToldTo(id, group?.TellCustomers);
        return group is null && told == default ? null : new JobEstimate(state, group, told);
    }

    /// <summary>The model's estimate for a job or a load; null if the latest do not have it.</summary>
    internal static LoadGroup? GroupOf(RecoveryState state, ComponentId id) =>
        state.Estimates?.LoadsAndJobs.FirstOrDefault(group => group.Loads.Contains(id));

    /// <summary>Of each open job.</summary>
    internal static Dictionary<ComponentId, JobEstimate?> AllOf(RecoveryState state)
    {
        var estimated =
            from loads in state.Estimates?.LoadsAndJobs ?? []
            from id in loads.Loads
            where state.Jobs.ContainsKey(id)
            select (id, loads);
        var groups = estimated.DistinctBy(job => job.id).ToDictionary();
        return state.Jobs.Keys.ToDictionary(id => id, id => Of(state, id, groups.GetValueOrDefault(id)));
    }
}
