using System.Text.Json.Nodes;

namespace Recovery.Domain;

/// <summary>Reads and writes the fields that many types of event have.</summary>
internal static class EventFields
{
    public static string ReasonOfBlock(Row row) => row.Text("reason") ?? "no reason given";

    public static JsonObject Naming(ComponentId? component, CrewId? crew = null) =>
        new JsonObject().With("component", component?.Value).With("crew", crew?.Value);

    public static ComponentId ComponentOf(Row row) => new(row.Id("component"));

    public static ComponentId? OptionalComponentOf(Row row) =>
        row.OptionalId("component") is { } id ? new ComponentId(id) : null;

    public static bool OnlyThisIn(Row row) => row.Flag("only_this") ?? false;

    public static CrewId CrewOf(Row row) => new(row.Id("crew"));

    public static CrewId? OptionalCrewOf(Row row) => row.OptionalId("crew") is { } id ? new CrewId(id) : null;
}
