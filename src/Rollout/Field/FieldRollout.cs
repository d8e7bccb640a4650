using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// <c>adaptive</c> in the field model. The best base policy proposes a job for each free crew; then, crew by crew, the
/// promising alternatives race against it. Where pre-emption is allowed, moves race against staying, and must win
/// beyond noise.
/// </summary>
internal sealed class FieldRollout
{
    /// <summary>Rollouts in a decision. For ten crews and a hundred jobs they take some tens of milliseconds.</summary>
    private const long DefaultBudget = 8192;

    /// <summary>The same where the slower <see cref="WorkOrderSimulator"/> runs them.</summary>
    private const long BudgetForWorkOrders = 3072;

    /// <summary>Shrinks that budget in a large case. See <see cref="KernelModel.StepsPerRollout"/>.</summary>
    private const long MaxSteps = 8_000_000_000;

    /// <summary>The part of the budget that chooses the base policy. The rest goes to single crews.</summary>
    private const long EighthsForBasePolicy = 3;

    /// <summary>For each free crew. It is as many as a race brings down to one.</summary>
    private const int JobsTried = 8;

    /// <summary>In each race against staying, from the best two for each crew.</summary>
    private const int MovesTried = 6;

    private const int MovesPerCrew = 2;

    /// <summary>
    /// Standard errors by which a job must beat the base policy's proposal. A wrong change costs little.
    /// </summary>
    private const double MarginToDiffer = 0.5;

    /// <summary>
    /// Standard errors by which a move must beat staying. Chance alone should hardly ever take a crew off its job.
    /// </summary>
    private const double MarginToMove = 2.5;

    /// <summary>Ordinary work counts for this much of its value to a crew whose scarce skill is waited for.</summary>
    private const float SpecialistDiscount = 0.5f;

    private readonly DecisionProblem problem;
    private readonly SuccessiveHalving race;
    private readonly BasePolicy basePolicy;
    private readonly long budget;
    private readonly long spentOnBasePolicy;
    private readonly Dictionary<int, string> reasons = [];

    /// <summary>What each crew holds, or must take whatever the search finds.</summary>
    private readonly int[] settledJobs;
    private int[] firstJobs;
    private int rounds;

    /// <summary>The rollouts of a round that was hurried.</summary>
    private long dropped;

    private FieldRollout(DecisionProblem problem)
    {
        this.problem = problem;
        race = problem.CreateFieldRace();
        budget = problem.BudgetOr(
            problem.FieldModel.WorkOrders is null ? DefaultBudget : BudgetForWorkOrders,
            MaxSteps / problem.FieldModel.StepsPerRollout
        );
        (basePolicy, spentOnBasePolicy) = BasePolicySelection.SelectBest(
            problem,
            race,
            EighthsForBasePolicy * budget / 8
        );
        settledJobs = problem.JobsAfterUrgent(basePolicy.Queue);
        firstJobs = [.. settledJobs];

        // One race of the slower simulator is too long for a flood of events, so there the proposal is the first round.
        rounds = problem.FieldModel.WorkOrders is null ? 0 : 1;
    }

    private WorkableJobs Work => problem.Work;

    private long RolloutsLeft => budget - spentOnBasePolicy - race.Rollouts;

    public static ChosenOrder Choose(DecisionProblem problem)
    {
        var search = new FieldRollout(problem);
        var state = problem.Work.State;
        var crews = problem.Work.AvailableCrews.Index().Where(entry => state.IsOnShift(entry.Item)).ToList();
        var free = crews
            .Where(entry => search.settledJobs[entry.Index] == WorkableJobs.None)
            .Select(entry => entry.Index)
            .ToList();
        var movable = crews.Where(entry =>
            state.MayPreempt
            && entry.Item.Holding is { IsPinned: false } holding
            && state.Jobs[holding.Component] is { Urgent: false, CrewsNeeded: 1 } job
            && search.settledJobs[entry.Index] == problem.HeldJobs[entry.Index]
            && problem.Work.HasAbleCrew(job)
        );
        search.CompleteTeams(free);
        search.Propose(free);
        search.TryAlternatives(free, state.MayPreempt ? search.RolloutsLeft / 2 : search.RolloutsLeft);
        search.TryMoves([.. movable.Select(entry => entry.Index)]);
        return search.ToChoice();
    }

    /// <summary>A crew that has started or is pinned, and lacks its partners, gets the first that are free.</summary>
    private void CompleteTeams(List<int> free)
    {
        foreach (var job in basePolicy.Queue.Where(job => Work.Jobs[job].CrewsNeeded > 1 && settledJobs.Contains(job)))
        {
            var missing = Work.Jobs[job].CrewsNeeded - settledJobs.Count(held => held == job);
            foreach (var crew in Nearest(free, job).Take(missing).ToList())
            {
                settledJobs[crew] = job;
                firstJobs[crew] = job;
                free.Remove(crew);
            }
        }
    }

    /// <summary>The best pair of crew and job first, and so on down.</summary>
    private void Propose(List<int> free)
    {
        var waiting = basePolicy.Queue.Except(firstJobs).ToList();
        var pairs = free.SelectMany(crew => Promising(crew, waiting, free.Count).Select(job => (Crew: crew, Job: job)));
        var taken = new HashSet<int>();

        // Where another crew would do nearly as well, a specialist is kept for the work that needs it.
        var precedence = JobPrecedence.Of(Work.State);
        bool IsSpecial(int job) => precedence.NeedsScarceSkill(Work.Jobs[job]);
        var special = waiting.Where(IsSpecial).Select(job => Work.Jobs[job]).DistinctBy(job => job.Skill).ToList();
        float Fit(int crew, int job) =>
            ValuePerHour(crew, job)
            * (!IsSpecial(job) && special.Exists(Work.AvailableCrews[crew].HasSkillFor) ? SpecialistDiscount : 1);

        foreach (var (crew, job) in pairs.OrderByDescending(pair => Fit(pair.Crew, pair.Job)))
        {
            if (firstJobs[crew] != WorkableJobs.None || taken.Contains(job))
            {
                continue;
            }

            var needed = Work.Jobs[job].CrewsNeeded;
            var partners =
                needed == 1
                    ? []
                    : Nearest(free.Where(other => other != crew && firstJobs[other] == WorkableJobs.None), job)
                        .Take(needed - 1)
                        .ToList();
            if (partners.Count == needed - 1)
            {
                taken.Add(job);
                firstJobs[crew] = job;
                partners.ForEach(partner => firstJobs[partner] = job);
            }
        }
    }

    /// <summary>A crew may also take a job that another free crew was to have, which then gets this crew's.</summary>
    private void TryAlternatives(List<int> free, long allowed)
    {
        var open = basePolicy.Queue.Except(settledJobs).ToList();
        var crews = free.Where(crew => firstJobs[crew] != WorkableJobs.None)
            .OrderByDescending(crew => ValuePerHour(crew, firstJobs[crew]))
            .ToList();
        var share = Math.Max(allowed / Math.Max(1, crews.Count), SuccessiveHalving.MinBudget(JobsTried));
        var affordable = crews.Take((int)Math.Min(crews.Count, allowed / share));
        foreach (var crew in affordable.TakeWhile(_ => problem.MayContinue(rounds)))
        {
            var own = firstJobs[crew];
            List<int[]> plans =
            [
                firstJobs,
                .. from job in Promising(crew, open, JobsTried)
                where job != own
                let plan = Alternative(crew, job, free)
                where plan is not null
                select plan,
            ];
            var tried = Math.Min(plans.Count, JobsTried);
            var counts = KeepBestOf(plans[..tried], share, MarginToDiffer);
            if (counts && tried > 1 && firstJobs[crew] != WorkableJobs.None)
            {
                reasons[firstJobs[crew]] = $"No other of the {tried} jobs simulated for this crew did clearly better.";
            }
        }
    }

    /// <summary>The present plan with this crew on another job; null if that cannot be.</summary>
    private int[]? Alternative(int crew, int job, List<int> free)
    {
        var own = firstJobs[crew];
        var other = Array.IndexOf(firstJobs, job);
        if (Work.Jobs[job].CrewsNeeded == 1 && (own == WorkableJobs.None || Work.Jobs[own].CrewsNeeded == 1))
        {
            var isAllowed =
                other < 0
                    ? own == WorkableJobs.None || Work.Jobs[job].Urgent || !Work.Jobs[own].Urgent
                    : own != WorkableJobs.None && CanTake(other, own);
            return isAllowed ? With(With(firstJobs, other, own), crew, job) : null;
        }

        if (other >= 0)
        {
            return null;
        }

        // A team that is still short waits for the next crews to come free. One that loses a crew breaks up.
        var team = Nearest(free.Where(partner => partner != crew), job)
            .Take(Work.Jobs[job].CrewsNeeded - 1)
            .Append(crew)
            .ToList();
        var left = team.Select(member => firstJobs[member]).ToList();
        int JobOf(int held) => left.Contains(held) ? WorkableJobs.None : held;
        return [.. firstJobs.Select((held, index) => team.Contains(index) ? job : JobOf(held))];
    }

    private void TryMoves(List<int> movable)
    {
        while (RolloutsLeft / 2 >= SuccessiveHalving.MinBudget(MovesTried + 1) && problem.MayContinue(rounds))
        {
            var waiting = basePolicy.Queue.Except(firstJobs).Where(job => Work.Jobs[job].CrewsNeeded == 1).ToList();
            var moves = movable
                .SelectMany(crew => Promising(crew, waiting, MovesPerCrew).Select(job => (Crew: crew, Job: job)))
                .OrderByDescending(move =>
                    ValuePerHour(move.Crew, move.Job) / ValuePerHour(move.Crew, firstJobs[move.Crew])
                )
                .Take(MovesTried);
            var before = firstJobs;
            KeepBestOf(
                [firstJobs, .. moves.Select(move => With(firstJobs, move.Crew, move.Job))],
                RolloutsLeft / 2,
                MarginToMove
            );
            var mover = movable.FirstOrDefault(crew => firstJobs[crew] != before[crew], WorkableJobs.None);
            if (!movable.Remove(mover))
            {
                return;
            }

            var left = Work.Jobs[before[mover]].Id;
            reasons[firstJobs[mover]] =
                $"Leaving {left} for it pays, drive included, beyond the noise of the simulation.";
        }
    }

    /// <summary>A round that is hurried is dropped whole, so that the rounds that count can be run again.</summary>
    /// <returns>Did the round count?</returns>
    private bool KeepBestOf(List<int[]> plans, long rollouts, double margin)
    {
        double CostOf(RolloutKernel kernel, int plan, int _) =>
            problem.MayContinue(rounds) ? problem.SimulateField(kernel, basePolicy, plans[plan]).Cost : 0;

        var before = race.Rollouts;
        var best = race.FindBest(plans.Count, rollouts, margin, CostOf);
        if (!problem.MayContinue(rounds))
        {
            dropped = race.Rollouts - before;
            return false;
        }

        firstJobs = plans[best];
        rounds++;
        return true;
    }

    private ChosenOrder ToChoice()
    {
        var rollouts = spentOnBasePolicy + race.Rollouts - dropped;
        var lacking = problem.FieldModel.WorkOrders is null ? "budget" : "time or the budget";
        var sent = firstJobs
            .Index()
            .Where(entry => entry.Item != problem.HeldJobs[entry.Index] && entry.Item != WorkableJobs.None)
            .ToList();
        string ReasonFor(int job) =>
            job switch
            {
                _ when reasons.TryGetValue(job, out var reason) => reason,
                _ when sent.Exists(entry => entry.Item == job) =>
                    "The best return on this crew's time, drive included.",
                _ when firstJobs.Contains(job) => "The crew stays until it is done.",
                _ => "",
            };

        // The plan must give urgent work the crews that the search has counted on, so it keeps its order.
        var urgent = basePolicy.Queue.Where(job => Work.Jobs[job].Urgent && problem.FieldModel.WorkOrders is not null);
        return new ChosenOrder(
            [.. urgent.Union(firstJobs.Where(job => job != WorkableJobs.None)).Union(basePolicy.Queue)],
            ReasonFor
        )
        {
            Rollouts = rollouts,
            Rounds = rounds,
            Pairs = [.. sent.Select(entry => (Work.AvailableCrews[entry.Index].Id, Work.Jobs[entry.Item].Id))],
            CustomerHours = problem.Forecast(basePolicy, firstJobs),
            Note =
                rollouts == 0
                    ? $"No search ran, as the {lacking} is too small for this case. Crews follow the base rule."
                    : problem.KernelModel.Note,
        };
    }

    /// <summary>
    /// The jobs with the best return for a crew, among the first in the queue that it has the skill for.
    /// </summary>
    private IEnumerable<int> Promising(int crew, List<int> jobs, int count) =>
        jobs.Where(job => Work.AvailableCrews[crew].MayTake(Work.Jobs[job]) && !Work.Prerequisites.Waits(job))
            .Take(count + problem.FieldModel.CandidateWindow)
            .OrderByDescending(job => ValuePerHour(crew, job))
            .Where(job => CanTake(crew, job))
            .Take(count);

    private IEnumerable<int> Nearest(IEnumerable<int> crews, int job) =>
        crews.Where(crew => CanTake(crew, job)).OrderBy(crew => problem.FieldModel.DriveHours(crew, job));

    private bool CanTake(int crew, int job) => Work.State.CanTake(Work.AvailableCrews[crew], Work.Jobs[job]);

    private float ValuePerHour(int crew, int job) =>
        basePolicy.ValuePerHour(job, problem.FieldModel.DriveHours(crew, job));

    private static int[] With(int[] jobs, int crew, int job) =>
        [.. jobs.Select((held, index) => index == crew ? job : held)];
}
