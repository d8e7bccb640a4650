namespace Recovery.Domain;

/// <summary>
/// Finds places that are probably slips, such as 0, 0 or a longitude without its minus sign: those that are far from
/// every other. No crew is planned to drive across the world to one.
/// </summary>
internal sealed class DoubtfulPlaces(RecoveryState state)
{
    public const double FarKm = 500;

    private static readonly Place NullIsland = Place.OnGlobe(0, 0);

    /// <summary>The last place that was near another. Most places are near it too, which saves a search.</summary>
    private (ComponentId? Job, CrewId? Crew, Place? Place) anchor;

    public bool IsDoubtful(Job job) => state.Format.DoubtsFarPlaces && IsFar(job.Place, job.Id, null);

    public bool IsDoubtful(Crew crew) => IsFar(crew.Place, null, crew.Id);

    /// <summary>The job's place; for one in doubt, that of the job with the median drive.</summary>
    public Place? SiteOf(Job job) => IsDoubtful(job) ? PlaceOfMedianDrive() : job.Place;

    public Place? PlaceOfMedianDrive()
    {
        var sites = state
            .Jobs.Values.Where(job => job.Place is not null && !IsDoubtful(job))
            .Select(job => job.Place!)
            .ToList();
        var crews = state.Crews.Values.Select(crew => crew.Place).OfType<Place>().ToList();
        var from = MiddleOf(crews.Count > 0 ? crews : sites);
        return sites.OrderBy(site => Place.KmBetween(from, site)).ElementAtOrDefault((sites.Count - 1) / 2);
    }

    private static Place? MiddleOf(List<Place> places) =>
        places.MedianBy(place => place.Lat ?? place.XKm);

    private bool IsFar(Place? place, ComponentId? job, CrewId? crew)
    {
        bool IsOther((ComponentId? Job, CrewId? Crew, Place? Place) known) =>
            known.Place is not null && (known.Job, known.Crew) != (job, crew) && IsComparable(place, known.Place);

        if (place is null || (IsOther(anchor) && IsNear(place, anchor.Place!)))
        {
            return false;
        }

        var hasOthers = false;
        foreach (var other in AllPlaces().Where(IsOther))
        {
            if (IsNear(place, other.Place!))
            {
                anchor = (job, crew, place);
                return false;
            }

            hasOthers = true;
        }

        return hasOthers;
    }

    /// <summary>Every slip of that kind lands on 0, 0, so one there does not vouch for another.</summary>
    private static bool IsComparable(Place place, Place other) =>
        (place.Lat is null) == (other.Lat is null) && !(place == NullIsland && other == NullIsland);

    private static bool IsNear(Place place, Place other) => Place.KmBetween(place, other) <= FarKm;

    private IEnumerable<(ComponentId? Job, CrewId? Crew, Place? Place)> AllPlaces()
    {
        foreach (var crew in state.Crews.Values)
        {
            yield return (null, crew.Id, crew.Place);
        }

        foreach (var job in state.Jobs.Values)
        {
            yield return (job.Id, null, job.Place);
        }

        foreach (var component in state.Case.Network.Components)
        {
            yield return (component.Id, null, component.Place);
        }
    }
}
