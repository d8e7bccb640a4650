using System.Text.Json.Serialization;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>The network, which never changes, in parallel arrays for drawing.</summary>
/// <param name="Links">For each component, the later ones that it is joined to.</param>
public sealed record NetworkView(
    IEnumerable<ComponentId> Ids,
    IEnumerable<string> Kinds,
    IEnumerable<double> Customers,
    IEnumerable<Place?> Places,
    IEnumerable<int[]> Links,
    IEnumerable<int> Sources
)
{
    /// <summary>The switches that plans may propose, by their place in the network.</summary>
    public IEnumerable<int> Switches { get; init; } = [];

    /// <summary>The protective devices that are no switches, likewise.</summary>
    public IEnumerable<int> Fuses { get; init; } = [];

    /// <summary>The name of each component's network. Null where there is only power.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal IEnumerable<string>? Networks { get; init; }

    public static NetworkView Of(Network network) =>
        new(
            network.Components.Select(part => part.Id),
            network.Components.Select(part => part.Kind),
            network.Components.Select(part => part.Customers),
            network.Components.Select(part => part.Place),
            network.Components.Select(
                (_, index) => network.NeighboursOf(index).ToArray().Where(other => other > index).ToArray()
            ),
            network.Sources
        )
        {
            Switches = network
                .Components.Index()
                .Where(part => part.Item.Equipment.Switch is not null)
                .Select(part => part.Index),
            Networks = network.BesidePower.IsEmpty ? null : network.Components.Select(part => part.Lifeline.Network),
            Fuses = network.Components.Index().Where(part => part.Item.IsFuse).Select(part => part.Index),
        };
}
