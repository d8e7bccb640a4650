using System.Text.Json.Nodes;

namespace Recovery.Domain;

/// <summary>Writes a job's fields as <see cref="JobFieldsReader"/> reads them.</summary>
internal static class JobFieldsWriter
{
    private static readonly (JobField Field, string Name)[] ClearedByNull =
    [
        (JobField.RepairHours, "repair_hours"),
        (JobField.Skill, "skill"),
        (JobField.After, "after"),
        (JobField.CrewsNeeded, "crews_needed"),
        (JobField.Parent, "parent"),
        (JobField.At, "at"),
        (JobField.Address, "address"),
        (JobField.Note, "note"),
        (JobField.Hazard, "hazard"),
        (JobField.Area, "area"),
        (JobField.NotBefore, "not_before"),
        (JobField.Cause, "cause"),
        (JobField.Equipment, "equipment"),
        (JobField.Materials, "materials"),
        (JobField.Attributes, "attributes"),
    ];

    public static JsonObject ToJson(this JobFields fields, ComponentId id)
    {
        var json = new JsonObject()
            .With("component", id.Value)
            .With("state", fields.State is { } state ? Words.Keyword(state) : null)
            .With("customers", fields.Customers)
            .With("priority", fields.Priority)
            .With(fields.Place)
            .With("repair_hours", fields.RepairHours)
            .With("skill", fields.Skill)
            .WithFlag("urgent", fields.Urgent)
            .With("after", fields.Details.After?.Ids.Select(job => job.Value))
            .With("crews_needed", fields.Details.CrewsNeeded)
            .With("parent", fields.Details.Parent?.Value)
            .With("at", fields.Details.At?.Value)
            .With("address", fields.Details.Address)
            .With("note", fields.Details.Note)
            .With("hazard", fields.Details.Hazard)
            .WithFlag("wire_down", fields.Details.WireDown)
            .With("area", fields.Details.Area)
            .With("not_before", fields.Details.NotBefore?.ToString());
        fields.Details.Record.AddTo(json);
        if (fields.Cleared != JobField.None)
        {
            AddCleared(json, fields);
        }

        return json;
    }

    private static void AddCleared(JsonObject json, JobFields fields)
    {
        var cleared = fields.Cleared;

        if (cleared.HasFlag(JobField.Priority))
        {
            json.TryAdd("priority", 1);
        }

        if (cleared.HasFlag(JobField.Place) && fields.Place is null)
        {
            json.Set("lat", null).Set("lon", null);
        }

        if (cleared.HasFlag(JobField.Urgent))
        {
            json.TryAdd("urgent", false);
        }

        if (cleared.HasFlag(JobField.WireDown))
        {
            json.TryAdd("wire_down", false);
        }

        foreach (var (_, name) in ClearedByNull.Where(entry => cleared.HasFlag(entry.Field)))
        {
            json.TryAdd(name, null);
        }
    }
}
