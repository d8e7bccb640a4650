using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>Simulated annealing over a set of routes. It also keeps some moves that cost, fewer as it cools.</summary>
internal sealed class Annealing
{
    /// <summary>After so many draws the temperature falls, a hurry is heard, and one large move is made.</summary>
    private const int DrawsInStep = 256;

    /// <summary>
    /// How far a move may raise the cost, in temperatures: the quantiles of the exponential distribution.
    /// </summary>
    private static readonly float[] Allowances =
    [
        .. Enumerable.Range(0, 256).Select(stratum => (float)-Math.Log((stratum + 0.5) / 256)),
    ];

    private readonly RouteSet routes;
    private readonly RouteMoves moves;
    private readonly RuinAndRecreate ruin;

    public Annealing(RouteModel model, RouteSet routes, NearSites near)
    {
        this.routes = routes;
        moves = new RouteMoves(model, routes, near);
        ruin = new RuinAndRecreate(model, routes, near, moves);
    }

    public void Place(IEnumerable<int> newVisits)
    {
        foreach (var visit in newVisits)
        {
            ruin.MoveToBestSlot(visit);
        }
    }

    /// <param name="visits">Those from which moves begin. None may be settled.</param>
    /// <param name="temperature">At the start, in weighted customer-hours. It ends at zero.</param>
    /// <returns>False if it was stopped before its end.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run(int[] visits, long draws, double temperature, Dice dice, Func<bool> mayContinue)
    {
        var steps = Math.Max(1, draws / DrawsInStep);
        for (var step = 1; step <= steps; step++)
        {
            if (!mayContinue())
            {
                return false;
            }

            var left = 1 - ((double)step / steps);
            var now = (float)(temperature * left * left);
            for (var draw = 0; draw < DrawsInStep; draw++)
            {
                var random = dice.NextBits();
                var visit = visits[(int)(((random >> 32) * (ulong)visits.Length) >> 32)];
                TryMove(visit, dice.NextBits(), now * Allowances[(byte)random]);
            }

            ruin.Run(visits[dice.NextBelow(visits.Length)], now * Allowances[(byte)dice.NextBits()], ref dice);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void TryMove(int visit, ulong random, float allowedRise)
    {
        if (!moves.Draft(visit, random))
        {
            return;
        }

        if (routes.Try() < allowedRise)
        {
            routes.Keep();
        }
        else
        {
            routes.Drop();
        }
    }
}
