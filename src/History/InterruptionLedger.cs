using Recovery.Domain;

namespace Recovery.History;

/// <summary>
/// Shares the curve of customers out among loads, tickets and jobs. Each rise opens a span and each fall closes as many
/// customers, so that the spans add up to the curve.
/// </summary>
internal sealed class InterruptionLedger(
    FaultReach faults,
    InterruptionLog links,
    DateTimeOffset start,
    DateTimeOffset end
)
{
    /// <summary>Fewer customers than this are what is left of dividing.</summary>
    private const decimal Rounding = 1e-9m;

    private readonly Dictionary<ComponentId, Stack<OpenSpan>> open = [];
    private readonly List<OutageSpan> spans = [];

    /// <param name="changes">Those of each id in the order of time.</param>
    public List<OutageSpan> Of(IEnumerable<OutageChange> changes)
    {
        foreach (var change in changes)
        {
            Add(change);
        }

        foreach (var span in open.Values.SelectMany(stack => stack))
        {
            spans.Add(Closed(span, span.StillOut, null));
        }

        return spans;
    }

    private void Add(OutageChange change)
    {
        var time = Progress.Later(change.Time, start);
        var rises = change.Rises.AggregateBy(each => each.Id, 0m, (sum, each) => sum + each.Rise).ToList();
        var gross = rises.Sum(each => Math.Max(0, each.Value));
        var net = rises.Sum(each => each.Value);
        foreach (var (id, rise) in rises.Where(each => each.Value > Rounding))
        {
            open.TryAdd(id, []);
            open[id].Push(new OpenSpan(id, time, change.Job, Math.Max(0, net) / gross) { StillOut = rise });
        }

        foreach (var (id, rise) in rises.Where(each => each.Value < 0))
        {
            var left = Restore(id, -rise, time);
            while (left > Rounding && open.Count > 0)
            {
                left = Restore(CountedInPlaceOf(id, time), left, time);
            }
        }
    }

    /// <summary>Customers may lose power under one id, and get it back under another that they lie behind.</summary>
    private ComponentId CountedInPlaceOf(ComponentId id, DateTimeOffset time) =>
        open.Keys.MaxBy(other =>
            (links.AreLinked(id, other), faults.RepairAt(other, time)?.EndedAt <= time, open[other].Peek().From)
        );

    /// <returns>The customers who were not out there.</returns>
    private decimal Restore(ComponentId id, decimal customers, DateTimeOffset time)
    {
        while (customers > Rounding && open.TryGetValue(id, out var stack))
        {
            var last = stack.Peek();
            var restored = Math.Min(customers, last.StillOut);
            spans.Add(Closed(last, restored, time));
            customers -= restored;
            last.StillOut -= restored;
            if (last.StillOut <= Rounding)
            {
                stack.Pop();
            }

            if (stack.Count == 0)
            {
                open.Remove(id);
            }
        }

        return customers;
    }

    private OutageSpan Closed(OpenSpan span, decimal customers, DateTimeOffset? time)
    {
        var minutes = Math.Max(0, ((time ?? end) - span.From).TotalMinutes);
        var repair = faults.FirstFaultAt(span.Id, span.From, time)
            ?? faults.RepairAt(span.Id, span.From) switch
            {
                { Job.Ticket: not null } ticket => ticket,
                _ => span.Job is { } job ? faults.RepairAt(job, span.From) : null,
            };
        return new(span.Id, span.From, time, (double)(customers * span.NewShare), (double)customers * minutes, repair);
    }

    /// <param name="NewShare">Of those who had power until then.</param>
    private sealed record OpenSpan(ComponentId Id, DateTimeOffset From, ComponentId? Job, decimal NewShare)
    {
        public decimal StillOut { get; set; }
    }
}
