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
        );
}
