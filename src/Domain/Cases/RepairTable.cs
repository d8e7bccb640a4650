using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Recovery.Domain;

/// <summary>The expected hours of work by kind of component and state of damage.</summary>
internal sealed class RepairTable(ImmutableDictionary<(string Kind, DamageState State), double> hours)
{
    private static readonly DamageState[] Damaged =
    [
        DamageState.Minor,
        DamageState.Moderate,
        DamageState.Extensive,
        DamageState.Complete,
    ];

    /// <summary>
    /// Table I of Sarkale et al., in hours. A ticket's 7 is the mean time on site in California's storm of January
    /// 2021.
    /// </summary>
    public static RepairTable Default { get; } =
        new(
            new (string Kind, double[] Hours)[]
            {
                (Domain.Kinds.Substation, [24, 72, 168, 720]),
                (Domain.Kinds.Transmission, [12, 24, 24, 48]),
                (Domain.Kinds.Distribution, [12, 24, 24, 24]),
                (Domain.Kinds.Ticket, [7, 7, 7, 7]),
            }
                .SelectMany(row =>
                    Damaged.Zip(row.Hours, (state, value) => KeyValuePair.Create((row.Kind, state), value))
                )
                .ToImmutableDictionary()
        );

    public IEnumerable<string> Kinds => hours.Keys.Select(key => key.Kind).Distinct().Order(StringComparer.Ordinal);

    public double TicketHours => Hours(Domain.Kinds.Ticket, DamageState.Moderate);

    /// <summary>What the table does not say of a kind is as for distribution.</summary>
    public double Hours(string kind, DamageState state) =>
        hours.TryGetValue((kind, state), out var value) ? value : hours[(Domain.Kinds.Distribution, state)];

    /// <summary>
    /// This table with the entries of <c>{kind: {state: hours}}</c> or <c>{kind: hours}</c> laid over it.
    /// </summary>
    public RepairTable With(JsonRow kinds) =>
        new(
            hours.SetItems(
                kinds.Names.SelectMany(name =>
                    Entries(kinds, name)
                        .Select(entry =>
                            KeyValuePair.Create((name.Trim().ToLowerInvariant(), entry.State), entry.Hours)
                        )
                )
            )
        );

    public RepairTable With(string kind, DamageState state, double expected) =>
        new(hours.SetItem((kind, state), expected));

    public JsonObject ToJson() =>
        new(
            Kinds.Select(kind =>
                KeyValuePair.Create<string, JsonNode?>(
                    kind,
                    Damaged
                        .Where(state => hours.ContainsKey((kind, state)))
                        .Aggregate(new JsonObject(), (states, state) =>
                            states.With(Words.Keyword(state), hours[(kind, state)])
                        )
                )
            )
        );

    private static IEnumerable<(DamageState State, double Hours)> Entries(JsonRow kinds, string kind)
    {
        if (kinds.Value(kind) is not { ValueKind: JsonValueKind.Object })
        {
            return kinds.Hours(kind) is { } all ? Damaged.Select(state => (state, all)) : [];
        }

        var states = kinds.Child(kind)!;
        var known = Damaged.Select(state => (Words.Keyword(state), state)).Append(Damage.Slight).ToDictionary();
        var entries = new List<(DamageState, double Hours)>();
        foreach (var name in states.Names)
        {
            if (!known.TryGetValue(name.Trim().ToLowerInvariant(), out var state))
            {
                states.Fault(name, $"{Words.Quote(name)} is not a state of damage. {Words.Suggest(name, known.Keys)}");
            }
            else if (states.Hours(name) is { } value)
            {
                entries.Add((state, value));
            }
        }

        // A ticket has no state, so one entry speaks for all tickets whichever state it stands under.
        return kind.Trim().Equals(Domain.Kinds.Ticket, StringComparison.OrdinalIgnoreCase) && entries is [var only]
            ? Damaged.Select(state => (state, only.Hours))
            : entries;
    }
}
