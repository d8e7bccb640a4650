using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>What is legal in a case, but would skew a plan.</summary>
internal static class CaseWarnings
{
    private const double FarKm = DoubtfulPlaces.FarKm;
    private const int MaxOfKind = 10;

    public static string OfNoPower(string network) =>
        $"No component is in the network power, so {Words.Quote(network)} gets no switching.";

    public static IEnumerable<string> Of(Case opening, Faults faults) =>
        Of(faults).Concat(Of(opening.Network)).Concat(OfLinks(opening)).Concat(OfRoads(opening));

    public static IEnumerable<string> Of(Faults faults) =>
        FirstFew([.. faults.Warnings.Select(warning => warning.ToString())]);

    /// <summary>The links that will not apply, and the jobs that need more crews than are listed.</summary>
    public static IEnumerable<string> OfLinks(Case opening)
    {
        if (opening.Damage.All(damage => damage.Details is { After: null, CrewsNeeded: null }))
        {
            return [];
        }

        var id = new RecoveryId("case");
        var state = Evolution.Follow(
            null,
            new Entry(id, 1, default, DateTimeOffset.UnixEpoch, null, new RecoveryOpened(opening))
        );
        var staffing = new Staffing(state);
        var shortages =
            from job in state.Jobs.Values
            where job.CrewsNeeded > 1 && !state.Crews.IsEmpty && staffing.Shortage(job) is not null
            select $"Nobody will take {job.Id}. {staffing.Shortage(job)}";
        return FirstFew([.. LinkAlerts.Of(state).Select(alert => alert.Text), .. shortages]);
    }

    /// <summary>The roads that will not be driven on, and the jobs and crews that they do not lead to.</summary>
    public static IEnumerable<string> OfRoads(Case opening)
    {
        if (opening.Roads is null)
        {
            return opening.Settings.RoadKmh is null
                ? []
                : [$"{RoadSpeeds.Key} has no effect, as the case has no {RoadFile.Name}."];
        }

        if (opening.Settings.Travel.IsInstant)
        {
            return ["The roads are not used, as travel_kmh is 0."];
        }

        List<(string Id, Place? Place)> places =
        [
            .. opening
                .Damage.Where(damage => damage.State != DamageState.None)
                .Select(damage => (damage.Component.Value, opening.Network.Find(damage.Component)?.Place)),
            .. opening.Crews.Select(crew => (crew.Id.Value, crew.Place)),
        ];
        if (places.Exists(each => each.Place?.XKm is not null))
        {
            return
            [
                "The roads are not used, as places have x_km and y_km. Give the places as lat and lon.",
            ];
        }

        return FirstFew([.. places.Select(each => opening.OffRoadText(each.Id, each.Place)).OfType<string>()]);
    }

    public static IEnumerable<string> Of(Network network)
    {
        if (network.UnreachableCustomers > 0)
        {
            var loads = network
                .Components.Where((part, index) => part.Customers > network.CustomersAt(index))
                .Select(part => part.Id.Value);
            yield return $"{Words.Count(network.UnreachableCustomers, "customer")} unreachable: "
                + "no path joins them to a source, "
                + $"so every measure leaves them out. They are at {Words.Few([.. loads])}.";
        }

        if (network.PowerSources.IsEmpty && network.Components.FirstOrDefault() is { Lifeline.Network: var name })
        {
            yield return OfNoPower(name);
        }

        var inVain = network.Components.Where(part => part.Lifeline is { Needs: null, BackupHours: > 0 }).ToList();
        if (inVain.Count > 0)
        {
            var ids = inVain.ConvertAll(part => part.Id.Value);
            yield return $"backup_hours has no effect where there are no needs: {Words.Few(ids)}.";
        }

        var equipment = network.Components.Select(part => part.Equipment).ToList();
        if (
            equipment.Exists(part => (part.ROhm ?? part.XOhm) is not null)
            && equipment.TrueForAll(part => part.Kv is null)
        )
        {
            yield return "There are impedances but no kv, so no voltage can be checked. Give kv on a source at least.";
        }

        if (Swapped(network) is [_, ..] swapped)
        {
            yield return $"Latitude and longitude look swapped at {Words.Few(swapped)}: "
                + "the other way round, the place is among the rest.";
        }
    }

    private static IEnumerable<string> FirstFew(List<string> warnings) =>
        warnings.Count <= MaxOfKind
            ? warnings
            : warnings.Take(MaxOfKind).Append($"... and {warnings.Count - MaxOfKind} more like these.");

    /// <summary>
    /// Where both numbers are under 90, only the other places can show that they have been exchanged.
    /// </summary>
    private static List<string> Swapped(Network network)
    {
        var placed = network.Components.Where(part => part.Place?.Lat is not null).ToList();
        if (placed.Count < 3)
        {
            return [];
        }

        double Median(Func<Place, double?> of) => of(placed.Select(part => part.Place!).MedianBy(of)!)!.Value;
        var middle = Place.OnGlobe(Median(place => place.Lat), Median(place => place.Lon));
        return
        [
            .. from part in placed
            let km = Place.KmBetween(part.Place, middle)
            where
                km > FarKm
                && Place.KmBetween(Place.OnGlobe(part.Place!.Lon!.Value, part.Place.Lat!.Value), middle) < km / 10
            select part.Id.Value,
        ];
    }
}
