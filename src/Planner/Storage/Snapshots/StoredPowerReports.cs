using System.Collections.Immutable;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>Its names are short, since a snapshot may have a million.</summary>
internal readonly record struct StoredCustomer(DateTime? First, DateTime? Lost, DateTime? Confirmed, long N)
{
    public static StoredCustomer Of(CustomerReports said) =>
        new(said.FirstLostAt, said.LostAt, said.ConfirmedAt, said.Number);

    public CustomerReports ToReports() => new(First, Lost, Confirmed, N);
}

internal sealed record StoredLoad(Dictionary<string, StoredCustomer> Customers, DateTime? ConfirmedAt);

internal sealed record StoredPowerReports(
    Dictionary<ComponentId, StoredLoad> Loads,
    Dictionary<string, StoredCustomer> Unknown,
    Dictionary<string, ComponentId> NamedLoads,
    long Count,
    long CountAtEpoch,
    DateTimeOffset? FirstLostAt,
    DateTimeOffset? ChangedAt,
    Dictionary<ComponentId, long> TripNumbers,
    Dictionary<string, DateTimeOffset> FirstSigns
)
{
    /// <summary>Null for a recovery that has had none.</summary>
    public static StoredPowerReports? Of(PowerReportsState state) =>
        state == PowerReportsState.None
            ? null
            : new(
                state.Loads.ToDictionary(
                    load => load.Key,
                    load => new StoredLoad(Stored(load.Value.Customers), load.Value.ConfirmedAt)
                ),
                Stored(state.Unknown),
                state.NamedLoads.ToDictionary(),
                state.Count,
                state.CountAtEpoch,
                state.FirstLostAt,
                state.ChangedAt,
                state.TripNumbers.ToDictionary(),
                state.FirstSigns.ToDictionary()
            );

    public PowerReportsState ToState() =>
        new()
        {
            Loads = Loads.ToImmutableDictionary(
                load => load.Key,
                load => new LoadReports(Read(load.Value.Customers), load.Value.ConfirmedAt)
            ),
            Unknown = Read(Unknown),
            NamedLoads = NamedLoads.ToImmutableDictionary(),
            Count = Count,
            CountAtEpoch = CountAtEpoch,
            FirstLostAt = FirstLostAt,
            ChangedAt = ChangedAt,
            TripNumbers = TripNumbers.ToImmutableDictionary(),
            FirstSigns = FirstSigns.ToImmutableDictionary(),
        };

    private static Dictionary<string, StoredCustomer> Stored(ImmutableDictionary<string, CustomerReports> customers) =>
        customers.ToDictionary(each => each.Key, each => StoredCustomer.Of(each.Value));

    private static ImmutableDictionary<string, CustomerReports> Read(Dictionary<string, StoredCustomer> customers) =>
        customers.ToImmutableDictionary(each => each.Key, each => each.Value.ToReports());
}
