using Recovery.Domain;
using Recovery.History;

namespace Recovery.Projections;

/// <summary>The hours until a share of the customers had power for good; null if they never had.</summary>
/// <param name="OfAll">Counted against the customer base, as the threshold is.</param>
/// <param name="OfPeak">Counted against the most who were out at once.</param>
public sealed record Milestone(double Share, double? OfAll, double? OfPeak);

/// <summary>The reliability indices of IEEE 1366, for this one event.</summary>
/// <remarks>SAIDI, SAIFI and CAIDI count only sustained interruptions: those of more than five minutes.</remarks>
public sealed record Reliability(double SaidiMinutes, double Saifi, double? CaidiMinutes)
{
    /// <summary>Interruptions of five minutes or less, for each customer served.</summary>
    public double Maifi { get; init; }
}

/// <param name="Customers">One who lost power twice counts twice.</param>
internal readonly record struct InterruptionTotals(double Customers, double CustomerMinutes);

/// <summary>What happened in a past recovery.</summary>
public sealed class Audit
{
    /// <summary>Fewer customers than this are what is left of adding up fractions.</summary>
    private const double Rounding = 1e-6;

    private readonly EstimateScorer estimates = new();

    private readonly PublishedTimes published = new();
    private readonly DeviceTaskLog deviceTasks = new();
    private readonly Flaws flaws;
    private readonly SimpleTickets? simple;
    private readonly DateTimeOffset? until;
    private InterruptionLog interruptions = null!;
    private OutageHistory history = null!;

    /// <param name="steps">From the opening on.</param>
    /// <param name="flaws">Hears of what the log says that does not add up.</param>
    /// <param name="until">Where the audit ends, if not at the last event.</param>
    public Audit(IEnumerable<Step> steps, Flaws flaws, DateTimeOffset? until = null)
        : this(steps, flaws, until, null) { }

    /// <param name="simple">
    /// The part of the log that <paramref name="steps"/> leave out; null if they are whole.
    /// </param>
    internal Audit(IEnumerable<Step> steps, Flaws flaws, DateTimeOffset? until, SimpleTickets? simple)
    {
        this.flaws = flaws;
        this.simple = simple;
        this.until = until;
        foreach (var step in steps)
        {
            Add(step);
        }

        Measures = history.Measure(State, until ?? State.Now);
        CustomersInterrupted = Measures.Networks is null
            ? history.CustomersInterrupted
            : interruptions.CustomersInterrupted();
        var momentary = interruptions.Momentary(State.Start);
        if (simple is not null)
        {
            State = simple.AddedTo(State);
            Events += simple.Events;
            CustomersInterrupted += simple.CustomersInterrupted;
            momentary += simple.Momentary(State.Start);
            Work.Apart = new(simple.Outages, simple.Repairs(timedOnly: false), simple.Repairs(timedOnly: true));
            simple.ChangedCounts.ForEach(change => flaws.AddChangedCount(change.Ticket, change.From, change.To));
            Measures = With(simple, Measures, State.CustomersTotal) with
            {
                Networks = Measures.Networks?.SetItem(
                    Lifeline.Power,
                    With(simple, OfPower, State.CustomersByNetwork()[Lifeline.Power])
                ),
            };
        }

        Momentary = new InterruptionTotals(
            Math.Min((double)momentary.Customers, CustomersInterrupted),
            Math.Min(momentary.CustomerMinutes, 60 * OfPower.CustomerHours)
        );
        PeakCustomersOut = Measures.Curve.Max(point => point.CustomersOut);

        foreach (var id in until is null ? State.Jobs.Keys : [])
        {
            flaws.Add(Flaw.NeverEnded, id.Value);
        }
    }

    public RecoveryState State { get; private set; } = null!;

    /// <summary>What the planner knew just before its latest plan.</summary>
    public RecoveryState? BeforePlan { get; private set; }

    public Measures Measures { get; }

    /// <summary>Interruptions and the reliability indices count power alone.</summary>
    internal Measures OfPower => Measures.Networks?[Lifeline.Power] ?? Measures;

    public RepairLog Work { get; } = new();

    public int Events { get; private set; }

    public int Plans { get; private set; }

    /// <summary>How often a switch has changed its position.</summary>
    internal int SwitchOperations { get; private set; }

    public double PeakCustomersOut { get; }

    /// <summary>A customer who lost power twice counts twice.</summary>
    public double CustomersInterrupted { get; }

    /// <summary>The interruptions that ended within five minutes.</summary>
    internal InterruptionTotals Momentary { get; }

    /// <summary>All others, also those that have not ended.</summary>
    internal InterruptionTotals Sustained =>
        CustomersInterrupted - Momentary.Customers is > Rounding and var customers
            ? new(customers, (60 * OfPower.CustomerHours) - Momentary.CustomerMinutes)
            : default;

    public EstimatesHeld Estimates => estimates.Summarize();

    /// <summary>The repairs with the customers that each fault cuts off.</summary>
    internal FaultReach Faults => field ??= new FaultReach(State.Case.Network, Work.Repairs);

    /// <summary>They add up to <see cref="CustomersInterrupted"/> and the customer-hours.</summary>
    internal IReadOnlyList<OutageSpan> Outages =>
        field ??= new InterruptionLedger(Faults, interruptions, State.Start, End).Of(
            interruptions.Settled().Concat(simple?.Changes() ?? [])
        );

    internal IReadOnlyList<PublishedTime> Published =>
        field ??= published.IsEmpty ? [] : published.Judged(State, Outages, Work.Repairs, End);

    /// <summary>All that crews did, each stay at a job or a device by itself.</summary>
    internal IEnumerable<CrewTime> CrewTimes =>
        CrewTime.AtJobs(Work, State, End).Concat(deviceTasks.Until(State, End));

    /// <summary>An event may be dated a little ahead of the wall clock.</summary>
    private DateTimeOffset End => Progress.Later(until ?? State.Now, State.Start.AddHours(Measures.Curve[^1].Hours));

    /// <summary>Power's. Null where the log has only tickets, which do not say how many customers there are.</summary>
    public double? CustomerBase =>
        State.Case.Network is var network
        && network.Customers - network.BesidePower.Sum(network.CustomersAt) is > Rounding and var customers
            ? customers
            : State.Settings.CustomersTotal;

    public IReadOnlyList<Milestone> Milestones(double? customerBase) =>
        [
            .. new[] { 0.5, 0.8, 0.9, 1 }.Select(share => new Milestone(
                share,
                Measures.HoursTo(share, AllCustomers(customerBase)),
                Measures.HoursTo(share, PeakCustomersOut)
            )),
        ];

    public Reliability? Indices(double? customerBase) =>
        (customerBase ?? CustomerBase) is > 0 and var served
            ? new Reliability(
                Sustained.CustomerMinutes / served,
                Sustained.Customers / served,
                Sustained.Customers > 0 ? Sustained.CustomerMinutes / Sustained.Customers : null
            )
            {
                Maifi = Momentary.Customers / served,
            }
            : null;

    /// <param name="customerBase">Power's, if it is stated.</param>
    internal double AllCustomers(double? customerBase) =>
        customerBase + State.Case.Network.BesidePower.Sum(State.Case.Network.CustomersAt) ?? State.CustomersTotal;

    private Measures With(SimpleTickets tickets, Measures measures, double customers)
    {
        var curve = Measures.Sum(measures.Curve, tickets.Curve(State.Start));
        return Measures.Of(curve, (State.Now - State.Start).TotalHours, customers, State.Settings.Threshold);
    }

    private void Add(Step step)
    {
        var (before, entry, after) = step;
        State = after;
        interruptions ??= new InterruptionLog(after);
        history ??= new OutageHistory(after) { OnStep = interruptions.Add };
        interruptions.NoteLinksOf(entry.Event);
        history.Add(entry, after);
        Work.Add(step);
        estimates.Add(step);
        published.Add(step);
        deviceTasks.Add(step);
        switch (entry.Event)
        {
            case PlanIssued:
                Plans++;
                BeforePlan = before;
                return;
            case RecoveryOpened or EstimatesIssued:
                return;
            case SwitchOperated operated when after.Case.Network.Find(operated.Component) is { } part:
                SwitchOperations += before!.IsOpenSwitch(part) == after.IsOpenSwitch(part) ? 0 : 1;
                break;
            case RepairCompleted completed when before!.Jobs.Count == after.Jobs.Count:
                flaws.Add(
                    before.WasReported(completed.Component) ? Flaw.RepeatedCompletions : Flaw.CompletionsWithoutReport,
                    completed.Component.Value
                );
                break;
            case OutageReported { Ticket: var ticket }
                when before!.Jobs.Count == after.Jobs.Count
                    && before.Jobs.GetValueOrDefault(ticket.Component)?.Ticket is { } known
                    && known.Customers != ticket.Customers:
                flaws.AddChangedCount(ticket.Component, known.Customers, ticket.Customers);
                break;
        }

        Events++;
    }
}
