using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The kinds of component that an import gives to a network other than power.</summary>
internal static class LifelineKinds
{
    public const string Water = "water";
    public const string Pipe = "pipe";
    public const string Pump = "pump";
    public const string Valve = "valve";
    public const string Tank = "tank";
    public const string Reservoir = "reservoir";
    public const string Well = "well";

    private static readonly string[] OfWater = [Pump, Valve, Tank, Reservoir, Well];

    /// <summary>Replaces what a reader of power networks has made of the parts.</summary>
    public static void Assign(NetworkBuilder builder)
    {
        foreach (var part in builder.Parts)
        {
            part.Kind = KindOf(part, builder.Network);
            part.Equipment = Equipment.None;
            part.Kw = null;
        }

        var kinds = builder.Parts.Select(part => part.Kind).Distinct();
        builder.Assumed.Add($"The network is {builder.Network}, with the kinds {string.Join(", ", kinds)}.");
    }

    private static string KindOf(ImportedComponent part, string network)
    {
        if (!Kinds.BuiltIn.Contains(part.Kind))
        {
            return part.Kind;
        }

        var named = Array.Find(OfWater, kind => part.Type?.Contains(kind, StringComparison.OrdinalIgnoreCase) == true);
        return (network, part) switch
        {
            (Water, _) when named is not null => named,
            (_, { IsSource: false, Kind: Kinds.Bus or Kinds.Load }) => part.Kind,
            (_, { IsSource: false, IsNode: true, Customers: > 0 }) => Kinds.Load,
            (_, { IsNode: true }) => $"{network}_site",
            (Water, _) => Pipe,
            _ => $"{network}_link",
        };
    }
}
