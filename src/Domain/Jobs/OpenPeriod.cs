namespace Recovery.Domain;

/// <summary>One outage of a job, by the dates of its events.</summary>
/// <param name="Until">Null while it is open.</param>
/// <param name="Order">As it stood last.</param>
internal sealed record OpenPeriod(DateTimeOffset From, DateTimeOffset? Until, WorkOrder Order)
{
    public bool IsRepaired => Order.IsRepaired;

    public bool Covers(DateTimeOffset time) => From <= time && !(Until < time);

    /// <summary>In the order of time.</summary>
    public static IEnumerable<OpenPeriod> Of(RecoveryState state, ComponentId id)
    {
        var facts = state.FactsOf(id);
        if (facts.Order.OpenedAt is not { } openedAt)
        {
            return [];
        }

        if (facts is { Family: null, Order.EndedAt: null })
        {
            return [new OpenPeriod(openedAt, null, facts.Order)];
        }

        return state
            .ChangesOf(id)
            .Where(change => change.After.OpenedAt is not null)
            .GroupBy(change => change.After.OpenedAt!.Value)
            .Select(outage => new OpenPeriod(
                outage.Key,
                outage.Last().After.IsOpen ? null : outage.Last(change => change.Before.IsOpen).Time,
                outage.Last().After
            ));
    }
}
