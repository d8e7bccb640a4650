using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>What one customer has said. The times are the same in any order of arrival, and with any repeats.</summary>
/// <param name="Number">Of the first report of this outage to arrive. It gives a probable outage its id.</param>
internal readonly record struct CustomerReports(
    DateTime? FirstLostAt,
    DateTime? LostAt,
    DateTime? ConfirmedAt,
    long Number
)
{
    /// <summary>Of two reports with one date, that of power holds: a meter must have lost it to say so.</summary>
    public bool IsOut => LostAt is not null && !(ConfirmedAt >= LostAt);

    public static CustomerReports Of(bool hasPower, DateTimeOffset time, long number) =>
        hasPower ? new(null, null, time.UtcDateTime, 0) : new(time.UtcDateTime, time.UtcDateTime, null, number);

    public CustomerReports With(CustomerReports other) =>
        new(
            FirstLostAt is null || other.FirstLostAt < FirstLostAt ? other.FirstLostAt : FirstLostAt,
            LostAt is null || other.LostAt > LostAt ? other.LostAt : LostAt,
            ConfirmedAt is null || other.ConfirmedAt > ConfirmedAt ? other.ConfirmedAt : ConfirmedAt,
            IsOut || !(other.LostAt > LostAt.GetValueOrDefault()) ? Number : other.Number
        );

    /// <summary>The earliest report that is known to be of an outage which began after that time.</summary>
    public DateTime OutSince(DateTime after) =>
        FirstLostAt > after && !(ConfirmedAt >= FirstLostAt) ? FirstLostAt.Value : LostAt!.Value;
}

/// <summary>The reports of one load's customers, by meter. One with no meter stands under its event's id.</summary>
internal sealed class LoadReports(ImmutableDictionary<string, CustomerReports> customers, DateTime? confirmedAt)
{
    /// <summary>Begins the key of a customer with no meter. No id from outside holds a control character.</summary>
    public const char NoMeter = '\t';

    private IndexInNetwork? known;

    public static LoadReports None { get; } = new([], null);

    public ImmutableDictionary<string, CustomerReports> Customers => customers;

    /// <summary>When the load was last known to have power.</summary>
    public DateTime? ConfirmedAt => confirmedAt;

    /// <summary>Kept, since the belief is renewed far more often than one load changes.</summary>
    public CustomerReports[] Out => field ??= [.. customers.Values.Where(customer => customer.IsOut)];

    /// <summary>Kept for the same reason: looking up 200,000 ids took half of a renewal.</summary>
    public int IndexIn(Network network, ComponentId load) =>
        (known?.Network == network ? known : known = new(network, network.IndexOf(load))).Index;

    /// <returns>This very object if the report tells nothing new.</returns>
    public LoadReports With(string key, CustomerReports said)
    {
        var earlier = customers.GetValueOrDefault(key);
        var merged = earlier.With(said);
        var confirmed = confirmedAt is null || said.ConfirmedAt > confirmedAt ? said.ConfirmedAt : confirmedAt;

        // A confirmation with no meter is about the load alone.
        if (key[0] == NoMeter && said.LostAt is null)
        {
            return confirmed == confirmedAt ? this : new(customers, confirmed);
        }

        return merged == earlier ? this : new(customers.SetItem(key, merged), confirmed) { known = known };
    }

    private sealed record IndexInNetwork(Network Network, int Index);
}
