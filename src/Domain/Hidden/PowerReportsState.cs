using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>
/// What customers and meters have said of their power. It keeps each one's latest state and no list of reports, so a
/// flood of them costs no more memory than there are meters.
/// </summary>
internal sealed record PowerReportsState
{
    public static PowerReportsState None { get; } = new();

    public ImmutableDictionary<ComponentId, LoadReports> Loads { get; init; } = [];

    /// <summary>Meters that neither the case nor any report has given a load.</summary>
    public ImmutableDictionary<string, CustomerReports> Unknown { get; init; } = [];

    /// <summary>The loads that reports have given to meters which the case lacks.</summary>
    public ImmutableDictionary<string, ComponentId> NamedLoads { get; init; } = [];

    /// <summary>The reports that have told something new.</summary>
    public long Count { get; init; }

    /// <summary>The count at the last epoch.</summary>
    public long CountAtEpoch { get; init; }

    /// <summary>The date of the earliest <c>power.lost</c>.</summary>
    public DateTimeOffset? FirstLostAt { get; init; }

    /// <summary>When the last report, repair or move arrived. From then on silence tells more and more.</summary>
    public DateTimeOffset? ChangedAt { get; init; }

    /// <summary>For each device's latest trip, what <see cref="CustomerReports.Number"/> is for a report.</summary>
    public ImmutableDictionary<ComponentId, long> TripNumbers { get; init; } = [];

    /// <summary>By the id of a <c>damage.reported</c>, when customers' reports first pointed to it.</summary>
    public ImmutableDictionary<string, DateTimeOffset> FirstSigns { get; init; } = [];

    public List<string> FirstUnknownMeters(int most) => [.. Unknown.Keys.Order(StringComparer.Ordinal).Take(most)];

    public ComponentId? LoadOf(PowerReported report, Meters meters) =>
        report.Component
        ?? meters.Find(report.Meter!)?.Component
        ?? (NamedLoads.TryGetValue(report.Meter!, out var load) ? load : null);

    /// <summary>Is it the customer's latest report of its kind, sent again?</summary>
    public bool Has(BatchedReport each, Meters meters)
    {
        var (report, id, time) = each;
        var known = LoadOf(report, meters) is { } load
            ? Loads.GetValueOrDefault(load)?.Customers.GetValueOrDefault(report.Meter ?? LoadReports.NoMeter + id)
            : Unknown.GetValueOrDefault(report.Meter!);
        var knownAt = report.HasPower ? known?.ConfirmedAt : known?.LostAt;
        var isSameTime = time is null ? report.Meter is null : knownAt == time.Value.UtcDateTime;
        return knownAt is not null && isSameTime;
    }

    /// <param name="reports">Each with its time.</param>
    /// <returns>This very object if they tell nothing new.</returns>
    public PowerReportsState After(IEnumerable<BatchedReport> reports, Meters meters) =>
        reports.Aggregate(this, (state, each) => state.After(each, meters));

    /// <summary>With the reports of unknown meters applied where the case now has them.</summary>
    public PowerReportsState In(Meters meters) =>
        Unknown
            .Keys.Select(meters.Find)
            .OfType<CustomerMeter>()
            .Aggregate(this, (state, meter) => state.WithMeterAt(meter.Id, meter.Component));

    public PowerReportsState AtEpoch() => Count == CountAtEpoch ? this : this with { CountAtEpoch = Count };

    public PowerReportsState WithTripOf(ComponentId device) =>
        this with
        {
            Count = Count + 1,
            TripNumbers = TripNumbers.SetItem(device, Count + 1),
        };

    private PowerReportsState After(BatchedReport each, Meters meters)
    {
        var (report, id, time) = each;
        var said = CustomerReports.Of(report.HasPower, time!.Value, Count + 1);
        var state = this;
        if (report is { Meter: { } meter, Component: { } named } && meters.Find(meter) is null)
        {
            var isKnown = NamedLoads.TryGetValue(meter, out var earlier) && earlier == named;
            state = isKnown ? this : WithMeterAt(meter, named) with { NamedLoads = NamedLoads.SetItem(meter, named) };
        }

        var next = LoadOf(report, meters) is { } load
            ? state.With(load, report.Meter ?? LoadReports.NoMeter + id, said)
            : state.WithUnknown(report.Meter!, said);
        var isFirst = !report.HasPower && !(FirstLostAt <= time);
        return ReferenceEquals(next, state)
            ? state
            : next with
            {
                Count = Count + 1,
                FirstLostAt = isFirst ? time : FirstLostAt,
            };
    }

    private PowerReportsState With(ComponentId load, string key, CustomerReports said)
    {
        var known = Loads.GetValueOrDefault(load, LoadReports.None);
        var merged = known.With(key, said);
        return merged == known ? this : this with { Loads = Loads.SetItem(load, merged) };
    }

    private PowerReportsState WithUnknown(string meter, CustomerReports said)
    {
        var known = Unknown.GetValueOrDefault(meter);
        return known.With(said) == known ? this : this with { Unknown = Unknown.SetItem(meter, known.With(said)) };
    }

    private PowerReportsState WithMeterAt(string meter, ComponentId load) =>
        Unknown.TryGetValue(meter, out var said)
            ? With(load, meter, said) with
            {
                Unknown = Unknown.Remove(meter),
            }
            : this;
}
