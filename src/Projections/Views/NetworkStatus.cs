using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>The figures of one network, such as power or water.</summary>
internal sealed record NetworkStatus(double CustomersOut, double CustomersTotal, double CustomerHours)
{
    /// <summary>By name. Power is always among them, and has the tickets and the probable outages.</summary>
    public static Dictionary<string, NetworkStatus> AllOf(RecoveryState state, Measures measures)
    {
        var probablyOut = DamageBelief.Of(state)?.CustomersProbablyOut ?? 0;
        NetworkStatus Of(string name, double customers)
        {
            var own = measures.Networks?[name] ?? measures;
            var customersOut = own.Curve[^1].CustomersOut + (name == Lifeline.Power ? probablyOut : 0);
            return new(customersOut, customers, own.CustomerHours);
        }

        return state.CustomersByNetwork().ToDictionary(each => each.Key, each => Of(each.Key, each.Value));
    }

    /// <summary>Power's customers whom an open switch would keep in the dark even with all repaired.</summary>
    public static double CustomersSwitchedOff(RecoveryState state)
    {
        var network = state.Case.Network;
        var isServed = network.BesidePower.IsEmpty ? [] : LifelineSupply.Of(network, PowerSupply.OpenSwitches(state));
        var others = network.BesidePower.Where(index => !isServed[index]).Sum(network.CustomersAt);
        return Math.Max(0, state.CountCustomersSwitchedOff() - others);
    }
}
