using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>What may damage a network, with all that is uncertain about it.</summary>
/// <param name="Draw">A hit for each component, by a seed. Any thread may call it.</param>
/// <param name="CurveOf">Whose curve a kind has; null if it is never damaged.</param>
internal sealed record Hazard(string Title, Func<long, IReadOnlyList<Hit>> Draw, Func<string, string?> CurveOf)
{
    /// <summary>Null unless its curve comes from past storms.</summary>
    public StormCurve? Fitted { get; init; }

    /// <summary>Null if no component has a <c>damage_chance</c>.</summary>
    public static Hazard? OfChances(Network network, DamageState state) =>
        network.Components.Any(part => part.Equipment.DamageChance is not null)
            ? new Hazard(
                "The case's damage_chance",
                seed => DamageDraw.ByChance(network, (part, _) => part.Equipment.DamageChance ?? 0, state, seed),
                _ => "damage_chance"
            )
            : null;

    public IEnumerable<Damage> DamageFor(long seed) =>
        Draw(seed).Where(hit => hit.State != DamageState.None).Select(hit => new Damage(hit.Component, hit.State));
}
