namespace Recovery.Domain;

/// <summary>The named parts of a territory. Names that differ only in their case are one area.</summary>
internal static class Areas
{
    public static StringComparer Comparer => StringComparer.OrdinalIgnoreCase;

    public static string? Read(Row row) => row.OptionalId("area");

    /// <summary>A ticket with none of its own has that of what it lies behind.</summary>
    public static string? AreaOf(this RecoveryState state, ComponentId id) =>
        state.Case.Network.Find(id) is { } component
            ? component.Area
            : state.WithAllBefore(id).Select(each => OwnAreaOf(state, each)).FirstOrDefault(area => area is not null);

    /// <summary>Those of the network, and of all tickets so far.</summary>
    public static List<string> AllIn(RecoveryState state) =>
        [
            .. state
                .Case.Network.Components.Select(component => component.Area)
                .Concat(state.JobsState.Facts.Values.Select(facts => facts.Order.Fields.Details.Area))
                .OfType<string>()
                .Distinct()
                .Order(StringComparer.Ordinal)
                .Distinct(Comparer),
        ];

    /// <summary>A ticket or a component, and then each that usually supplies it, the nearest first.</summary>
    public static IEnumerable<ComponentId> WithAllBefore(this RecoveryState state, ComponentId id)
    {
        var network = state.Case.Network;
        var seen = new HashSet<ComponentId>();
        ComponentId? next = id;
        while (next is { } current && seen.Add(current))
        {
            yield return current;
            if (network.Find(current) is null)
            {
                var order = state.OrderOf(current);
                next = order.MergedInto ?? order.Fields.Details.Parent ?? order.Fields.Details.At;
            }
            else
            {
                var supplier = network.Circuit.NormalSuppliers[network.IndexOf(current)];
                next = supplier < 0 ? null : network.Components[supplier].Id;
            }
        }
    }

    private static string? OwnAreaOf(RecoveryState state, ComponentId id) =>
        state.Case.Network.Find(id)?.Area ?? state.OrderOf(id).Fields.Details.Area;
}
