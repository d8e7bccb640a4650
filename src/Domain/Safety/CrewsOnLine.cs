using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>A crew that may be on the line at a job. The job may have ended, or be unknown.</summary>
/// <param name="Components">By their index in the network: all at which the job has been since then.</param>
/// <param name="EnergizedAt">See <see cref="LineReport.EnergizedAt"/>.</param>
internal sealed record CrewOnLine(
    CrewId Crew,
    ComponentId Job,
    DateTimeOffset Since,
    int[] Components,
    DateTimeOffset? EnergizedAt
);

/// <summary>
/// Who may be on a line. A crew is from its start, or from the end of its modelled drive. Whatever others do to its
/// job, it stays until a report of its own that is dated later: its completion of that job, <c>crew.clear</c>, or a
/// start elsewhere. Only dates count, so the order of arrival does not.
/// </summary>
internal static class CrewsOnLine
{
    /// <summary>Stands for those who started a job that nobody held, by a report that named no crew.</summary>
    public static readonly CrewId Unnamed = new("unnamed");

    /// <summary>By crew, and then by job.</summary>
    public static List<CrewOnLine> Of(RecoveryState state) =>
        [.. state.Crews.Keys.Union(state.CrewsState.LineReports.Keys).Order().SelectMany(crew => Of(state, crew))];

    public static IEnumerable<CrewOnLine> Of(RecoveryState state, CrewId id) =>
        ReasonsFor(state, id)
            .GroupBy(report => report.Job!.Value, (job, own) => OnLine(state, id, job, [.. own]))
            .OrderBy(each => each.Job);

    /// <summary>The jobs at which the crew may be on the line.</summary>
    public static List<ComponentId> JobsOf(RecoveryState state, CrewId id) =>
        [.. ReasonsFor(state, id).Select(report => report.Job!.Value).Distinct().Order()];

    /// <summary>When the crew is, or was, due at the job that it holds.</summary>
    public static DateTimeOffset DueAt(RecoveryState state, Crew crew)
    {
        var startedAt = crew.Holding!.IsStarted ? state.Jobs[crew.Holding.Component].StartedAt : null;
        return crew.Trip?.DueAt ?? startedAt ?? crew.AssignedAt ?? state.Start;
    }

    /// <summary>
    /// At the job that the crew holds. One that has kept it through a rest comes back with its shift.
    /// </summary>
    public static IEnumerable<LineReport> ArrivalsOf(RecoveryState state, Crew? crew, DateTimeOffset until)
    {
        if (crew?.Holding is not { Component: var job } || DueAt(state, crew) is var due && due > until)
        {
            yield break;
        }

        yield return new LineReport(LineReportKind.Arrived, job, due) { SentAt = crew.Trip?.SentAt };
        var back = crew.Hours is { IsAllDay: false } shift ? shift.LastStart(until, state.ShiftClock) : due;
        if (back > due)
        {
            yield return new LineReport(LineReportKind.Arrived, job, back) { SentAt = crew.Trip?.SentAt };
        }
    }

    /// <summary>The reports that still put the crew on a line.</summary>
    public static IEnumerable<LineReport> Standing(
        RecoveryState state,
        CrewId crew,
        ImmutableList<LineReport> reports
    ) =>
        reports.Where(report =>
            report.Kind != LineReportKind.Clear && !IsCompleted(state, crew, report) && !IsEnded(state, report, reports)
        );

    /// <summary>
    /// An id that nobody has reported may be a slip of the job's own, so a start there clears nothing.
    /// </summary>
    public static bool IsKnownStart(RecoveryState state, LineReport report) =>
        report is { Kind: LineReportKind.Started, Job: { } job }
        && (state.WasReported(state.OriginalOf(job)) || state.Case.Network.Find(job) is not null);

    /// <summary>
    /// Does a completion clear only a crew that it names? With no switch to close, one that names no crew is taken for
    /// that of the job's only one.
    /// </summary>
    public static bool NeedsReporter(RecoveryState state, ComponentId job) =>
        state.Case.Network.HasZones || state.OrderOf(job).Fields.Details.CrewsNeeded is not (null or 1);

    /// <summary>All that puts the crew on a line now. Work in another network than power does not.</summary>
    public static IEnumerable<LineReport> ReasonsFor(RecoveryState state, CrewId id)
    {
        var reports = state.CrewsState.LineReports.GetValueOrDefault(id, []);
        var atOwnJob = ArrivalsOf(state, state.Crews.GetValueOrDefault(id), state.Now);
        return Standing(state, id, reports)
            .Concat(atOwnJob.Where(arrival => !IsEnded(state, arrival, reports)))
            .Where(report => state.Case.Network.IsOfPower(report.Job!.Value));
    }

    private static CrewOnLine OnLine(RecoveryState state, CrewId crew, ComponentId job, List<LineReport> reports)
    {
        var since = reports.Min(report => report.Time);
        var sites = state.Case.Network.Components.IsEmpty
            ? []
            : reports.SelectMany(report => report.Sites).Union(JobSites.Since(state, job, since));
        var components = JobSites.ComponentsOf(state.Case.Network, sites);
        return new CrewOnLine(crew, job, since, components, reports.Max(report => report.EnergizedAt));
    }

    private static bool IsEnded(RecoveryState state, LineReport onLine, ImmutableList<LineReport> reports)
    {
        bool IsSameJob(LineReport other) => state.OriginalOf(other.Job!.Value) == state.OriginalOf(onLine.Job!.Value);
        bool Ends(LineReport later) =>
            later.Kind == LineReportKind.Clear
                ? later.Job is null || IsSameJob(later)
                : IsKnownStart(state, later) && !IsSameJob(later);

        return reports.Exists(report => report.Time > onLine.Time && Ends(report));
    }

    private static bool IsCompleted(RecoveryState state, CrewId crew, LineReport onLine)
    {
        var job = state.OriginalOf(onLine.Job!.Value);
        var needsNoName = !NeedsReporter(state, job);
        bool IsOwn(CrewId? named) => named == crew || crew == Unnamed || (named is null && needsNoName);

        return state
            .WithDuplicatesBearingOnSafety(job)
            .SelectMany(id => state.FactsOf(id).Events)
            .Where(each => each.Stamp.Time > (onLine.SentAt ?? onLine.Time))
            .Any(each => each.Event is RepairCompleted done && IsOwn(done.Crew));
    }
}
