namespace Recovery.Domain;

/// <summary>When reports first pointed to damage that has now been found. Its outage is counted from then.</summary>
internal static class FirstSigns
{
    /// <summary>
    /// A report in the damage's own zone points to it. Reports further on do once they come from two of the next
    /// zones, since those of one may have had a cause of their own.
    /// </summary>
    /// <returns>Null if none did.</returns>
    public static DateTimeOffset? Of(RecoveryState state, ComponentId damage)
    {
        var network = state.Case.Network;
        var tree = network.Zones;
        var zone = tree.ZoneOf[network.IndexOf(damage)];
        if (zone == ZoneTree.None || state.PowerReports.Loads.IsEmpty)
        {
            return null;
        }

        var after = LastReturnOfPower(state, zone);
        IEnumerable<DateTime> TimesIn(int each) =>
            from index in tree.ComponentsOf(each)
            let reports = state.PowerReports.Loads.GetValueOrDefault(network.Components[index].Id, LoadReports.None)
            let since = reports.ConfirmedAt > after ? reports.ConfirmedAt.Value : after
            from customer in reports.Out
            where customer.LostAt > since
            select customer.OutSince(since);

        DateTime? FirstBehind(int top) =>
            Enumerable.Range(top, tree.Ends[top] - top).SelectMany(TimesIn).Min(time => (DateTime?)time);

        var children = Enumerable.Range(zone, tree.Ends[zone] - zone).Where(each => tree.ParentOf(each) == zone);
        var further = children.Select(FirstBehind).OfType<DateTime>().Order().Take(2).TakeLast(1);
        var first = TimesIn(zone).Concat(further).Min(time => (DateTime?)time);
        return first is { } known ? new DateTimeOffset(known, TimeSpan.Zero) : null;
    }

    /// <summary>The latest repair or closing in the zone or before it.</summary>
    private static DateTime LastReturnOfPower(RecoveryState state, int zone)
    {
        var tree = state.Case.Network.Zones;
        bool IsOnPath(int index) => tree.ZoneOf[index] is >= 0 and var own && own <= zone && zone < tree.Ends[own];
        var returns = PowerReturns.Of(state).Where(each => IsOnPath(each.Component));
        return returns.Select(each => each.Time).DefaultIfEmpty().Max();
    }
}
