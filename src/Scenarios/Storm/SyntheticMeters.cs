using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>Made-up meters and addresses, so that a demo has customers whom a call taker can look up.</summary>
internal static class SyntheticMeters
{
    private static readonly string[] Trees =
        "Alder Ash Aspen Beech Birch Cedar Elm Fir Hazel Holly Larch Maple Oak Pine Rowan Spruce Willow".Split(' ');

    private static readonly string[] Ways = "Road Lane Drive Street Avenue Court Way Terrace Place Close".Split(' ');

    /// <summary>Each load has a street. Once the names run out, loads share one, 100 numbers apart.</summary>
    public static Meters For(Network network) =>
        new(
            from load in network.Components.Where(part => part.Customers > 0).Index()
            let street = $"{Trees[load.Index % Trees.Length]} {Ways[load.Index / Trees.Length % Ways.Length]}"
            let block = 100 * (load.Index / (Trees.Length * Ways.Length))
            from house in Enumerable.Range(1, (int)load.Item.Customers)
            select new CustomerMeter($"M{load.Index + 1}-{house}", load.Item.Id)
            {
                Address = $"{block + house} {street}",
            }
        );
}
