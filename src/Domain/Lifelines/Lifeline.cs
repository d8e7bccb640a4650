using System.Text.Json.Nodes;

namespace Recovery.Domain;

/// <summary>The network that a component is part of, and what it needs of any network.</summary>
/// <param name="Network">In small letters.</param>
/// <param name="Needs">It works only while one of these has service. Null if it needs nothing.</param>
/// <param name="BackupHours">It works on for so long after it has lost them.</param>
internal sealed record Lifeline(string Network, IdSet? Needs = null, double BackupHours = 0)
{
    public const string Power = "power";

    public static Lifeline OfPower { get; } = new(Power);

    public bool IsPower => Network == Power;

    public static Lifeline Read(Row row)
    {
        var read = new Lifeline(
            row.OptionalId("network")?.ToLowerInvariant() ?? Power,
            row.List("needs") is [_, ..] ids ? new IdSet([.. ids.Select(ComponentId.From)]) : null,
            row.Hours("backup_hours") ?? 0
        );
        return read == OfPower ? OfPower : read;
    }

    public JsonObject AddTo(JsonObject json) =>
        json.With("network", IsPower ? null : Network)
            .With("needs", Needs?.Ids.Select(id => id.Value))
            .With("backup_hours", BackupHours == 0 ? null : BackupHours);

    /// <summary>Checks that links stay within a network, that needs are known, and that each has a source.</summary>
    public static void Check(List<(Row Row, Component Value)> parts)
    {
        if (parts.TrueForAll(part => part.Value.Lifeline == OfPower))
        {
            return;
        }

        var networks = parts.ToDictionary(part => part.Value.Id, part => part.Value.Lifeline.Network);
        foreach (var (row, part) in parts)
        {
            var own = part.Lifeline.Network;
            foreach (var link in part.ConnectsTo.Where(link => networks.GetValueOrDefault(link, own) != own))
            {
                row.Fault(
                    $"connects_to {Words.Quote(link.Value)} joins the network {own} to {networks[link]}. "
                        + "Links stay within one network. If one component depends on the other, use 'needs'."
                );
            }

            var needs = part.Lifeline.Needs?.Ids ?? [];
            foreach (var need in needs.Where(id => id == part.Id || !networks.ContainsKey(id)))
            {
                row.Fault($"needs {Words.Quote(need.Value)} is not another component. Separate ids with |.");
            }

            if (part is { IsDevice: true, Lifeline.IsPower: false })
            {
                row.Fault($"'switch' and 'protection' are for the network power, and this is in {own}. Clear them.");
            }
        }

        var unfed = parts.GroupBy(part => networks[part.Value.Id]).Where(all => !all.Any(part => part.Value.IsSource));
        foreach (var network in parts.Exists(part => part.Value.IsSource) ? unfed : [])
        {
            network.First().Row.Fault($"The network {network.Key} has no source. Set 'source' where it is fed.");
        }
    }
}
