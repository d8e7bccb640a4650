using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// Decides a batch of reports: a verdict and an epoch for each, and the state once the accepted ones are stored.
/// </summary>
internal sealed class ReportBatchVerdicts
{
    /// <summary>So many customers' reports in a row are stored as one entry.</summary>
    private const int MinInFlood = 20;

    public ReportBatchVerdicts(RecoveryState? state, IEnumerable<Report> batch, WallClock wall)
    {
        var reports = batch.ToList();
        State = state;
        while (Verdicts.Count < reports.Count)
        {
            var report = reports[Verdicts.Count];
            var isStopped = report.FollowsPrevious && Verdicts is [.., (_, Refused { Changed: not null }, _)];
            if (!isStopped && State is not null && FloodFrom(reports, Verdicts.Count) is { Count: >= MinInFlood } flood)
            {
                DecideTogether(flood, wall);
                continue;
            }

            var verdict = isStopped ? Refused.AfterFailedCondition : Decide(report, wall);
            Verdicts.Add((report, verdict, State?.Epoch ?? 0));
        }
    }

    public RecoveryState? State { get; private set; }

    public List<(Report Report, Verdict Verdict, long Epoch)> Verdicts { get; } = [];

    public List<EncodedEntry> Entries { get; } = [];

    public Answer Answer =>
        new([.. Verdicts.Select(outcome => outcome.Verdict)], State?.Epoch ?? 0) { Values = ValuesAfterAll() };

    private static List<Report> FloodFrom(List<Report> reports, int first) =>
        [.. reports.Skip(first).TakeWhile(each => PowerEvents.MayBeBatched(each) && each.By == reports[first].By)];

    /// <summary>Each is judged alone, and those that are taken become one <c>power.batch</c>.</summary>
    private void DecideTogether(List<Report> flood, WallClock wall)
    {
        var verdicts = flood.ConvertAll(report => Decision.Decide(State, report, wall));
        if (verdicts.OfType<Accepted>().Select(accepted => accepted.Entry).ToList() is [_, ..] taken)
        {
            var batch = PowerEvents.BatchOf(taken, State!.Settings.Clock);
            Entries.Add(EncodedEntry.Compressed(batch));
            State = Evolution.Evolve(State, batch);
        }

        foreach (var (report, verdict) in flood.Zip(verdicts))
        {
            var warning = verdict is Accepted ? EventWarnings.WarningOn((PowerReported)report.Event, State!) : null;
            var warned = warning is null ? verdict : ((Accepted)verdict).WithWarnings([warning]);
            Verdicts.Add((report, warned, State!.Epoch));
        }
    }

    private Condition? ValuesAfterAll()
    {
        var named = Verdicts.SelectMany(outcome => outcome.Report.Condition?.Values ?? []).ToList();
        return State is null || named.Count == 0 ? null : new Condition(named).AsIn(State);
    }

    /// <summary>
    /// Warning that there is no such alert takes a look at all alerts. For each of hundreds that are dismissed
    /// together, that would hold up the recovery for seconds.
    /// </summary>
    private bool ContinuesDismissals(Report report) =>
        report is { FollowsPrevious: true, Event: AlertDismissed { Kind: var kind } }
        && !Alerts.IsOfLine(kind)
        && Verdicts is [.., ({ Event: AlertDismissed previous }, _, _)]
        && previous.Kind == kind;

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
            var entry = CloudEventJson.ReadEntry(encoded.Bytes);
            var next = Evolution.Evolve(State, entry);
            var warned = State is null || ContinuesDismissals(report)
                ? accepted
                : accepted.WithWarnings(EventWarnings.Of(State, next, entry)) with
                {
                    IsWithoutEffect = EventEffect.IsNone(State, next, entry),
                };
            State = next;
            Entries.Add(encoded);
            return warned;
        }
        catch (Exception error)
        {
            // It would fail the same way on every retry, and hold up all that follows.
            return new Refused(Refusal.Invalid, $"The event could not be applied: {error.Message}");
        }
    }
}
