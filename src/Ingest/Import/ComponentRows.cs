using System.Globalization;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>What a row of a table, or a feature of a layer, says of its component.</summary>
internal static class ComponentRows
{
    public const string PhaseDesignation = "phase_designation";

    /// <summary>How a load flow treats a plant or a connection. SimBench's word for the slack is vavm.</summary>
    public const string Control = "calc_type";

    /// <summary>By ArcFM's codes, from 1.</summary>
    private static readonly string[] DesignatedPhases = ["C", "B", "BC", "A", "AC", "AB", "ABC"];

    /// <param name="group">The name of its table or layer, where that may tell what it is.</param>
    public static ImportedComponent PartOf(Row row, string id, bool isNode, string element, string? group = null)
    {
        var type = row.Text("kind");
        var customers = row.Number("customers");
        var kw = TypeWords.IsOfGeneration(group)
            ? null
            : row.Number("kw", -1e9) ?? (1000 * row.Number("mw", -1e6, 1e6));
        var kind = TypeWords.KindOf(type, group, isNode, hasDemand: customers > 0 || kw > 0);
        return new ImportedComponent(id, element, kind)
        {
            Type = type ?? group,
            NamedDevice = TypeWords.DeviceOf(type) ?? TypeWords.DeviceOf(group),
            IsNamedTransformer = TypeWords.IsTransformer(type) || TypeWords.IsTransformer(group),
            IsNode = isNode,
            IsLoad = kind == Kinds.Load || kw > 0,
            IsOpen = StateWords.IsOpen(row),
            UnknownState = StateWords.UnknownIn(row),
            Customers = customers,
            Kw = kw,
            Voltage = HighestIn(row.Text("voltage")),
            Priority = row.Number("priority") ?? 1,
            Equipment = TypeWords.IsOfGeneration(group) ? EquipmentIn(row) with { Kvar = null } : EquipmentIn(row),
        };
    }

    /// <summary>For a row that is passed over, whose odd figures are no reason to refuse the file.</summary>
    public static bool HasDemand(Row row) =>
        Array.Exists(["customers", "kw", "mw"], column => row.Tolerating(cells => cells.Number(column, -1e9)) > 0);

    /// <summary>In a GIS layer "source" is more often where the data came from.</summary>
    public static bool IsFlaggedAsSource(Row row) =>
        row.Text("source")?.ToUpperInvariant() is "TRUE" or "YES" or "Y" or "T" or "X" or "1" or "1.0";

    /// <summary>By a flag where the file has one; else by the node's type.</summary>
    public static void FindSources(
        NetworkBuilder builder,
        IReadOnlyList<(ImportedComponent Part, Row Row)> nodes,
        ImportOptions options
    )
    {
        var flagged = nodes.Where(node => IsFlaggedAsSource(node.Row)).Select(node => node.Part).ToList();
        var typed = nodes.Where(node => flagged.Count == 0 && IsSource(node)).Select(node => node.Part).ToList();
        var substations = nodes
            .Select(node => node.Part)
            .Where(part => part.Kind == Kinds.Substation && !TypeWords.IsWindOrSolar(part.Type))
            .ToList();
        if (flagged.Count + typed.Count == 0 && substations.Count == 1)
        {
            typed = substations;
        }

        flagged.Concat(typed).ToList().ForEach(part => part.IsSource = true);
        if (typed.Count > 0 && options.Sources.Count == 0)
        {
            var types = typed.Select(part => Words.Quote(part.Type ?? part.Id)).Distinct();
            builder.Assumed.Add(
                $"{(builder.Network == Lifeline.Power ? "Power" : "Supply")} enters at each "
                    + $"{Words.Few([.. types])}. "
                    + $"To change that, set {builder.Wording.Name("source")}."
            );
        }

        if (
            builder
                .Parts.Where(part => part.Type is not null && builder.Network == Lifeline.Power)
                .Select(part => $"{Words.Quote(part.Type!)} is {part.Kind}")
                .Distinct()
                .ToList()
            is [_, ..] kinds
        )
        {
            builder.Assumed.Add($"Kinds: {Words.Few(kinds)}.");
        }

        if (builder.Parts.Select(part => part.UnknownState).OfType<string>().Distinct().ToList() is [_, ..] states)
        {
            builder.Assumed.Add($"These states are taken for closed: {Words.Few(states.ConvertAll(Words.Quote))}.");
        }
    }

    /// <summary>A neighbouring network with a set power, which may be a load.</summary>
    public static bool IsSetExchange(Row row, string group) =>
        row.Text(Control) is { } control
        && !IsSlack(control)
        && group.Contains("ext", StringComparison.OrdinalIgnoreCase);

    private static bool IsSource((ImportedComponent Part, Row Row) node) =>
        node.Row.Text(Control) is { } control ? IsSlack(control) : TypeWords.IsSource(node.Part.Type);

    private static bool IsSlack(string control) => control.ToUpperInvariant() is "VAVM" or "SLACK";

    private static Equipment EquipmentIn(Row row)
    {
        var equipment = Equipment.Read(row);
        if (equipment.Kvar is null && row.Tolerating(cells => cells.Number("mvar", -1e6, 1e6)) is { } mvar)
        {
            equipment = equipment with { Kvar = 1000 * mvar };
        }

        if (equipment.Phases is not null || row.Text(PhaseDesignation) is not { } text)
        {
            return equipment;
        }

        var letters = text is [>= '1' and <= '7' and var code] ? DesignatedPhases[code - '1'] : text;
        var named = new NamedValues(row.Where, [("phases", letters)], row.Faults);
        return equipment with { Phases = Equipment.Read(named).Phases };
    }

    /// <summary>OpenStreetMap lists a line's circuits, as in 110000;20000.</summary>
    private static double? HighestIn(string? voltages) =>
        voltages
            ?.Split(';')
            .Max(text =>
                double.TryParse(text, CultureInfo.InvariantCulture, out var value) && value > 0 ? value : (double?)null
            );
}
