using System.Text.Json;
using System.Text.Json.Nodes;

namespace Recovery.Domain;

/// <summary>What a <see cref="Condition"/> can speak of, by the names of its members.</summary>
internal enum Subject
{
    Jobs,
    Crews,
    Switches,
    Recovery,
}

/// <summary>
/// The fields that a <see cref="Condition"/> can name, and their values. What does not exist has null in each.
/// </summary>
internal static class CurrentValues
{
    private static readonly Dictionary<string, Func<RecoveryState, ComponentId, object?>> OfJob = new()
    {
        ["open"] = (state, id) => state.Jobs.ContainsKey(id),
        ["ending"] = (state, id) => state.OrderOf(id).Ending,
        ["merged_into"] = (state, id) => state.OrderOf(id).MergedInto,
        ["state"] = OfOpenJob(job => job.State),
        ["customers"] = OfOpenJob(job => job.Ticket?.Customers),
        ["priority"] = OfOpenJob(job => job.Ticket?.Priority),
        ["place"] = OfOpenJob(job => job.Place),
        ["repair_hours"] = (state, id) => state.Jobs.ContainsKey(id) ? state.OrderOf(id).Fields.RepairHours : null,
        ["remaining_hours"] = OfOpenJob(job => job.Estimate?.RemainingHours),
        ["skill"] = OfOpenJob(job => job.Skill),
        ["urgent"] = OfOpenJob(job => job.Urgent),
        ["wire_down"] = OfOpenJob(job => job.Details.WireDown),
        ["crews_needed"] = OfOpenJob(job => job.Details.CrewsNeeded),
        ["after"] = OfOpenJob(job => job.Details.After?.Ids),
        ["parent"] = OfOpenJob(job => job.Details.Parent),
        ["at"] = OfOpenJob(job => job.Details.At),
        ["address"] = OfOpenJob(job => job.Details.Address),
        ["note"] = OfOpenJob(job => job.Details.Note),
        ["hazard"] = OfOpenJob(job => job.Details.Hazard),
        ["blocked_by"] = OfOpenJob(job => job.BlockedBy),
        ["blocked_until"] = OfOpenJob(job => job.BlockedUntil),
        ["not_before"] = OfOpenJob(job => job.NotBefore),
        ["area"] = OfOpenJob(job => job.Details.Area),
        ["cause"] = OfOpenJob(job => job.Details.Record.Cause),
        ["equipment"] = OfOpenJob(job => job.Details.Record.Equipment),
        ["materials"] = OfOpenJob(job => job.Details.Record.Materials?.Items),
    };

    private static readonly Dictionary<string, Func<RecoveryState, Crew, object?>> OfCrew = new()
    {
        ["listed"] = (state, crew) => state.IsListed(crew),
        ["available"] = (_, crew) => crew.IsAvailable,
        ["name"] = (_, crew) => crew.Name?.Value,
        ["skills"] = (_, crew) => crew.Skills,
        ["place"] = (_, crew) => crew.Place,
        ["shift_start"] = (_, crew) => crew.Shift?.StartText,
        ["shift_hours"] = (_, crew) => crew.Shift?.Hours,
        ["available_from"] = (_, crew) => crew.Stay?.From,
        ["available_until"] = (_, crew) => crew.Stay?.Until,
        ["company"] = (_, crew) => crew.Company,
        ["hourly_cost"] = (_, crew) => crew.HourlyCost,
        ["component"] = (_, crew) => crew.Destination,
        ["pinned_to"] = (_, crew) => crew.Holding is { IsPinned: true } held ? held.Component : null,
        ["working_at"] = (state, crew) => state.StatusOf(crew) == CrewStatus.Working ? crew.Holding!.Component : null,
        ["on_line"] = (state, crew) => CrewsOnLine.JobsOf(state, crew.Id),
    };

    private static readonly Dictionary<string, Func<RecoveryState, Component, object?>> OfSwitch = new()
    {
        ["open"] = (state, device) => state.IsOpenSwitch(device),
        ["tripped_since"] = (state, device) => UnexplainedTrips.Of(state, device.Id)?.Since,
        ["tags"] = (state, device) => state.LogOf(device.Id).Tags.Select(tag => new { tag.Crew, tag.Reason }),
    };

    private static readonly Dictionary<string, Func<RecoveryState, object?>> OfRecovery = new()
    {
        ["closed"] = state => state.IsClosed,
        ["time_zone"] = state => state.Settings.IanaTimeZone,
        ["customers_total"] = state => state.Settings.CustomersTotal,
        ["estimates_withheld"] = state => state.Promises.IsWithheld,
        ["set_times"] = state =>
            state.Promises.All.Select(set => new { set.Scope.Component, set.Scope.Area, set.BackBy }),
    };

    public static IReadOnlyCollection<string> FieldsOf(Subject subject) =>
        subject switch
        {
            Subject.Jobs => OfJob.Keys,
            Subject.Crews => OfCrew.Keys,
            Subject.Switches => OfSwitch.Keys,
            _ => OfRecovery.Keys,
        };

    public static JsonNode? Of(RecoveryState state, FieldValue asked)
    {
        var (subject, id, field, _) = asked;
        var value = subject switch
        {
            Subject.Jobs => OfJob[field](state, new ComponentId(id!)),
            Subject.Crews when state.Crews.TryGetValue(new CrewId(id!), out var crew) => OfCrew[field](state, crew),
            Subject.Switches when state.Case.Network.Find(new ComponentId(id!)) is { } device =>
                OfSwitch[field](state, device),
            Subject.Recovery => OfRecovery[field](state),
            _ => null,
        };
        return JsonSerializer.SerializeToNode(value, Json.Options);
    }

    private static Func<RecoveryState, ComponentId, object?> OfOpenJob(Func<Job, object?> value) =>
        (state, id) => state.Jobs.TryGetValue(id, out var job) ? value(job) : null;
}
