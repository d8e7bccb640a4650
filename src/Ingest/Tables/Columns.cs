using System.Text.RegularExpressions;

namespace Recovery.Ingest;

/// <summary>The columns that a kind of table may have. Any others are left alone.</summary>
/// <param name="Key">The column by which the header is found.</param>
public sealed partial record Columns(string Key, string[] Texts, string[] Numbers)
{
    private static readonly string[] Places = ["lat", "lon", "x_km", "y_km"];

    private static readonly Dictionary<string, string> Aliases = new()
    {
        ["latitude"] = "lat",
        ["longitude"] = "lon",
        ["lng"] = "lon",
    };

    public static Columns Truth { get; } = new("component", [], ["hours"]);

    public static Columns Priorities { get; } = new("component", [], []);

    internal static Columns Components { get; } =
        new("id", ["kind", "connects_to", "source", "open"], ["customers", "priority", .. Places]);

    internal static Columns Damage { get; } = new("component", ["state", "skill", "urgent"], ["repair_hours"]);

    internal static Columns Crews { get; } = new("id", ["skills", "shift_start"], ["shift_hours", .. Places]);

    internal static Columns Events { get; } =
        new(
            "type",
            ["id", "source", "time", "recovery", "subject", "component", "crew", "state", "skill", "skills", "urgent", "reason", "open"],
            ["customers", "priority", "repair_hours", "remaining_hours", .. Places]
        );

    internal IEnumerable<string> All => [Key, .. Texts, .. Numbers];

    /// <summary>The column that a heading means, whatever its case and spacing: <c>Repair Hours</c> is <c>repair_hours</c>.</summary>
    internal string NameOf(string heading)
    {
        var letters = Separators().Replace(heading, "").ToLowerInvariant();
        return All.FirstOrDefault(name => name.Replace("_", "", StringComparison.Ordinal) == letters)
            ?? Aliases.GetValueOrDefault(letters, letters);
    }

    [GeneratedRegex(@"[\s_\-()#\uFEFF]+")]
    private static partial Regex Separators();
}
