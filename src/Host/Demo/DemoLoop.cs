using System.Diagnostics;
using Recovery.Api;
using Recovery.Domain;
using Recovery.Projections;
using Recovery.Scenarios;

namespace Recovery.Host;

/// <summary>
/// Simulated crews at work under a real service. They report as any outside client does. They take their orders from
/// the journal, so they obey whatever a dispatcher does meanwhile.
/// </summary>
/// <param name="planned">Hears each plan, with the state in which it holds.</param>
internal sealed class DemoLoop(
    Field field,
    IServiceClient connection,
    Journal journal,
    DrillControl control,
    Action<RecoveryState, Plan> planned
)
{
    private const int EntriesAtOnce = 1000;

    private static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(60);

    /// <summary>How often the clock moves on the board while nothing is reported.</summary>
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(250);

    private static readonly TimeSpan MaxCatchUp = TimeSpan.FromSeconds(2);

    /// <summary>The service stops with the demo, and open pages should show how it ended.</summary>
    private static readonly TimeSpan TimeForPages = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(5);

    private readonly HashSet<EventKey> unstored = [];
    private RecoveryState? stored;
    private OutageHistory? history;
    private long publishedEpoch = -1;
    private bool hasDispatcher;

    public RecoveryState State => stored!;

    /// <summary>Has somebody set the pace, or sent an event?</summary>
    public bool IsAttended => hasDispatcher || control.IsAttended;

    /// <summary>Hidden damage counts from when it fell, as it does for the rules that this is set beside.</summary>
    public Measures Measure() => history!.Measure(State, State.Now);

    /// <exception cref="TimeoutException">The service stopped answering.</exception>
    public async Task RunAsync(CancellationToken cancel)
    {
        await SendAsync([field.Opening, .. field.DeliverDue()], cancel);
        var until = State.Now;
        var clock = Stopwatch.StartNew();
        while (true)
        {
            await CatchUpAsync(cancel);
            var pace = control.Pace;
            field.MovesSwitches = pace.AutoSwitching;
            if (IsOver())
            {
                await Task.Delay(pace.Speed == DrillPace.MaxSpeed ? TimeSpan.Zero : TimeForPages, cancel);
                return;
            }

            // At full speed, a clock that ran on while work is stuck would soon be at the end of time.
            var isStopped = pace.Paused || (pace.Speed == DrillPace.MaxSpeed && !field.HasWork);
            if (!isStopped && State.Now < until)
            {
                await SendAsync(WorkUntil(until), cancel);
                continue;
            }

            await Task.Delay(isStopped || pace.Speed < DrillPace.MaxSpeed ? Tick : TimeSpan.Zero, cancel);
            until = isStopped ? State.Now : State.Now + SimulatedTime(clock.Elapsed, pace);
            clock.Restart();
        }
    }

    /// <summary>Each report is followed by a decision, so a demo that nobody steers leaves out progress.</summary>
    private IReadOnlyList<Report> WorkUntil(DateTimeOffset until)
    {
        if (!IsAttended)
        {
            return field.Advance(until);
        }

        var progress = field.ReportProgress();
        var arrival = field.NextArrival();
        return [.. progress, .. field.Advance(arrival > field.State.Now && arrival < until ? arrival : until)];
    }

    /// <summary>A machine that cannot keep up does not fall ever further behind.</summary>
    private static TimeSpan SimulatedTime(TimeSpan real, DrillPace pace) =>
        pace.Speed == DrillPace.MaxSpeed ? Tick * pace.Speed : (real < MaxCatchUp ? real : MaxCatchUp) * pace.Speed;

    /// <summary>Work that is stuck ends the demo, unless somebody is there to free it.</summary>
    private bool IsOver()
    {
        var isAllDone = State.Jobs.IsEmpty && field.Unfound == 0 && StepFitting.Current(State) is null or [];
        return State.IsClosed || (!field.HasWork && (isAllDone || !IsAttended));
    }

    private async Task SendAsync(IReadOnlyList<Report> reports, CancellationToken cancel)
    {
        unstored.UnionWith(reports.Select(report => report.Key));
        try
        {
            await connection.SendAsync(reports, cancel);
        }
        catch (IOException) when (stored is not null)
        {
            // A dispatcher may have closed the recovery just then.
            await ReadAsync();
            if (!State.IsClosed)
            {
                throw;
            }
        }

        await CatchUpAsync(cancel);
    }

    /// <summary>Waits until the field's reports are stored, and the plan has taken all into account.</summary>
    private async Task CatchUpAsync(CancellationToken cancel)
    {
        var waited = Stopwatch.StartNew();
        await ReadAsync();
        while (stored is null || (!stored.IsClosed && (unstored.Count > 0 || stored.NeedsPlan)))
        {
            if (waited.Elapsed > TimeLimit)
            {
                throw new TimeoutException($"No plan came within {TimeLimit.TotalSeconds} seconds.");
            }

            await Task.Delay(PollInterval, cancel);
            await ReadAsync();
        }

        await AwaitPublishedAsync(cancel);
        field.Adopt(stored);
    }

    /// <summary>No crew sets out before its plan has reached it the way that real ones get theirs.</summary>
    private async Task AwaitPublishedAsync(CancellationToken cancel)
    {
        if (State.Plan?.Epoch > publishedEpoch)
        {
            var plan = await connection.PlanForAsync(State.Plan.Epoch, cancel).WaitAsync(TimeLimit, cancel);
            publishedEpoch = plan.Epoch;
        }
    }

    private async Task ReadAsync()
    {
        foreach (var entry in await journal.ReadAsync(field.State.Id, (stored?.Position ?? 0) + 1, EntriesAtOnce))
        {
            var isOwn = unstored.Remove(entry.Key);
            hasDispatcher |= !isOwn && entry.Key.Source != EventKey.Planner;
            history?.Add(field.AsTrue(entry));
            stored = Evolution.Follow(stored, entry);
            history ??= new OutageHistory(stored);
            if (entry.Event is PlanIssued issued)
            {
                planned(stored, issued.Plan);
            }
        }
    }
}
