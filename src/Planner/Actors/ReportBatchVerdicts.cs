using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// Decides a batch of reports: a verdict and an epoch for each, and the state once the accepted ones are stored.
/// </summary>
internal sealed class ReportBatchVerdicts
{
    public ReportBatchVerdicts(RecoveryState? state, IEnumerable<Report> reports, WallClock wall)
    {
        State = state;
        foreach (var report in reports)
        {
            var verdict = Decide(report, wall);
            Verdicts.Add((report, verdict, State?.Epoch ?? 0));
        }
    }

    public RecoveryState? State { get; private set; }

    public List<(Report Report, Verdict Verdict, long Epoch)> Verdicts { get; } = [];

    public List<EncodedEntry> Entries { get; } = [];

    public Answer Answer => new([.. Verdicts.Select(outcome => outcome.Verdict)], State?.Epoch ?? 0);

    private Verdict Decide(Report report, WallClock wall)
    {
        try
        {
            var verdict = Decision.Decide(State, report, wall);
            if (verdict is not Accepted accepted)
            {
                return verdict;
            }

            // The state follows the entry as it will be read back, so one that could not be read is never stored.
            var encoded = EncodedEntry.Text(accepted.Entry);
            State = Evolution.Evolve(State, CloudEventJson.ReadEntry(encoded.Bytes));
            Entries.Add(encoded);
            return accepted with { Warning = accepted.Warning ?? WhyOverruled(State, report.Event) };
        }
        catch (Exception error)
        {
            // It would fail the same way on every retry, and hold up all that follows.
            return new Refused(Refusal.Invalid, $"The event could not be applied: {error.Message}");
        }
    }

    /// <summary>
    /// A dispatcher's event can lose to a report from a phone whose clock is ahead, and must not do so in silence.
    /// </summary>
    private static string? WhyOverruled(RecoveryState after, RecoveryEvent happened)
    {
        var holding = happened.CrewNamed is { } crew ? after.Crews.GetValueOrDefault(crew)?.Holding : null;
        var isOverruled = happened switch
        {
            AssignmentPinned pin => holding is not { IsPinned: true } || holding.Component != pin.Component,
            AssignmentUnpinned => holding is { IsPinned: true },
            AssignmentDeclined refusal => holding?.Component == refusal.Component,
            CrewAvailabilityChanged change => after.Crews[change.Crew].IsAvailable != change.Available,
            _ => false,
        };
        return isOverruled ? "It is stored, but has no effect: an event with a later time overrules it." : null;
    }
}
