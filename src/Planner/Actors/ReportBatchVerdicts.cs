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

            if (!isStopped && State is not null && PositionsFrom(reports, Verdicts.Count) is [_, ..] positions)
            {
                DecidePositions(positions, wall);
                continue;
            }

            var verdict = isStopped ? Refused.AfterFailedCondition : Decide(report, wall);
            Verdicts.Add((report, verdict, State?.Epoch ?? 0));
        }
    }

    public RecoveryState? State { get; private set; }

    public List<(Report Report, Verdict Verdict, long Epoch)> Verdicts { get; } = [];

    public List<EncodedEntry> Entries { get; } = [];

    /// <summary>All that were not refused, stored or not, with their times.</summary>
    public List<CrewPosition> Positions { get; } = [];

    public Answer Answer =>
        new([.. Verdicts.Select(outcome => outcome.Verdict)], State?.Epoch ?? 0) { Values = ValuesAfterAll() };

    /// <summary>Stores an entry that no report has asked for with the others.</summary>
    public void Add(Entry entry)
    {
        var isSmall = entry.Event is CrewsLocated { Only: not null };
        Entries.Add(isSmall ? EncodedEntry.Text(entry) : EncodedEntry.Compressed(entry));
        State = Evolution.Evolve(State, entry);
    }

    private static List<Report> PositionsFrom(List<Report> reports, int first) =>
        [
            .. reports
                .Skip(first)
                .TakeWhile(each => each is { Event: CrewsLocated, Condition: null } && each.By == reports[first].By),
        ];

    private static List<Report> FloodFrom(List<Report> reports, int first) =>
        [.. reports.Skip(first).TakeWhile(each => PowerEvents.MayBeBatched(each) && each.By == reports[first].By)];

    /// <summary>Each is judged alone, and those that are taken become one <c>power.batch</c>.</summary>
    private void DecideTogether(List<Report> flood, WallClock wall)
    {
        var verdicts = flood.ConvertAll(report => Decision.Decide(State, report, wall));
        if (verdicts.OfType<Accepted>().Select(accepted => accepted.Entry).ToList() is [_, ..] taken)
        {
            Add(PowerEvents.BatchOf(taken, State!.Settings.Clock));
        }

        foreach (var (report, verdict) in flood.Zip(verdicts))
        {
            var warning = verdict is Accepted ? EventWarnings.WarningOn((PowerReported)report.Event, State!) : null;
            var warned = warning is null ? verdict : ((Accepted)verdict).WithWarnings([warning]);
            Verdicts.Add((report, warned, State!.Epoch));
        }
    }

    /// <summary>Each crew's latest is stored if it tells enough, all in one entry. The rest are duplicates.</summary>
    private void DecidePositions(List<Report> reports, WallClock wall)
    {
        var verdicts = reports.ConvertAll(report => Decision.Decide(State, report, wall));
        var given = (
            from accepted in verdicts.OfType<Accepted>()
            from position in ((CrewsLocated)accepted.Entry.Event).DatedBy(accepted.Entry)
            select (Verdict: accepted, Position: position)
        ).ToList();
        Positions.AddRange(given.Select(each => each.Position));
        var kept = given
            .GroupBy(each => each.Position.Crew, (_, own) => own.OrderBy(each => each.Position.Time).Last())
            .Where(each => PositionEvolution.IsWorthStoring(State!, each.Position))
            .ToList();
        var entries = kept.ConvertAll(each => each.Verdict.Entry);
        if (entries is [{ Event: CrewsLocated { Only: not null } } only])
        {
            Add(only);
        }
        else if (entries.Count > 0)
        {
            var all = new CrewsLocated([.. kept.Select(each => each.Position)]);
            Add(Entry.InPlaceOf(entries, all, all.Positions.Max(each => each.Time)!.Value, State!.Settings.Clock));
        }

        var stored = kept.Select(each => each.Verdict).ToHashSet<Verdict>(ReferenceEqualityComparer.Instance);
        foreach (var (report, verdict) in reports.Zip(verdicts))
        {
            var isLeftOut = verdict is Accepted && !stored.Contains(verdict);
            Verdicts.Add((report, isLeftOut ? new Duplicate() : verdict, State!.Epoch));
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
