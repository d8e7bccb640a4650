using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>
/// The large move of the search: takes out a group of near jobs, and puts each back where it costs least.
/// </summary>
internal sealed class RuinAndRecreate(RouteModel model, RouteSet routes, NearSites near, RouteMoves moves)
{
    private const int None = WorkableJobs.None;
    private const int MinTakenOut = 3;
    private const int MaxTakenOut = 10;

    /// <summary>A visit is tried before and after so many of the nearest jobs.</summary>
    private const int NeighboursTried = 6;

    private const int CrewsTried = 2;

    /// <summary>Where each visit stood, in the order in which they were taken out.</summary>
    private readonly List<(int Visit, Slot Slot)> takenOut = new(MaxTakenOut);

    /// <summary>Leaves the routes as they were, if their cost would rise by more than is allowed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int visit, double allowedRise, ref Dice dice)
    {
        if (!routes.CanTakeOut(visit))
        {
            return;
        }

        var before = routes.Cost;
        var count = MinTakenOut + dice.NextBelow(MaxTakenOut - MinTakenOut + 1);
        takenOut.Clear();
        TakeOut(visit);
        foreach (var neighbour in near.JobsNear(visit))
        {
            if (takenOut.Count < count && routes.CanTakeOut(neighbour))
            {
                TakeOut(neighbour);
            }
        }

        Span<int> order = stackalloc int[takenOut.Count];
        for (var index = 0; index < order.Length; index++)
        {
            order[index] = index;
        }

        dice.Shuffle(order, order.Length);
        foreach (var index in order)
        {
            var (each, was) = takenOut[index];
            MoveToBestSlot(each, was with { Position = Math.Min(was.Position, routes[was.Crew].Count) });
        }

        if (routes.Cost > before + allowedRise)
        {
            Restore();
        }
    }

    /// <summary>For a visit that is new, and was only added to the end of some route.</summary>
    public void MoveToBestSlot(int visit) =>
        MoveToBestSlot(visit, new Slot(routes.CrewOf(visit), model.FirstOpen(routes.CrewOf(visit))));

    /// <param name="sure">A slot of a crew that may take the visit.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveToBestSlot(int visit, Slot sure)
    {
        var job = model.JobOf[visit];
        var best = (Rise: routes.CrewOf(visit) == None ? float.PositiveInfinity : 0, Slot: default(Slot?));
        Consider(visit, sure, ref best);
        var tried = 0;
        foreach (var neighbour in near.JobsNear(job))
        {
            if (routes.CrewOf(neighbour) is not None and var crew && tried++ < NeighboursTried)
            {
                Consider(visit, new Slot(crew, routes.PositionOf(neighbour)), ref best);
                Consider(visit, new Slot(crew, routes.PositionOf(neighbour) + 1), ref best);
            }
        }

        var crews = near.CrewsNear(job);
        foreach (var crew in crews.AsSpan(0, Math.Min(CrewsTried, crews.Length)))
        {
            Consider(visit, new Slot(crew, model.FirstOpen(crew)), ref best);
        }

        if (best.Slot is { } slot)
        {
            Move(visit, slot);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Consider(int visit, Slot slot, ref (float Rise, Slot? Slot) best)
    {
        if (moves.DraftRelocation(visit, slot))
        {
            var rise = routes.Try();
            routes.Drop();
            best = rise < best.Rise ? (rise, slot) : best;
        }
    }

    private void Move(int visit, Slot slot)
    {
        moves.DraftRelocation(visit, slot);
        routes.Try();
        routes.Keep();
    }

    private void TakeOut(int visit)
    {
        takenOut.Add((visit, new Slot(routes.CrewOf(visit), routes.PositionOf(visit))));
        routes.TakeOut(visit);
    }

    private void Restore()
    {
        foreach (var (visit, _) in takenOut)
        {
            routes.TakeOut(visit);
        }

        for (var index = takenOut.Count - 1; index >= 0; index--)
        {
            Move(takenOut[index].Visit, takenOut[index].Slot);
        }
    }
}
