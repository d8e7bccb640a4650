using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>
/// The areas in which anybody may be without power. They are more than those that have customers out: a ticket may have
/// no count, and customers who are counted at one place may live at another.
/// </summary>
internal sealed class AffectedAreas
{
    private readonly HashSet<string> names;
    private readonly bool hasUnplaced;

    public AffectedAreas(RecoveryState state, Func<Place?, Area> areaOf)
    {
        var places = PlacesWithoutPower(state).ToList();
        names = [.. places.Select(place => areaOf(place).Name)];
        hasUnplaced = places.Exists(place => place?.Lat is null);
    }

    /// <summary>An outage that has no place on the globe may be in any area.</summary>
    public bool MayInclude(string area) => hasUnplaced || names.Contains(area);

    private static IEnumerable<Place?> PlacesWithoutPower(RecoveryState state)
    {
        var hasPower = state.PowerTest();
        var since = DamageBelief.Of(state)?.Evidence.Since;
        bool IsReported(ComponentId load) =>
            state.PowerReports.Loads.GetValueOrDefault(load) is { } reports
            && reports.Out.Any(customer => customer.LostAt > since![state.Case.Network.IndexOf(load)]);

        var loads =
            from component in state.Case.Network.Components
            where (component.Customers > 0 && !hasPower(component.Id)) || IsReported(component.Id)
            select component.Place;
        var tickets =
            from id in state.JobsState.Facts.Keys
            let order = state.OrderOf(id)
            where order.IsTicket && !hasPower(state.OriginalOf(id))
            let place = state.Jobs.GetValueOrDefault(id)?.Place ?? order.Fields.Place
            where order.IsOpen || place is not null
            select place;
        return loads.Concat(tickets);
    }
}
