using Recovery.Domain;

namespace Recovery.Rollout;

/// <param name="Hours">From now until it is done.</param>
/// <param name="CrewHours">The drive and the work that it still takes.</param>
internal sealed record ScheduledStep(int Node, Crew? Crew, bool IsCrewSent, double Hours, double CrewHours)
{
    public ProposedStep Proposed(SwitchingProblem problem, bool open, string reason) =>
        new(
            problem.Grid.ComponentOf(Node).Id,
            open,
            Crew?.Id,
            IsCrewSent,
            problem.Grid.State.Now.AddHours(Hours),
            reason
        );
}

/// <summary>
/// Gives each step in turn its time, and a manual one the crew that would have it done soonest. Crews drive and get
/// ready side by side, but no step is done before the one before it.
/// </summary>
internal sealed class StepScheduler
{
    private readonly SwitchingProblem problem;
    private readonly RecoveryState state;
    private readonly CrewOutlook outlook;
    private readonly List<CrewTurn> crews;
    private double? lastDone;

    /// <param name="isUrgent">The steps come before urgent work too.</param>
    public StepScheduler(SwitchingProblem problem, bool isUrgent = false)
    {
        this.problem = problem;
        state = problem.Work.State;
        outlook = new CrewOutlook(state);

        // Urgent work has the first call on crews.
        var queue = JobQueue.Of(state, [], JobPrecedence.Of(state));
        var matching = new CrewMatching(state, queue, choices: null, (_, _) => false);
        matching.MatchUrgent();
        crews =
        [
            .. problem.Work.AvailableCrews.Select(crew =>
                TurnOf(crew, matching.Roster.Jobs.GetValueOrDefault(crew.Id), isUrgent)
            ),
        ];
    }

    private SwitchingSettings Settings => state.Settings.Switching;

    /// <summary>
    /// What the step would take if it came first. Remote ones count as nothing, as no crew waits for them.
    /// </summary>
    public double HoursIfFirst(int node) => problem.IsManual(node) ? Able(node).Min(turn => ReadyAt(turn, node)) : 0;

    /// <summary>Goes on from steps that have their crews and times already.</summary>
    public StepScheduler After(IEnumerable<ProposedStep> earlier)
    {
        foreach (var step in earlier)
        {
            lastDone = Math.Max(lastDone ?? 0, (step.ExpectedAt - state.Now).TotalHours);
            if (crews.Find(turn => turn.Crew.Id == step.Crew) is { } turn)
            {
                Occupy(turn, problem.Grid.NodeOf(step.Component));
            }
        }

        return this;
    }

    /// <param name="interrupts">Does the step cut off customers whom the next steps feed again?</param>
    public List<ScheduledStep> Add(int[] switches, Func<int, bool> interrupts)
    {
        // While the crew that has cut customers off drove to the next switch, they would stay dark.
        var steps = new List<ScheduledStep>();
        foreach (var node in switches)
        {
            steps.Add(Add(node, spared: [.. steps.Where(step => interrupts(step.Node)).Select(step => step.Crew)]));
        }

        // An opening that interrupts waits until the step after it is ready, unless one crew does both.
        for (var place = steps.Count - 2; place >= 0; place--)
        {
            var step = steps[place];
            var next = steps[place + 1];
            if (
                interrupts(step.Node)
                && (step.Crew is null || steps.Skip(place + 1).All(later => later.Crew != step.Crew))
            )
            {
                var latest = next.Hours - (next.Crew is null ? Settings.HoursFor(SwitchKind.Remote) : 0);
                steps[place] = step with { Hours = Math.Max(step.Hours, latest) };
            }
        }

        return steps;
    }

    /// <param name="spared">Crews that are taken only if no other can be.</param>
    private ScheduledStep Add(int node, List<Crew?> spared)
    {
        if (!problem.IsManual(node))
        {
            lastDone = (lastDone + Settings.HoursFor(SwitchKind.Remote)) ?? HoursLeftOfFirstRemote(node);
            return new ScheduledStep(node, null, false, lastDone.Value, 0);
        }

        // A crew that is on its way to another switch is turned only if no other could be there about as soon.
        var turn = Able(node)
            .MinBy(turn =>
                (spared.Contains(turn.Crew), !IsOnItsWay(turn, node), ReadyAt(turn, node) + CostOfTurning(turn))
            )!;
        var crewHours = HoursOfWork(turn, node);
        lastDone = Math.Max(lastDone ?? 0, ReadyAt(turn, node));
        Occupy(turn, node);
        return new ScheduledStep(node, turn.Crew, turn.IsFree, lastDone.Value, crewHours);
    }

    private void Occupy(CrewTurn turn, int node)
    {
        turn.FreeAt = Math.Max(turn.FreeAt, lastDone!.Value);
        turn.Place = problem.Grid.ComponentOf(node).Place ?? turn.Place;
        turn.Task = null;
    }

    /// <summary>A new plan does not set back a step that is under way.</summary>
    private double HoursLeftOfFirstRemote(int node)
    {
        var whole = Settings.HoursFor(SwitchKind.Remote);
        return
            state.Plan?.Switching is [var first, ..]
            && problem.IsProposed(node)
            && first.Component == problem.Grid.ComponentOf(node).Id
            ? Math.Clamp((first.ExpectedAt - state.Now).TotalHours, 0, whole)
            : whole;
    }

    /// <summary>When a busy crew will be free is a guess, so it is counted on only where no crew is free.</summary>
    private List<CrewTurn> Able(int node)
    {
        var able = crews.FindAll(turn => problem.MayOperate(turn.Crew, node));
        return able.Exists(turn => turn.IsFree) ? able.FindAll(turn => turn.IsFree) : able;
    }

    private bool IsOnItsWay(CrewTurn turn, int node) =>
        turn.IsFree && (turn.Task?.Is(problem.Grid.ComponentOf(node).Id, !problem.Conditions.IsOpen[node]) ?? false);

    private double CostOfTurning(CrewTurn turn) => turn.Task is null ? 0 : 2 * Settings.HoursFor(SwitchKind.Manual);

    private double ReadyAt(CrewTurn turn, int node) =>
        outlook.DutyOf(turn.Crew).Finish(0, turn.FreeAt + HoursOfWork(turn, node));

    private double HoursOfWork(CrewTurn turn, int node)
    {
        var drive = IsOnItsWay(turn, node)
            ? (turn.Task!.ArrivesAt - state.Now).TotalHours
            : state.HoursToDrive(turn.Place, problem.Grid.ComponentOf(node).Place);
        return Math.Max(0, drive + Settings.HoursFor(SwitchKind.Manual));
    }

    private CrewTurn TurnOf(Crew crew, Job? job, bool isUrgent) =>
        job is not null && ((job.Urgent && !isUrgent) || !SwitchingWork.IsFree(state, crew, isUrgent))
            ? new CrewTurn(crew, IsFree: false)
            {
                FreeAt = outlook.HoursFor(crew, job),
                Place = job.Place ?? crew.Place,
            }
            : new CrewTurn(crew, state.IsOnShift(crew)) { Place = state.PlaceOf(crew), Task = crew.DeviceTask };

    /// <summary>When and where a crew can begin its next step.</summary>
    private sealed record CrewTurn(Crew Crew, bool IsFree)
    {
        public double FreeAt { get; set; }

        public Place? Place { get; set; }

        public DeviceTask? Task { get; set; }
    }
}
