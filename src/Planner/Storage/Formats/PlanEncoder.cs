using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// Encodes one recovery's plans in the order in which they are stored: the first whole, and most as changes.
/// </summary>
internal sealed class PlanEncoder
{
    /// <summary>
    /// A reader that begins in the middle reads back this far at most. With a plan after each event, the whole plans
    /// then take about a tenth of what the changes do.
    /// </summary>
    private const int MaxEntriesFromWhole = 200;

    private (Plan Plan, long Sequence)? previous;
    private long wholeAt;

    public EncodedEntry Encode(Entry entry)
    {
        EncodedEntry encoded;
        if (previous is var (plan, sequence) && entry.Sequence - wholeAt <= MaxEntriesFromWhole)
        {
            encoded = EncodedEntry.Of(PlanChanges.Between(plan, entry, sequence, wholeAt));
        }
        else
        {
            encoded = EncodedEntry.Compressed(entry);
            wholeAt = entry.Sequence;
        }

        previous = (((PlanIssued)entry.Event).Plan, entry.Sequence);
        return encoded;
    }
}
