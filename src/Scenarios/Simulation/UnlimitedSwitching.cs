using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>The bound on what switching can do: it takes no time, and knows no limits.</summary>
internal static class UnlimitedSwitching
{
    /// <summary>
    /// The case with every switch closed, and clearing a fault by itself. Nothing is left to propose.
    /// </summary>
    public static Case Of(Case opening)
    {
        var network = opening.Network;
        Component Ideal(Component component, int index) =>
            component with
            {
                Customers = network.CustomersAt(index),
                IsOpen = component.IsOpen && component.Equipment.Switch is null,
                Equipment = new Equipment
                {
                    IsProtective = component.Equipment is { IsProtective: true } or { Switch: not null },
                },
            };

        return opening with
        {
            Network = new Network(network.Components.Select(Ideal)),
        };
    }
}
