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
/// <param name="CustomersWithoutTime">Those for whom there is no estimate yet.</param>
internal sealed record AreaOutage(
    string Area,
    double? Lat,
    double? Lon,
    double CustomersOut,
    DateTimeOffset? FirstBack,
    DateTimeOffset? AllBack,
    double CustomersWithoutTime
);

/// <summary>
/// What the public may know of a recovery. It holds no crew, no job's id or place, and no user's text.
/// </summary>
internal sealed record CustomerView(
    RecoveryId Recovery,
    DateTimeOffset AsOf,
    string? TimeZone,
    double CustomersOut,
    List<AreaOutage> Areas
)
{
    public static CustomerView Of(RecoveryState state, Func<Place?, Area> areaOf)
    {
        var told = (state.Estimates?.Groups ?? [])
            .SelectMany(group => group.Loads.Select(load => (load, group.TellCustomers)))
            .DistinctBy(entry => entry.load)
            .ToDictionary();
        var loads = LoadsOut(state)
            .Select(load => new Load(load.Place, load.Customers, told.GetValueOrDefault(load.Id)));
        var areas = loads.Where(load => load.Customers > 0).GroupBy(load => areaOf(load.Place), OutageOf).ToList();
        return new CustomerView(
            state.Id,
            state.Now,
            state.Settings.IanaTimeZone,
            areas.Sum(area => area.CustomersOut),
            [.. areas.OrderByDescending(area => area.CustomersOut).ThenBy(area => area.Area, StringComparer.Ordinal)]
        );
    }

    private static IEnumerable<(ComponentId Id, Place? Place, double Customers)> LoadsOut(RecoveryState state)
    {
        var energized = state.LikelyEnergized();
        var nesting = TicketNesting.Of(state);
        var dark =
            from part in state.Case.Network.Components.Index()
            where !energized[part.Index]
            select (part.Item.Id, part.Item.Place, nesting.CustomersAt(part.Index));
        var tickets =
            from job in state.Jobs.Values
            where job.Ticket is not null
            select (job.Id, job.Place, nesting.CustomersOf(job.Ticket!));
        return dark.Concat(tickets);
    }

    private static AreaOutage OutageOf(Area area, IEnumerable<Load> loads) =>
        new(
            area.Name,
            area.Centre?.Lat,
            area.Centre?.Lon,
            Math.Round(loads.Sum(load => load.Customers)),
            loads.Min(load => load.Told),
            loads.Max(load => load.Told),
            Math.Round(loads.Where(load => load.Told is null).Sum(load => load.Customers))
        );

    private sealed record Load(Place? Place, double Customers, DateTimeOffset? Told);
}
