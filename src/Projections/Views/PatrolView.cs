using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>A component on which a patrol may find damage.</summary>
/// <param name="From">The place of the component before it.</param>
/// <param name="IsDamaged">Has damage been reported there, and not been repaired?</param>
internal sealed record PatrolSpan(ComponentId Component, Place? From, Place? Place, bool IsDamaged);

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

        PatrolSpan SpanAt(int index)
        {
            var part = network.Components[index];
            var from = zones.Suppliers[index] == ZoneTree.None ? null : network.Components[zones.Suppliers[index]];
            return new PatrolSpan(part.Id, from?.Place, part.Place, state.Jobs.ContainsKey(part.Id));
        }

        return new PatrolView(Math.Round(Patrols.KmOf(zones, zone), 2), [.. zones.ComponentsOf(zone).Select(SpanAt)]);
    }
}
