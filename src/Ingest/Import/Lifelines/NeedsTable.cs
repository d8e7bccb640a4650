using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>A table of what components need. Several rows for one component mean any one of them.</summary>
/// <param name="added">The network that is being imported, if any. It settles an id that two networks have.</param>
internal sealed class NeedsTable(Network network, string? added)
{
    private static readonly Columns Headings = new("component", ["needs", "network", "needs_network"], ["backup_hours"])
    {
        Synonyms = new Dictionary<string, string[]>
        {
            ["component"] = ["dependernode", "depender", "id"],
            ["needs"] = ["dependeenode", "dependee", "dependson"],
            ["network"] = ["dependernetwork"],
            ["needs_network"] = ["dependeenetwork"],
        },
        WarnsOfOthers = true,
    };

    private readonly List<string> names = [.. network.Components.Select(part => part.Lifeline.Network).Distinct()];
    private readonly Dictionary<ComponentId, (HashSet<ComponentId> Needs, double? BackupHours)> stated = [];
    private readonly List<string> absent = [];

    /// <summary>The network with the table's needs, which replace those of the components that it lists.</summary>
    /// <exception cref="InvalidInputException">With every fault.</exception>
    public Network Read(string path, Spelling spelling, List<string> warnings)
    {
        var table = Table.Read(path, TextFile.ReadBytes(path), Headings, spelling);
        var faults = new Faults();
        foreach (var row in table.Rows(faults))
        {
            Add(row);
        }

        faults.ThrowIfAny();
        warnings.AddRange(table.Warnings);
        if (absent.Count > 0)
        {
            warnings.Add(
                $"{path}: {Words.Count(absent.Count, "row")} left out, for networks that the case does not have: "
                    + $"{Words.Few([.. absent.Distinct()])}."
            );
        }

        return stated.Count > 0
            ? new Network(network.Components.Select(WithNeeds))
            : throw new InvalidInputException(path, $"No row has a need within {string.Join(" and ", names)}.");
    }

    private void Add(Row row)
    {
        var own = row.Text("network")?.ToLowerInvariant();
        var other = row.Text("needs_network")?.ToLowerInvariant();
        if (Array.Find([own, other], name => name is not null && !names.Contains(name)) is { } unknown)
        {
            absent.Add(Words.Plain(unknown));
            return;
        }

        if (Find(row, "component", row.Id("component"), own, name => name == added) is not { } part)
        {
            return;
        }

        var (needs, earlierHours) = stated.GetValueOrDefault(part.Id, ([], null));
        foreach (var id in row.List("needs") is [_, ..] ids ? ids : [row.Missing("needs", "")])
        {
            var needed = Find(row, "needs", id, other, name => name != part.Lifeline.Network);
            if (needed?.Id == part.Id)
            {
                row.Fault($"{Words.Quote(id)} cannot need itself. Name another component.");
            }
            else if (needed is not null)
            {
                needs.Add(needed.Id);
            }
        }

        var hours = row.Hours("backup_hours") ?? earlierHours;
        if (earlierHours is not null && hours != earlierHours)
        {
            row.Fault($"An earlier row gives {Words.Quote(part.Id.Value)} other backup_hours. Keep one figure.");
        }

        stated[part.Id] = (needs, hours);
    }

    /// <param name="isLikely">Of a network, where the row names none and several have the id.</param>
    private Component? Find(Row row, string column, string id, string? within, Predicate<string> isLikely)
    {
        if (id.Length == 0)
        {
            return null;
        }

        var found = names
            .Select(name => network.Find(NetworkAddition.Qualified(name, id)))
            .Append(network.Find(new ComponentId(id)))
            .OfType<Component>()
            .Where(part => within is null || part.Lifeline.Network == within)
            .ToList();
        if ((found.Count > 1 ? found.FindAll(part => isLikely(part.Lifeline.Network)) : found) is [var only])
        {
            return only;
        }

        var ids = network.Components.Select(part => part.Id.Value);
        var meant = ids.Where(each => each.EndsWith($".{id}", StringComparison.Ordinal)).ToList();
        var cure = meant.Count > 0 ? $"Write it in full: {Words.Few(meant)}." : "Correct the id.";
        row.Fault(
            found.Count == 0
                ? $"{column} {Words.Quote(id)} is not a component of {within ?? "the case"}. {cure}"
                : $"{column} {Words.Quote(id)} is in several networks. Add the columns network and needs_network."
        );
        return null;
    }

    private Component WithNeeds(Component part) =>
        stated.TryGetValue(part.Id, out var entry)
            ? part with
            {
                Lifeline = part.Lifeline with
                {
                    Needs = new IdSet([.. entry.Needs.Order()]),
                    BackupHours = entry.BackupHours ?? part.Lifeline.BackupHours,
                },
            }
            : part;
}
