using System.Text.RegularExpressions;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The columns that a kind of table may have. Any others are left alone.</summary>
/// <param name="Key">The column by which the header is found.</param>
public sealed partial record Columns(string Key, string[] Texts, string[] Numbers)
{
    private static readonly string[] Places = ["lat", "lon", "x_km", "y_km"];

    private static readonly string[] Records = ["cause", "equipment", "materials", "attributes"];

    private static readonly Dictionary<string, string> Aliases = new()
    {
        ["latitude"] = "lat",
        ["longitude"] = "lon",
        ["lng"] = "lon",
    };

    public static Columns Truth { get; } = new("component", [], ["hours"]);

    public static Columns Priorities { get; } = new("component", [], []);

    public static Columns Fragility { get; } =
        new("kind", ["state", "hazus"], ["median_g", "beta"])
        {
            Synonyms = new Dictionary<string, string[]> { ["median_g"] = ["median"] },
        };

    internal static Columns Components { get; } =
        new("id", ["kind", "connects_to", "source", "open"], ["customers", "priority", .. Places])
        {
            Optional = [.. Equipment.Texts, "area", "network", "needs"],
            OptionalNumbers = [.. Equipment.Numbers, "backup_hours"],
        };

    internal static Columns Damage { get; } =
        new("component", ["state", "skill", "urgent"], ["repair_hours"])
        {
            Optional = ["after", "crews_needed", "address", "note", "hazard", "wire_down", "not_before", .. Records],
        };

    internal static Columns Crews { get; } =
        new("id", ["skills", "shift_start"], ["shift_hours", .. Places])
        {
            Optional = ["overtime_hours", "name", .. CrewDetails.Names],
            OptionalNumbers = ["hourly_cost"],
        };

    internal static Columns Offers { get; } =
        new(
            "company",
            ["skills", "shift_start"],
            ["crews", "arrival_hours", "hourly_cost", "cost_to_come", "shift_hours"]
        )
        {
            Synonyms = new Dictionary<string, string[]>
            {
                ["company"] = ["contractor", "utility", "name"],
                ["skills"] = ["skill"],
                ["arrival_hours"] = ["hoursuntilarrival", "hourstoarrive", "hourstoarrival", "arrivesinhours"],
                ["hourly_cost"] = ["costperhour", "hourlyrate"],
                ["cost_to_come"] = ["mobilizationcost", "mobilisationcost", "travelcost", "fixedcost"],
            },
        };

    internal static Columns Yards { get; } =
        new("yard", [], ["room", .. Places])
        {
            Synonyms = new Dictionary<string, string[]>
            {
                ["yard"] = ["name", "id", "site"],
                ["room"] = ["capacity", "crews", "maxcrews"],
            },
        };

    internal static Columns Meters { get; } =
        new("meter", ["component", "address", "account", "phone"], Places)
        {
            Synonyms = new Dictionary<string, string[]>
            {
                ["meter"] = ["meterid", "meternumber"],
                ["component"] = ["componentid", "load", "transformer", "transformerid"],
                ["account"] = ["accountid", "accountnumber"],
                ["phone"] = ["phonenumber", "telephone"],
                ["address"] = ["serviceaddress"],
            },
        };

    internal static Columns Events { get; } =
        new(
            "type",
            [
                "id",
                "source",
                "time",
                "recovery",
                "subject",
                "component",
                "crew",
                "state",
                "skill",
                "skills",
                "urgent",
                "reason",
                "open",
            ],
            ["customers", "priority", "repair_hours", "remaining_hours", .. Places]
        )
        {
            Optional =
            [
                .. Damage.Optional,
                .. Crews.Optional,
                "parent",
                "at",
                "into",
                "until",
                "kind",
                "shift_start",
                "shift_hours",
                "way",
                "meter",
                "area",
                "back_by",
                "withheld",
            ],
            OptionalNumbers = ["radius_m", "hours", .. Crews.OptionalNumbers],
            WarnsOfOthers = true,
        };

    /// <summary>Another system's log has headings of its own.</summary>
    internal static Columns Log { get; } =
        Events with
        {
            RowLimit = Limit.Records,
            Synonyms = new Dictionary<string, string[]>
            {
                ["type"] = ["eventtype", "event"],
                ["time"] = ["timestamp", "eventtime", "datetime", "date"],
                ["id"] = ["eventid"],
                ["component"] = ["componentid", "ticket", "ticketid", "outageid", "asset", "assetid"],
                ["crew"] = ["crewid"],
                ["customers"] = ["customersout", "customersaffected"],
            },
        };

    /// <summary>
    /// Other headings for a column, the likeliest first. They count only where no heading has the column's own name.
    /// </summary>
    internal IReadOnlyDictionary<string, string[]> Synonyms { get; init; } = new Dictionary<string, string[]>();

    /// <summary>The heading that the user has named for a column, which overrules all guesses.</summary>
    internal IReadOnlyDictionary<string, string> Chosen { get; init; } = new Dictionary<string, string>();

    /// <summary>
    /// Columns that an earlier release passed over. A file may have them with another meaning, or twice.
    /// </summary>
    internal string[] Optional { get; init; } = [];

    /// <summary>Such columns of numbers. What they hold has no say in how the other numbers are read.</summary>
    internal string[] OptionalNumbers { get; init; } = [];

    /// <summary>Does every other column get a warning, and not only one that looks like a slip?</summary>
    internal bool WarnsOfOthers { get; init; }

    internal Limit RowLimit { get; init; } = Limit.Rows;

    internal IEnumerable<string> All =>
        [Key, .. Texts, .. Numbers.Where(name => name != Key), .. Optional, .. OptionalNumbers];

    /// <summary>The column that each heading of a header means.</summary>
    internal string[] NamesOf(string[] headings)
    {
        var names = Array.ConvertAll(headings, NameOf);
        var letters = Array.ConvertAll(headings, LettersOf);

        foreach (
            var (column, heading) in Chosen.Where(choice =>
                All.Contains(choice.Key) && letters.Contains(LettersOf(choice.Value))
            )
        )
        {
            names = Array.ConvertAll(names, name => name == column ? "" : name);
            names[Array.IndexOf(letters, LettersOf(heading))] = column;
        }

        // To choose an empty heading, where there is none, leaves a column unread.
        var unread = Chosen
            .Where(choice => choice.Value.Length == 0 && !letters.Contains(""))
            .Select(choice => choice.Key)
            .ToList();
        names = Array.ConvertAll(names, name => unread.Contains(name) ? "" : name);
        var lacking = All.Except(names).Except(unread).ToList();
        foreach (var (column, synonyms) in Synonyms.Where(entry => lacking.Contains(entry.Key)))
        {
            foreach (
                var index in synonyms
                    .Select(synonym => Array.IndexOf(letters, synonym))
                    .Where(index => index >= 0 && !All.Contains(names[index]))
                    .Take(1)
            )
            {
                names[index] = column;
            }
        }

        return names;
    }

    internal static string LettersOf(string heading) => Separators().Replace(heading, "").ToLowerInvariant();

    /// <summary>
    /// The column that a heading means, whatever its case and spacing: <c>Repair Hours</c> is <c>repair_hours</c>.
    /// </summary>
    internal string NameOf(string heading)
    {
        var letters = LettersOf(heading);
        return All.FirstOrDefault(name => name.Replace("_", "", StringComparison.Ordinal) == letters)
            ?? Aliases.GetValueOrDefault(letters, letters);
    }

    [GeneratedRegex(@"[\s_\-()#\uFEFF]+")]
    private static partial Regex Separators();
}
