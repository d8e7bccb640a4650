using Recovery.Domain;

namespace Recovery.History;

/// <summary>
/// The tickets of a log that were reported, perhaps begun, and completed, all by plain events. Such a ticket touches
/// nothing else in a recovery with no network and no crews, so an audit sums it up by itself, many times faster than
/// the whole state is folded. A property test holds the result to that of the fold.
/// </summary>
internal sealed class SimpleTickets
{
    private const int None = -1;

    private readonly Case opening;
    private readonly Func<int, LoggedEvent> eventAt;

    /// <summary>For each event, the next that names the same ticket.</summary>
    private readonly int[] next;

    /// <summary>What each event adds to the customers out; NaN for one that is left to the fold.</summary>
    private readonly double[] rises;

    /// <summary>The first event of each outage, and whether its start was reported.</summary>
    private readonly List<(int First, bool IsTimed)> outages = [];
    private int changesOfJobs;
    private decimal customersTotal;

    /// <param name="eventAt">Gives the events after the opening, in order.</param>
    public SimpleTickets(Case opening, int count, Func<int, LoggedEvent> eventAt)
    {
        this.opening = opening;
        this.eventAt = eventAt;
        next = new int[count];
        rises = new double[count];
        Array.Fill(rises, double.NaN);
        var isApart = opening.Network.Components.IsEmpty && opening.Crews.IsEmpty;
        foreach (var first in (isApart ? FirstEvents() : []).Where(IsSimple))
        {
            Add(first);
        }

        outages.Sort();
    }

    public int Events { get; private set; }

    public int Outages => outages.Count;

    public double CustomersInterrupted => rises.Where(rise => rise > 0).Sum();

    /// <summary>Each report that changed a ticket's count, with the count before it.</summary>
    public List<(ComponentId Ticket, double From, double To)> ChangedCounts { get; } = [];

    /// <summary>Is this event summed up here, and so to be left out of the fold?</summary>
    public bool Covers(int index) => !double.IsNaN(rises[index]);

    /// <param name="rest">The state after all the other events.</param>
    public RecoveryState AddedTo(RecoveryState rest)
    {
        var last = Array.FindLastIndex(rises, rise => !double.IsNaN(rise));
        return rest with
        {
            Now = last == None ? rest.Now : Progress.Later(eventAt(last).Time, rest.Now),
            Epoch = rest.Epoch + changesOfJobs,
            JobsState = rest.JobsState with { TicketCustomers = rest.JobsState.TicketCustomers + customersTotal },
        };
    }

    public Momentary Momentary(DateTimeOffset start)
    {
        var total = default(Momentary);
        var open = new OpenInterruptions();
        foreach (var (first, _) in outages)
        {
            var isOver = false;
            for (var index = first; !isOver; index = next[index])
            {
                var (time, plain, _) = eventAt(index);
                var rise = JobsState.Exact(rises[index]);
                if (rise > 0)
                {
                    open.Push(new Interruption(time, rise));
                }
                else
                {
                    total += open.End(-rise, time, start).Momentary;
                }

                isOver = plain.Kind == PlainKind.Completed;
            }

            open.Clear();
        }

        return total;
    }

    /// <summary>Each report and completion, in the order of time.</summary>
    public IEnumerable<OutageChange> Changes() =>
        from index in Enumerable.Range(0, rises.Length)
        where Covers(index) && rises[index] != 0
        let logged = eventAt(index)
        select new OutageChange(logged.Time, logged.Job, [new(logged.Plain.Ticket, JobsState.Exact(rises[index]))]);

    /// <summary>The customers out, after each report and completion.</summary>
    public IEnumerable<OutagePoint> Curve(DateTimeOffset start)
    {
        var customersOut = 0m;
        for (var index = 0; index < rises.Length; index++)
        {
            if (Covers(index) && eventAt(index) is { Plain.Kind: not PlainKind.Started, Time: var time })
            {
                customersOut += JobsState.Exact(rises[index]);
                yield return new OutagePoint(Math.Max(0, (time - start).TotalHours), (double)customersOut);
            }
        }
    }

    /// <summary>
    /// In the order of their reports. They are made when they are asked for, as few audits need them all.
    /// </summary>
    public IEnumerable<Repair> Repairs(bool timedOnly) =>
        outages.Where(outage => outage.IsTimed || !timedOnly).Select(outage => RepairFrom(outage.First));

    private static bool IsOfOneTicket(RecoveryEvent happened) =>
        happened switch
        {
            JobMerged or DamageReported => false,
            { FieldsGiven: { } fields } => !fields.Details.Linked.Any(),
            _ => happened is ClockAdvanced or { Job: not null },
        };

    /// <summary>Of each ticket; none if any event reaches beyond its own ticket.</summary>
    private List<int> FirstEvents()
    {
        var firsts = new List<int>();
        var latest = new Dictionary<ComponentId, int>(next.Length / 2);
        Array.Fill(next, None);
        for (var index = 0; index < next.Length; index++)
        {
            var logged = eventAt(index);
            if (logged.Other is { } other && !IsOfOneTicket(other))
            {
                return [];
            }

            if (logged.Job is not { } id)
            {
                continue;
            }

            if (latest.TryGetValue(id, out var earlier))
            {
                next[earlier] = index;
            }
            else
            {
                firsts.Add(index);
            }

            latest[id] = index;
        }

        return firsts;
    }

    private bool IsSimple(int first)
    {
        var isOpen = false;
        var last = DateTimeOffset.MinValue;
        for (var index = first; index != None; index = next[index])
        {
            var (time, plain, _) = eventAt(index);
            var fits = plain.Kind switch
            {
                PlainKind.Reported => time > last,
                PlainKind.Started => isOpen,
                PlainKind.Completed => isOpen && time > last,
                _ => false,
            };
            if (!fits)
            {
                return false;
            }

            isOpen = plain.Kind != PlainKind.Completed;
            last = time;
        }

        return !isOpen;
    }

    private void Add(int first)
    {
        var known = default(PlainEvent);
        var startedAt = default(DateTimeOffset?);
        var lastCount = 0.0;
        for (var index = first; index != None; index = next[index])
        {
            var (time, plain, _) = eventAt(index);
            var before = (known, startedAt);
            switch (plain.Kind)
            {
                case PlainKind.Reported when known.Kind == PlainKind.None:
                    outages.Add((index, false));
                    known = plain;
                    break;
                case PlainKind.Reported:
                    ChangedCounts.AddRange(
                        plain.Customers == known.Customers ? [] : [(plain.Ticket, known.Customers, plain.Customers)]
                    );
                    known = plain.Over(known);
                    break;
                case PlainKind.Started:
                    outages[^1] = outages[^1] with { IsTimed = true };
                    startedAt = time;
                    break;
                default:
                    lastCount = known.Customers;
                    known = default;
                    startedAt = null;
                    break;
            }

            rises[index] = known.Customers - before.known.Customers;
            changesOfJobs += before.Equals((known, startedAt)) ? 0 : 1;
            Events++;
        }

        customersTotal += JobsState.Exact(lastCount);
    }

    private Repair RepairFrom(int first)
    {
        var order = WorkOrder.None;
        var repair = default(Repair);
        for (var index = first; ; index = next[index])
        {
            var (time, plain, _) = eventAt(index);
            order = order.After(new JobEvent(new Stamp(time, default), plain.ToEvent()));
            if (order.OpenJob(plain.Ticket, opening) is not { } job)
            {
                repair!.EndedAt = time;
                repair.WorkHours = repair.HoursSinceStart;
                return repair;
            }

            repair ??= new Repair(job, Kinds.Ticket, first, time);
            repair.CountUntil(time);
            repair.Job = job;
        }
    }
}
