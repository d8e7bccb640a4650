using System.Collections.Immutable;
using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>Crews that a company could send, all or none.</summary>
/// <param name="ArrivalHours">After the start of the recovery.</param>
/// <param name="HourlyCost">Of one crew on duty.</param>
/// <param name="CostToCome">Of all together.</param>
internal sealed record Offer(
    string Company,
    int Crews,
    ImmutableArray<string> Skills,
    double ArrivalHours,
    double HourlyCost,
    double CostToCome,
    Shift? Shift
)
{
    private const int MaxCrews = 4000;

    /// <param name="leadHours">From the asking to the start of the recovery.</param>
    public static Offer Read(Row row, double leadHours)
    {
        var crews = row.Number("crews", 1, MaxCrews) ?? row.Missing("crews", 1.0);
        if (!double.IsInteger(crews))
        {
            row.Bad<string>("crews", "is not a whole number.");
        }

        return new Offer(
            row.Id("company"),
            (int)crews,
            CrewProfile.ReadSkills(row) ?? [],
            Math.Max(0, (row.Hours("arrival_hours") ?? row.Missing("arrival_hours", 0.0)) - leadHours),
            row.Number("hourly_cost") ?? row.Missing("hourly_cost", 0.0),
            row.Number("cost_to_come") ?? 0,
            Shift.Read(row)
        );
    }

    /// <summary>For each crew-hour that it gives before then; infinite if it comes too late.</summary>
    public double PriceBefore(double hours) =>
        ArrivalHours >= hours ? double.PositiveInfinity : HourlyCost + (CostToCome / (Crews * (hours - ArrivalHours)));
}

/// <summary>A place where visiting crews can be staged.</summary>
/// <param name="Room">In crews.</param>
internal sealed record Yard(string Name, Place Place, int Room)
{
    /// <summary>Further than this from every component, a yard's place is a slip.</summary>
    private const double ReachKm = 200;

    public static Yard Read(Row row, Network network)
    {
        var name = row.Id("yard");
        var place = Place.Read(row);
        var alike = network.Components.Select(part => part.Place).Where(at => at?.Lat is null == place?.Lat is null);
        var km = alike.OfType<Place>().Min(at => place is null ? (double?)null : Place.KmBetween(place, at));
        if (km is null or > ReachKm)
        {
            row.Fault(
                km is null
                    ? $"{name} needs a place of the same kind as the components have: lat and lon, or x_km and y_km."
                    : $"{name} is outside the network: {km:N0} km from the nearest component. Check its place."
            );
        }

        return new Yard(name, place ?? Place.OnPlane(0, 0), (int)(row.Number("room") ?? int.MaxValue));
    }
}
