namespace Recovery.Domain;

/// <summary>
/// A fast count of the customers at dark loads who are on an open ticket too, by the rule of
/// <see cref="TicketNesting"/>. Only the part of a feeder whose tickets have changed is shared out again. Each array
/// has a value for each component.
/// </summary>
internal sealed class LoadOverlap(Network network)
{
    /// <summary>The customers whom tickets have at or behind each component that any has named.</summary>
    private readonly Dictionary<int, decimal> claims = [];
    private readonly HashSet<int> changed = [];
    private readonly double[] claimed = new double[network.Components.Length];
    private readonly double[] unclaimed = new double[network.Components.Length];
    private readonly int[]?[] feeders = new int[]?[network.Components.Length];

    /// <summary>The overlap of each part, at its highest component.</summary>
    private readonly decimal[] counted = new decimal[network.Components.Length];
    private bool[] energized = [];
    private double[] darkBehind = [];
    private decimal overlap;

    public void Add(int component, decimal customers)
    {
        claims[component] = claims.GetValueOrDefault(component) + customers;
        claimed[component] = (double)claims[component];
        changed.Add(component);
    }

    /// <param name="power">The same array for as long as it holds.</param>
    public double Given(bool[] power)
    {
        if (claims.Count == 0)
        {
            return 0;
        }

        if (power != energized)
        {
            energized = power;
            darkBehind = network.Feeders.SumBehind(index => power[index] ? 0 : network.CustomersAt(index));
            changed.UnionWith(claims.Keys);
            Array.Clear(counted);
            overlap = 0;
        }

        foreach (var top in changed.Select(HighestClaimed).Distinct().Where(top => darkBehind[top] > 0))
        {
            ShareOut(top);
        }

        changed.Clear();
        return (double)overlap;
    }

    private int HighestClaimed(int component) => network.Feeders.AtAndAbove(component).Last(claims.ContainsKey);

    private int[] AtAndBehind(int component) => feeders[component] ??= [.. network.Feeders.AtAndBehind(component)];

    /// <summary>The tickets that are furthest out take their customers first.</summary>
    private void ShareOut(int top)
    {
        var feeder = AtAndBehind(top);
        var dark = 0.0;
        for (var place = feeder.Length - 1; place >= 0; place--)
        {
            var component = feeder[place];
            Count(component, 0);
            unclaimed[component] = network.CustomersAt(component);
            dark += claimed[component] > 0 ? TakeFromLoads(component) : 0;
        }

        Count(top, JobsState.Exact(dark));
    }

    /// <returns>How many of the customers who are taken have no power.</returns>
    private double TakeFromLoads(int component)
    {
        var loads = AtAndBehind(component);
        var left = claimed[component];
        var dark = 0.0;
        for (var place = 0; place < loads.Length && left > 0; place++)
        {
            var taken = Math.Min(left, unclaimed[loads[place]]);
            unclaimed[loads[place]] -= taken;
            left -= taken;
            dark += energized[loads[place]] ? 0 : taken;
        }

        return dark;
    }

    private void Count(int top, decimal customers)
    {
        if (counted[top] != customers)
        {
            overlap += customers - counted[top];
            counted[top] = customers;
        }
    }
}
