using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>A component on which a patrol may find damage.</summary>
/// <param name="Ends">The places of the neighbours to which it reaches from its own.</param>
/// <param name="IsDamaged">Has damage been reported there, and not been repaired?</param>
internal sealed record PatrolSpan(ComponentId Component, string Kind, Place? Place, List<Place> Ends, bool IsDamaged);

/// <summary>The stretch of line that a crew is to look over, from its device on.</summary>
internal sealed record PatrolView(double Km, List<PatrolSpan> Spans)
{
    public static PatrolView Of(RecoveryState state, ComponentId device)
    {
        var network = state.Case.Network;
        var zones = network.Zones;
        if (zones.BegunBy(network.IndexOf(device)) is not { } zone)
        {
            return new PatrolView(0, []);
        }

        var ends = zones
            .ComponentsOf(zone)
            .Skip(1)
            .Select(index => LinkOf(network.Components[zones.Suppliers[index]], network.Components[index]))
            .ToLookup(link => link.Owner, link => link.End);
        PatrolSpan SpanAt(int index)
        {
            var part = network.Components[index];
            var isDamaged = state.Jobs.ContainsKey(state.OriginalOf(part.Id));
            return new PatrolSpan(part.Id, part.Kind, part.Place, [.. ends[part.Id].OfType<Place>()], isDamaged);
        }

        return new PatrolView(Math.Round(Patrols.KmOf(zones, zone), 2), [.. zones.ComponentsOf(zone).Select(SpanAt)]);
    }

    /// <summary>A link belongs to the component that it feeds, unless that is a point at the end of a line.</summary>
    private static (ComponentId Owner, Place? End) LinkOf(Component supplier, Component fed) =>
        ZoneTree.IsPoint(fed) && !ZoneTree.IsPoint(supplier) ? (supplier.Id, fed.Place) : (fed.Id, supplier.Place);
}
