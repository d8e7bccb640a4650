using System.Runtime.CompilerServices;

namespace Recovery.Domain;

/// <summary>
/// The alerts on crews that may be on a line. Each follows from <see cref="CrewsOnLine"/>, and so lasts until the crew
/// is clear. A recovery whose last entry is of an earlier format has none, and shows those that it has stored.
/// </summary>
internal sealed class LineAlerts
{
    /// <summary>The board, every phone and every push ask of the same state.</summary>
    private static readonly ConditionalWeakTable<RecoveryState, LineAlerts> Known = [];

    private readonly RecoveryState state;

    private LineAlerts(RecoveryState state) => this.state = state;

    private bool IsOfEarlierFormat => !state.Format.GuardsLines;

    private ILookup<CrewId?, Alert> ByCrew =>
        field ??= AlertsOn(IsOfEarlierFormat ? [] : CrewsOnLine.Of(state)).ToLookup(alert => alert.Crew);

    public static LineAlerts In(RecoveryState state) => Known.GetValue(state, known => new LineAlerts(known));

    /// <param name="ending">How the job has ended, as the start of a sentence.</param>
    public static Alert NotClear(CrewId crew, ComponentId job, string ending, DateTimeOffset since) =>
        new(AlertKind.CrewNotClear, since, $"{ending}, and may be live. {crew} must get clear, and confirm it.")
        {
            Component = job,
            Crew = crew,
        };

    public IEnumerable<Alert> All() => ByCrew.SelectMany(alerts => alerts);

    /// <summary>The gravest first.</summary>
    public IEnumerable<Alert> Of(CrewId crew) =>
        IsOfEarlierFormat ? state.AlertLog.NotClear.Values.Where(alert => alert.Crew == crew) : ByCrew[crew];

    /// <summary>What the crew must hear before anything else: that its line may be live. Null if it is not.</summary>
    public Alert? WarningFor(CrewId crew) => Of(crew).FirstOrDefault(alert => alert.Kind != AlertKind.ClearNeeded);

    public string WithWarning(CrewId crew, string orders) =>
        WarningFor(crew) is { } alert ? $"{alert.Text} {orders}" : orders;

    private List<Alert> AlertsOn(List<CrewOnLine> crews) =>
        [.. OnLiveLines(crews), .. crews.Select(NotClear).Concat(crews.Select(ClearNeeded)).OfType<Alert>()];

    private IEnumerable<Alert> OnLiveLines(List<CrewOnLine> crews)
    {
        // Where nothing can be closed onto it, a crew on damage has been safe all along. That needs no look at the
        // past.
        var network = state.Case.Network;
        bool WasSafe(int index, DateTimeOffset since) =>
            !network.HasZones
            && state.OrderOf(network.Components[index].Id) is { IsOpen: true } order
            && order.OpenedAt <= since;
        var doubtful = crews.FindAll(each => !each.Components.All(index => WasSafe(index, each.Since)));
        var history = doubtful.Count == 0 ? null : new SupplyHistory(state, doubtful.Min(each => each.Since));
        foreach (var each in crews)
        {
            var times = each.Components.Select(index => history?.EnergizedAt(index)).Where(time => time > each.Since);
            if (times.Append(each.EnergizedAt).Max() is { } time)
            {
                var text = $"Power has been put on the line at {each.Job}, and it may be live. "
                    + $"{each.Crew} must get clear, and confirm it.";
                yield return new Alert(AlertKind.CrewOnLiveLine, time, text) { Component = each.Job, Crew = each.Crew };
            }
        }
    }

    /// <summary>Where no switch can be closed, only a completion can bring power.</summary>
    private Alert? NotClear(CrewOnLine each)
    {
        var job = state.OriginalOf(each.Job);
        var order = state.OrderOf(job);
        var isMergedAway = job != each.Job && state.Crews.GetValueOrDefault(each.Crew)?.Holding?.Component != job;
        if (order is { Ending: Ending.Completed, Endings: [{ Event: RepairCompleted done }, ..] })
        {
            var ending = $"{job} is reported done{(done.Crew is null ? "" : $" by {done.Crew}")}";
            return NotClear(each.Crew, job, ending, Progress.Later(each.Since, order.EndedAt));
        }

        var endedAt = order.Ending is null ? state.OrderOf(each.Job).EndedAt : order.EndedAt;
        return state.Case.Network.HasZones && (order.Ending is not null || isMergedAway)
            ? NotClear(each.Crew, each.Job, $"{each.Job} is no longer a job", Progress.Later(each.Since, endedAt))
            : null;
    }

    private Alert? ClearNeeded(CrewOnLine each)
    {
        var closings = (state.Plan?.SwitchingHeld ?? [])
            .Where(held => held.ClearNeeded && held.WaitsFor.Contains(each.Crew.Value))
            .ToList();
        if (closings.Count == 0 || state.IsClosed)
        {
            return null;
        }

        var customers = Words.Count(closings.Sum(held => held.Restores), "customer");
        var switches = Words.Few([.. closings.Select(held => held.Component.Value)]);
        var text = $"{each.Crew} is asked to get clear of {each.Job}, and to confirm it. "
            + $"Until then {switches} cannot give power to {customers}.";
        return new Alert(AlertKind.ClearNeeded, each.Since, text) { Component = each.Job, Crew = each.Crew };
    }
}
