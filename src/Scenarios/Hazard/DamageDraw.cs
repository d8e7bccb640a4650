using System.Text.Json.Serialization;
using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Scenarios;

/// <summary>The damage that a hazard does to one component.</summary>
/// <param name="PgaG">The shaking there; null where it is not known.</param>
public sealed record Hit(ComponentId Component, DamageState State, double? PgaG)
{
    /// <summary>The peak gust there in m/s, if the hazard is wind and the gust is known.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? GustMs { get; init; }

    /// <summary>That the hazard damages it at all. Null where the hazard there is not known.</summary>
    internal double? Chance { get; init; }
}

/// <summary>
/// Damage by chance. A component's luck depends on the seed and its id alone, so harder shaking never mends it.
/// </summary>
public static class DamageDraw
{
    /// <summary>A hit for each component. One whose shaking is not known is left undamaged.</summary>
    /// <exception cref="InvalidInputException">A kind outside the power network has no curve.</exception>
    public static IReadOnlyList<Hit> FromShaking(
        Network network,
        Func<Component, double?> pgaGAt,
        Fragilities fragilities,
        long seed
    )
    {
        fragilities.RequireCurves();
        return
        [
            .. from part in network.Components
            let pgaG = pgaGAt(part)
            let state = pgaG is { } known
                ? fragilities.For(part.Kind)?.Curves.StateAt(known, QuantileOf(part, seed))
                : null
            select new Hit(part.Id, state ?? DamageState.None, pgaG is null ? null : Math.Round(pgaG.Value, 4))
            {
                Chance = pgaG is null ? null : fragilities.For(part.Kind)?.Curves.ChanceAt(pgaG.Value) ?? 0,
            },
        ];
    }

    /// <summary>Exactly this share, rounded, of the components that can be damaged.</summary>
    public static IReadOnlyList<Hit> OfShare(
        Network network,
        double share,
        DamageState state,
        Fragilities fragilities,
        long seed
    )
    {
        var exposed = network.Components.Where(part => fragilities.For(part.Kind) is not null).ToList();
        var damaged = exposed
            .OrderBy(part => QuantileOf(part, seed))
            .Take((int)Math.Round(share * exposed.Count, MidpointRounding.AwayFromZero))
            .Select(part => part.Id)
            .ToHashSet();
        return
        [
            .. network.Components.Select(part => new Hit(
                part.Id,
                damaged.Contains(part.Id) ? state : DamageState.None,
                null
            )
            {
                Chance = fragilities.For(part.Kind) is null ? 0 : share,
            }),
        ];
    }

    /// <param name="chanceOf">Of a component, and its place in the network. Null where it is not known.</param>
    internal static IReadOnlyList<Hit> ByChance(
        Network network,
        Func<Component, int, double?> chanceOf,
        DamageState state,
        long seed
    ) =>
        [
            .. from part in network.Components.Index()
            let chance = chanceOf(part.Item, part.Index)
            let isHit = chance > 0 && QuantileOf(part.Item, seed) < chance
            select new Hit(part.Item.Id, isHit ? state : DamageState.None, null) { Chance = chance },
        ];

    private static double QuantileOf(Component part, long seed) =>
        new Dice(seed).For("damage").For(part.Id.Value).NextShare();
}
