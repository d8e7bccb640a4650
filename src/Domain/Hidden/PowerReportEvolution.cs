namespace Recovery.Domain;

/// <summary>What entries do to the <see cref="PowerReportsState"/>, and when that calls for a new plan.</summary>
internal static class PowerReportEvolution
{
    /// <summary>While silence still tells more and more, the plan is made again this often.</summary>
    private static readonly TimeSpan Review = TimeSpan.FromMinutes(15);

    /// <summary>After so many mean delays, all but 2% of the reports have come.</summary>
    private const int DelaysUntilSettled = 4;

    /// <summary>In a flood, a plan is due for each such share of all reports so far.</summary>
    private const double ShareForPlan = 0.02;

    /// <param name="before">At the entry's time.</param>
    /// <param name="state">With the entry's other facts.</param>
    public static RecoveryState Evolve(RecoveryState before, RecoveryState state, Entry entry)
    {
        var known = state.PowerReports;
        var next = entry.Event switch
        {
            PowerReported or PowerBatch => known.After(PowerEvents.ReportsIn(entry), state.Case.Meters),
            RecoveryAmended => known.In(state.Case.Meters),
            DeviceTripped trip when !before.IsOpenSwitch(state.Case.Network.Find(trip.Component)!) =>
                known.WithTripOf(trip.Component),
            DamageReported found when before.HiddenDamage is not null && Opens(before, state, found) =>
                WithFirstSign(before, entry, found.Damage.Component),
            _ => known,
        };
        var changesSupply = state.HiddenDamage is not null && entry.Event.Type.ChangesSupply;
        var isNews = changesSupply || !ReferenceEquals(next, known);
        return isNews ? state with { PowerReports = next with { ChangedAt = state.Now } } : state;
    }

    public static bool CallsForPlan(RecoveryState before, RecoveryState after, RecoveryEvent happened)
    {
        if (after.HiddenDamage is null)
        {
            return false;
        }

        var reports = after.PowerReports;
        return reports.Count - reports.CountAtEpoch > ShareForPlan * reports.Count
            || (happened.SwitchNamed is { } device && before.LogOf(device) != after.LogOf(device))
            || (NextReview(before) is { } due && before.Now < due && due <= after.Now);
    }

    /// <summary>Null once time alone no longer changes the belief.</summary>
    public static DateTimeOffset? NextReview(RecoveryState state)
    {
        if (state is not { HiddenDamage: { } settings, Plan.Basis.Time: var planned, IsClosed: false })
        {
            return null;
        }

        var settledAt = (state.PowerReports.ChangedAt ?? state.Start) + (DelaysUntilSettled * settings.ReportDelay);
        var reviewsPast = Math.Floor((state.Now - planned) / Review);
        return planned < settledAt + Review ? planned + ((Math.Max(0, reviewsPast) + 1) * Review) : null;
    }

    private static bool Opens(RecoveryState before, RecoveryState after, DamageReported found) =>
        !before.Jobs.ContainsKey(found.Damage.Component) && after.Jobs.ContainsKey(found.Damage.Component);

    private static PowerReportsState WithFirstSign(RecoveryState before, Entry entry, ComponentId damage)
    {
        var known = before.PowerReports;
        return FirstSigns.Of(before, damage) is { } time && time < entry.Time
            ? known with { FirstSigns = known.FirstSigns.SetItem(PowerEvents.IdOf(entry.Key), time) }
            : known;
    }
}
