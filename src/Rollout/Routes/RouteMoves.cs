using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>Drafts the small moves of the local search: relocate, swap, reverse, and exchange tails.</summary>
internal sealed class RouteMoves(RouteModel model, RouteSet routes, NearSites near)
{
    /// <summary>Mostly one job moves, but at times a whole village.</summary>
    private static ReadOnlySpan<byte> Lengths => [1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 3, 4, 6, 10];

    /// <summary>Drafts a move that takes the visit somewhere else.</summary>
    /// <param name="random">64 random bits, from which all of the move's choices are cut.</param>
    /// <returns>False if the draw gives no move.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Draft(int visit, ulong random)
    {
        var bits = new RandomBits(random);
        var from = new Slot(routes.CrewOf(visit), routes.PositionOf(visit));
        var to = DrawSlot(visit, from, ref bits);
        if (from == to || to.Position < model.FirstOpen(to.Crew))
        {
            return false;
        }

        var kind = bits.Take(3);
        if (kind < 2)
        {
            return from.Crew == to.Crew ? Reverse(from, to) : ExchangeTails(from, to);
        }

        var isSwap = kind < 5;
        var own = StretchAt(from, Lengths[bits.Take(4)], bits.Take(2) == 0);
        var other = StretchAt(to, isSwap ? Lengths[bits.Take(4)] : 0, bits.Take(2) == 0);
        return Exchange(own, other);
    }

    /// <summary>Drafts the move of one visit to a slot. It may be one that has been taken out.</summary>
    public bool DraftRelocation(int visit, Slot to)
    {
        if (to.Position < model.FirstOpen(to.Crew))
        {
            return false;
        }

        if (routes.CrewOf(visit) == WorkableJobs.None)
        {
            routes.Draft(to.Crew, to.Position).Add(visit).Add(routes[to.Crew].Visits[to.Position..]);
            return true;
        }

        var from = new Slot(routes.CrewOf(visit), routes.PositionOf(visit));
        return from != to && Exchange(StretchAt(from, 1, false), StretchAt(to, 0, false));
    }

    /// <summary>
    /// Mostly next to a near job. Where work outweighs drives, a job belongs at the right time and not at the right
    /// place, so some slots are drawn by position alone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Slot DrawSlot(int visit, Slot from, ref RandomBits bits)
    {
        var job = model.JobOf[visit];
        var kind = bits.Take(4);
        var jobs = near.JobsNear(job);
        if (kind < 13 && jobs.Length > 0)
        {
            var neighbour = jobs[bits.Below(jobs.Length)];
            var crew = routes.CrewOf(neighbour);
            var position = kind < 11 ? routes.PositionOf(neighbour) + bits.Take(1) : bits.Below(routes[crew].Count + 1);
            return new Slot(crew, position);
        }

        if (kind == 13)
        {
            var crews = near.CrewsNear(job);
            var nearCrew = crews[bits.Below(crews.Length)];
            return new Slot(nearCrew, model.FirstOpen(nearCrew));
        }

        var anyCrew = bits.Below(model.Crews.Length);
        return new Slot(anyCrew, Math.Min(routes[anyCrew].Count, from.Position + bits.Take(2) - 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Stretch StretchAt(Slot start, int length, bool isReversed) =>
        new(start.Crew, start.Position, Math.Min(start.Position + length, routes[start.Crew].Count), isReversed);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Exchange(Stretch one, Stretch other)
    {
        var ones = routes[one.Crew].Visits;
        var others = routes[other.Crew].Visits;
        if (one.Crew != other.Crew)
        {
            routes
                .Draft(one.Crew, one.Start)
                .Add(others[other.Start..other.End], other.IsReversed)
                .Add(ones[one.End..]);
            routes
                .Draft(other.Crew, other.Start)
                .Add(ones[one.Start..one.End], one.IsReversed)
                .Add(others[other.End..]);
            return true;
        }

        var early = one.Start < other.Start ? one : other;
        var late = one.Start < other.Start ? other : one;
        if (early.End > late.Start || early.End == late.End)
        {
            return false;
        }

        routes
            .Draft(one.Crew, early.Start)
            .Add(ones[late.Start..late.End], late.IsReversed)
            .Add(ones[early.End..late.Start])
            .Add(ones[early.Start..early.End], early.IsReversed)
            .Add(ones[late.End..]);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ExchangeTails(Slot one, Slot other)
    {
        routes.Draft(one.Crew, one.Position).Add(routes[other.Crew].Visits[other.Position..]);
        routes.Draft(other.Crew, other.Position).Add(routes[one.Crew].Visits[one.Position..]);
        return true;
    }

    /// <summary>The visit then stands at the slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Reverse(Slot visit, Slot to)
    {
        var start = Math.Min(visit.Position, to.Position);
        var end = Math.Max(visit.Position + 1, to.Position);
        if (end - start < 2)
        {
            return false;
        }

        var visits = routes[visit.Crew].Visits;
        routes.Draft(visit.Crew, start).Add(visits[start..end], reversed: true).Add(visits[end..]);
        return true;
    }

    /// <summary>Consecutive visits of one route, perhaps none, and whether they turn round when they move.</summary>
    private readonly record struct Stretch(int Crew, int Start, int End, bool IsReversed);

    private struct RandomBits(ulong bits)
    {
        private const int BitsInShare = 16;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Take(int count)
        {
            var taken = (int)bits & ((1 << count) - 1);
            bits >>= count;
            return taken;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Below(int bound) => (int)(((long)Take(BitsInShare) * bound) >> BitsInShare);
    }
}

/// <summary>A position in a crew's route.</summary>
internal readonly record struct Slot(int Crew, int Position);
