namespace Recovery.Domain;

/// <summary>Makes a case from rows, and checks that they agree with one another.</summary>
public static class CaseRows
{
    private static readonly string[] Parts = ["settings", "components", "damage", "crews", Meters.Key];

    /// <summary>From the data of <c>recovery.opened</c>, or its flat form.</summary>
    /// <exception cref="InvalidInputException">With every fault.</exception>
    public static Case Read(JsonRow data)
    {
        CheckParts(data, Parts);
        var opening = Read(
            data.Child("settings"),
            data.Rows("components") ?? [],
            data.Rows("damage") ?? [],
            data.Rows("crews") ?? [],
            data.Faults
        );
        return WithMeters(opening, data.Rows(Meters.Key) ?? [], data.Faults).WithRoads(RoadMapFormat.Read(data));
    }

    /// <exception cref="InvalidInputException">
    /// With all that is in <paramref name="faults"/> once every row has been read.
    /// </exception>
    public static Case Read(
        JsonRow? settings,
        IEnumerable<Row> components,
        IEnumerable<Row> damage,
        IEnumerable<Row> crews,
        Faults faults
    )
    {
        var read = settings is null ? new Settings() : SettingsJson.Read(settings);
        var parts = ReadComponents(components);
        var broken = ReadUnique(damage, Damage.Read, assessment => assessment.Component.Value, "component");
        var people = ReadCrews(crews);

        var ids = parts.Select(part => part.Value.Id).ToHashSet();
        CheckNetwork(parts, ids, read);
        CheckDamage(broken, ids.Contains);
        CheckTimes(broken, people, read.TimeZone);

        CheckPlaces([
            .. parts.Select(part => (part.Row, part.Value.Place)),
            .. people.Select(crew => (crew.Row, crew.Value.Place)),
        ]);
        faults.ThrowIfAny();
        return new Case(
            read,
            new Network(parts.Select(part => part.Value)),
            [.. broken.Select(entry => entry.Value).OrderBy(assessment => assessment.Component)],
            [.. people.Select(entry => entry.Value).OrderBy(crew => crew.Id)]
        );
    }

    /// <summary>The case with other damage in place of its own.</summary>
    /// <exception cref="InvalidInputException">
    /// With all that is in <paramref name="faults"/> once every row has been read.
    /// </exception>
    public static Case WithDamage(Case opening, IEnumerable<Row> damage, Faults faults)
    {
        var broken = ReadUnique(damage, Damage.Read, assessment => assessment.Component.Value, "component");
        CheckDamage(broken, id => opening.Network.Find(id) is not null);
        faults.ThrowIfAny();
        return opening with
        {
            Damage = [.. broken.Select(entry => entry.Value).OrderBy(assessment => assessment.Component)],
        };
    }

    /// <inheritdoc cref="WithDamage" path="/exception"/>
    internal static Case WithMeters(Case opening, IEnumerable<Row> rows, Faults faults)
    {
        var meters = ReadMeters(rows);
        bool IsUnknown(ComponentId load) => load.Value.Length > 0 && opening.Network.Find(load) is null;
        foreach (var (row, meter) in meters.Where(each => IsUnknown(each.Value.Component)))
        {
            row.Fault(NotInNetwork(meter.Component));
        }

        faults.ThrowIfAny();
        return meters.Count == 0 ? opening : opening with { Meters = new Meters(meters.Select(each => each.Value)) };
    }

    internal static List<(Row Row, CustomerMeter Value)> ReadMeters(IEnumerable<Row> rows) =>
        ReadUnique(rows, CustomerMeter.Read, meter => meter.Id, "meter");

    internal static string NotInNetwork(ComponentId id) =>
        $"component {Words.Quote(id.Value)} is not in the network. Add it to the components, or correct the id.";

    /// <summary>An opening cannot be taken back, so a part that would be passed over is a fault.</summary>
    internal static void CheckParts(JsonRow data, string[] parts)
    {
        foreach (var name in data.Names.Except(parts))
        {
            if (SettingsJson.Keys.Contains(name) || name == "data")
            {
                data.Fault(
                    $"'{name}' does not belong here. "
                        + $"A case has {string.Join(", ", parts)}, and case.json goes inside 'settings'."
                );
            }
            else if (Words.Nearest(name, parts) is { } meant)
            {
                data.Fault($"{Words.Quote(name)} is not a part of a case. Did you mean '{meant}'?");
            }
        }
    }

    internal static List<(Row Row, Component Value)> ReadComponents(IEnumerable<Row> rows) =>
        ReadUnique(rows, Component.Read, component => component.Id.Value, "id");

    internal static List<(Row Row, CrewProfile Value)> ReadCrews(IEnumerable<Row> rows) =>
        ReadUnique(rows, CrewProfile.Read, crew => crew.Id.Value, "id");

    /// <summary>Checks an amended case as an opening is checked.</summary>
    internal static void Check(
        Settings settings,
        IEnumerable<Component> components,
        IEnumerable<CrewProfile> crews,
        Faults faults
    )
    {
        List<(Row Row, Component Value)> parts =
        [
            .. components.Select(part => (new KnownRow($"component {part.Id}", part.Kind, faults), part)),
        ];
        CheckNetwork(parts, [.. parts.Select(part => part.Value.Id)], settings);
        List<(Row Row, CrewProfile Value)> people =
        [
            .. crews.Select(crew => (new KnownRow($"crew {crew.Id}", null, faults), crew)),
        ];
        CheckTimes([], people, settings.TimeZone);
        CheckPlaces([
            .. parts.Select(part => (part.Row, part.Value.Place)),
            .. people.Select(crew => (crew.Row, crew.Value.Place)),
        ]);
    }

    private static void CheckTimes(
        List<(Row Row, Damage Value)> broken,
        List<(Row Row, CrewProfile Value)> crews,
        TimeZoneInfo? zone
    )
    {
        foreach (var (row, crew) in crews)
        {
            if (crew.Details.WhyUnusable(zone) is { } cause)
            {
                row.Fault(cause);
            }
        }

        foreach (var (row, damage) in broken)
        {
            if (damage.Details.NotBefore is { } time && time.TryIn(zone) is null)
            {
                row.Fault($"not_before '{time}' needs Z or an offset, or time_zone in the settings.");
            }
        }
    }

    private static void CheckDamage(List<(Row Row, Damage Value)> broken, Func<ComponentId, bool> isKnown)
    {
        foreach (var (row, assessment) in broken.Where(entry => !isKnown(entry.Value.Component)))
        {
            row.Fault(NotInNetwork(assessment.Component));
        }
    }

    private static List<(Row Row, T Value)> ReadUnique<T>(
        IEnumerable<Row> rows,
        Func<Row, T> read,
        Func<T, string> idOf,
        string column
    )
    {
        var first = new Dictionary<string, Row>();
        var unique = new List<(Row, T)>();
        foreach (var row in rows)
        {
            var value = read(row);
            var id = idOf(value);
            if (id.Length == 0)
            {
                continue;
            }

            if (first.TryAdd(id, row))
            {
                unique.Add((row, value));
            }
            else
            {
                row.Fault($"{column} {Words.Quote(id)} already stands at {first[id].Where}. Keep one of the two rows.");
            }
        }

        return unique;
    }

    private static void CheckNetwork(
        List<(Row Row, Component Value)> parts,
        HashSet<ComponentId> ids,
        Settings settings
    )
    {
        var kinds = Kinds
            .BuiltIn.Union(settings.RepairHours.Kinds)
            .Union(settings.Skills.Keys)
            .Where(kind => kind != Kinds.Ticket)
            .ToList();
        foreach (var (row, component) in parts)
        {
            if (!kinds.Contains(component.Kind))
            {
                row.Bad<string>(
                    "kind",
                    "is not known. "
                        + $"{Words.Suggest(component.Kind, kinds)} A new kind needs repair_hours in the settings."
                );
            }

            foreach (var link in component.ConnectsTo.Where(link => !ids.Contains(link)))
            {
                row.Fault(
                    $"connects_to {Words.Quote(link.Value)} is not a component. Add it, or correct the id; "
                        + "separate ids with |."
                );
            }
        }

        Lifeline.Check(parts);
        if (parts.Count > 0 && !parts.Any(part => part.Value.IsSource))
        {
            parts[0]
                .Row.Fault(
                    "No component is a source, so nobody can have power. Set 'source' to true where power enters."
                );
        }
    }

    private static void CheckPlaces(List<(Row Row, Place? Place)> places)
    {
        var kinds = places
            .Where(entry => entry.Place is not null)
            .DistinctBy(entry => entry.Place?.Lat is null)
            .ToList();
        if (kinds is [var first, var second])
        {
            second.Row.Fault(
                $"The place is not of the kind at {first.Row.Where}. "
                    + "Use lat and lon throughout, or x_km and y_km throughout."
            );
        }
    }

    /// <summary>Stands for a row that has been read, so that a fault can name it.</summary>
    private sealed class KnownRow(string where, string? kind, Faults faults) : Row(where, faults)
    {
        protected override string? Cell(string name) => name == "kind" ? kind : null;
    }
}
