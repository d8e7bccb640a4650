using System.Numerics;
using Recovery.Domain;
using Recovery.Grid;

namespace Recovery.Benchmarks;

/// <summary>
/// The fewest customer-hours for one crew where every line is a switch that takes no time: the best of all orders of
/// repair, with the best of all radial states at each stage, by branch and bound. For 64 buses and lines at most.
/// </summary>
internal sealed class ExactSwitching
{
    private readonly Case opening;
    private readonly LoadFlow flow;
    private readonly OperatingLimits limits;
    private readonly int[] buses;
    private readonly (int Index, ulong Ends)[] lines;
    private readonly bool[] isCut;
    private double mostFed;

    public ExactSwitching(Case opening)
    {
        this.opening = opening;
        flow = new LoadFlow(Network.Circuit);
        limits = new OperatingLimits(Network.Circuit, opening.Settings.Switching.MinVoltagePu);
        isCut = [.. Network.Components.Select(part => part.Kind != Kinds.Bus)];
        buses = [.. Enumerable.Range(0, isCut.Length).Where(index => !isCut[index])];
        lines =
        [
            .. Enumerable
                .Range(0, isCut.Length)
                .Except(buses)
                .Select(line => (line, MaskOf(Network.NeighboursOf(line).ToArray()))),
        ];
    }

    private Network Network => opening.Network;

    public double CustomerHours()
    {
        // Stages are sets of repairs that are done. A stage can feed all that an earlier one could.
        var damage = opening.Damage;
        var fed = new double[1 << damage.Length];
        var cost = new double[fed.Length];
        for (var stage = 0; stage < fed.Length; stage++)
        {
            var done = Enumerable.Range(0, damage.Length).Where(job => (stage >> job & 1) == 1).ToList();
            var broken = Enumerable
                .Range(0, damage.Length)
                .Except(done)
                .Select(job => Network.IndexOf(damage[job].Component));
            mostFed = done.Select(job => fed[stage ^ (1 << job)]).DefaultIfEmpty().Max();
            Grow(
                MaskOf(Network.Sources),
                broken.Aggregate(0ul, (mask, index) =>
                    mask | (1ul << Array.FindIndex(lines, line => line.Index == index))
                )
            );
            fed[stage] = mostFed;
            cost[stage] = done.Select(job =>
                    cost[stage ^ (1 << job)]
                    + ((Network.Customers - fed[stage ^ (1 << job)]) * damage[job].RepairHours!.Value)
                )
                .DefaultIfEmpty()
                .Min();
        }

        return cost[^1];
    }

    private void Grow(ulong live, ulong barred)
    {
        mostFed = Math.Max(mostFed, CustomersAt(live));
        var next = NextLine(live, barred);
        if (next < 0 || CustomersAt(Reach(live, barred)) <= mostFed)
        {
            return;
        }

        isCut[lines[next].Index] = false;
        if (flow.Solve(Network.Sources[0], isCut, limits) is FlowStatus.Solved or FlowStatus.NoData)
        {
            Grow(live | lines[next].Ends, barred);
        }

        isCut[lines[next].Index] = true;
        Grow(live, barred | (1ul << next));
    }

    private int NextLine(ulong live, ulong barred)
    {
        for (var line = 0; line < lines.Length; line++)
        {
            if ((barred >> line & 1) == 0 && BitOperations.PopCount(lines[line].Ends & live) == 1)
            {
                return line;
            }
        }

        return -1;
    }

    private ulong Reach(ulong live, ulong barred) =>
        NextLine(live, barred) is >= 0 and var next ? Reach(live | lines[next].Ends, barred) : live;

    private double CustomersAt(ulong mask)
    {
        var sum = 0.0;
        for (; mask != 0; mask &= mask - 1)
        {
            sum += Network.CustomersAt(buses[BitOperations.TrailingZeroCount(mask)]);
        }

        return sum;
    }

    private ulong MaskOf(IEnumerable<int> some) =>
        some.Aggregate(0ul, (mask, bus) => mask | (1ul << Array.IndexOf(buses, bus)));
}
