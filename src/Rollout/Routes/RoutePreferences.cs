using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>
/// Small prices that settle near ties as people would want: a crew keeps the next job that it was shown, and a free
/// crew is given work.
/// </summary>
/// <param name="shownNext">Each crew's next job by the last plan, or none.</param>
/// <param name="priceOfChange">In weighted customer-hours, as is <paramref name="priceOfIdling"/>.</param>
internal sealed class RoutePreferences(RouteModel model, int[] shownNext, float priceOfChange, float priceOfIdling)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float PriceOf(Route route)
    {
        var first = model.FirstOpen(route.Crew);
        var next = first < route.Count ? model.JobOf[route.Visits[first]] : WorkableJobs.None;
        var shown = shownNext[route.Crew];
        return (shown == WorkableJobs.None || shown == next ? 0 : priceOfChange)
            + (route.Count == 0 ? priceOfIdling : 0);
    }
}
