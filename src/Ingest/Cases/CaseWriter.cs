using System.Text.Json;
using System.Text.Json.Nodes;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Writes case files that read back as they were, and that a spreadsheet can open and save.</summary>
public static class CaseWriter
{
    internal static readonly JsonSerializerOptions Indented = new(Json.Options) { WriteIndented = true };

    public static void WriteComponents(Stream output, Network network)
    {
        var used = network
            .Components.SelectMany(OptionalCells)
            .Where(cell => cell.Value is not null)
            .Select(cell => cell.Name)
            .ToHashSet();
        IEnumerable<(string Name, object? Value)> UsedCells(Component part) =>
            OptionalCells(part).Where(cell => used.Contains(cell.Name));

        SpreadsheetText.Write(
            output,
            [
                "id",
                "kind",
                "connects_to",
                "source",
                "customers",
                "priority",
                "open",
                .. PlaceHeadings(network),
                .. UsedCells(new Component(default(ComponentId))).Select(cell => cell.Name),
            ],
            network.Components.Select(part =>
                (object?[])
                    [
                        part.Id.Value,
                        part.Kind,
                        string.Join('|', part.ConnectsTo),
                        part.IsSource,
                        Unless(0, part.Customers),
                        Unless(1, part.Priority),
                        part.IsOpen,
                        part.Place?.Lat ?? part.Place?.XKm,
                        part.Place?.Lon ?? part.Place?.YKm,
                        .. UsedCells(part).Select(cell => cell.Value),
                    ]
            )
        );
    }

    /// <summary>The state of each component, and beside it the shaking, which is there for the reader.</summary>
    public static void WriteDamage(
        Stream output,
        IEnumerable<(ComponentId Component, DamageState State, double? PgaG)> damage
    ) => WriteDamage(output, damage, "pga_g");

    /// <param name="intensity">The heading of the hazard's measure.</param>
    internal static void WriteDamage(
        Stream output,
        IEnumerable<(ComponentId Component, DamageState State, double? Intensity)> damage,
        string intensity
    ) =>
        SpreadsheetText.Write(
            output,
            ["component", "state", intensity],
            damage.Select(row => (object?[])[row.Component.Value, Words.Keyword(row.State), row.Intensity])
        );

    /// <summary>With the columns that some crew has a value in.</summary>
    internal static void WriteCrews(Stream output, IEnumerable<CrewProfile> crews)
    {
        static object? CellOf(JsonNode? value) =>
            value?.GetValueKind() switch
            {
                JsonValueKind.Array => string.Join('|', value.AsArray()),
                JsonValueKind.Number => value.Deserialize<double>(),
                _ => value?.ToString(),
            };

        var rows = crews.Select(crew => crew.ToJson()).ToList();
        string[] columns = [.. rows.SelectMany(row => row.Select(cell => cell.Key)).Prepend("id").Distinct()];
        SpreadsheetText.Write(output, columns, rows.Select(row => Array.ConvertAll(columns, at => CellOf(row[at]))));
    }

    public static void WriteSettings(Stream output, Settings settings)
    {
        var whole = JsonSerializer.SerializeToNode(new Case(settings, new Network([]), [], []), Json.Options)!;
        JsonSerializer.Serialize(output, whole["settings"], Indented);
    }

    private static (string Name, object? Value)[] OptionalCells(Component part) =>
        [
            .. part.Equipment.Cells(),
            ("area", part.Area),
            ("network", part.Lifeline.IsPower ? null : part.Lifeline.Network),
            ("needs", part.Lifeline.Needs is { } needs ? string.Join('|', needs.Ids) : null),
            ("backup_hours", Unless(0, part.Lifeline.BackupHours)),
        ];

    private static string[] PlaceHeadings(Network network) =>
        network.Components.Any(part => part.Place?.XKm is not null) ? ["x_km", "y_km"] : ["lat", "lon"];

    private static double? Unless(double usual, double value) => value == usual ? null : value;
}
