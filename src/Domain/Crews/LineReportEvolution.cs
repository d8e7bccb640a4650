using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>Keeps the reports from which <see cref="CrewsOnLine"/> follows. It changes no crew.</summary>
internal static class LineReportEvolution
{
    /// <summary>
    /// To forget that a crew was clear can only put it on a line, and only by a report that is very late.
    /// </summary>
    private const int ClearsKept = 20;

    /// <param name="before">The state before the entry, at the entry's time.</param>
    /// <param name="changed">At least the crews that have changed since then.</param>
    public static RecoveryState Evolve(RecoveryState before, RecoveryState state, Entry entry, List<CrewChange> changed)
    {
        if (!KeepsReports(state))
        {
            return state;
        }

        state = state.WithArrivalsKept(entry, before, changed);
        state = entry.Event switch
        {
            RepairStarted e => state.WithStart(e, entry.Time),
            CrewClear e => state.WithClear(e.Crew, e.Component, entry),

            // This is how a crew says that it is clear in programs that were written before crew.clear.
            AlertDismissed { Kind: AlertKind.CrewNotClear, Crew: { } crew } e => state.WithClear(
                crew,
                e.Component,
                entry
            ),
            _ => state,
        };
        return entry.Format.GuardsLines ? state.WithEnergizedNoted(entry, before) : state;
    }

    public static RecoveryState WithLineReportsMoved(this RecoveryState state, TimeSpan jump)
    {
        LineReport Moved(LineReport each) => each with { Time = each.Time + jump, SentAt = each.SentAt + jump };
        var reports = state.CrewsState.LineReports;
        var moved = reports.ToImmutableDictionary(crew => crew.Key, crew => crew.Value.ConvertAll(Moved));
        return state.With(state.CrewsState with { LineReports = moved });
    }

    /// <summary>With only what can still matter: what stands, and what may end a report that comes late.</summary>
    public static RecoveryState WithLineReport(this RecoveryState state, CrewId crew, LineReport report)
    {
        if (!KeepsReports(state))
        {
            return state;
        }

        var all = state.CrewsState.LineReports.GetValueOrDefault(crew, []).Add(report);
        var lastStart = all.Where(each => CrewsOnLine.IsKnownStart(state, each)).MaxBy(each => each.Time);
        var clears = all.Where(each => each.Kind == LineReportKind.Clear)
            .OrderByDescending(each => (each.Job is null, each.Time))
            .DistinctBy(each => each.Job)
            .Take(ClearsKept);
        ImmutableList<LineReport> kept =
        [
            .. CrewsOnLine.Standing(state, crew, all).Append(lastStart).OfType<LineReport>().Union(clears),
        ];
        return state.With(state.CrewsState with { LineReports = state.CrewsState.LineReports.SetItem(crew, kept) });
    }

    /// <summary>
    /// Of earlier formats only where switches may be closed. See <see cref="SecondFormat.Upgraded"/>.
    /// </summary>
    private static bool KeepsReports(RecoveryState state) =>
        state.Format.GuardsLines || state.Case.Network.HasZones;

    /// <summary>
    /// While a crew holds its job, its trip tells of its arrival. This keeps that when either changes.
    /// </summary>
    private static RecoveryState WithArrivalsKept(
        this RecoveryState state,
        Entry entry,
        RecoveryState before,
        List<CrewChange> changed
    )
    {
        var mayMoveJobs = !state.Case.Network.Components.IsEmpty && JobSites.MayChange(entry.Event, before);
        if (!mayMoveJobs && changed.Count == 0)
        {
            return state;
        }

        var next = state;
        foreach (var id in mayMoveJobs ? before.Crews.Keys : changed.Select(change => change.Crew.Id))
        {
            if (before.Crews.GetValueOrDefault(id) is not { Holding.Component: var job } was)
            {
                continue;
            }

            var crew = state.Crews[id];
            var isSameTrip = crew.Holding?.Component == job && crew.Trip == was.Trip;
            if (isSameTrip && (!mayMoveJobs || JobSites.Of(before, job).SequenceEqual(JobSites.Of(state, job))))
            {
                continue;
            }

            foreach (var arrival in CrewsOnLine.ArrivalsOf(before, was, LeftAt(was, entry, before)))
            {
                next = next.WithLineReport(was.Id, arrival with { Sites = JobSites.Of(before, job) });
            }
        }

        return next;
    }

    /// <summary>A crew knows its own report from its date on. It learns of any other only when Recovery does.</summary>
    private static DateTimeOffset LeftAt(Crew crew, Entry entry, RecoveryState before) =>
        entry.Event switch
        {
            AssignmentDeclined or RepairBlocked or RepairStarted or RepairCompleted
                when entry.Event.CrewNamed == crew.Id => entry.Time,
            _ => Progress.Later(before.Now, entry.Time),
        };

    private static RecoveryState WithClear(this RecoveryState state, CrewId crew, ComponentId? job, Entry entry)
    {
        var latest = CrewsOnLine.ReasonsFor(state, crew).Max(report => (DateTimeOffset?)report.Time);
        return state.WithLineReport(crew, LineReport.Clear(job, ReleaseTimes.Of(entry, state.Settings.Clock, latest)));
    }

    private static RecoveryState WithStart(this RecoveryState state, RepairStarted start, DateTimeOffset time)
    {
        var report = new LineReport(LineReportKind.Started, start.Component, time)
        {
            Sites = JobSites.Of(state, start.Component),
        };
        if (start.Crew is { } named)
        {
            return state.WithLineReport(named, report);
        }

        // Whose start it is, is a guess. So it clears nobody of another line.
        var holders = state.CrewsOn(state.OriginalOf(start.Component)).Where(crew => crew.Holding!.IsStarted);
        var crews = holders.Select(crew => crew.Id).ToList();
        crews.AddRange(crews.Count == 0 && state.Case.Network.HasZones ? [CrewsOnLine.Unnamed] : []);
        return crews.Aggregate(state, (next, crew) =>
            next.WithLineReport(crew, report with { Kind = LineReportKind.Arrived })
        );
    }

    /// <summary>
    /// <see cref="SupplyHistory"/> shows which sites have come live under a crew, but for two cases: a closing at the
    /// very time that the crew came, and a late report that is dated before it.
    /// </summary>
    private static RecoveryState WithEnergizedNoted(this RecoveryState state, Entry entry, RecoveryState before)
    {
        var isClosing = entry.Event is SwitchOperated { Open: false };
        var isLate = entry.Event.Type.ChangesSupply && entry.Time < before.Now;
        var mayFeed = entry.Event is SwitchOperated || state.Jobs.Count < before.Jobs.Count;
        if (!(isClosing || (isLate && mayFeed)) || state.Case.Network.Components.IsEmpty)
        {
            return state;
        }

        var crews = CrewsOnLine.Of(state).FindAll(each => isClosing || each.Since >= entry.Time);
        if (!crews.Exists(each => each.Components.Length > 0))
        {
            return state;
        }

        var wasLive = before.Energized();
        var isLive = state.Energized();
        var closedOnto = SwitchCheck.OfReport(before, state, entry)?.Crews ?? [];
        foreach (var each in crews)
        {
            var hasComeLive = each.Components.Any(index => isLive[index] && !wasLive[index]);
            if (each.EnergizedAt is null && (hasComeLive || closedOnto.Contains((each.Crew, each.Job))))
            {
                var report = new LineReport(LineReportKind.Arrived, each.Job, each.Since) { EnergizedAt = state.Now };
                state = state.WithLineReport(each.Crew, report);
            }
        }

        return state;
    }
}
