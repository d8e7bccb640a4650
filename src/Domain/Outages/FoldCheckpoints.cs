namespace Recovery.Domain;

/// <summary>
/// The state after so many steps of an outage's history, of which the last was at <paramref name="Time"/>.
/// </summary>
internal sealed record FoldCheckpoint(int Steps, DateTimeOffset Time, RecoveryState State);

/// <summary>
/// States from which a history can be folded again after a late report. They lie close together near the present and
/// ever further apart in the past, so few are kept, and a report costs about as much as it is late.
/// </summary>
internal sealed class FoldCheckpoints(RecoveryState opening)
{
    private const int MinStepsBetween = 32;

    private readonly List<FoldCheckpoint> kept = [new(0, DateTimeOffset.MinValue, opening)];

    public void Offer(FoldCheckpoint checkpoint)
    {
        if (checkpoint.Steps - kept[^1].Steps < MinStepsBetween)
        {
            return;
        }

        kept.Add(checkpoint);
        for (var index = kept.Count - 2; index > 0; index--)
        {
            var gapWithoutIt = kept[index + 1].Steps - kept[index - 1].Steps;
            if (gapWithoutIt <= checkpoint.Steps - kept[index + 1].Steps)
            {
                kept.RemoveAt(index);
            }
        }
    }

    /// <summary>The latest checkpoint before <paramref name="time"/>. Those after it are dropped.</summary>
    public FoldCheckpoint RewindToBefore(DateTimeOffset time)
    {
        kept.RemoveAll(checkpoint => checkpoint.Steps > 0 && checkpoint.Time >= time);
        return kept[^1];
    }
}
