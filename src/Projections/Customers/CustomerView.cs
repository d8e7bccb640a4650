using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>A named part of the land, as customers know it.</summary>
/// <param name="Centre">Null where it has no place on the globe.</param>
internal sealed record Area(string Name, Place? Centre)
{
    /// <summary>By which a government knows it, such as a county's FIPS code.</summary>
    public string? Code { get; init; }

    /// <summary>In the words of IEC 61968-3, such as <c>county</c>.</summary>
    public string? Kind { get; init; }
}

/// <param name="FirstBack">The earliest of the times that its customers are told, and the latest.</param>
/// <param name="CustomersWithoutTime">Those for whom there is no estimate yet, or none is given out.</param>
/// <param name="Assessing">Are those told that damage is being assessed?</param>
/// <param name="IsSet">Has the utility set all of its times itself?</param>
internal sealed record AreaOutage(
    string Area,
    double? Lat,
    double? Lon,
    double CustomersOut,
    DateTimeOffset? FirstBack,
    DateTimeOffset? AllBack,
    double CustomersWithoutTime,
    bool Assessing,
    bool IsSet
);

/// <summary>
/// What the public may know of power outages. It holds no crew, no job's id or place, and no user's name.
/// Of users' text it has only the names of areas.
/// </summary>
internal sealed record CustomerView(
    RecoveryId Recovery,
    DateTimeOffset AsOf,
    string? TimeZone,
    double CustomersOut,
    List<AreaOutage> Areas
)
{
    /// <param name="areaOf">By a place, and the <c>area</c> of what is there.</param>
    public static CustomerView Of(RecoveryState state, Func<Place?, string?, Area> areaOf)
    {
        var groups = LoadOut.GroupsIn(state.Estimates);
        var loads =
            from load in LoadOut.AllIn(state)
            where state.Case.Network.IsOfPower(load.Id)
            let told = state.ToldTo(load.Id, groups.GetValueOrDefault(load.Id)?.TellCustomers)
            select new Load(areaOf(load.Place, state.AreaOf(load.Id)), load.Customers, told);
        var areas = loads.GroupBy(load => load.Area.Name, OutageOf, Domain.Areas.Comparer).ToList();
        return new CustomerView(
            state.Id,
            state.Now,
            state.Settings.IanaTimeZone,
            areas.Sum(area => area.CustomersOut),
            [.. areas.OrderByDescending(area => area.CustomersOut).ThenBy(area => area.Area, StringComparer.Ordinal)]
        );
    }

    private static AreaOutage OutageOf(string area, IEnumerable<Load> loads)
    {
        var centre = loads.Where(load => load.Area.Centre is not null).MaxBy(load => load.Customers)?.Area.Centre;
        var timed = loads.Where(load => load.Told.Time is not null).ToList();
        return new(
            area,
            centre?.Lat,
            centre?.Lon,
            Math.Round(loads.Sum(load => load.Customers)),
            timed.Min(load => load.Told.Time),
            timed.Max(load => load.Told.Time),
            Math.Round(loads.Where(load => load.Told.Time is null).Sum(load => load.Customers)),
            Assessing: loads.Any(load => load.Told.IsAssessing),
            IsSet: timed.Count > 0 && timed.TrueForAll(load => load.Told.Promise is not null)
        );
    }

    private sealed record Load(Area Area, double Customers, TimeToldToCustomers Told);
}
