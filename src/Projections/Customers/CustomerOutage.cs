using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Projections;

/// <summary>How sure it is that a customer is out.</summary>
internal enum OutageStatus
{
    /// <summary>No outage is known.</summary>
    Unknown,

    /// <summary>By the customer's own report, or by those of others.</summary>
    Assumed,

    Confirmed,
    Restored,
}

/// <summary>What a phone system reads out to one customer.</summary>
/// <param name="Outage">One of <see cref="AllIds"/>; null if the customer is in none of them.</param>
/// <param name="BackBy">The time to tell the customer; null if there is none.</param>
internal sealed record CustomerOutage(
    OutageStatus Status,
    string? Outage = null,
    DateTimeOffset? BackBy = null,
    bool IsCrewSent = false,
    bool IsCrewOnSite = false
)
{
    /// <summary>The open jobs of power, the probable outages, and the trips that are neither.</summary>
    public static List<string> AllIds(RecoveryState state)
    {
        var belief = DamageBelief.Of(state);
        var probable = belief?.Outages ?? [];
        var trips = UnexplainedTrips
            .Of(state)
            .Select(trip => trip.Device)
            .Except(probable.Select(outage => belief!.Tree.DeviceOf(outage.Zone).Id));
        var jobs = state.Jobs.Keys.Where(state.Case.Network.IsOfPower);
        return [.. jobs.Union(trips).Select(id => id.Value).Concat(probable.Select(outage => outage.Id))];
    }

    /// <param name="meter">Null where only the load is known.</param>
    public static CustomerOutage Of(RecoveryState state, Policy policy, string? meter, ComponentId load)
    {
        if (!state.Case.Network.IsOfPower(load))
        {
            return new(OutageStatus.Unknown);
        }

        var own = meter is null ? null : CustomerSearch.OfMeter(state, meter).Hits.FirstOrDefault();
        var supply = LookupView.Of(state, policy, load)!;
        var view = supply.HasPower && own?.Ticket is { } ticket ? LookupView.Of(state, policy, ticket)! : supply;
        if (view.HasPower)
        {
            var status = WasOut(state, meter, load) ? OutageStatus.Restored : OutageStatus.Unknown;
            return new(own?.ReportedAt is null ? status : OutageStatus.Assumed);
        }

        var jobs = view
            .WaitsFor.Select(job => job.Component)
            .Prepend(state.OriginalOf(view.Component))
            .Where(state.Jobs.ContainsKey)
            .ToList();
        var probable = view.Prediction?.Outage;
        var patrols = probable is null
            ? []
            : PredictionsView.OutagesOf(state, DamageBelief.Of(state)!).Find(each => each.Id == probable)!.Crews;
        var causes = jobs.Where(state.Case.Network.IsOfPower).Concat(view.BehindTrips);
        var isKnown = jobs.Count > 0 || !state.InService()[state.Case.Network.IndexOf(load)];
        return new(
            isKnown ? OutageStatus.Confirmed : OutageStatus.Assumed,
            probable ?? causes.Select(id => id.Value).FirstOrDefault(),
            view.Etr?.TellCustomers,
            IsCrewSent: patrols.Count > 0 || jobs.Exists(job => state.CrewsOn(job).Any()),
            IsCrewOnSite: jobs.SelectMany(state.CrewsOn).Any(crew => crew.Holding!.IsStarted)
        );
    }

    private static bool WasOut(RecoveryState state, string? meter, ComponentId load)
    {
        var said = state.PowerReports.Loads.GetValueOrDefault(load, LoadReports.None).Customers;
        var hasReported = meter is not null && said.GetValueOrDefault(meter).LostAt is not null;
        bool HasFailed(ComponentId id) =>
            state.OrderOf(id).IsRepaired || state.LogOf(id).Moves.Exists(move => move.IsTrip);
        return hasReported || state.WithAllBefore(load).Any(HasFailed);
    }
}
