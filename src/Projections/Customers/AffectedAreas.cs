using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>
/// The areas in which anybody may be without power. They are more than those that have customers out: a ticket may have
/// no count, and customers who are counted at one place may live at another.
/// </summary>
internal sealed class AffectedAreas
{
    private readonly HashSet<string?> names;

    /// <param name="areaOf">By a place, and the <c>area</c> of what is there. Null where they do not tell.</param>
    public AffectedAreas(RecoveryState state, Func<Place?, string?, string?> areaOf)
    {
        names = WithoutPower(state).Select(each => areaOf(each.Place, state.AreaOf(each.Id))).ToHashSet(Areas.Comparer);
        InCase = Areas.AllIn(state);
    }

    /// <summary>All that its components and tickets name, affected or not.</summary>
    public List<string> InCase { get; }

    /// <summary>An outage whose area is not known may be in any.</summary>
    public bool MayInclude(string area) => names.Contains(null) || names.Contains(area);

    private static IEnumerable<(ComponentId Id, Place? Place)> WithoutPower(RecoveryState state)
    {
        var hasPower = state.PowerTest();
        var since = DamageBelief.Of(state)?.Evidence.Since;
        bool IsReported(ComponentId load) =>
            state.PowerReports.Loads.GetValueOrDefault(load) is { } reports
            && reports.Out.Any(customer => customer.LostAt > since![state.Case.Network.IndexOf(load)]);

        var loads =
            from component in state.Case.Network.Components
            where component.Lifeline.IsPower
            where (component.Customers > 0 && !hasPower(component.Id)) || IsReported(component.Id)
            select (component.Id, component.Place);
        var tickets =
            from id in state.JobsState.Facts.Keys
            let order = state.OrderOf(id)
            where order.IsTicket && !hasPower(state.OriginalOf(id))
            let place = state.Jobs.GetValueOrDefault(id)?.Place ?? order.Fields.Place
            where order.IsOpen || place is not null || order.Fields.Details.Area is not null
            select (id, place);
        return loads.Concat(tickets);
    }
}
