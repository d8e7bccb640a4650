using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// <c>adaptive</c> in the field model. The best base policy proposes a job for each free crew, and so does a search
/// over whole routes. The two race. Unless the routes win, promising alternatives then race crew by crew. Where
/// pre-emption is allowed, moves race against staying, and must win beyond noise.
/// </summary>
internal sealed class FieldRollout
{
    /// <summary>Rollouts in a decision. For ten crews and a hundred jobs they take some tens of milliseconds.</summary>
    private const long DefaultBudget = 8192;

    /// <summary>Each zone adds a patrol and its faults to a rollout. Twice as many rollouts gained nothing.</summary>
    private const long BudgetWithHiddenDamage = 4096;

    /// <summary>Shrinks that budget in a large case. See <see cref="KernelModel.StepsPerRollout"/>.</summary>
    private const long MaxSteps = 8_000_000_000;

    /// <summary>The same where the time is better spent on routes.</summary>
    private const long MaxStepsWithRoutes = 4_000_000_000;

    /// <summary>
    /// For a decision about all crews. One about a few gets their share: the more crews there are, the more decisions
    /// there are too, and the less one crew's choice stands out from the noise.
    /// </summary>
    private const long StepsForAllCrews = 12_000_000_000;

    /// <summary>Enough to compare base policies, and then the routes.</summary>
    private const long MinRollouts = 192;

    /// <summary>The part of the budget that chooses the base policy. The rest goes to single crews.</summary>
    private const long EighthsForBasePolicy = 3;

    /// <summary>Times the expected work.</summary>
    private const double FarOverdue = 2;

    private const int CandidatesWithRoutes = 3;

    /// <summary>For each free crew. It is as many as a race brings down to one.</summary>
    private const int JobsTried = 8;

    /// <summary>In each race against staying, from the best two for each crew.</summary>
    private const int MovesTried = 6;

    private const int MovesPerCrew = 2;

    /// <summary>
    /// Standard errors by which a job or a route must beat the base policy's proposal. A wrong change costs little.
    /// </summary>
    private const double MarginToDiffer = 0.5;

    /// <summary>Futures that differ in their damage are far noisier, and a rare fault can decide a race.</summary>
    private const double MarginWithHiddenDamage = 1.5;

    /// <summary>
    /// Standard errors by which a move must beat staying. Chance alone should hardly ever take a crew off its job.
    /// </summary>
    private const double MarginToMove = 2.5;

    /// <summary>A patrol is called off only for work that brings this many times as much for each hour.</summary>
    private const float GainToCallOff = 3;

    private readonly DecisionProblem problem;
    private readonly SuccessiveHalving race;
    private readonly BasePolicy basePolicy;
    private readonly BaseDispatch dispatch;
    private readonly SearchRounds rounds;
    private readonly long budget;
    private readonly long spentOnBasePolicy;
    private readonly long chargedForBasePolicy;
    private readonly Dictionary<int, string> reasons = [];

    /// <summary>The stages for which the budget was too small.</summary>
    private readonly List<string> skipped = [];
    private int[] firstJobs;
    private int[][]? routes;

    /// <summary>What the crews do after their first jobs, in the best plan so far.</summary>
    private BasePolicy later;

    /// <summary>The rollouts of a round that was hurried.</summary>
    private long dropped;

    private FieldRollout(DecisionProblem problem)
    {
        this.problem = problem;
        race = problem.CreateFieldRace();
        var affordable = Math.Max(MinRollouts, StepsFor(problem) / problem.Data.StepsPerRollout);
        budget = problem.BudgetOr(Work.HiddenJobs.Count > 0 ? BudgetWithHiddenDamage : DefaultBudget, affordable);
        var selected = BasePolicySelection.SelectBest(problem, race, EighthsForBasePolicy * budget / 8);
        basePolicy = selected.Policy;
        spentOnBasePolicy = selected.Rollouts;
        chargedForBasePolicy = selected.Charged;
        if (selected.Compared < selected.Candidates)
        {
            var left = selected.Compared == 1 ? selected.Candidates : selected.Candidates - selected.Compared;
            skipped.Add($"the comparison of {left} of the {selected.Candidates} base policies");
        }

        later = basePolicy;
        dispatch = new BaseDispatch(problem, basePolicy);
        firstJobs = dispatch.Fill(dispatch.SettledJobs);

        // In a flood of events there is time for no more, so the base policy's proposal is the first round.
        rounds = new SearchRounds(problem, completed: 1);
    }

    private WorkableJobs Work => problem.Work;

    private long RolloutsLeft => budget - chargedForBasePolicy - race.Rollouts;

    private bool FollowsRoutes => later.Routes is not null;

    /// <summary>
    /// Only where routes are timed exactly. They know nothing of handover, overtime or crews that gather. Nor
    /// is a crew held back while some job takes so long that its expected work is plainly wrong.
    /// </summary>
    private bool MayStandBy =>
        !problem.Work.HasWorkOrders
        && Work.All.All(job => Work.HoursWorked[job] <= FarOverdue * Work.Jobs[job].WorkHours);

    public static ChosenOrder Choose(DecisionProblem problem)
    {
        var search = new FieldRollout(problem);

        if (problem.SeeksRoutes)
        {
            search.TryRoutes();
        }

        if (!search.FollowsRoutes)
        {
            var leavesHalf = problem.Work.State.MayPreempt || search.MovableCrews().Count > 0;
            search.TryAlternatives(leavesHalf ? search.RolloutsLeft / 2 : search.RolloutsLeft);
        }

        search.TryMoves();
        return search.ToChoice();
    }

    private static long StepsFor(DecisionProblem problem)
    {
        var state = problem.Work.State;
        var crews = problem.Work.AvailableCrews;
        var deciding = crews.Count(crew => state.IsOnShift(crew) && (crew.Holding is null || state.MayPreempt));
        var share = StepsForAllCrews * Math.Max(1, deciding) / crews.Length;
        return Math.Min(share, problem.SeeksRoutes ? MaxStepsWithRoutes : MaxSteps);
    }

    /// <summary>
    /// The routes' first jobs race against the base policy's, and go on either by the routes or by that policy.
    /// </summary>
    private void TryRoutes()
    {
        // Routes that no race can judge would never be followed.
        if (SuccessiveHalving.MostCandidates(RolloutsLeft, MarginToDiffer) < CandidatesWithRoutes)
        {
            skipped.Add("the search for routes");
            return;
        }

        var share = (double?)problem.Options.Budget / DefaultBudget ?? 1;
        routes = RouteSearch.Begin(problem, dispatch.SettledJobs, basePolicy.Queue)?.Run(rounds, share);
        if (routes is null)
        {
            // New jobs stay out of the routes, and so the next search still gives them their due.
            routes = PlannedRoutes.Of(Work);
            return;
        }

        var heads = dispatch.HeadsOf(routes);
        var filled = dispatch.Fill(heads);
        List<Candidate> candidates =
        [
            new(firstJobs, basePolicy),
            new(MayStandBy ? heads : filled, basePolicy.OnRoutes(routes, keepsToThem: MayStandBy)),
            .. filled.SequenceEqual(firstJobs) ? [] : new Candidate[] { new(filled, basePolicy) },
        ];
        var wanted = Math.Max(RolloutsLeft / 4, SuccessiveHalving.MinBudget(candidates.Count));
        var rollouts = Math.Min(wanted, RolloutsLeft);
        if (KeepBestOf(candidates, rollouts, MarginToDiffer) && FollowsRoutes)
        {
            foreach (
                var crew in dispatch.FreeCrews.Where(crew => routes[crew] is [var head, ..] && head == firstJobs[crew])
            )
            {
                reasons[firstJobs[crew]] = new SendingReasons(problem).StartOfRoute(crew, routes[crew]);
            }
        }
    }

    /// <summary>A crew may also take a job that another free crew was to have, which then gets this crew's.</summary>
    private void TryAlternatives(long allowed)
    {
        var open = basePolicy.Queue.Except(dispatch.SettledJobs).ToList();
        var crews = dispatch
            .FreeCrews.Where(crew => firstJobs[crew] != WorkableJobs.None)
            .OrderByDescending(crew => dispatch.ValuePerHour(crew, firstJobs[crew]))
            .ToList();
        var share = Math.Max(allowed / Math.Max(1, crews.Count), SuccessiveHalving.MinBudget(JobsTried));
        var affordable = (int)Math.Min(crews.Count, allowed / share);
        if (affordable < crews.Count && open.Count > 1)
        {
            var left = crews.Count - affordable;
            skipped.Add($"the comparison of single jobs for {left} of {Words.Count(crews.Count, "free crew")}");
        }

        var margin = Work.HiddenJobs.Count > 0 ? MarginWithHiddenDamage : MarginToDiffer;
        foreach (var crew in crews.Take(affordable).TakeWhile(_ => rounds.MayContinue))
        {
            var own = firstJobs[crew];
            List<int[]> plans =
            [
                firstJobs,
                .. from job in dispatch.Promising(crew, open, JobsTried)
                where job != own
                let plan = Alternative(crew, job)
                where plan is not null
                select plan,
            ];
            KeepBestOf([.. plans.Take(JobsTried)], share, margin);
        }
    }

    /// <summary>The present plan with this crew on another job; null if that cannot be.</summary>
    private int[]? Alternative(int crew, int job)
    {
        var own = firstJobs[crew];
        var other = Array.IndexOf(firstJobs, job);
        if (Work.Jobs[job].CrewsNeeded == 1 && (own == WorkableJobs.None || Work.Jobs[own].CrewsNeeded == 1))
        {
            var isAllowed =
                other < 0
                    ? own == WorkableJobs.None || Work.Jobs[job].Urgent || !Work.Jobs[own].Urgent
                    : own != WorkableJobs.None && dispatch.CanTake(other, own);
            return isAllowed ? With(With(firstJobs, other, own), crew, job) : null;
        }

        if (other >= 0)
        {
            return null;
        }

        // A team that is still short waits for the next crews to come free. One that loses a crew breaks up.
        var team = dispatch
            .Nearest(dispatch.FreeCrews.Where(partner => partner != crew), job)
            .Take(Work.Jobs[job].CrewsNeeded - 1)
            .Append(crew)
            .ToList();
        var left = team.Select(member => firstJobs[member]).ToList();
        int JobOf(int held) => left.Contains(held) ? WorkableJobs.None : held;
        return [.. firstJobs.Select((held, index) => team.Contains(index) ? job : JobOf(held))];
    }

    private void TryMoves()
    {
        var movable = MovableCrews();
        bool CanAfford() => RolloutsLeft / 2 >= SuccessiveHalving.MinBudget(MovesTried + 1);
        if (movable.Count > 0 && !CanAfford())
        {
            skipped.Add("the search for crews to move");
        }

        while (CanAfford() && rounds.MayContinue)
        {
            var waiting = WaitingJobs();
            var moves = movable
                .SelectMany(crew =>
                    dispatch.Promising(crew, waiting, MovesPerCrew).Select(job => (Crew: crew, Job: job))
                )
                .OrderByDescending(move =>
                    dispatch.ValuePerHour(move.Crew, move.Job) / dispatch.ValuePerHour(move.Crew, firstJobs[move.Crew])
                )
                .Take(MovesTried);
            var before = firstJobs;
            List<Candidate> plans =
            [
                new(firstJobs, later),
                .. moves.Select(move => new Candidate(With(firstJobs, move.Crew, move.Job), basePolicy)),
            ];
            KeepBestOf(plans, RolloutsLeft / 2, MarginToMove);
            var mover = movable.FirstOrDefault(crew => firstJobs[crew] != before[crew], WorkableJobs.None);
            if (!movable.Remove(mover))
            {
                return;
            }

            var left = Work.Jobs[before[mover]].Id;
            reasons[firstJobs[mover]] = SendingReasons.Moved(PatrolWork.Is(left) ? "the patrol" : left.Value);
        }
    }

    private List<int> MovableCrews()
    {
        var waiting = WaitingJobs();
        return [.. Enumerable.Range(0, firstJobs.Length).Where(crew => MayMove(crew, waiting))];
    }

    private List<int> WaitingJobs() =>
        [.. basePolicy.Queue.Except(firstJobs).Where(job => Work.Jobs[job].CrewsNeeded == 1)];

    private bool MayMove(int crew, List<int> waiting) =>
        Work.AvailableCrews[crew].Holding is { IsPinned: false } holding
        && (Work.State.MayPreempt || (PatrolWork.Is(holding.Component) && HasFarBetterWork(crew, waiting)))
        && Work.State.IsOnShift(Work.AvailableCrews[crew])
        && Work.State.Jobs[holding.Component] is { Urgent: false, CrewsNeeded: 1 } job
        && dispatch.SettledJobs[crew] == problem.HeldJobs[crew]
        && Work.HasAbleCrew(job);

    private bool HasFarBetterWork(int crew, List<int> waiting) =>
        dispatch.Promising(crew, waiting, count: 1).Select(job => dispatch.ValuePerHour(crew, job)).FirstOrDefault()
        > GainToCallOff * dispatch.ValuePerHour(crew, firstJobs[crew]);

    /// <summary>Of first jobs after which crews follow the base policy.</summary>
    private bool KeepBestOf(List<int[]> plans, long rollouts, double margin) =>
        KeepBestOf(plans.ConvertAll(jobs => new Candidate(jobs, basePolicy)), rollouts, margin);

    /// <summary>One round. The first candidate stays unless another is ahead by the margin.</summary>
    /// <returns>Did the round count?</returns>
    private bool KeepBestOf(List<Candidate> plans, long rollouts, double margin)
    {
        double CostOf(RolloutKernel kernel, int plan, int _) =>
            rounds.MayContinue ? problem.SimulateField(kernel, plans[plan].Later, plans[plan].FirstJobs).Cost : 0;

        var before = race.Rollouts;
        var best = race.FindBest(plans.Count, rollouts, margin, CostOf);
        if (!rounds.MayContinue)
        {
            dropped = race.Rollouts - before;
            return false;
        }

        (firstJobs, later) = plans[best];
        rounds.Complete();
        return true;
    }

    private ChosenOrder ToChoice()
    {
        var rollouts = spentOnBasePolicy + race.Rollouts - dropped;
        var choice = dispatch.ToChoice(firstJobs);
        return choice with
        {
            ReasonFor = job => reasons.GetValueOrDefault(job) ?? choice.ReasonFor(job),
            Rollouts = rollouts,
            Rounds = rounds.Completed,
            Routes = routes,
            StandingBy = FollowsRoutes && MayStandBy ? [.. dispatch.LeftIdleBy(firstJobs)] : [],
            CustomerHours = problem.Forecast(later, firstJobs),
            Note = NoteOn(rollouts),
        };
    }

    private string? NoteOn(long rollouts)
    {
        if (rollouts == 0)
        {
            return "No search ran, as the budget is too small for this case. Crews follow the base rule.";
        }

        var ofBudget = skipped.Count == 0 ? null : $"The budget left out {string.Join(", and ", skipped)}.";
        var ofRoutes = Work.HiddenJobs.Count > 0 ? "No routes are sought while damage may be hidden." : null;
        var note = string.Join(' ', new[] { problem.KernelModel.Note, ofRoutes, ofBudget }.OfType<string>());
        return note.Length == 0 ? null : note;
    }

    private static int[] With(int[] jobs, int crew, int job) =>
        [.. jobs.Select((held, index) => index == crew ? job : held)];

    /// <param name="Later">What crews do after their first jobs.</param>
    private sealed record Candidate(int[] FirstJobs, BasePolicy Later);
}
