using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>
/// A route for every crew, with its cost. A move writes one or two drafts, tries them, and then keeps or drops them.
/// </summary>
internal sealed class RouteSet
{
    private const int None = WorkableJobs.None;

    private readonly RouteModel model;
    private readonly RoutePreferences preferences;
    private readonly RouteCost cost;
    private readonly VisitSchedule? schedule;
    private readonly Route[] routes;
    private readonly int[] crewOf;
    private readonly int[] positionOf;
    private readonly Route[] drafts = [new(0), new(0)];
    private int draftCount;
    private int visitsOut;
    private float rise;

    /// <param name="visits">For each crew. They must hold every visit once, and end in no deadlock.</param>
    public RouteSet(RouteModel model, int[][] visits, RoutePreferences preferences, VectorWidth width)
    {
        this.model = model;
        this.preferences = preferences;
        cost = RouteCost.Create(model, width);
        schedule = model.HasWaits ? new VisitSchedule(model) : null;
        routes = [.. visits.Select((own, crew) => new Route(crew).Add(own))];
        crewOf = new int[model.JobOf.Length];
        positionOf = new int[model.JobOf.Length];
        foreach (var route in routes)
        {
            Index(route);
            Cost += preferences.PriceOf(route);
        }

        if (schedule is not null)
        {
            Cost += cost.Try(schedule.Of(routes));
            cost.Keep();
            return;
        }

        foreach (var route in routes)
        {
            Cost += cost.Try(route, null);
            cost.Keep();
        }
    }

    /// <summary>The weighted customer-hours, with the prices of the <see cref="RoutePreferences"/>.</summary>
    public double Cost { get; private set; }

    public Route this[int crew] => routes[crew];

    /// <summary>None for a visit that has been taken out.</summary>
    public int CrewOf(int visit) => crewOf[visit];

    public int PositionOf(int visit) => positionOf[visit];

    public int[][] ToArrays() => Array.ConvertAll(routes, route => route.Visits.ToArray());

    /// <summary>
    /// Begins a new route for a crew, with the first <paramref name="count"/> visits of its present one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Route Draft(int crew, int count) => drafts[draftCount++].BeginAs(routes[crew], count);

    /// <summary>The rise in cost that the drafts would bring; infinite if they break a rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Try()
    {
        var one = drafts[0];
        var other = draftCount > 1 ? drafts[1] : null;
        if (model.HasRestrictions && !(IsAllowed(one) && (other is null || IsAllowed(other))))
        {
            rise = float.PositiveInfinity;
            return rise;
        }

        var delaysOthers =
            model.HasWaits && (RetimesAwaited(one) || (other is not null && RetimesAwaited(other)));
        rise = delaysOthers ? TryWithWaits() : cost.Try(one, other);
        rise += PriceRise(one) + (other is null ? 0 : PriceRise(other));
        return rise;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Keep()
    {
        cost.Keep();
        Cost += rise;
        SwapDrafts();
        foreach (var replaced in drafts.AsSpan(0, draftCount))
        {
            Index(routes[replaced.Crew]);
        }

        draftCount = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Drop()
    {
        if (float.IsFinite(rise))
        {
            cost.Undo();
        }

        draftCount = 0;
    }

    /// <summary>Is it neither settled nor awaited, and before no visit that is awaited?</summary>
    public bool CanTakeOut(int visit) =>
        positionOf[visit] >= model.FirstOpen(crewOf[visit])
        && !(model.HasWaits && HasAwaited(routes[crewOf[visit]].Visits[positionOf[visit]..]));

    /// <summary>Until it is put back its job keeps its finish, and no awaited visit can be retimed.</summary>
    public void TakeOut(int visit)
    {
        var route = routes[crewOf[visit]];
        Draft(route.Crew, positionOf[visit]).Add(route.Visits[(positionOf[visit] + 1)..]);
        Try();
        Keep();
        crewOf[visit] = None;
        visitsOut++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool RetimesAwaited(Route draft) => HasAwaited(draft.Visits[draft.FirstChange..]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasAwaited(ReadOnlySpan<int> visits)
    {
        foreach (var visit in visits)
        {
            if (model.IsAwaited[visit])
            {
                return true;
            }
        }

        return false;
    }

    private float TryWithWaits()
    {
        if (visitsOut > 0 || !model.MovesAwaitedVisits)
        {
            return float.PositiveInfinity;
        }

        SwapDrafts();
        var stops = schedule!.Of(routes);
        SwapDrafts();
        return stops.IsEmpty ? float.PositiveInfinity : cost.Try(stops);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float PriceRise(Route draft) =>
        draft.FirstChange > 1 ? 0 : preferences.PriceOf(draft) - preferences.PriceOf(routes[draft.Crew]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SwapDrafts()
    {
        for (var index = 0; index < draftCount; index++)
        {
            var draft = drafts[index];
            drafts[index] = routes[draft.Crew];
            routes[draft.Crew] = draft;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsAllowed(Route draft)
    {
        foreach (var visit in draft.Visits[Math.Max(draft.FirstChange, model.FirstOpen(draft.Crew))..])
        {
            if (!model.MayTake(draft.Crew, model.JobOf[visit]))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Index(Route route)
    {
        var visits = route.Visits;
        for (var position = route.FirstChange; position < visits.Length; position++)
        {
            visitsOut -= crewOf[visits[position]] == None ? 1 : 0;
            crewOf[visits[position]] = route.Crew;
            positionOf[visits[position]] = position;
        }
    }
}
