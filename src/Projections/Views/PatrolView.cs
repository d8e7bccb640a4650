using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>A component on which a patrol may find damage.</summary>
/// <param name="From">The place of the component before it.</param>
/// <param name="IsDamaged">Has damage been reported there, and not been repaired?</param>
internal sealed record PatrolSpan(ComponentId Component, string Kind, Place? From, Place? Place, bool IsDamaged);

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
            var isDamaged = state.Jobs.ContainsKey(state.OriginalOf(part.Id));
            return new PatrolSpan(part.Id, part.Kind, from?.Place, part.Place, isDamaged);
        }

        return new PatrolView(Math.Round(Patrols.KmOf(zones, zone), 2), [.. zones.ComponentsOf(zone).Select(SpanAt)]);
    }
}
