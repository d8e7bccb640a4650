using System.Globalization;

namespace Recovery.Domain;

/// <summary>Which jobs the roads keep crews from, and which places they do not lead to.</summary>
internal static class RoadAccess
{
    /// <summary>
    /// Why too few able crews can get to the job; null if enough can, or if there are too few anyway.
    /// </summary>
    public static string? WhyCutOff(this RecoveryState state, Job job)
    {
        if (state.Travel is not RoadTravel { HasClosures: true } travel)
        {
            return null;
        }

        var able = state.Crews.Values.Where(crew => crew.IsAvailable && crew.MayTake(job));
        var near = able.Where(crew => travel.CanReach(state.BaseOf(crew), job.Place)).Take(job.CrewsNeeded).Count();
        if (near == job.CrewsNeeded || able.Count() < job.CrewsNeeded)
        {
            return null;
        }

        var closures = state.RoadClosures.InForce(state.Case.Roads!).ToList();
        var around = closures.FindAll(closure => travel.Borders(job.Place!, closure));
        var names = (around.Count > 0 ? around : closures).Select(closure => Describe(closure.Key.Value)).Distinct();
        var lack =
            near == 0 ? "It cannot be reached" : $"It needs {job.CrewsNeeded} crews, and only {near} can reach it";
        return $"{lack}, as roads are closed: {Words.Few([.. names])}.";
    }

    public static bool CanReach(this RecoveryState state, Crew crew, Place? place) =>
        !state.Travel.HasClosures || state.Travel.CanReach(state.PlaceOf(crew), place);

    /// <summary>A quicker test than <see cref="CanReach"/>, which one-way streets can make too hopeful.</summary>
    public static bool IsInRegionOf(this RecoveryState state, Crew crew, Place? place) =>
        !state.Travel.HasClosures || state.Travel.SharesRegion(state.BaseOf(crew), place);

    /// <summary>True also for a crew that has no job, or is there.</summary>
    public static bool CanReachOwnJob(this RecoveryState state, Crew crew) =>
        crew is not { Holding: { IsStarted: false } held, Trip: { } trip }
        || !state.Travel.HasClosures
        || trip.WorkFrom <= state.Now
        || state.Travel.CanReach(trip.From, state.Jobs[held.Component].Place);

    /// <summary>
    /// Why drives to and from the place go by the straight line; null if they go by road, or there are none.
    /// </summary>
    public static string? WhyOffRoad(this Case opening, Place? place)
    {
        if (
            opening.Roads is not { } map
            || place is null
            || opening.Settings.Travel.IsInstant
            || map.IsOnMainland(place)
        )
        {
            return null;
        }

        return map.Index.HasRoadNear(place)
            ? "on a piece of road that is cut off from the rest"
            : string.Create(CultureInfo.InvariantCulture, $"more than {SegmentIndex.MaxOffKm} km from any road");
    }

    public static string? OffRoadText(this Case opening, string id, Place? place) =>
        opening.WhyOffRoad(place) is { } cause
            ? $"{id} is {cause}, so its drives {(opening.Roads!.Snap(place!) is null ? "" : "to the rest ")}"
                + "go by the straight line."
            : null;

    /// <summary>
    /// Where the crew will be free. Unlike its place on the road, that stays the same while it drives.
    /// </summary>
    private static Place? BaseOf(this RecoveryState state, Crew crew)
    {
        if (crew.Holding is not { } held)
        {
            return crew.Place;
        }

        return (held.IsPinned || state.CanReachOwnJob(crew) ? state.Jobs[held.Component].Place : crew.Trip!.From)
            ?? crew.Place;
    }

    private static string Describe(RoadChanged closure) =>
        closure.Reason is null ? closure.Stretch.ToString() : $"{closure.Stretch} ({closure.Reason})";
}
